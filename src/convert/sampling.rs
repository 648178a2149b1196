//! The random numbers of new replicas.
//!
//! Replica r is F + sum over k of R[r][k] D[k], for the deviations D at 68 %. With plain Gaussian
//! numbers R, the uncertainty of N replicas scatters by 1 / sqrt(2 N). Here the columns of R are
//! centred and made orthogonal, so that the mean and the whole covariance are exact.

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::numerics::linear::orthonormalise;

/// R, with a row for each of `replicas`. The squares in each of its `columns` add up to `squares`.
/// Only fewer columns than rows can all be orthogonal; otherwise none are made so.
pub(super) fn coefficients(
    replicas: usize,
    columns: usize,
    squares: f64,
    random: &mut Rng,
) -> Vec<Vec<f64>> {
    // A column that is orthogonal to a constant is centred.
    let mut basis = vec![vec![(replicas as f64).sqrt().recip(); replicas]];
    for _ in 0..columns {
        let mut column: Vec<_> = (0..replicas).map(|_| gaussian(random)).collect();
        orthonormalise(&mut column, if columns < replicas { &basis } else { &basis[..1] });
        basis.push(column);
    }
    (0..replicas)
        .map(|row| basis[1..].iter().map(|column| squares.sqrt() * column[row]).collect())
        .collect()
}

/// Box and Muller's method. `libm` gives the same bits on every system.
fn gaussian(random: &mut Rng) -> f64 {
    let mut uniform = || ((random.u64(..) >> 12) as f64 + 0.5) / (1u64 << 52) as f64;
    (-2.0 * libm::log(uniform())).sqrt() * libm::cos(TAU * uniform())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::linear::dot;

    #[test]
    fn the_numbers_are_centred_uncorrelated_and_gaussian() {
        let rows = coefficients(2000, 20, 1999.0, &mut Rng::with_seed(1));
        let column = |k: usize| rows.iter().map(|row| row[k]).collect::<Vec<_>>();
        for k in 0..20 {
            assert!(column(k).iter().sum::<f64>().abs() < 1e-10);
            assert!((0..k).all(|other| dot(&column(k), &column(other)).abs() < 1e-9));
        }
        let share = |sigmas: f64| {
            rows.concat().iter().filter(|number| number.abs() < sigmas).count() as f64 / 4e4
        };
        assert!((share(1.0) - 0.6827).abs() < 0.01 && (share(2.0) - 0.9545).abs() < 0.005);
    }
}
