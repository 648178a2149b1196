//! Legendre series on [-1, 1] and the Gauss rule that goes with them.

use std::f64::consts::PI;
use std::sync::LazyLock;

use multiversion::multiversion;

use crate::numerics::lanes::{Lanes, fused, mul_add, product, wide};

/// Terms of a series, and nodes of its Gauss rule. A function whose nearest singularity lies an
/// octave's width from the octave loses a factor of 3 + sqrt(8) with each term: 6e-13 in all.
pub(crate) const TERMS: usize = 16;

/// One number for each Gauss node.
pub(crate) type AtNodes = Lanes<TERMS>;

/// The Legendre coefficients of `N` functions, or their values at the Gauss nodes.
pub(crate) type Block<const N: usize> = [Lanes<N>; TERMS];

/// The Gauss-Legendre rule on [-1, 1]: the ascending roots t of P_n, for n = `points`, each with
/// its weight 2 / ((1 - t^2) P_n'(t)^2).
pub(crate) fn gauss_rule(points: usize) -> Vec<(f64, f64)> {
    let n = points as f64;
    let value_and_slope = |t: f64| {
        let [before, last] =
            (1..=points).map(|k| k as f64).fold([0.0, 1.0], |[before, last], k| {
                [last, ((2.0 * k - 1.0) * t * last - (k - 1.0) * before) / k]
            });
        (last, n * (before - t * last) / ((1.0 - t) * (1.0 + t)))
    };
    let node = |i: usize| {
        // Newton's method doubles the digits of this estimate, which has at least one.
        let estimate = (PI * (i as f64 + 0.5 - 0.5 * n) / (n + 0.5)).sin();
        let t = (0..5).fold(estimate, |t, _| {
            let (value, slope) = value_and_slope(t);
            t - value / slope
        });
        (t, 2.0 / ((1.0 - t) * (1.0 + t) * value_and_slope(t).1.powi(2)))
    };
    (0..points).map(node).collect()
}

/// The Gauss nodes on [low, high].
pub(crate) fn gauss_nodes(low: f64, high: f64) -> AtNodes {
    GAUSS.nodes_on(low, high)
}

/// A Gauss-Legendre rule on [-1, 1].
pub(super) struct Gauss<const NODES: usize> {
    pub nodes: Lanes<NODES>,
    pub weights: Lanes<NODES>,
    /// Row n turns values at the nodes into the coefficient of P_n.
    pub to_series: [Lanes<NODES>; TERMS],
}

pub(super) static GAUSS: LazyLock<Gauss<TERMS>> = LazyLock::new(Gauss::new);
/// Exact for polynomials of degree below [`TERMS`], at half the cost.
pub(super) static HALF_GAUSS: LazyLock<Gauss<{ TERMS / 2 }>> = LazyLock::new(Gauss::new);

impl<const NODES: usize> Gauss<NODES> {
    fn new() -> Self {
        let rule = gauss_rule(NODES);
        let (nodes, weights) = (Lanes::from_fn(|i| rule[i].0), Lanes::from_fn(|i| rule[i].1));
        let p = polynomials::<false, _, TERMS>(&nodes, &weights);
        let to_series = std::array::from_fn(|n| Lanes::from_fn(|i| (n as f64 + 0.5) * p[n][i]));
        Self { nodes, weights, to_series }
    }

    /// The nodes moved to [low, high].
    #[inline(always)]
    pub fn nodes_on(&self, low: f64, high: f64) -> Lanes<NODES> {
        let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
        Lanes::from_fn(|i| middle + half * self.nodes[i])
    }
}

/// The Legendre series of functions that have these `values` at the Gauss nodes.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
pub(crate) fn series_through<const N: usize>(values: &Block<N>) -> Block<N> {
    const FUSED: bool = fused!();
    const WIDE: bool = wide!();
    let to_series = &GAUSS.to_series;
    product::<FUSED, WIDE, _, _>(|n, i| to_series[n][i], values)
}

/// Where `v` lies if the range from `low` to `high` is mapped to [-1, 1].
#[inline(always)]
pub(crate) fn to_unit(v: f64, (low, high): (f64, f64)) -> f64 {
    2.0 * (v - low) / (high - low) - 1.0
}

/// P_n(t) = a t P_(n-1)(t) - b P_(n-2)(t), as (a, b) for each n.
const RECURRENCE: [(f64, f64); TERMS] = {
    let mut terms = [(0.0, 0.0); TERMS];
    let mut n = 1;
    while n < TERMS {
        terms[n] = ((2 * n - 1) as f64 / n as f64, (n - 1) as f64 / n as f64);
        n += 1;
    }
    terms
};

/// The values of Legendre series at one point.
pub(crate) fn series_at<const N: usize>(coefficients: &Block<N>, t: f64) -> Lanes<N> {
    let (mut sum, mut p) = (coefficients[0], [0.0, 1.0]);
    for (coefficient, (a, b)) in coefficients.iter().zip(RECURRENCE).skip(1) {
        p = [p[1], a * t * p[1] - b * p[0]];
        sum.add_scaled::<false>(p[1], coefficient);
    }
    sum
}

/// Row m holds the Legendre coefficients in t of P_m(middle + half t).
#[inline(always)]
pub(super) fn shifted_polynomials<const COUNT: usize>(
    middle: f64,
    half: f64,
) -> [[f64; TERMS]; COUNT] {
    let mut rows = [[0.0; TERMS]; COUNT];
    rows[0][0] = 1.0;
    for m in 1..COUNT {
        let ((a, b), last, before) = (RECURRENCE[m], rows[m - 1], rows[m.max(2) - 2]);
        for n in 0..TERMS {
            // From t P_n = (n P_(n-1) + (n + 1) P_(n+1)) / (2n + 1).
            let (k, lower, upper) = (n as f64, last[n.max(1) - 1], last[(n + 1).min(TERMS - 1)]);
            let times_t = k / (2.0 * k - 1.0) * lower + (k + 1.0) / (2.0 * k + 3.0) * upper;
            rows[m][n] = a * (middle * last[n] + half * times_t) - b * before[n];
        }
    }
    rows
}

/// Row n holds `factors` times P_n at `points`.
#[inline(always)]
pub(crate) fn polynomials<const FUSED: bool, const POINTS: usize, const COUNT: usize>(
    points: &Lanes<POINTS>,
    factors: &Lanes<POINTS>,
) -> [Lanes<POINTS>; COUNT] {
    let (mut p, mut before, mut last) = ([*factors; COUNT], Lanes::<POINTS>::ZERO, *factors);
    for n in 1..COUNT {
        let (a, b) = RECURRENCE[n];
        p[n] = Lanes::from_fn(|i| mul_add::<FUSED>(a * points[i], last[i], -b * before[i]));
        (before, last) = (last, p[n]);
    }
    p
}

/// The values of Legendre series at `points`, of which there are a multiple of four.
#[inline(always)]
pub(super) fn evaluate<
    const FUSED: bool,
    const WIDE: bool,
    const N: usize,
    const COUNT: usize,
    const POINTS: usize,
>(
    coefficients: &[Lanes<N>; COUNT],
    points: &Lanes<POINTS>,
) -> [Lanes<N>; POINTS] {
    let p = polynomials::<FUSED, _, COUNT>(points, &Lanes([1.0; POINTS]));
    product::<FUSED, WIDE, _, _>(|i, n| p[n][i], coefficients)
}

#[cfg(test)]
mod tests {
    use super::gauss_rule;

    #[test]
    fn a_rule_of_n_points_integrates_every_power_below_2n() {
        for points in [1, 2, 3, 8, 16, 33, 64, 200] {
            let rule = gauss_rule(points);
            assert!(rule.is_sorted_by(|a, b| a.0 < b.0));
            for power in 0..2 * points as i32 {
                let found: f64 = rule.iter().map(|(t, weight)| weight * t.powi(power)).sum();
                let expected = f64::from(1 - power % 2) * 2.0 / f64::from(power + 1);
                assert!(
                    (found - expected).abs() < 3e-15,
                    "t^{power} with {points} points: {found}"
                );
            }
        }
    }
}
