//! The alpha_s table, on knots of its own.

use super::borders;
use crate::base::error::Result;
use crate::base::text::rounded;
use crate::numerics::interpolation::{Axis, between};
use crate::numerics::spacing::Spacing;
use crate::qcd::{Coupling, MZ, Scale};

/// The relative error of the table between its knots.
pub(crate) const ALPHAS_TOLERANCE: f64 = 1e-6;

/// Pairs of Q and alpha_s from `low` to `high` GeV, with each threshold twice. The table also
/// reaches MZ and the renormalisation scales that go with that range.
pub(crate) fn alphas_table(coupling: &Coupling, low: f64, high: f64) -> Result<Vec<(f64, f64)>> {
    let factor = coupling.theory().mur2_over_muf2.sqrt();
    let (low, high) = ((low * factor.min(1.0)).min(MZ), (high * factor.max(1.0)).max(MZ));
    let mut table = Vec::new();
    for range in borders(low, high, &coupling.scheme().thresholds()).windows(2) {
        let nf = coupling.scheme().above(range[0]).nf;
        table.extend(segment(range[0], range[1], |q| coupling.alphas_at(Scale { q, nf }))?);
    }
    Ok(table)
}

fn segment(low: f64, high: f64, alphas: impl Fn(f64) -> Result<f64>) -> Result<Vec<(f64, f64)>> {
    let mut spacing =
        Spacing::from_fn(low, high, [0.15, 0.15], |q| 0.018 * (4.0 * q).ln().max(0.5));
    // The error falls with the steps, and they only shrink.
    loop {
        let knots = spacing.knots_through(MZ);
        let values = knots.iter().map(|&q| alphas(q)).collect::<Result<Vec<_>>>()?;
        let axis = Axis::q(&knots);
        let load = |pair: &[f64]| {
            [0.25, 0.5, 0.75].into_iter().try_fold(0.0, |worst, fraction| {
                let q = between(pair[0], pair[1], fraction);
                let error = axis.cubic(q).apply(|knot| values[knot]) / alphas(q)? - 1.0;
                Ok(f64::max(worst, error.abs() / (0.9 * ALPHAS_TOLERANCE)))
            })
        };
        let loads = knots.windows(2).map(load).collect::<Result<Vec<_>>>()?;
        if loads.iter().all(|&load| load <= 1.0) {
            return Ok(knots
                .into_iter()
                .zip(values.into_iter().map(|value| rounded(value, 12)))
                .collect());
        }
        let loads: Vec<_> = loads.iter().map(|load| (1.4 * load).max(1.0)).collect();
        spacing = Spacing::corrected(&knots, &loads);
    }
}
