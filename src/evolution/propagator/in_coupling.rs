//! Equations whose coefficients are polynomials in the coupling a.

use crate::numerics::matrix::Algebra;
use crate::numerics::polynomial;
use crate::numerics::taylor::{Equation, MAX_EXPONENT, Sides};

/// The equation is singular at a = 0, so a series about a converges within a of it. On a quarter
/// of that, it gains a digit in under two terms.
const MAX_STEP: f64 = 0.25;
/// Ends the walk in reasonable time where the splittings are huge; no contour comes that near a pole.
const MIN_STEP: f64 = 1e-4;

/// (L_1 a + L_2 a^2 + ...) dk/da = (R_0 + R_1 a + ...) k
pub(super) struct InCoupling<K>(pub Sides<K>);

impl<K: Algebra> InCoupling<K> {
    /// The DGLAP equation over that of the coupling:
    /// a (beta_0 + beta_1 a + ...) dk/da = -(P_0 + P_1 a + ...) k.
    pub fn exact(beta: &[f64], splittings: &[K]) -> Self {
        Self(Sides {
            left: [&[0.0], beta].concat(),
            right: splittings.iter().map(|&p| p * -1.0).collect(),
        })
    }
}

impl<K: Algebra> Equation for InCoupling<K> {
    type Operator = K;

    fn step_length(&self, a: f64) -> f64 {
        // A bound on dln(k) / dln(a).
        let rate =
            self.0.right.iter().rev().fold(0.0, |sum, r| sum * a + r.norm()) / self.0.left[1];
        a * (MAX_EXPONENT / rate).clamp(MIN_STEP, MAX_STEP)
    }

    fn on_step(&self, a: f64, length: f64, sides: &mut Sides<K>) {
        sides.left.clone_from(&self.0.left);
        sides.right.clear();
        sides.right.extend(self.0.right.iter().map(|&r| r * length));
        // A missing R would cut the recurrence short of the L that goes with it.
        sides.right.resize(sides.right.len().max(sides.left.len() - 1), K::default());
        polynomial::shift(&mut sides.left, a, length);
        polynomial::shift(&mut sides.right, a, length);
    }
}
