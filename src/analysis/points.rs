//! Where sets are probed.

use fastrand::Rng;

use crate::mesh::measure::MAX_CHECKED_X;
use crate::numerics::interpolation::between;
use crate::qcd::MZ;
use crate::sets::{Loaded, Mesh};

/// Outside this range of x, published grids lose accuracy to their own meshes.
pub(crate) const BULK: (f64, f64) = (1e-4, 0.5);
/// Enough for a median that a few zero crossings cannot move.
const POINTS: usize = 17;

/// Some of the ascending `knots` from `min_x` up through the bulk, about even in ln x.
pub(crate) fn knots_in_bulk(knots: &[f64], min_x: f64) -> Vec<f64> {
    let low = knots[0].max(min_x);
    let high = BULK.1.max(2.0 * low).min(MAX_CHECKED_X);
    let inside: Vec<_> = knots.iter().copied().filter(|x| (low..=high).contains(x)).collect();
    if inside.is_empty() { inside } else { nearest_each(&inside, spread(low, high, POINTS)) }
}

/// For each of the ascending `targets` the nearest of the `knots`, without repeats.
pub(crate) fn nearest_each(knots: &[f64], targets: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let targets = targets.into_iter().filter(|_| !knots.is_empty());
    let mut found: Vec<_> = targets.map(|target| nearest(knots, target)).collect();
    found.dedup();
    found
}

/// The knot nearest to `target` in the logarithm.
pub(super) fn nearest(knots: &[f64], target: f64) -> f64 {
    let distance = |knot: &f64| (knot / target).ln().abs();
    knots.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(target)
}

/// Every Q knot, placed so that a reader returns that knot's own values: exactly on a border
/// it would return the upper subgrid's. LHAPDF compares Q^2, so one step down in Q may not be enough.
pub(crate) fn on_knots(mesh: &Mesh) -> Vec<f64> {
    let qs = mesh.qs();
    let ends_subgrid = |j: usize| qs.get(j + 1) == Some(&qs[j]);
    (0..qs.len())
        .map(|j| if ends_subgrid(j) { qs[j].next_down().next_down() } else { qs[j] })
        .collect()
}

/// At least `count` random points, the same number in each interval between different knots.
pub(crate) fn between_knots(knots: &[f64], count: usize, random: &mut Rng) -> Vec<f64> {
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
pub(crate) fn above_borders(mesh: &Mesh) -> impl Iterator<Item = f64> {
    mesh.subgrids
        .iter()
        .flat_map(|qs| [1e-3, 1e-2, 0.1].map(|fraction| between(qs[0], qs[1], fraction)))
}

/// `count` points from `low` to `high`, even in the logarithm.
pub(crate) fn spread(low: f64, high: f64, count: usize) -> Vec<f64> {
    (0..count).map(|i| between(low, high, i as f64 / (count - 1) as f64)).collect()
}

/// The scales of Block, Durand, Ha and McKay's comparison, as Q^2 in GeV^2.
const SAMPLE_Q2: [f64; 4] = [5.0, 20.0, 100.0, MZ * MZ];
/// The reference's knots that the set covers.
pub(crate) fn shared_knots(set: &Loaded, reference: &Loaded) -> (Vec<f64>, Vec<f64>) {
    let (ours, theirs) = (&set.member.grid, &reference.member.grid);
    let xs = theirs.x.knots().iter().copied().filter(|&x| x < 1.0 && ours.x.contains(x));
    (xs.collect(), on_knots(&theirs.mesh).into_iter().filter(|&q| ours.q.contains(q)).collect())
}

pub(crate) fn sample_scales(set: &Loaded, reference: &Loaded) -> Vec<f64> {
    let covered = |&q: &f64| set.member.grid.q.contains(q) && reference.member.grid.q.contains(q);
    SAMPLE_Q2.map(f64::sqrt).into_iter().filter(covered).collect()
}
