//! The alpha_s table, on knots of its own.

use super::borders;
use crate::base::error::Result;
use crate::base::text::rounded;
use crate::numerics::interpolation::{Axis, between};
use crate::numerics::spacing::Spacing;
use crate::qcd::{Coupling, MZ, Scale};

/// The relative error of the table between its knots.
pub(crate) const ALPHAS_TOLERANCE: f64 = 1e-6;
/// Over less than this factor in Q, LHAPDF's power law below the table is as good as more knots.
const MIN_RATIO: f64 = 1.001;
/// Beyond the mesh, the table stops this far from the Landau pole.
const MAX_FURTHER: f64 = 1.2;

/// Pairs of Q and alpha_s from `low` to `high` GeV, with each threshold twice. The table also
/// reaches MZ and the renormalisation scales that go with that range, and `further` as far as
/// the coupling exists.
pub(crate) fn alphas_table(
    coupling: &Coupling,
    (low, high): (f64, f64),
    further: Option<(f64, f64)>,
) -> Result<Vec<(f64, f64)>> {
    let factor = coupling.theory().mur2_over_muf2.sqrt();
    let (low, high) = ((low * factor.min(1.0)).min(MZ), (high * factor.max(1.0)).max(MZ));
    let mut table = Vec::new();
    // What lies further gets segments of its own, so that it moves no other knot.
    let (lowest, highest) = further.unwrap_or((low, high));
    let lowest = std::iter::successors(Some(lowest), |q| Some(1.05 * q))
        .take_while(|&q| q < MIN_RATIO.recip() * low)
        .find(|&q| coupling.alphas(q).is_ok_and(|value| value < MAX_FURTHER));
    let highest = Some(highest.min(1e19)).filter(|&q| q > MIN_RATIO * high);
    let ends: Vec<_> = lowest.into_iter().chain([low, high]).chain(highest).collect();
    let thresholds = coupling.scheme().thresholds();
    let mut all_borders: Vec<_> =
        ends.windows(2).flat_map(|range| borders(range[0], range[1], &thresholds)).collect();
    all_borders.dedup_by(|next, kept| *next < *kept * (1.0 + 1e-9));
    for range in all_borders.windows(2) {
        let nf = coupling.scheme().above(range[0]).nf;
        table.extend(segment(range[0], range[1], |q| coupling.alphas_at(Scale { q, nf }))?);
    }
    Ok(table)
}

/// The steps in ln Q that suit an alpha_s table between two thresholds.
pub(crate) fn alphas_spacing(low: f64, high: f64) -> Spacing {
    Spacing::from_fn(low, high, [0.15; 2], |q| 0.018 * (4.0 * q).ln().max(0.5))
}

fn segment(low: f64, high: f64, alphas: impl Fn(f64) -> Result<f64>) -> Result<Vec<(f64, f64)>> {
    let mut spacing = alphas_spacing(low, high);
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
            let values = values.into_iter().map(|value| rounded(value, 12));
            return Ok(knots.into_iter().zip(values).collect());
        }
        let loads: Vec<_> = loads.iter().map(|load| (1.4 * load).max(1.0)).collect();
        spacing = Spacing::corrected(&knots, &loads);
    }
}
