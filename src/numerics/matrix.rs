//! Small complex matrices, and what the solvers ask of any operator.

use std::ops::{Add, Index, IndexMut, Mul};

use num_complex::Complex64;

/// Linear operators that can be added, scaled and composed. `Default` is zero.
pub(crate) trait Algebra:
    Copy + Default + Add<Output = Self> + Mul<Output = Self> + Mul<f64, Output = Self>
{
    fn identity() -> Self;

    /// A cheap bound on the size of the entries.
    fn norm(&self) -> f64;

    /// Works in place, since an operator may take kilobytes.
    fn add_scaled<const FUSED: bool>(&mut self, factor: f64, other: &Self);

    fn add_product<const FUSED: bool>(&mut self, left: &Self, right: &Self);
}

/// Gives an [`Algebra`] its `+` and `*`. The generic parameters come first, in brackets.
macro_rules! arithmetic {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> std::ops::Add for $type {
            type Output = Self;

            #[inline]
            fn add(mut self, other: Self) -> Self {
                self.add_scaled::<false>(1.0, &other);
                self
            }
        }

        impl<$($generics)*> std::ops::Mul<f64> for $type {
            type Output = Self;

            #[inline]
            fn mul(self, factor: f64) -> Self {
                let mut product = Self::default();
                product.add_scaled::<false>(factor, &self);
                product
            }
        }

        impl<$($generics)*> std::ops::Mul for $type {
            type Output = Self;

            #[inline]
            fn mul(self, other: Self) -> Self {
                let mut product = Self::default();
                product.add_product::<false>(&self, &other);
                product
            }
        }
    };
}
pub(crate) use arithmetic;

impl Algebra for Complex64 {
    fn identity() -> Self {
        Self::ONE
    }

    #[inline]
    fn norm(&self) -> f64 {
        self.l1_norm()
    }

    #[inline]
    fn add_scaled<const FUSED: bool>(&mut self, factor: f64, other: &Self) {
        *self += factor * other;
    }

    #[inline]
    fn add_product<const FUSED: bool>(&mut self, left: &Self, right: &Self) {
        *self += left * right;
    }
}

/// Indexed by (row, column), which is (to, from).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matrix<const N: usize, T = Complex64>(pub [[T; N]; N]);

impl<const N: usize, T: Algebra> Matrix<N, T> {
    #[inline(always)]
    pub fn from_fn(entry: impl Fn(usize, usize) -> T) -> Self {
        let mut matrix = Self::default();
        for row in 0..N {
            for column in 0..N {
                matrix[(row, column)] = entry(row, column);
            }
        }
        matrix
    }
}

impl<const N: usize, T: Algebra> Default for Matrix<N, T> {
    #[inline(always)]
    fn default() -> Self {
        Self([[T::default(); N]; N])
    }
}

impl<const N: usize, T: Algebra> Algebra for Matrix<N, T> {
    fn identity() -> Self {
        Self::from_fn(|row, column| if row == column { T::identity() } else { T::default() })
    }

    #[inline]
    fn norm(&self) -> f64 {
        self.0.as_flattened().iter().fold(0.0, |norm, entry| entry.norm().max(norm))
    }

    #[inline(always)]
    fn add_scaled<const FUSED: bool>(&mut self, factor: f64, other: &Self) {
        for (entry, other) in self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()) {
            entry.add_scaled::<FUSED>(factor, other);
        }
    }

    #[inline(always)]
    fn add_product<const FUSED: bool>(&mut self, left: &Self, right: &Self) {
        for (row, left) in self.0.iter_mut().zip(&left.0) {
            let mut sums = *row;
            for (left, right) in left.iter().zip(&right.0) {
                for column in 0..N {
                    sums[column].add_product::<FUSED>(left, &right[column]);
                }
            }
            *row = sums;
        }
    }
}

arithmetic!([const N: usize, T: Algebra] Matrix<N, T>);

impl<const N: usize, T> Index<(usize, usize)> for Matrix<N, T> {
    type Output = T;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.0[row][column]
    }
}

impl<const N: usize, T> IndexMut<(usize, usize)> for Matrix<N, T> {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.0[row][column]
    }
}
