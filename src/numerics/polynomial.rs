//! Polynomials as their coefficients, lowest power first.

use std::f64::consts::PI;
use std::ops::{Add, Mul};

/// What a polynomial's coefficients may be: numbers or operators. `Default` is zero.
pub(crate) trait Coefficient:
    Copy + Default + Add<Output = Self> + Mul<f64, Output = Self>
{
}

impl<T: Copy + Default + Add<Output = T> + Mul<f64, Output = T>> Coefficient for T {}

#[inline]
pub(crate) fn value<T: Coefficient>(coefficients: &[T], z: f64) -> T {
    coefficients.iter().rev().fold(T::default(), |sum, &coefficient| sum * z + coefficient)
}

pub(crate) fn derivative(coefficients: &[f64]) -> Vec<f64> {
    (1..coefficients.len()).map(|power| power as f64 * coefficients[power]).collect()
}

/// The first `terms` coefficients of a product.
pub(crate) fn product<T: Coefficient>(left: &[T], right: &[f64], terms: usize) -> Vec<T> {
    let coefficient = |power: usize| {
        let pairs = left.iter().zip((0..=power).rev());
        pairs.fold(T::default(), |sum, (&left, rest)| sum + left * *right.get(rest).unwrap_or(&0.0))
    };
    (0..terms).map(coefficient).collect()
}

/// Turns p(z) into p(start + length z), by repeated synthetic division.
pub(crate) fn shift<T: Coefficient>(coefficients: &mut [T], start: f64, length: f64) {
    let mut scale = 1.0;
    for done in 0..coefficients.len() {
        for power in (done + 1..coefficients.len()).rev() {
            coefficients[power - 1] = coefficients[power - 1] + coefficients[power] * start;
        }
        coefficients[done] = coefficients[done] * scale;
        scale *= length;
    }
}

/// `N` Chebyshev points from 0 to 1, both included.
pub(crate) fn chebyshev_points<const N: usize>() -> [f64; N] {
    std::array::from_fn(|i| (0.5 * PI * i as f64 / (N - 1) as f64).sin().powi(2))
}

/// The polynomial that has these `values` at `points`, by way of Newton's divided differences.
pub(crate) fn through<const N: usize>(points: &[f64; N], mut values: [f64; N]) -> [f64; N] {
    for order in 1..N {
        for i in (order..N).rev() {
            values[i] = (values[i] - values[i - 1]) / (points[i] - points[i - order]);
        }
    }
    for order in (0..N - 1).rev() {
        for i in order..N - 1 {
            values[i] -= points[order] * values[i + 1];
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shift_is_the_binomial_expansion() {
        let mut cube = [0.0, 0.0, 0.0, 1.0];
        shift(&mut cube, 2.0, 3.0);
        assert_eq!(cube, [8.0, 36.0, 54.0, 27.0]);
        assert_eq!(product(&[2.0, 3.0], &[4.0, 12.0, 9.0], 4), cube);
        assert_eq!((value(&cube, 1.0), derivative(&cube)), (125.0, vec![36.0, 108.0, 81.0]));
    }

    #[test]
    fn interpolation_follows_a_smooth_function_between_its_points() {
        let (points, function) = (chebyshev_points::<12>(), |z: f64| 1.0 / (5.0 - z));
        let polynomial = through(&points, points.map(function));
        for z in [0.0, 0.01, 0.37, 0.5, 0.99] {
            assert!((value(&polynomial, z) - function(z)).abs() < 1e-14);
        }
    }
}
