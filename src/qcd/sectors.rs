//! Operators on flavour at one point in Laplace space, split into the sectors that evolve apart.

use std::array::from_fn;

use num_complex::Complex64;

use crate::numerics::batch::{BATCH, Batch};
use crate::numerics::matrix::{Algebra, Matrix, arithmetic};

/// A block-diagonal operator on groups of partons.
///
/// Group 0 is the gluon. Groups 1 to `VALENCE` are quarks, and any further ones are their own
/// antiparticles or are not told from them. Groups 1 to `CLASSES` may hold several quarks, which
/// the operator treats alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sectors<
    const GROUPS: usize,
    const VALENCE: usize,
    const CLASSES: usize,
    T = Complex64,
> {
    /// On the sums over each group, of q + qbar for quarks.
    pub singlet: Matrix<GROUPS, T>,
    /// On the sums of q - qbar, from group 1 on.
    pub valence: Matrix<VALENCE, T>,
    /// On differences of q + qbar within a group, from group 1 on.
    pub plus: [T; CLASSES],
    /// On differences of q - qbar, likewise.
    pub minus: [T; CLASSES],
}

impl<const G: usize, const V: usize, const C: usize> Sectors<G, V, C, Batch> {
    /// From the operator at each point.
    pub fn batch(each: [&Sectors<G, V, C>; BATCH]) -> Self {
        Self {
            singlet: Matrix::from_fn(|i, j| Batch::from_fn(|lane| each[lane].singlet[(i, j)])),
            valence: Matrix::from_fn(|i, j| Batch::from_fn(|lane| each[lane].valence[(i, j)])),
            plus: from_fn(|class| Batch::from_fn(|lane| each[lane].plus[class])),
            minus: from_fn(|class| Batch::from_fn(|lane| each[lane].minus[class])),
        }
    }
}

impl<const G: usize, const V: usize, const C: usize, T: Algebra> Default for Sectors<G, V, C, T> {
    fn default() -> Self {
        let (singlet, valence) = Default::default();
        Self { singlet, valence, plus: [T::default(); C], minus: [T::default(); C] }
    }
}

impl<const G: usize, const V: usize, const C: usize, T: Algebra> Algebra for Sectors<G, V, C, T> {
    fn identity() -> Self {
        let ones = [T::identity(); C];
        Self { singlet: Matrix::identity(), valence: Matrix::identity(), plus: ones, minus: ones }
    }

    #[inline]
    fn norm(&self) -> f64 {
        let of_matrices = self.singlet.norm().max(self.valence.norm());
        self.plus.iter().chain(&self.minus).fold(of_matrices, |norm, k| k.norm().max(norm))
    }

    #[inline(always)]
    fn add_scaled<const FUSED: bool>(&mut self, factor: f64, other: &Self) {
        self.singlet.add_scaled::<FUSED>(factor, &other.singlet);
        self.valence.add_scaled::<FUSED>(factor, &other.valence);
        for class in 0..C {
            self.plus[class].add_scaled::<FUSED>(factor, &other.plus[class]);
            self.minus[class].add_scaled::<FUSED>(factor, &other.minus[class]);
        }
    }

    #[inline(always)]
    fn add_product<const FUSED: bool>(&mut self, left: &Self, right: &Self) {
        self.singlet.add_product::<FUSED>(&left.singlet, &right.singlet);
        self.valence.add_product::<FUSED>(&left.valence, &right.valence);
        for class in 0..C {
            self.plus[class].add_product::<FUSED>(&left.plus[class], &right.plus[class]);
            self.minus[class].add_product::<FUSED>(&left.minus[class], &right.minus[class]);
        }
    }
}

arithmetic!([const G: usize, const V: usize, const C: usize, T: Algebra] Sectors<G, V, C, T>);
