//! The DGLAP equation in t = ln(muF^2 / GeV^2), for any couplings a(t) and e(t) = alpha / (4 pi):
//!
//! ```text
//! dk/dt = (sum of a^i e^j P_ij) k
//! ```
//!
//! On each step, a polynomial stands in for each a^i e^j.

use std::sync::LazyLock;

use crate::numerics::matrix::Algebra;
use crate::numerics::polynomial::{self, chebyshev_points, through};
use crate::numerics::taylor::{Equation, MAX_EXPONENT, Sides};
use crate::qcd::{Coupling, Stage};

/// The share of the distance to the Landau pole that one step may take. Each further point of an
/// interpolation then gains a factor of 14 or more.
const MAX_STEP: f64 = 0.2;
/// The points on each step through which the polynomials pass.
const FIT_POINTS: usize = 12;
/// The most that the distance to the pole counts for, since alpha has a pole too, beyond t = 125.
const MAX_DISTANCE: f64 = 25.0;

/// a^`strong` e^`electromagnetic` P
pub(super) struct Term<K> {
    strong: i32,
    electromagnetic: i32,
    splitting: K,
}

impl<K> Term<K> {
    /// The terms with these coefficients of a, a^2, ...
    pub fn strong(splittings: Vec<K>) -> impl Iterator<Item = Self> {
        let term = |(strong, splitting)| Self { strong, electromagnetic: 0, splitting };
        (1..).zip(splittings).map(term)
    }

    /// The terms with these coefficients of e and e a.
    pub fn electromagnetic(splittings: [K; 2]) -> impl Iterator<Item = Self> {
        let term = |(strong, splitting)| Self { strong, electromagnetic: 1, splitting };
        (0..).zip(splittings).map(term)
    }

    fn weight(&self, (a, e): (f64, f64)) -> f64 {
        a.powi(self.strong) * e.powi(self.electromagnetic)
    }
}

pub(super) struct InScale<'a, K> {
    coupling: &'a Coupling,
    stage: Stage,
    /// The derivative of a (beta_0 + beta_1 a + ...).
    steepness: Vec<f64>,
    terms: Vec<Term<K>>,
}

impl<'a, K> InScale<'a, K> {
    pub fn new(coupling: &'a Coupling, stage: Stage, terms: impl Iterator<Item = Term<K>>) -> Self {
        let steepness = polynomial::derivative(&[vec![0.0], coupling.beta(stage)].concat());
        Self { coupling, stage, steepness, terms: terms.collect() }
    }

    /// Past the Landau pole the result is not a number, which ends the walk and is refused.
    fn couplings(&self, t: f64) -> (f64, f64) {
        let a = self.coupling.a_at_mur_unchecked(self.stage, t).unwrap_or(f64::NAN);
        (a, self.coupling.electromagnetic(self.stage, t))
    }
}

impl<K: Algebra> Equation for InScale<'_, K> {
    type Operator = K;

    fn step_length(&self, t: f64) -> f64 {
        let (a, e) = self.couplings(t);
        // Exact if any one loop dominates the running.
        let to_pole = 1.0 / (a * polynomial::value(&self.steepness, a));
        let rate: f64 =
            self.terms.iter().map(|term| term.weight((a, e)) * term.splitting.norm()).sum();
        (MAX_STEP * to_pole.min(MAX_DISTANCE)).min(MAX_EXPONENT / rate)
    }

    fn on_step(&self, t: f64, length: f64, sides: &mut Sides<K>) {
        static Z: LazyLock<[f64; FIT_POINTS]> = LazyLock::new(chebyshev_points);
        let couplings = Z.map(|z| self.couplings(t + length * z));
        sides.left = vec![1.0];
        sides.right.clear();
        sides.right.resize(FIT_POINTS, K::default());
        for term in &self.terms {
            let weights = through(&Z, couplings.map(|at_z| length * term.weight(at_z)));
            for (right, weight) in sides.right.iter_mut().zip(weights) {
                right.add_scaled::<false>(weight, &term.splitting);
            }
        }
    }
}
