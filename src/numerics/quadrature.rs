//! Integrals over x, as nodes and weights for ∫ dx/x, and their continuation below a table.

use std::sync::LazyLock;

use super::interpolation::between;
use super::laplace::gauss_rule;

/// Exact for the cubics that LHAPDF interpolates with, and nearly so for x times them.
static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_rule(3));

/// An integrand that falls more slowly than this power of x cannot be told from a constant.
pub(crate) const LEAST_POWER: f64 = 0.05;

/// Gauss's rule in ln x between each two of the ascending `edges`, up to x = 1.
pub(crate) fn nodes_between(edges: &[f64]) -> Vec<(f64, f64)> {
    let intervals = edges.windows(2).map(|pair| (pair[0], pair[1].min(1.0)));
    let nodes = intervals.filter(|(low, high)| low < high).flat_map(|(low, high)| {
        let half_width = 0.5 * (high / low).ln();
        RULE.iter().map(move |(node, weight)| {
            (between(low, high, 0.5 * (1.0 + node)), half_width * weight)
        })
    });
    nodes.collect()
}

/// From `lowest` to 1, on edges that crowd toward 1, where distributions bend most. The kinks of a
/// table, which this ignores, limit it to about 1e-3.
pub(crate) fn nodes_above(lowest: f64) -> Vec<(f64, f64)> {
    const INTERVALS: i32 = 22;
    let edge = |i: i32| lowest.powf((f64::from(i) / f64::from(INTERVALS)).powi(2));
    nodes_between(&(0..=INTERVALS).rev().map(edge).collect::<Vec<_>>())
}

/// The power of x that takes an integrand from its value at the `edge` of a table to the `inner`
/// one, `step` further up in ln x. Below the edge the integral is then `edge / power`; none if that
/// diverges.
pub(crate) fn convergent_power(edge: f64, inner: f64, step: f64) -> Option<f64> {
    Some((inner / edge).ln() / step).filter(|&power| power > LEAST_POWER)
}
