//! The *propagator* k(s): the evolution on one leg of the route, at a batch of points s.
//!
//! Every operator here is stored minus the identity. That keeps the rounding error in
//! proportion to the distance evolved, and gives the input back exactly at distance zero.

mod in_coupling;
mod in_scale;
mod truncated;

use num_complex::Complex64;

use in_coupling::InCoupling;
use in_scale::{InScale, Term};

use super::lo::{self, Coefficients};
use crate::numerics::batch::{BATCH, Batch};
use crate::numerics::taylor::solve;
use crate::qcd::{
    Charged, Coupling, Kind, Order, Sectors, Solution, Splitting, Stage, charged, splitting,
};

/// How a theory's equations are solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// LO, with a one-loop coupling.
    ClosedForm,
    /// In a, where the coefficients are polynomials.
    InCoupling,
    /// In a, without the terms beyond the theory's order.
    Truncated,
    /// In t = ln(muF^2 / GeV^2), for an alpha_s that is only a formula.
    InScale,
    /// In t, for two couplings.
    WithQed,
}

/// k - 1 at each target, with as many sectors as the theory needs.
pub(super) enum Propagators {
    Qcd(Vec<Splitting<Batch>>),
    Qed(Vec<Charged<Batch>>),
}

impl Method {
    pub fn of(coupling: &Coupling) -> Self {
        let theory = coupling.theory();
        match theory.solution {
            _ if theory.qed.is_some() => Self::WithQed,
            _ if theory.order.max(theory.coupling_order()) == Order::Lo => Self::ClosedForm,
            Solution::Truncated => Self::Truncated,
            Solution::Exact if coupling.runs_exactly() => Self::InCoupling,
            Solution::Exact => Self::InScale,
        }
    }

    /// Whether the points of [`propagate`](Self::propagate) are values of t, and not of a.
    pub fn solves_in_t(self) -> bool {
        matches!(self, Self::InScale | Self::WithQed)
    }

    /// k - 1 from the point `from` to each of `targets`.
    pub fn propagate(
        self,
        coupling: &Coupling,
        stage: Stage,
        s: [Complex64; BATCH],
        from: f64,
        targets: &[f64],
    ) -> Propagators {
        let (beta, splittings) =
            (coupling.beta(stage), || batches(s.map(|s| splitting(coupling, stage, s))));
        Propagators::Qcd(match self {
            Self::ClosedForm => {
                let coefficients = s.map(|s| match coupling.theory().kind {
                    Kind::Unpolarised => Coefficients::new(stage.nf, s),
                    _ => Coefficients::of(splitting(coupling, stage, s)[0]),
                });
                let taus: Vec<_> = targets.iter().map(|&to| lo::tau(beta[0], from, to)).collect();
                let changes =
                    |at_s: Coefficients| taus.iter().map(|&tau| at_s.change(tau).into()).collect();
                batches(coefficients.map(changes))
            }
            Self::InCoupling => solve(&InCoupling::exact(&beta, &splittings()), from, targets),
            Self::Truncated => truncated::propagate(&beta, &splittings(), from, targets),
            Self::InScale => {
                solve(&InScale::new(coupling, stage, Term::strong(splittings())), from, targets)
            }
            Self::WithQed => {
                let each = s.map(|s| charged(coupling, stage, s));
                let electromagnetic =
                    [0, 1].map(|i| Sectors::batch(each.each_ref().map(|(_, terms)| &terms[i])));
                let strong = batches(each.map(|(strong, _)| strong));
                let terms = Term::strong(strong).chain(Term::electromagnetic(electromagnetic));
                let equation = InScale::new(coupling, stage, terms);
                return Propagators::Qed(solve(&equation, from, targets));
            }
        })
    }
}

/// Turns a list of operators for each s of a batch into one list of batched operators.
fn batches<const G: usize, const V: usize, const C: usize>(
    lists: [Vec<Sectors<G, V, C>>; BATCH],
) -> Vec<Sectors<G, V, C, Batch>> {
    (0..lists[0].len()).map(|i| Sectors::batch(lists.each_ref().map(|list| &list[i]))).collect()
}

#[cfg(test)]
mod tests;
