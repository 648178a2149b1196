//! Eigenvectors of a symmetric matrix: Householder's reduction to three diagonals, then QR steps
//! with Wilkinson's shift (Golub and Van Loan, Matrix Computations, section 8.3).

use super::linear::{add_scaled, dot};

/// The unit eigenvectors with the `count` largest eigenvalues, in that order.
pub(crate) fn leading_eigenvectors(matrix: Vec<Vec<f64>>, count: usize) -> Vec<Vec<f64>> {
    let mut form = Tridiagonal::of(matrix);
    let size =
        form.diagonal.iter().chain(&form.beside).fold(0.0, |most, entry| entry.abs().max(most));
    let is_coupled = |form: &Tridiagonal, i: usize| form.beside[i].abs() > f64::EPSILON * size;
    for last in (1..form.diagonal.len()).rev() {
        // The shift makes this converge in a few steps.
        while is_coupled(&form, last - 1) {
            let first = (0..last).rev().take_while(|&i| is_coupled(&form, i)).last().unwrap_or(0);
            form.step(first, last);
        }
    }
    let mut pairs: Vec<_> = form.diagonal.into_iter().zip(form.basis).collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs.into_iter().take(count).map(|(_, vector)| vector).collect()
}

/// A symmetric matrix in an orthonormal `basis` in which it has three diagonals.
struct Tridiagonal {
    diagonal: Vec<f64>,
    /// Between each row and the next.
    beside: Vec<f64>,
    basis: Vec<Vec<f64>>,
}

impl Tridiagonal {
    fn of(mut matrix: Vec<Vec<f64>>) -> Self {
        let size = matrix.len();
        let unit = |i: usize| (0..size).map(|j| f64::from(i == j)).collect();
        let (mut basis, mut beside): (Vec<Vec<_>>, _) = ((0..size).map(unit).collect(), Vec::new());
        for k in 1..size {
            // The reflection 1 - 2 v v^T clears row k - 1 past column k.
            let mut v = matrix[k - 1][k..].to_vec();
            let length = dot(&v, &v).sqrt().copysign(v[0]);
            beside.push(-length);
            v[0] += length;
            let norm = dot(&v, &v).sqrt();
            if norm == 0.0 {
                continue;
            }
            v.iter_mut().for_each(|entry| *entry /= norm);

            let mut w: Vec<_> = matrix[k..].iter().map(|row| dot(&row[k..], &v)).collect();
            let along = dot(&w, &v);
            add_scaled(&mut w, -along, &v);
            for (i, row) in matrix[k..].iter_mut().enumerate() {
                add_scaled(&mut row[k..], -2.0 * v[i], &w);
                add_scaled(&mut row[k..], -2.0 * w[i], &v);
            }
            let mut mirror = vec![0.0; size];
            for (row, &entry) in basis[k..].iter().zip(&v) {
                add_scaled(&mut mirror, entry, row);
            }
            for (row, entry) in basis[k..].iter_mut().zip(&v) {
                add_scaled(row, -2.0 * entry, &mirror);
            }
        }
        Self { diagonal: (0..size).map(|i| matrix[i][i]).collect(), beside, basis }
    }

    /// One implicit QR step on the rows from `first` to `last`, which chases a bulge down them.
    fn step(&mut self, first: usize, last: usize) {
        let Self { diagonal: d, beside: e, basis } = self;
        let half_gap = 0.5 * (d[last - 1] - d[last]);
        let root = libm::hypot(half_gap, e[last - 1]).copysign(half_gap);
        let shift = d[last] - e[last - 1] * (e[last - 1] / (half_gap + root));
        let (mut kept, mut bulge) = (d[first] - shift, e[first]);
        for k in first..last {
            let radius = libm::hypot(kept, bulge);
            let (cos, sin) =
                if radius == 0.0 { (1.0, 0.0) } else { (kept / radius, bulge / radius) };
            if k > first {
                e[k - 1] = radius;
            }
            let (a, b, off) = (d[k], d[k + 1], e[k]);
            d[k] = cos * cos * a + 2.0 * cos * sin * off + sin * sin * b;
            d[k + 1] = a + b - d[k];
            e[k] = cos * sin * (b - a) + (cos * cos - sin * sin) * off;
            if k + 1 < last {
                (kept, bulge) = (e[k], sin * e[k + 1]);
                e[k + 1] *= cos;
            }
            let (upper, lower) = basis.split_at_mut(k + 1);
            for (p, q) in upper[k].iter_mut().zip(&mut lower[0]) {
                (*p, *q) = (cos * *p + sin * *q, cos * *q - sin * *p);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::linear::orthonormalise;

    #[test]
    fn finds_the_eigenvalues_that_a_matrix_was_built_from() {
        let mut random = fastrand::Rng::with_seed(1);
        let graded: Vec<_> = (0..40).map(|i| 0.5f64.powi(i)).collect();
        for values in
            [&[2.0][..], &[3.0, 1.0], &[5.0, 5.0, 5.0, 1.0, 0.0, 0.0, -2.0], &[0.0; 3], &graded]
        {
            let (size, mut axes) = (values.len(), Vec::new());
            let mut matrix = vec![vec![0.0; size]; size];
            for value in values {
                let mut axis: Vec<_> = (0..size).map(|_| random.f64() - 0.5).collect();
                orthonormalise(&mut axis, &axes);
                for (row, entry) in matrix.iter_mut().zip(&axis) {
                    add_scaled(row, value * entry, &axis);
                }
                axes.push(axis);
            }
            let vectors = leading_eigenvectors(matrix.clone(), size);
            for (k, (vector, value)) in vectors.iter().zip(values).enumerate() {
                for (row, entry) in matrix.iter().zip(vector) {
                    assert!((dot(row, vector) - value * entry).abs() < 1e-13);
                }
                assert!(
                    (0..size).all(|j| (dot(vector, &vectors[j]) - f64::from(j == k)).abs() < 1e-13)
                );
            }
        }
    }
}
