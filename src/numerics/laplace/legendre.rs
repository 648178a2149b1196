//! Legendre series on [-1, 1] and the Gauss rule that goes with them.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLegendre;

use super::lanes::{LANES, Lanes, multiply_add};

/// Coefficients of P_0 to P_15, or values at the sixteen Gauss nodes, of sixteen functions.
pub(super) type Block = [Lanes; LANES];
pub(super) const ZERO_BLOCK: Block = [Lanes::ZERO; LANES];

/// Ascending nodes and their weights on [-1, 1].
pub(crate) fn gauss_rule(points: usize) -> Vec<(f64, f64)> {
    let points = NonZeroUsize::new(points).expect("rules have fixed, positive sizes");
    let mut rule = GaussLegendre::new(points).into_node_weight_pairs().into_vec();
    rule.sort_by(|a, b| a.0.total_cmp(&b.0));
    rule
}

pub(super) struct Gauss {
    pub nodes: Lanes,
    pub weights: Lanes,
    /// Row n turns values at the nodes into the coefficient of P_n.
    pub analysis: Block,
}

pub(super) static GAUSS: LazyLock<Gauss> = LazyLock::new(|| {
    let rule = gauss_rule(LANES);
    let (nodes, weights) = (Lanes::from_fn(|i| rule[i].0), Lanes::from_fn(|i| rule[i].1));
    let p = polynomials(&nodes, &weights, LANES);
    let analysis = std::array::from_fn(|n| Lanes::from_fn(|i| (n as f64 + 0.5) * p[n][i]));
    Gauss { nodes, weights, analysis }
});

impl Gauss {
    /// The nodes moved to [low, high].
    #[inline(always)]
    pub fn nodes_on(&self, low: f64, high: f64) -> Lanes {
        let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
        Lanes::from_fn(|i| middle + half * self.nodes[i])
    }

    /// The first `N` Legendre coefficients of functions known at the nodes.
    #[inline(always)]
    pub fn coefficients<const FUSED: bool, const N: usize>(&self, values: &Block) -> [Lanes; N] {
        let mut coefficients = [Lanes::ZERO; N];
        multiply_add::<FUSED, _>(&mut coefficients, |n, i| self.analysis[n][i], values);
        coefficients
    }
}

/// Row n < `count` holds `factors` times P_n at sixteen `points`.
#[inline(always)]
pub(super) fn polynomials(points: &Lanes, factors: &Lanes, count: usize) -> Block {
    const RECURRENCE: [(f64, f64); LANES] = {
        let mut terms = [(0.0, 0.0); LANES];
        let mut n = 1;
        while n < LANES {
            terms[n] = ((2 * n - 1) as f64 / n as f64, (n - 1) as f64 / n as f64);
            n += 1;
        }
        terms
    };
    let mut p = ZERO_BLOCK;
    p[0] = *factors;
    p[1] = Lanes::from_fn(|i| points[i] * factors[i]);
    for n in 2..count.min(LANES) {
        let (a, b) = RECURRENCE[n];
        p[n] = Lanes::from_fn(|i| a * points[i] * p[n - 1][i] - b * p[n - 2][i]);
    }
    p
}

/// The values of a Legendre series at sixteen points.
#[inline(always)]
pub(super) fn evaluate<const FUSED: bool>(coefficients: &[Lanes], points: &Lanes) -> Block {
    let p = polynomials(points, &Lanes([1.0; LANES]), coefficients.len());
    let mut values = ZERO_BLOCK;
    multiply_add::<FUSED, _>(&mut values, |i, n| p[n % LANES][i], coefficients);
    values
}
