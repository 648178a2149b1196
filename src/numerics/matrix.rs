//! Small complex matrices, and what the solvers ask of any operator.

use std::array::from_fn;
use std::ops::{Add, Index, IndexMut, Mul};

use num_complex::Complex64;

/// Linear operators that can be added, scaled and composed. `Default` is zero.
pub(crate) trait Algebra:
    Copy + Default + Add<Output = Self> + Mul<Output = Self> + Mul<f64, Output = Self>
{
    fn identity() -> Self;

    /// A cheap bound on the size of the entries.
    fn norm(&self) -> f64;
}

/// Indexed by (row, column), which is (to, from).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matrix<const N: usize>(pub [[Complex64; N]; N]);

impl<const N: usize> Matrix<N> {
    #[inline]
    pub fn from_fn(entry: impl Fn(usize, usize) -> Complex64) -> Self {
        Self(from_fn(|row| from_fn(|column| entry(row, column))))
    }
}

impl<const N: usize> Default for Matrix<N> {
    fn default() -> Self {
        Self([[Complex64::ZERO; N]; N])
    }
}

impl<const N: usize> Algebra for Matrix<N> {
    fn identity() -> Self {
        Self::from_fn(|row, column| f64::from(u8::from(row == column)).into())
    }

    #[inline]
    fn norm(&self) -> f64 {
        self.0.iter().flatten().fold(0.0, |norm, entry| entry.l1_norm().max(norm))
    }
}

impl<const N: usize> Index<(usize, usize)> for Matrix<N> {
    type Output = Complex64;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &Complex64 {
        &self.0[row][column]
    }
}

impl<const N: usize> IndexMut<(usize, usize)> for Matrix<N> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Complex64 {
        &mut self.0[row][column]
    }
}

impl<const N: usize> Add for Matrix<N> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|row, column| self[(row, column)] + other[(row, column)])
    }
}

impl<const N: usize> Mul<f64> for Matrix<N> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::from_fn(|row, column| self[(row, column)] * factor)
    }
}

impl<const N: usize> Mul for Matrix<N> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::from_fn(|row, column| {
            let product = |k: usize| self[(row, k)] * other[(k, column)];
            (1..N).fold(product(0), |sum, k| sum + product(k))
        })
    }
}
