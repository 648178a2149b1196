//! Operators on flavour at one point in Laplace space, split into the sectors that evolve apart.

use std::array::from_fn;
use std::ops::{Add, Mul};

use num_complex::Complex64;

use crate::numerics::matrix::{Algebra, Matrix};

/// A block-diagonal operator on groups of partons.
///
/// Group 0 is the gluon. Groups 1 to `VALENCE` are quarks, and any further ones are their own
/// antiparticles or are not told from them. Groups 1 to `CLASSES` may hold several quarks, which
/// the operator treats alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sectors<const GROUPS: usize, const VALENCE: usize, const CLASSES: usize> {
    /// On the sums over each group, of q + qbar for quarks.
    pub singlet: Matrix<GROUPS>,
    /// On the sums of q - qbar, from group 1 on.
    pub valence: Matrix<VALENCE>,
    /// On differences of q + qbar within a group, from group 1 on.
    pub plus: [Complex64; CLASSES],
    /// On differences of q - qbar, likewise.
    pub minus: [Complex64; CLASSES],
}

impl<const G: usize, const V: usize, const C: usize> Default for Sectors<G, V, C> {
    fn default() -> Self {
        let (singlet, valence) = Default::default();
        Self { singlet, valence, plus: [Complex64::ZERO; C], minus: [Complex64::ZERO; C] }
    }
}

impl<const G: usize, const V: usize, const C: usize> Algebra for Sectors<G, V, C> {
    fn identity() -> Self {
        let ones = [Complex64::ONE; C];
        Self { singlet: Matrix::identity(), valence: Matrix::identity(), plus: ones, minus: ones }
    }

    #[inline]
    fn norm(&self) -> f64 {
        let of_matrices = self.singlet.norm().max(self.valence.norm());
        self.plus.iter().chain(&self.minus).fold(of_matrices, |norm, k| k.l1_norm().max(norm))
    }
}

impl<const G: usize, const V: usize, const C: usize> Add for Sectors<G, V, C> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            singlet: self.singlet + other.singlet,
            valence: self.valence + other.valence,
            plus: from_fn(|class| self.plus[class] + other.plus[class]),
            minus: from_fn(|class| self.minus[class] + other.minus[class]),
        }
    }
}

impl<const G: usize, const V: usize, const C: usize> Mul<f64> for Sectors<G, V, C> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self {
            singlet: self.singlet * factor,
            valence: self.valence * factor,
            plus: from_fn(|class| self.plus[class] * factor),
            minus: from_fn(|class| self.minus[class] * factor),
        }
    }
}

impl<const G: usize, const V: usize, const C: usize> Mul for Sectors<G, V, C> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self {
            singlet: self.singlet * other.singlet,
            valence: self.valence * other.valence,
            plus: from_fn(|class| self.plus[class] * other.plus[class]),
            minus: from_fn(|class| self.minus[class] * other.minus[class]),
        }
    }
}
