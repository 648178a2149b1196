//! Series in the coupling, of any length.

use crate::numerics::polynomial::{self, Coefficient};

/// One coupling in terms of another: a' = a (c_0 + c_1 a + ...), with c_0 = 1.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Series(pub Vec<f64>);

impl Series {
    /// a at ln(mu^2) + `distance` in terms of a at ln(mu^2): Taylor's series, with
    /// da / dln(mu^2) = -a^2 (beta_0 + beta_1 a + ...).
    pub fn running(beta: &[f64], distance: f64, terms: usize) -> Self {
        let mut term = vec![0.0; terms];
        term[0] = 1.0;
        let mut sum = term.clone();
        for n in 1..terms {
            // The derivative of a^(k+1) is -(k+1) a^(k+2) (beta_0 + ...).
            let lowered = (1..).zip(&term).map(|(k, c)| -f64::from(k) * c * distance / n as f64);
            let lowered: Vec<_> = [0.0].into_iter().chain(lowered).collect();
            term = polynomial::product(&lowered, beta, terms);
            sum.iter_mut().zip(&term).for_each(|(sum, term)| *sum += term);
        }
        Self(sum)
    }

    pub fn at(&self, a: f64) -> f64 {
        a * polynomial::value(&self.0, a)
    }

    pub fn slope(&self, a: f64) -> f64 {
        polynomial::value(&self.0, a) + a * polynomial::value(&polynomial::derivative(&self.0), a)
    }

    /// Given the coefficients of a', a'^2, ... in some quantity, as many of those of a, a^2, ...
    pub fn substitute<T: Coefficient>(&self, coefficients: &[T]) -> Vec<T> {
        let (terms, mut power) = (coefficients.len(), vec![1.0]);
        let mut result = vec![T::default(); terms];
        for (k, &coefficient) in coefficients.iter().enumerate() {
            power = polynomial::product(&power, &self.0, terms);
            for (sum, &factor) in result[k..].iter_mut().zip(&power) {
                *sum = *sum + coefficient * factor;
            }
        }
        result
    }

    /// This change of coupling, followed by `next`.
    pub fn then(&self, next: &Self) -> Self {
        Self(self.substitute(&next.0))
    }

    /// a in terms of a', to as many terms.
    pub fn inverse(&self) -> Self {
        let mut inverse = Self(vec![0.0; self.0.len()]);
        inverse.0[0] = 1.0;
        for k in 1..self.0.len() {
            inverse.0[k] = -self.then(&inverse).0[k];
        }
        inverse
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_loop_running_is_a_geometric_series() {
        assert_eq!(Series::running(&[2.0], -1.5, 5).0, [1.0, 3.0, 9.0, 27.0, 81.0]);
    }

    #[test]
    fn running_has_the_textbook_terms() {
        let ([b0, b1, b2], l) = ([9.0, 64.0, 644.0], 0.5);
        let fourth = b2 * l + 2.5 * b0 * b1 * l * l + (b0 * l) * (b0 * l) * (b0 * l);
        let expected = [1.0, b0 * l, b1 * l + b0 * b0 * l * l, fourth];
        assert_eq!(Series::running(&[b0, b1, b2], -l, 4).0, expected);
    }

    #[test]
    fn the_inverse_of_a_quadratic_has_catalans_numbers() {
        assert_eq!(Series(vec![1.0, -1.0, 0.0, 0.0, 0.0]).inverse().0, [1.0, 1.0, 2.0, 5.0, 14.0]);
    }
}
