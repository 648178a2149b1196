//! The factors by which coefficient functions multiply k(s), each giving one set of kernels.
//!
//! If the coefficient functions have the coupling of the evolution, each is one term. Any other
//! coupling is not an entire function of that one, and so would not be a polynomial on a span.
//! Each of its powers is then a term, which is multiplied by that power only at the end.

use std::ops::RangeInclusive;

use num_complex::Complex64;

use crate::numerics::batch::{BATCH, Batch};
use crate::numerics::polynomial;
use crate::qcd::{Coupling, Expansion, Part, Sectors, Splitting, Stage, Theory};

/// Some orders of one coefficient function, divided by the lowest of these powers of a.
pub(super) struct Term {
    pub part: Part,
    pub powers: RangeInclusive<usize>,
}

impl Term {
    /// Whether it holds the identity, and so the partons themselves.
    pub fn has_identity(&self) -> bool {
        self.powers.contains(&0)
    }
}

pub(super) struct Terms {
    pub expansion: Expansion,
    pub list: Vec<Term>,
}

impl Terms {
    pub fn new(expansion: Expansion, theory: &Theory) -> Self {
        let shares_coupling =
            expansion.mur2_over_q2 == expansion.muf2_over_q2 * theory.mur2_over_muf2;
        let mut list = Vec::new();
        for part in Part::ALL {
            let powers = part.lowest_power()..=expansion.highest_power();
            if shares_coupling && !powers.is_empty() {
                list.push(Term { part, powers });
            } else {
                list.extend(powers.map(|power| Term { part, powers: power..=power }));
            }
        }
        Self { expansion, list }
    }

    /// By term, then for each of the evolution's couplings `at`: the factor, less any identity.
    pub fn factors(
        &self,
        coupling: &Coupling,
        stage: Stage,
        s: [Complex64; BATCH],
        at: &[f64],
    ) -> Vec<Vec<Splitting<Batch>>> {
        let each = s.map(|s| self.expansion.coefficients(coupling, stage, s));
        let of_term = |term: &Term| {
            let coefficient = |power: usize| match power {
                0 => Sectors::default(),
                _ => Sectors::batch(each.each_ref().map(|at_s| &at_s[term.part as usize][power])),
            };
            let series: Vec<_> = term.powers.clone().map(coefficient).collect();
            at.iter().map(|&a| polynomial::value(&series, a)).collect()
        };
        self.list.iter().map(of_term).collect()
    }
}
