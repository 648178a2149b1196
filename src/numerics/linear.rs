//! Vectors, and small systems of linear equations.

/// Sums in eight lanes, in an order that is the same on every processor.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

/// Adds `factor` times `term` to `sum`.
pub(crate) fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}

/// Makes `vector` orthogonal to an orthonormal `basis` that does not span it, and of length 1.
pub(crate) fn orthonormalise(vector: &mut [f64], basis: &[Vec<f64>]) {
    // The second pass removes what rounding leaves of the first.
    for axis in basis.iter().chain(basis) {
        add_scaled(vector, -dot(vector, axis), axis);
    }
    let length = dot(vector, vector).sqrt();
    vector.iter_mut().for_each(|entry| *entry /= length);
}

/// The x with `rows` x = `right`, by Gauss-Jordan elimination with partial pivoting; none if the
/// matrix is singular.
pub(crate) fn solve(mut rows: Vec<Vec<f64>>, right: Vec<f64>) -> Option<Vec<f64>> {
    let size = right.len();
    rows.iter_mut().zip(right).for_each(|(row, value)| row.push(value));
    for column in 0..size {
        let height = |row: &usize| rows[*row][column].abs();
        let best = (column..size).max_by(|a, b| height(a).total_cmp(&height(b)))?;
        rows.swap(column, best);
        let pivot: Vec<_> = rows[column].iter().map(|value| value / rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(value, pivot)| *value -= factor * pivot);
        }
        rows[column] = pivot;
    }
    rows.iter().map(|row| Some(row[size]).filter(|x| x.is_finite())).collect()
}

#[cfg(test)]
mod tests {
    use super::solve;

    #[test]
    fn pivots_and_refuses_a_singular_matrix() {
        assert_eq!(
            solve(vec![vec![0.0, 2.0], vec![4.0, 1.0]], vec![6.0, 11.0]),
            Some(vec![2.0, 3.0])
        );
        assert_eq!(solve(vec![vec![1.0, 2.0], vec![2.0, 4.0]], vec![1.0, 1.0]), None);
    }
}
