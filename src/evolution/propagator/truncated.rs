//! The truncated solution.
//!
//! Expanding the ratio of the splitting functions to the beta function gives
//!
//! ```text
//! a dk/da = (R_0 + R_1 a + ...) k,      R_n = -(P_n + beta_1 R_(n-1) + ... + beta_n R_0) / beta_0
//! ```
//!
//! and the truncated solution is that without its terms of total degree above the order in a and
//! a_0. It is usually written with matrices U_n, whose poles cancel in the end. Here the degree is
//! counted by a factor epsilon with each a, and the same equation is solved for polynomials in
//! epsilon whose higher terms are dropped. That has no poles to cancel.

use std::array::from_fn;
use std::ops::Add;

use super::in_coupling::InCoupling;
use crate::numerics::matrix::{Algebra, arithmetic};
use crate::numerics::taylor::{Sides, solve};

/// k - 1 from the coupling `from` to each of `targets`, at the order of the `splittings`.
pub(super) fn propagate<K: Algebra>(
    beta: &[f64],
    splittings: &[K],
    from: f64,
    targets: &[f64],
) -> Vec<K> {
    let with_terms = match splittings.len() {
        1 => with_terms::<K, 1>,
        2 => with_terms::<K, 2>,
        3 => with_terms::<K, 3>,
        _ => with_terms::<K, 4>,
    };
    with_terms(&ratio(beta, splittings), from, targets)
}

/// The R_n.
fn ratio<K: Algebra>(beta: &[f64], splittings: &[K]) -> Vec<K> {
    let mut ratio: Vec<K> = Vec::new();
    for &kernel in splittings {
        let earlier = ratio.iter().rev().zip(&beta[1..]);
        ratio.push(earlier.fold(kernel, |sum, (&r, &beta)| sum + r * beta) * (-1.0 / beta[0]));
    }
    ratio
}

fn with_terms<K: Algebra, const N: usize>(ratio: &[K], from: f64, targets: &[f64]) -> Vec<K> {
    let term = |n: usize| {
        Graded::<K, N>(from_fn(|degree| if degree == n { ratio[n] } else { K::default() }))
    };
    let equation = InCoupling(Sides { left: vec![0.0, 1.0], right: (0..N).map(term).collect() });
    let at_epsilon_one = |k: Graded<K, N>| k.0.into_iter().fold(K::default(), Add::add);
    solve(&equation, from, targets).into_iter().map(at_epsilon_one).collect()
}

/// The coefficients of 1, epsilon, ..., epsilon^(N-1).
#[derive(Clone, Copy)]
struct Graded<K, const N: usize>([K; N]);

impl<K: Algebra, const N: usize> Default for Graded<K, N> {
    fn default() -> Self {
        Self([K::default(); N])
    }
}

impl<K: Algebra, const N: usize> Algebra for Graded<K, N> {
    fn identity() -> Self {
        Self(from_fn(|degree| if degree == 0 { K::identity() } else { K::default() }))
    }

    fn norm(&self) -> f64 {
        self.0.iter().map(Algebra::norm).sum()
    }

    #[inline(always)]
    fn add_scaled<const FUSED: bool>(&mut self, factor: f64, other: &Self) {
        for (sum, other) in self.0.iter_mut().zip(&other.0) {
            sum.add_scaled::<FUSED>(factor, other);
        }
    }

    #[inline(always)]
    fn add_product<const FUSED: bool>(&mut self, left: &Self, right: &Self) {
        for (degree, left) in left.0.iter().enumerate() {
            for (sum, right) in self.0[degree..].iter_mut().zip(&right.0) {
                sum.add_product::<FUSED>(left, right);
            }
        }
    }
}

arithmetic!([K: Algebra, const N: usize] Graded<K, N>);
