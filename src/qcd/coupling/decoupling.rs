//! The jump of the strong coupling at a threshold.

use std::f64::consts::LN_2;

use super::curve::beta;
use crate::numerics::special::{ZETA2, ZETA3};
use crate::qcd::series::Series;
use crate::qcd::{MassScheme, Order, Threshold};

/// The coupling with `light + 1` flavours in terms of that with `light`, at the threshold's scale.
///
/// The relation at mu = m is that of Chetyrkin, Kniehl and Steinhauser (hep-ph/9706430). Neither
/// kind of mass depends on mu, so the logarithms follow from running to m and back.
pub(super) fn decoupling(order: Order, light: u8, threshold: &Threshold) -> Series {
    let nl = f64::from(light);
    let (two_loop, three_loop) = match threshold.mass_scheme {
        MassScheme::Pole => (
            14.0 / 3.0,
            58933.0 / 124_416.0
                + 2.0 / 3.0 * ZETA2 * (1.0 + LN_2 / 3.0)
                + 80507.0 / 27648.0 * ZETA3
                - nl * (2479.0 / 31104.0 + ZETA2 / 9.0),
        ),
        MassScheme::MsBar => (
            -22.0 / 9.0,
            -564_731.0 / 124_416.0 + 82043.0 / 27648.0 * ZETA3 + 2633.0 / 31104.0 * nl,
        ),
    };
    let at_mass = Series([1.0, 0.0, two_loop, 64.0 * three_loop][..order.loops()].to_vec());
    let run = |nf, distance| Series::running(&beta(order, nf), distance, order.loops());
    run(light, -threshold.log()).then(&at_mass).then(&run(light + 1, threshold.log()))
}
