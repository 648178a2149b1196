//! The kernels of some spans, from one walk along the route for each batch of s on a contour.

use num_complex::Complex64;
use rayon::prelude::*;

use super::propagator::Propagators;
use super::route::{Junction, Route};
use super::span::{POINTS, Span};
use super::terms::Terms;
use super::transfer::{Groups, Response, Step};
use crate::numerics::batch::{BATCH, Batch};
use crate::numerics::laplace::{Contour, Octaves, Transforms};
use crate::qcd::{Crossing, Sectors, matching};

/// By span, then by kernel of its mixing: the inverse transform of k - 1 at the span's points.
/// With `terms`, a span has these kernels for each term in turn, and k has that term's factor.
pub(super) fn kernels(
    route: &Route,
    terms: Option<&Terms>,
    spans: &[(Span, [f64; POINTS])],
    contour: &Contour,
) -> Vec<Vec<Octaves<POINTS>>> {
    let is_needed = |leg: usize| {
        spans.iter().flat_map(|(span, _)| route.way_back(span.leg)).any(|passed| passed == leg)
    };
    let stops = |leg: usize| {
        let on_leg: Vec<_> = (0..spans.len()).filter(|&span| spans[span].0.leg == leg).collect();
        let junctions =
            (0..route.legs.len()).filter_map(|next| Some((next, route.legs[next].junction?)));
        let onward: Vec<_> =
            junctions.filter(|(next, way)| way.from == leg && is_needed(*next)).collect();
        let points = on_leg.iter().flat_map(|&span| spans[span].1);
        let points = points.chain(onward.iter().map(|(_, way)| route.variable(way.exit))).collect();
        Stops { spans: on_leg, onward, points }
    };
    let stops: Vec<_> = (0..route.legs.len()).map(stops).collect();

    let walk = |&s: &[Complex64; BATCH]| {
        let sets = terms.map_or(1, |terms| terms.list.len());
        let blank = |(span, _): &(Span, _)| {
            vec![Transforms::ZERO; sets * route.legs[span.leg].mixing.kernels]
        };
        let transforms = spans.iter().map(blank).collect();
        let mut walk = Walk { route, terms, stops: &stops, s, steps: Vec::new(), transforms };
        walk.visit(0);
        walk.transforms
    };
    let by_batch: Vec<_> = contour.batches().par_iter().map(walk).collect();
    let of_span = |span: usize| {
        let invert = |kernel: usize| contour.invert(by_batch.iter().map(|all| &all[span][kernel]));
        (0..by_batch[0][span].len()).into_par_iter().map(invert).collect()
    };
    (0..spans.len()).into_par_iter().map(of_span).collect()
}

/// Where one leg has to be solved.
struct Stops {
    /// The indices of the spans that lie on the leg.
    spans: Vec<usize>,
    /// The legs that follow it.
    onward: Vec<(usize, Junction)>,
    /// The points of those spans, then the exits to those legs.
    points: Vec<f64>,
}

/// A depth-first walk over the legs, at one batch of s.
struct Walk<'a> {
    route: &'a Route,
    terms: Option<&'a Terms>,
    /// By leg.
    stops: &'a [Stops],
    s: [Complex64; BATCH],
    /// From the input to the entry of the present leg.
    steps: Vec<Box<dyn Step>>,
    /// The result, by span and kernel.
    transforms: Vec<Vec<Transforms<POINTS>>>,
}

impl Walk<'_> {
    /// Sets the transforms for the spans of a leg, and of all legs beyond it.
    fn visit(&mut self, index: usize) {
        let (route, leg) = (self.route, &self.route.legs[index]);
        let (from, points) = (route.variable(leg.entry), &self.stops[index].points);
        match route.method.propagate(&route.coupling, leg.stage, self.s, from, points) {
            Propagators::Qcd(k) => self.pass_stops(index, &k, Groups::qcd(leg.stage.nf)),
            Propagators::Qed(k) => self.pass_stops(index, &k, Groups::qed(leg.stage.nf)),
        }
    }

    /// Finishes a [`visit`](Self::visit), given k - 1 from the leg's entry to each of its stops.
    fn pass_stops<const G: usize, const V: usize, const C: usize>(
        &mut self,
        index: usize,
        propagators: &[Sectors<G, V, C, Batch>],
        groups: Groups<G>,
    ) {
        let stops = &self.stops[index];
        let (to_points, to_exits) = propagators.split_at(stops.spans.len() * POINTS);
        match self.terms {
            _ if to_points.is_empty() => {}
            None => self.set_partons(index, to_points, &groups),
            Some(terms) => self.set_terms(terms, index, to_points, &groups),
        }

        let up_to_entry = self.steps.len();
        for (&(next, junction), &to_exit) in stops.onward.iter().zip(to_exits) {
            self.steps.push(Box::new((to_exit, groups)));
            self.steps.extend(self.threshold(next, junction));
            self.visit(next);
            self.steps.truncate(up_to_entry);
        }
    }

    fn at_entry(&self, input: Response) -> Response {
        self.steps.iter().fold(input, |response, step| step.apply(&response))
    }

    /// Sets the transforms for the spans of a leg, given k - 1 from its entry to their points.
    fn set_partons<const G: usize, const V: usize, const C: usize>(
        &mut self,
        index: usize,
        to_points: &[Sectors<G, V, C, Batch>],
        groups: &Groups<G>,
    ) {
        for test in &self.route.legs[index].mixing.test_inputs {
            let at_entry = self.at_entry(test.input);
            let at_entry = at_entry.grouped(groups);
            for (&span, propagators) in self.stops[index].spans.iter().zip(to_points.chunks(POINTS))
            {
                for &(kernel, parton) in &test.kernels {
                    let values = propagators.iter().map(|k| at_entry.after(k, parton));
                    self.transforms[span][kernel].set(values);
                }
            }
        }
    }

    /// As [`set_partons`](Self::set_partons), with the factor of each term as one more step.
    fn set_terms<const G: usize, const V: usize, const C: usize>(
        &mut self,
        terms: &Terms,
        index: usize,
        to_points: &[Sectors<G, V, C, Batch>],
        groups: &Groups<G>,
    ) {
        let (route, leg, stops) = (self.route, &self.route.legs[index], &self.stops[index]);
        let points = &stops.points[..to_points.len()];
        let couplings: Vec<_> = points.iter().map(|&point| route.a_at(leg, point)).collect();
        let factors = terms.factors(&route.coupling, leg.stage, self.s, &couplings);
        let active = Groups::qcd(leg.stage.nf);
        for test in &leg.mixing.test_inputs {
            let at_entry = self.at_entry(test.input);
            let at_entry = at_entry.grouped(groups);
            let evolved: Vec<_> = to_points.iter().map(|k| at_entry.then(k)).collect();
            let evolved: Vec<_> =
                evolved.iter().map(|response| response.grouped(&active)).collect();
            for (number, (term, factors)) in terms.list.iter().zip(&factors).enumerate() {
                for &(kernel, parton) in &test.kernels {
                    let mut values = evolved.iter().zip(factors).map(|(response, factor)| {
                        if term.has_identity() {
                            response.after(factor, parton)
                        } else {
                            response.gain(factor, parton)
                        }
                    });
                    for &span in &stops.spans {
                        self.transforms[span][number * leg.mixing.kernels + kernel]
                            .set(values.by_ref().take(POINTS));
                    }
                }
            }
        }
    }

    /// The matching at the entry of the leg `next`, if there is any.
    fn threshold(&self, next: usize, junction: Junction) -> Option<Box<dyn Step>> {
        let (legs, crossing) = (&self.route.legs, junction.crossing?);
        let (above, position) = match crossing {
            Crossing::Up => (legs[next].stage, legs[next].entry),
            Crossing::Down => (legs[junction.from].stage, junction.exit),
        };
        let jumps = self.s.map(|s| matching(&self.route.coupling, above, position.a, crossing, s));
        let jump = Sectors::batch(jumps.each_ref());
        (jump != Sectors::default()).then(|| Box::new((jump, Groups::threshold(above.nf - 1))) as _)
    }
}
