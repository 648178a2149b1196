//! The key `structure_functions`.

use super::raw::{self, Number};
use crate::qcd::StructureOptions;

/// The values are checked with the theory.
pub(super) fn parse(given: raw::StructureOptions) -> StructureOptions {
    let usual = StructureOptions::default();
    let or = |given: Option<Number>, usual: f64| given.map_or(usual, |number| number.0);
    StructureOptions {
        order: given.order.map(|word| word.0),
        mur2_over_q2: or(given.mur2_over_q2, usual.mur2_over_q2),
        muf2_over_q2: or(given.muf2_over_q2, usual.muf2_over_q2),
        mz: or(given.mz, usual.mz),
        mw: or(given.mw, usual.mw),
        sin2_theta_w: or(given.sin2_theta_w, usual.sin2_theta_w),
    }
}
