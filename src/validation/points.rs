//! Where sets are probed.

use fastrand::Rng;

use crate::numerics::interpolation::between;
use crate::sets::Mesh;

/// Every Q knot, placed so that a reader returns that knot's own values: exactly on a border
/// it would return the upper subgrid's.
pub(super) fn on_knots(mesh: &Mesh) -> Vec<f64> {
    let qs = mesh.qs();
    let ends_subgrid = |j: usize| qs.get(j + 1) == Some(&qs[j]);
    (0..qs.len())
        .map(|j| if ends_subgrid(j) { qs[j].next_down().next_down() } else { qs[j] })
        .collect()
}

/// At least `count` random points, the same number in each interval between different knots.
pub(super) fn between_knots(knots: &[f64], count: usize, random: &mut Rng) -> Vec<f64> {
    let intervals: Vec<_> = knots.windows(2).filter(|pair| pair[0] < pair[1]).collect();
    let each = count.div_ceil(intervals.len().max(1));
    let slots = intervals.iter().flat_map(|pair| (0..each).map(move |slot| (pair, slot)));
    let point = |(pair, slot): (&&[f64], usize)| {
        between(pair[0], pair[1], (slot as f64 + random.f64()) / each as f64)
            .min(pair[1].next_down())
    };
    slots.map(point).collect()
}

/// Points that close in on each subgrid's lower border, where a new quark rises from zero and
/// its error peaks too near the knot for random points to find.
pub(super) fn above_borders(mesh: &Mesh) -> impl Iterator<Item = f64> {
    mesh.subgrids
        .iter()
        .flat_map(|qs| [1e-3, 1e-2, 0.1].map(|fraction| between(qs[0], qs[1], fraction)))
}

/// `count` points from `low` to `high`, even in the logarithm.
pub(super) fn spread(low: f64, high: f64, count: usize) -> Vec<f64> {
    (0..count).map(|i| between(low, high, i as f64 / (count - 1) as f64)).collect()
}
