//! The way from the input scale, across thresholds, to every flavour number.

use num_complex::Complex64;

use super::propagator::propagate;
use super::span::Span;
use super::transfer::{Step, Wiring};
use crate::base::error::{Error, Result};
use crate::numerics::laplace::{LANES, Lanes};
use crate::qcd::{Coupling, Matching, Scale, beta};

/// Going down by tau takes 12 |tau| derivatives of the gluon, which amplifies rounding. Past
/// this the result would have fewer than five digits.
pub(super) const MIN_TAU: f64 = -0.3;

/// One flavour number. All couplings are a = alpha_s / (4 pi) at the renormalisation scale.
struct Leg {
    /// Where the route enters: at the input scale, or at a threshold.
    entry: f64,
    /// The coupling on the other side of that threshold.
    before_entry: f64,
    wiring: Wiring,
}

pub(super) struct Route {
    pub coupling: Coupling,
    pub start: Scale,
    /// By nf; none where the theory has no such number, or the coupling blows up on the way.
    legs: [Option<Leg>; 7],
}

impl Route {
    pub fn new(coupling: Coupling, start: Scale) -> Self {
        let theory = coupling.theory();
        let leg = |nf: u8| {
            if !theory.scheme.nf_range().contains(&nf) {
                return None;
            }
            let before = nf.saturating_add_signed(start.nf.cmp(&nf) as i8);
            let q = if nf == start.nf {
                start.q
            } else {
                theory.scheme.threshold_above(nf.min(before))
            };
            Some(Leg {
                entry: coupling.driving(Scale { q, nf }).ok()?,
                before_entry: coupling.driving(Scale { q, nf: before }).ok()?,
                wiring: Wiring::new(theory.order, start.nf, nf),
            })
        };
        Self { legs: std::array::from_fn(|nf| leg(nf as u8)), coupling, start }
    }

    /// The span that holds `scale`, and the weights of its points there.
    pub fn locate(&self, scale: Scale) -> Result<(Span, Lanes)> {
        let a = self.coupling.driving(scale)?;
        let mut passed = scale.nf.min(self.start.nf)..=scale.nf.max(self.start.nf);
        if passed.any(|nf| self.legs[usize::from(nf)].is_none()) {
            let problem = "a threshold on the way lies at or near the Landau pole; raise the mass or lower theory.alphas";
            return Err(Error::setting("q", problem));
        }
        let beta0 = beta(self.coupling.theory().order, scale.nf)[0];
        if (self.leg(self.start.nf).entry / a).ln() / beta0 < MIN_TAU {
            let problem = format!(
                "evolving down from {} to {} GeV is too far to be stable: alpha_s may grow at most \
                 {:.0}-fold; raise this scale or lower input.q",
                self.start.q,
                scale.q,
                (-MIN_TAU * beta0).exp().floor()
            );
            return Err(Error::setting("q", problem));
        }
        Ok(Span::around(scale.nf, self.leg(scale.nf).entry, a))
    }

    fn leg(&self, nf: u8) -> &Leg {
        self.legs[usize::from(nf)].as_ref().expect("`locate` has checked the way to every span")
    }

    pub fn wiring(&self, nf: u8) -> &Wiring {
        &self.leg(nf).wiring
    }

    /// For each span and kernel, k at the span's points: real then imaginary part, node by node.
    pub fn transforms(&self, spans: &[Span], nodes: &[Complex64]) -> Vec<Vec<Vec<Lanes>>> {
        let blank = |span: &Span| {
            vec![vec![Lanes::ZERO; 2 * nodes.len()]; self.wiring(span.nf).kernel_count()]
        };
        let mut transforms: Vec<_> = spans.iter().map(blank).collect();
        let couplings: Vec<_> =
            spans.iter().map(|span| span.couplings(self.leg(span.nf).entry)).collect();
        for (node, &s) in nodes.iter().enumerate() {
            let mut store = |span: usize, point: usize, kernel: usize, k: Complex64| {
                let rows: &mut Vec<Lanes> = &mut transforms[span][kernel];
                (rows[2 * node][point], rows[2 * node + 1][point]) = (k.re, k.im);
            };
            Walk { route: self, spans, couplings: &couplings, s }.visit(
                self.start.nf,
                &mut Vec::new(),
                &mut store,
            );
        }
        transforms
    }
}

/// One pass along the route at one point s, which solves each leg once for all spans.
struct Walk<'a> {
    route: &'a Route,
    spans: &'a [Span],
    couplings: &'a [Lanes],
    s: Complex64,
}

impl Walk<'_> {
    /// Serves the spans with `nf` flavours, whose entry the steps in `way` lead to, and all beyond.
    fn visit(
        &self,
        nf: u8,
        way: &mut Vec<Step>,
        store: &mut impl FnMut(usize, usize, usize, Complex64),
    ) {
        let Self { route, spans, s, .. } = *self;
        let (theory, leg) = (route.coupling.theory(), route.leg(nf));
        let own = || (0..spans.len()).filter(|&span| spans[span].nf == nf);
        let up = (nf >= route.start.nf && spans.iter().any(|span| span.nf > nf)).then(|| nf + 1);
        let down = (nf <= route.start.nf && spans.iter().any(|span| span.nf < nf)).then(|| nf - 1);
        let onward = || up.into_iter().chain(down);

        let points = own().flat_map(|span| self.couplings[span].0);
        let targets: Vec<_> =
            points.chain(onward().map(|next| route.leg(next).before_entry)).collect();
        let propagators = propagate(theory, nf, s, leg.entry, &targets);
        let mut steps: Vec<_> = propagators.iter().map(|k| Step::evolution(nf, k)).collect();
        let to_thresholds = steps.split_off(own().count() * LANES);
        for (span, endings) in own().zip(steps.chunks(LANES)) {
            leg.wiring.transforms(way, endings, |kernel, point, k| store(span, point, kernel, k));
        }

        for (next, to_threshold) in onward().zip(to_thresholds) {
            // The matching is written in the coupling of the side with more flavours.
            let Leg { entry, before_entry, .. } = *route.leg(next);
            let jump = if next > nf {
                Matching::new(theory.order, nf, entry, s)
            } else {
                Matching::new(theory.order, next, before_entry, s).inverse()
            };
            way.extend([to_threshold, Step::threshold(nf.min(next), &jump)]);
            self.visit(next, way, store);
            way.truncate(way.len() - 2);
        }
    }
}
