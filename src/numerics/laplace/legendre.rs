//! Legendre series on [-1, 1] and the Gauss rule that goes with them.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLegendre;

use super::lanes::{Lanes, mul_add, multiply_add};

/// Terms of a series, and nodes of its Gauss rule. A function whose nearest singularity lies an
/// octave's width from the octave loses a factor of 3 + sqrt(8) with each term: 6e-13 in all.
pub(crate) const TERMS: usize = 16;

/// One number for each Gauss node.
pub(crate) type AtNodes = Lanes<TERMS>;

/// The Legendre coefficients of `N` functions, or their values at the Gauss nodes.
pub(crate) type Block<const N: usize> = [Lanes<N>; TERMS];

/// Ascending nodes and their weights on [-1, 1].
pub(crate) fn gauss_rule(points: usize) -> Vec<(f64, f64)> {
    let points = NonZeroUsize::new(points).expect("rules have fixed, positive sizes");
    let mut rule = GaussLegendre::new(points).into_node_weight_pairs().into_vec();
    rule.sort_by(|a, b| a.0.total_cmp(&b.0));
    rule
}

/// The Gauss nodes on [low, high].
pub(crate) fn gauss_nodes(low: f64, high: f64) -> AtNodes {
    GAUSS.nodes_on(low, high)
}

pub(super) struct Gauss {
    pub nodes: AtNodes,
    pub weights: AtNodes,
    /// Row n turns values at the nodes into the coefficient of P_n.
    pub analysis: [AtNodes; TERMS],
}

pub(super) static GAUSS: LazyLock<Gauss> = LazyLock::new(|| {
    let rule = gauss_rule(TERMS);
    let (nodes, weights) = (Lanes::from_fn(|i| rule[i].0), Lanes::from_fn(|i| rule[i].1));
    let p = polynomials::<false>(&nodes, &weights, TERMS);
    let analysis = std::array::from_fn(|n| Lanes::from_fn(|i| (n as f64 + 0.5) * p[n][i]));
    Gauss { nodes, weights, analysis }
});

impl Gauss {
    /// The nodes moved to [low, high].
    #[inline(always)]
    pub fn nodes_on(&self, low: f64, high: f64) -> AtNodes {
        let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
        Lanes::from_fn(|i| middle + half * self.nodes[i])
    }

    /// The Legendre coefficients of functions known at the nodes.
    #[inline(always)]
    pub fn coefficients<const FUSED: bool, const N: usize>(&self, values: &Block<N>) -> Block<N> {
        let mut coefficients = [Lanes::ZERO; TERMS];
        multiply_add::<FUSED, _, _>(&mut coefficients, |n, i| self.analysis[n][i], values);
        coefficients
    }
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

/// Row n < `count` holds `factors` times P_n at `points`.
#[inline(always)]
pub(super) fn polynomials<const FUSED: bool>(
    points: &AtNodes,
    factors: &AtNodes,
    count: usize,
) -> [AtNodes; TERMS] {
    let mut p = [Lanes::ZERO; TERMS];
    p[0] = *factors;
    p[1] = Lanes::from_fn(|i| points[i] * factors[i]);
    for n in 2..count.min(TERMS) {
        let (a, b) = RECURRENCE[n];
        p[n] = Lanes::from_fn(|i| mul_add::<FUSED>(a * points[i], p[n - 1][i], -b * p[n - 2][i]));
    }
    p
}

/// The values of Legendre series at `points`.
#[inline(always)]
pub(super) fn evaluate<const FUSED: bool, const N: usize>(
    coefficients: &[Lanes<N>],
    points: &AtNodes,
) -> Block<N> {
    let p = polynomials::<FUSED>(points, &Lanes([1.0; TERMS]), coefficients.len());
    let mut values = [Lanes::ZERO; TERMS];
    multiply_add::<FUSED, _, _>(&mut values, |i, n| p[n % TERMS][i], coefficients);
    values
}
