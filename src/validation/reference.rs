//! A set's central member against a reference, on the reference's own knots.

use super::slopes::Slopes;
use super::worst::Worst;
use crate::analysis::{sample_scales, shared_knots};
use crate::base::text::{rectangle, short};
use crate::mesh::Measure;
use crate::plan::Region;
use crate::qcd::Quantity;
use crate::report::{Check, Measurement, Sample};
use crate::sets::Loaded;

/// The limit against a reference that comes with none: about how far published grids lie from
/// the exact evolution of their own input.
pub(super) const DEFAULT_TOLERANCE: f64 = 1e-2;
/// Small, middle and valence x.
const SAMPLE_X: [f64; 3] = [1e-5, 1e-3, 0.1];

pub(super) fn check(
    set: &Loaded,
    reference: &Loaded,
    name: &str,
    regions: &[Region],
    measure: Measure,
) -> Check {
    let (all_xs, all_qs) = shared_knots(set, reference);
    let (mut measurements, mut unseen) = (Vec::new(), Vec::new());
    for region in regions {
        let xs: Vec<_> = all_xs.iter().copied().filter(|x| region.x.contains(x)).collect();
        let qs: Vec<_> = all_qs.iter().copied().filter(|q| region.q.contains(q)).collect();
        let (Some(first), Some(last), false) = (xs.first(), xs.last(), qs.is_empty()) else {
            let [x, q] = [&region.x, &region.q].map(|range| [*range.start(), *range.end()]);
            unseen.push(format!("the sets share no knots in the region {}", rectangle(x, q)));
            continue;
        };
        let label = format!("x = {} to {}", short(*first), short(*last));
        let (found, expected) = (set.table(&xs, &qs), reference.table(&xs, &qs));
        let mut slopes = Slopes::new(&reference.member, measure, &qs);
        let mut worst = vec![Worst::default(); region.tolerances.len()];
        for (i, &x) in xs.iter().enumerate() {
            slopes.move_to(x);
            for (j, &q) in qs.iter().enumerate() {
                let (found, expected) = (&found[(i, j)], &expected[(i, j)]);
                let floor_of = slopes.quantity_floors(j, expected);
                for (worst, &(quantity, _)) in worst.iter_mut().zip(&region.tolerances) {
                    let floor = if region.floored { floor_of(quantity) } else { 0.0 };
                    worst.see((Some(x), q), quantity.of(found), quantity.of(expected), floor);
                }
            }
        }
        for (worst, &(quantity, tolerance)) in worst.into_iter().zip(&region.tolerances) {
            let worst = worst.finish(quantity, 0, Some(tolerance));
            measurements
                .extend(worst.map(|worst| Measurement { region: Some(label.clone()), ..worst }));
        }
    }
    if measurements.is_empty() {
        let problem = format!("the set has no point in common with {name} in the regions to check");
        return Check::fail("reference", problem);
    }
    unseen.dedup();
    Check::measured("reference", measurements)
        .with_details([format!("against {name}, on its knots")])
        .with_warnings(unseen)
}

/// The gluon and the singlet at a few points.
pub(super) fn samples(set: &Loaded, reference: &Loaded) -> Vec<Sample> {
    let covered = |&x: &f64| set.member.grid.x.contains(x) && reference.member.grid.x.contains(x);
    let (xs, qs) =
        (SAMPLE_X.into_iter().filter(covered).collect::<Vec<_>>(), sample_scales(set, reference));
    let (found, expected) = (set.table(&xs, &qs), reference.table(&xs, &qs));
    let mut samples = Vec::new();
    for quantity in [Quantity::GLUON, Quantity::Singlet] {
        for (i, &x) in xs.iter().enumerate() {
            samples.extend(qs.iter().enumerate().map(|(j, &q)| {
                let [found, expected] =
                    [&found, &expected].map(|table| quantity.of(&table[(i, j)]));
                Sample { quantity: quantity.to_string(), x, q, found, expected }
            }));
        }
    }
    samples
}
