//! The key `structure_functions`.

use super::raw::{Number, Structure};
use crate::qcd::StructureOptions;

/// None if they are switched off. The values are checked with the theory.
pub(super) fn parse(raw: Structure) -> Option<StructureOptions> {
    let usual = StructureOptions::default();
    let or = |given: Option<Number>, usual: f64| given.map_or(usual, |number| number.0);
    match raw {
        Structure::Switch(flag) => flag.0.then_some(usual),
        Structure::On(given) => Some(StructureOptions {
            order: given.order.map(|word| word.0),
            mur2_over_q2: or(given.mur2_over_q2, usual.mur2_over_q2),
            muf2_over_q2: or(given.muf2_over_q2, usual.muf2_over_q2),
            mz: or(given.mz, usual.mz),
            mw: or(given.mw, usual.mw),
            sin2_theta_w: or(given.sin2_theta_w, usual.sin2_theta_w),
        }),
    }
}
