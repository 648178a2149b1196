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
use std::ops::{Add, Mul};

use super::in_coupling::InCoupling;
use crate::numerics::matrix::Algebra;
use crate::numerics::taylor::{Sides, solve};
use crate::qcd::Splitting;

/// k - 1 from the coupling `from` to each of `targets`, at the order of the `kernels`.
pub(super) fn propagate(
    beta: &[f64],
    kernels: &[Splitting],
    from: f64,
    targets: &[f64],
) -> Vec<Splitting> {
    let with_terms = match kernels.len() {
        1 => with_terms::<1>,
        2 => with_terms::<2>,
        3 => with_terms::<3>,
        _ => with_terms::<4>,
    };
    with_terms(&ratio(beta, kernels), from, targets)
}

/// The R_n.
fn ratio(beta: &[f64], kernels: &[Splitting]) -> Vec<Splitting> {
    let mut ratio: Vec<Splitting> = Vec::new();
    for &kernel in kernels {
        let earlier = ratio.iter().rev().zip(&beta[1..]);
        ratio.push(earlier.fold(kernel, |sum, (&r, &beta)| sum + r * beta) * (-1.0 / beta[0]));
    }
    ratio
}

fn with_terms<const N: usize>(ratio: &[Splitting], from: f64, targets: &[f64]) -> Vec<Splitting> {
    let term = |n: usize| {
        Graded::<N>(from_fn(|degree| if degree == n { ratio[n] } else { Splitting::default() }))
    };
    let equation = InCoupling(Sides { left: vec![0.0, 1.0], right: (0..N).map(term).collect() });
    let at_epsilon_one = |k: Graded<N>| k.0.into_iter().fold(Splitting::default(), Add::add);
    solve(&equation, from, targets).into_iter().map(at_epsilon_one).collect()
}

/// The coefficients of 1, epsilon, ..., epsilon^(N-1).
#[derive(Clone, Copy)]
struct Graded<const N: usize>([Splitting; N]);

impl<const N: usize> Default for Graded<N> {
    fn default() -> Self {
        Self([Splitting::default(); N])
    }
}

impl<const N: usize> Algebra for Graded<N> {
    fn identity() -> Self {
        Self(from_fn(
            |degree| if degree == 0 { Splitting::identity() } else { Splitting::default() },
        ))
    }

    fn norm(&self) -> f64 {
        self.0.iter().map(Algebra::norm).sum()
    }
}

impl<const N: usize> Add for Graded<N> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(from_fn(|degree| self.0[degree] + other.0[degree]))
    }
}

impl<const N: usize> Mul<f64> for Graded<N> {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|term| term * factor))
    }
}

impl<const N: usize> Mul for Graded<N> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(from_fn(|degree| {
            let product = |own: usize| self.0[own] * other.0[degree - own];
            (1..=degree).fold(product(0), |sum, own| sum + product(own))
        }))
    }
}
