//! Legendre series on [-1, 1] and the Gauss rule that goes with them.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLegendre;

use crate::numerics::lanes::{Lanes, mul_add, product};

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

pub(super) struct Gauss<const NODES: usize> {
    pub nodes: Lanes<NODES>,
    pub weights: Lanes<NODES>,
    /// Row n turns values at the nodes into the coefficient of P_n.
    pub analysis: [Lanes<NODES>; TERMS],
}

pub(super) static GAUSS: LazyLock<Gauss<TERMS>> = LazyLock::new(Gauss::new);
/// For products of lower degree.
pub(super) static HALF_GAUSS: LazyLock<Gauss<{ TERMS / 2 }>> = LazyLock::new(Gauss::new);

impl<const NODES: usize> Gauss<NODES> {
    fn new() -> Self {
        let rule = gauss_rule(NODES);
        let (nodes, weights) = (Lanes::from_fn(|i| rule[i].0), Lanes::from_fn(|i| rule[i].1));
        let p = polynomials::<false, _, TERMS>(&nodes, &weights);
        let analysis = std::array::from_fn(|n| Lanes::from_fn(|i| (n as f64 + 0.5) * p[n][i]));
        Self { nodes, weights, analysis }
    }

    /// The nodes moved to [low, high].
    #[inline(always)]
    pub fn nodes_on(&self, low: f64, high: f64) -> Lanes<NODES> {
        let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
        Lanes::from_fn(|i| middle + half * self.nodes[i])
    }

    /// The Legendre coefficients of functions known at the nodes.
    #[inline(always)]
    pub fn coefficients<const FUSED: bool, const N: usize>(
        &self,
        values: &[Lanes<N>; NODES],
    ) -> Block<N> {
        product::<FUSED, _, _>(|n, i| self.analysis[n][i], values)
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

/// Row n holds `factors` times P_n at `points`.
#[inline(always)]
pub(super) fn polynomials<const FUSED: bool, const POINTS: usize, const COUNT: usize>(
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
pub(crate) fn evaluate<
    const FUSED: bool,
    const N: usize,
    const COUNT: usize,
    const POINTS: usize,
>(
    coefficients: &[Lanes<N>; COUNT],
    points: &Lanes<POINTS>,
) -> [Lanes<N>; POINTS] {
    let p = polynomials::<FUSED, _, COUNT>(points, &Lanes([1.0; POINTS]));
    product::<FUSED, _, _>(|i, n| p[n][i], coefficients)
}
