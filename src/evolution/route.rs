//! The way from the input scale to every other.
//!
//! The way is cut into *legs* wherever the active fields change. With k_n the evolution on leg n and
//! M_n the matching at its entry, if that is a threshold, the operator at a scale on leg n is
//!
//! ```text
//! k_n(scale, entry_n) M_n k_(n-1)(entry_n, entry_(n-1)) ... M_1 k_0(entry_1, input scale)
//! ```
//!
//! Each leg has one predecessor, so the legs form a tree, with the input's at its root.

use std::sync::Arc;

use super::lo;
use super::mixing::Mixing;
use super::propagator::Method;
use super::span::{LONGEST_STRIDE, POINTS, Span, stride_to};
use crate::base::error::{Error, Result};
use crate::base::setting::Setting;
use crate::numerics::roots::bisect;
use crate::qcd::{Coupling, Crossing, Scale, Stage};

/// The least [tau](lo::tau) from the input scale.
///
/// Going down by tau takes 12 |tau| derivatives of the gluon, which amplifies rounding. Past
/// this the result would have fewer than five digits.
pub(super) const MIN_TAU: f64 = -0.3;
/// With QED, the `log_a` that spans are measured in also falls by this for each unit of t. No span
/// is then longer than 30 in t, however slowly alpha_s runs, and none reaches the pole of alpha.
const QED_SLOPE_IN_T: f64 = 0.025;

/// A scale on one leg.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    /// ln(muF^2 / GeV^2).
    pub t: f64,
    /// alpha_s / (4 pi) at muR.
    pub a: f64,
}

/// How a leg is reached from its predecessor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Junction {
    pub from: usize,
    /// The leg's entry, as the predecessor sees it.
    pub exit: Position,
    /// None where only a coupling or the leptons change.
    pub crossing: Option<Crossing>,
}

/// A part of the route on which the same quarks and leptons are active, in the kernels and in the
/// couplings. From its entry it may run both up and down in Q.
pub(super) struct Leg {
    /// The numbers of active fields.
    pub stage: Stage,
    pub entry: Position,
    /// None for the input's leg.
    pub junction: Option<Junction>,
    /// From the input to this leg.
    pub mixing: Arc<Mixing>,
    /// The change of [`Route::log_a`] over each upward span.
    pub stride: f64,
}

pub(super) struct Route {
    pub coupling: Coupling,
    pub start: Scale,
    pub method: Method,
    /// Each after its predecessor. A leg is missing if the coupling blows up on the way to it.
    pub legs: Vec<Leg>,
}

impl Route {
    pub fn new(coupling: Coupling, start: Scale) -> Self {
        let mut route = Self { method: Method::of(&coupling), coupling, start, legs: Vec::new() };
        route.extend(route.coupling.stage(start), start.q, None);
        // A leg that ends at a higher Q is cut into spans that just reach its end.
        for Junction { from, exit, .. } in
            Vec::from_iter(route.legs.iter().filter_map(|leg| leg.junction))
        {
            let log_a = route.log_a(&route.legs[from], exit);
            if log_a < 0.0 {
                route.legs[from].stride = stride_to(log_a);
            }
        }
        route
    }

    /// Adds the leg that is entered at `q` from the leg `from`, and all legs beyond it.
    fn extend(&mut self, stage: Stage, q: f64, from: Option<usize>) -> Option<()> {
        let junction = match from {
            None => None,
            Some(from) => {
                let before = self.legs[from].stage;
                let crossing = (stage.nf != before.nf).then_some(if stage.nf > before.nf {
                    Crossing::Up
                } else {
                    Crossing::Down
                });
                Some(Junction { from, exit: self.position(before, q).ok()?, crossing })
            }
        };
        let (entry, here) = (self.position(stage, q).ok()?, self.legs.len());
        let mixing = Mixing::new(self.coupling.theory(), self.start.nf, stage.nf).into();
        self.legs.push(Leg { stage, entry, junction, mixing, stride: LONGEST_STRIDE });
        for (next, q) in self.neighbours(stage) {
            if self.leg_of(next).is_none() {
                self.extend(next, q, Some(here));
            }
        }
        Some(())
    }

    /// The stages that border on this one, each with the Q of the border. A step back toward the
    /// input's number of flavours is left out.
    fn neighbours(&self, stage: Stage) -> Vec<(Stage, f64)> {
        let (scheme, nf) = (&self.coupling.theory().scheme, stage.nf);
        let stage_at = |q: f64, nf: u8| self.coupling.stage(Scale { q, nf });
        let mut borders = Vec::new();
        for q in self.coupling.kinks(nf) {
            borders.push(([stage_at(q.next_down(), nf), stage_at(q, nf)], q));
        }
        let up = (self.start.nf..scheme.max_nf()).contains(&nf).then_some(nf);
        let down = (scheme.min_nf() + 1..=self.start.nf).contains(&nf).then_some(nf - 1);
        for below in up.into_iter().chain(down) {
            let q = scheme.threshold_above(below).q;
            borders.push(([stage_at(q, below), stage_at(q, below + 1)], q));
        }
        let other_side = |(sides, q): ([Stage; 2], f64)| {
            sides.iter().position(|&side| side == stage).map(|here| (sides[1 - here], q))
        };
        borders.into_iter().filter_map(other_side).collect()
    }

    fn position(&self, stage: Stage, q: f64) -> Result<Position> {
        Ok(Position { t: 2.0 * q.ln(), a: self.coupling.a_at_mur_in(stage, q)? })
    }

    fn leg_of(&self, stage: Stage) -> Option<usize> {
        self.legs.iter().position(|leg| leg.stage == stage)
    }

    /// A leg and its predecessors, back to the input's.
    pub fn way_back(&self, leg: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(leg), |&leg| {
            self.legs[leg].junction.map(|junction| junction.from)
        })
    }

    /// The span that holds `scale`, and how far along it that lies.
    pub fn locate(&self, scale: Scale) -> Result<(Span, f64)> {
        let stage = self.coupling.stage(scale);
        let position = self.position(stage, scale.q)?;
        let Some(leg) = self.leg_of(stage) else {
            let problem = format!(
                "a threshold on the way lies at or near the Landau pole; raise the mass or lower \
                 {}",
                Setting::Alphas
            );
            return Err(Error::setting("q", problem));
        };
        // Only going down can be unstable, so most scales need no beta function.
        if position.a > self.legs[0].entry.a {
            self.check_stable(stage, position.a, scale.q)?;
        }
        Ok(Span::around(leg, self.legs[leg].stride, self.log_a(&self.legs[leg], position)))
    }

    /// Refuses a scale `q`, with the coupling `a`, that lies beyond [`MIN_TAU`].
    fn check_stable(&self, stage: Stage, a: f64, q: f64) -> Result<()> {
        let beta0 = self.coupling.beta(stage)[0];
        if lo::tau(beta0, self.legs[0].entry.a, a) >= MIN_TAU {
            return Ok(());
        }
        let problem = format!(
            "evolving down from {} to {q} GeV is too far to be stable: alpha_s may grow at most \
             {:.0}-fold; raise this scale or lower {}",
            self.start.q,
            (-MIN_TAU * beta0).exp().floor(),
            Setting::InputScale
        );
        Err(Error::setting("q", problem))
    }

    /// ln(a / a at the leg's entry), in which spans are measured. With QED it also falls with t.
    fn log_a(&self, leg: &Leg, position: Position) -> f64 {
        let slope = if self.method == Method::WithQed { QED_SLOPE_IN_T } else { 0.0 };
        (position.a / leg.entry.a).ln() - slope * (position.t - leg.entry.t)
    }

    /// Whichever of t and a the method solves in.
    pub fn variable(&self, position: Position) -> f64 {
        if self.method.solves_in_t() { position.t } else { position.a }
    }

    /// The coupling at a `point` of a leg, which is given as its [`variable`](Self::variable).
    pub fn a_at(&self, leg: &Leg, point: f64) -> f64 {
        if self.method.solves_in_t() {
            self.coupling.a_at_mur_unchecked(leg.stage, point).unwrap_or(f64::NAN)
        } else {
            point
        }
    }

    /// The points of a span, in whichever of t and a the method solves in.
    pub fn points(&self, span: Span) -> [f64; POINTS] {
        let leg @ Leg { stage, entry, .. } = &self.legs[span.leg];
        span.log_a_of_points(leg.stride).map(|log_a| {
            if !self.method.solves_in_t() {
                return entry.a * log_a.exp();
            }
            let is_below = |t: f64| {
                let a = self.coupling.a_at_mur_unchecked(*stage, t);
                a.is_none_or(|a| self.log_a(leg, Position { t, a }) > log_a)
            };
            // 1/a grows by more than 1 for each unit of t, so the point lies within this.
            let reach = ((-log_a).exp() - 1.0) / entry.a;
            bisect(entry.t + reach.min(0.0), entry.t + reach.max(0.0), is_below)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::qcd::{Alphas, Order, Qed, Scheme, Theory};

    /// For each leg on the way from `start` to `end`: the quarks, those of alpha_s, and the leptons.
    fn way(theory: &Theory, start: Scale, end: f64) -> Vec<(u8, u8, u8)> {
        let route = Route::new(Coupling::new(theory).unwrap(), start);
        let (span, _) = route.locate(theory.scheme.above(end)).unwrap();
        let stages = route.way_back(span.leg).map(|leg| route.legs[leg].stage);
        let mut way: Vec<_> =
            stages.map(|stage| (stage.nf, stage.coupling_nf, stage.leptons)).collect();
        way.reverse();
        way
    }

    fn theory() -> Theory {
        Theory::new(
            Order::Nlo,
            Scheme::variable(&[1.5, 4.5, 173.0]).unwrap(),
            Alphas::new(0.118, 91.0),
        )
    }

    #[test]
    fn leads_across_thresholds_in_both_directions() {
        let start = Scale { q: 3.0, nf: 4 };
        assert_eq!(way(&theory(), start, 200.0), [(4, 4, 0), (5, 5, 0), (6, 6, 0)]);
        assert_eq!(way(&theory(), start, 1.2), [(4, 4, 0), (3, 3, 0)]);
    }

    #[test]
    fn breaks_where_only_a_coupling_changes() {
        let mut fixed = theory();
        fixed.scheme = fixed.scheme.with_flavours(4..=4).unwrap();
        fixed.alphas = fixed.alphas.with_max_flavours(5);
        assert_eq!(way(&fixed, Scale { q: 1.2, nf: 4 }, 200.0), [(4, 3, 0), (4, 4, 0), (4, 5, 0)]);

        let mut limited = theory();
        limited.alphas = limited.alphas.with_max_flavours(4);
        assert_eq!(
            way(&limited, Scale { q: 2.0, nf: 4 }, 200.0),
            [(4, 4, 0), (5, 4, 0), (6, 4, 0)]
        );
    }

    #[test]
    fn passes_the_tau_twice_if_the_input_has_an_unusual_flavour_number() {
        let way = way(&theory().with_qed(Qed::default()), Scale { q: 3.0, nf: 3 }, 3.0);
        assert_eq!(way, [(3, 3, 3), (3, 3, 2), (4, 4, 2), (4, 4, 3)]);
    }

    #[test]
    fn the_points_of_a_span_lie_where_it_says() {
        let theory = theory().with_qed(Qed::default());
        let route = Route::new(Coupling::new(&theory).unwrap(), Scale { q: 10.0, nf: 5 });
        for q in [5.0, 10.0, 1e12] {
            let (span, _) = route.locate(theory.scheme.above(q)).unwrap();
            let leg = &route.legs[span.leg];
            for (t, log_a) in route.points(span).into_iter().zip(span.log_a_of_points(leg.stride)) {
                let a = route.coupling.a_at_mur_unchecked(leg.stage, t).unwrap();
                assert!((route.log_a(leg, Position { t, a }) - log_a).abs() < 1e-14);
            }
        }
    }
}
