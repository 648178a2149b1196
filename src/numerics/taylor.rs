//! Linear differential equations with polynomial coefficients, solved to rounding error.
//!
//! On a step, with z running from 0 to 1, the equation for the operator k is
//!
//! ```text
//! L(z) dk/dz = R(z) k,      L = sum of L_j z^j (numbers),      R = sum of R_j z^j (operators)
//! ```
//!
//! The powers z^(n-1) of both sides give the Taylor coefficients of k one after another:
//!
//! ```text
//! n L_0 k_n = sum over j >= 1 of (R_(j-1) - (n - j) L_j) k_(n-j)
//! ```
//!
//! One series serves every target inside its step.

use multiversion::multiversion;

use super::lanes::fused;
use super::matrix::Algebra;

/// How far the exponent of k may move in one step. No term of exp(-3) exceeds 4.5, so the sum
/// loses less than a digit to cancellation.
pub(crate) const MAX_EXPONENT: f64 = 3.0;
/// Steps stay within a quarter of the radius of convergence, and end long before this.
const MAX_TERMS: usize = 60;

/// An equation L dk/dz = R k, with polynomials L and R on each step.
pub(crate) trait Equation {
    type Operator: Algebra;

    /// The length of a step from `start`, in either direction. The result does not depend on it.
    fn step_length(&self, start: f64) -> f64;

    /// Sets the coefficients for the step from `start` to `start + length`.
    fn on_step(&self, start: f64, length: f64, sides: &mut Sides<Self::Operator>);
}

/// The coefficients of L and R in L dk/dz = R k, lowest power first.
#[derive(Default)]
pub(crate) struct Sides<K> {
    pub left: Vec<f64>,
    pub right: Vec<K>,
}

/// k - 1 at each of `targets`, where k is 1 at `from`. No result depends on the other targets.
pub(crate) fn solve<E: Equation>(equation: &E, from: f64, targets: &[f64]) -> Vec<E::Operator> {
    let mut solutions = vec![E::Operator::default(); targets.len()];
    let (mut sides, mut series) = (Sides::default(), Vec::with_capacity(MAX_TERMS));
    for direction in [1.0, -1.0] {
        let is_past = |point: f64, other: f64| (point - other) * direction > 0.0;
        let (mut start, mut reached) = (from, E::Operator::default());
        while targets.iter().any(|&target| is_past(target, start)) {
            let end = start + direction * equation.step_length(start);
            equation.on_step(start, end - start, &mut sides);
            expand(&sides, &reached, &mut series);
            for (solution, &target) in solutions.iter_mut().zip(targets) {
                if is_past(target, start) && !is_past(target, end) {
                    *solution = sum(&series, (target - start) / (end - start));
                }
            }
            (start, reached) = (end, sum(&series, 1.0));
        }
    }
    solutions
}

/// The value of a series at `z`.
#[multiversion(targets("x86_64+avx2+fma"))]
fn sum<K: Algebra>(series: &[K], z: f64) -> K {
    const FUSED: bool = fused!();
    let (mut sum, mut powers) = (K::default(), [1.0; MAX_TERMS]);
    (1..series.len()).for_each(|n| powers[n] = powers[n - 1] * z);
    // The small terms first, for the sake of rounding.
    for (term, &power) in series.iter().zip(&powers).rev() {
        sum.add_scaled::<FUSED>(power, term);
    }
    sum
}

/// Sets `series` to the Taylor coefficients of k - 1, which is `reached` at z = 0.
#[multiversion(targets("x86_64+avx2+fma"))]
fn expand<K: Algebra>(sides: &Sides<K>, reached: &K, series: &mut Vec<K>) {
    const FUSED: bool = fused!();
    let Sides { left, right } = sides;
    series.clear();
    series.push(*reached + K::identity());
    // Relative to the first term, so that a short step is as accurate as a long one.
    let negligible = 1e-16 * (right[0] * series[0]).norm() / left[0];
    let mut was_negligible = false;
    for n in 1..MAX_TERMS {
        let mut sum = K::default();
        for (j, right) in (1..=n).zip(right) {
            sum.add_product::<FUSED>(right, &series[n - j]);
            if let Some(left) = left.get(j) {
                sum.add_scaled::<FUSED>(-left * (n - j) as f64, &series[n - j]);
            }
        }
        series.push(K::default());
        series[n].add_scaled::<FUSED>(1.0 / (n as f64 * left[0]), &sum);
        // One term may vanish by chance.
        let is_negligible = series[n].norm() <= negligible;
        if is_negligible && was_negligible {
            break;
        }
        was_negligible = is_negligible;
    }
    series[0] = *reached;
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::numerics::matrix::Matrix;
    use crate::numerics::polynomial;

    /// t dk/dt = `[[0, 1], [-t^2, 0]]` k, which is Bessel's equation for (y, t y').
    struct Bessel;

    impl Equation for Bessel {
        type Operator = Matrix<2>;

        fn step_length(&self, start: f64) -> f64 {
            0.25 * start
        }

        fn on_step(&self, start: f64, length: f64, sides: &mut Sides<Matrix<2>>) {
            let (zero, h) = (Complex64::ZERO, Complex64::from(length));
            sides.left = vec![start, length];
            sides.right = vec![
                Matrix([[zero, h], [zero; 2]]),
                Matrix::default(),
                Matrix([[zero; 2], [-h, zero]]),
            ];
            polynomial::shift(&mut sides.right, start, length);
        }
    }

    /// J_0 and t J_0' from their power series.
    fn bessel(t: f64) -> [f64; 2] {
        let mut term = 1.0;
        (1..40).map(f64::from).fold([1.0, 0.0], |[value, slope], n| {
            term *= -(t / (2.0 * n)).powi(2);
            [value + term, slope + 2.0 * n * term]
        })
    }

    #[test]
    fn solves_in_both_directions_and_gives_zero_at_the_start() {
        let targets = [0.1, 0.999, 1.0, 2.4, 5.0];
        let solutions = solve(&Bessel, 1.0, &targets);
        for (k, target) in solutions.iter().zip(targets) {
            let [value, slope] = bessel(1.0);
            let found = value + k[(0, 0)] * value + k[(0, 1)] * slope;
            assert!((found - bessel(target)[0]).norm() < 1e-14, "t = {target}");
        }
        assert_eq!(solutions[2], Matrix::default());
        assert_eq!(solve(&Bessel, 1.0, &[2.4]), [solutions[3]]);
    }
}
