//! All kernels of some spans, from one pass along the route for each batch of s.

use num_complex::Complex64;
use rayon::prelude::*;

use super::propagator::Propagators;
use super::route::{Approach, Route};
use super::span::{POINTS, Span};
use super::transfer::{Groups, Step};
use crate::numerics::batch::{BATCH, Batch};
use crate::numerics::laplace::{Contour, Octaves, Transforms};
use crate::qcd::{Crossing, Sectors, matching};

/// By span, then by kernel of its wiring: the inverse transform of k - 1 at the span's points.
pub(super) fn kernels(
    route: &Route,
    spans: &[(Span, [f64; POINTS])],
    contour: &Contour,
) -> Vec<Vec<Octaves<POINTS>>> {
    let is_needed =
        |leg: usize| spans.iter().any(|(span, _)| route.way_back(span.leg).any(|own| own == leg));
    let stops = |leg: usize| {
        let own: Vec<_> = (0..spans.len()).filter(|&span| spans[span].0.leg == leg).collect();
        let approaches =
            route.legs.iter().enumerate().filter_map(|(next, own)| Some((next, own.approach?)));
        let onward: Vec<_> =
            approaches.filter(|(next, way)| way.from == leg && is_needed(*next)).collect();
        let points = own.iter().flat_map(|&span| spans[span].1);
        let points = points.chain(onward.iter().map(|(_, way)| route.point(way.exit))).collect();
        Stops { spans: own, onward, points }
    };
    let stops: Vec<_> = (0..route.legs.len()).map(stops).collect();

    let mut firsts = vec![0];
    for (i, (span, _)) in spans.iter().enumerate() {
        firsts.push(firsts[i] + route.legs[span.leg].wiring.kernels);
    }
    let walk = |&s: &[Complex64; BATCH]| {
        let (mut all, steps) = (vec![Transforms::ZERO; firsts[spans.len()]], Vec::new());
        Walk { route, stops: &stops, s, steps, firsts: &firsts, transforms: &mut all }.visit(0);
        all
    };
    let by_batch: Vec<_> = contour.batches().par_iter().map(walk).collect();
    let invert = |kernel: usize| contour.invert(by_batch.iter().map(|all| &all[kernel]));
    firsts
        .par_windows(2)
        .map(|own| (own[0]..own[1]).into_par_iter().map(invert).collect())
        .collect()
}

/// Where one leg has to be solved.
struct Stops {
    /// The places in the request of the leg's spans.
    spans: Vec<usize>,
    /// The legs that follow it.
    onward: Vec<(usize, Approach)>,
    /// The points of those spans, then the exits to those legs.
    points: Vec<f64>,
}

struct Walk<'a> {
    route: &'a Route,
    /// By leg.
    stops: &'a [Stops],
    s: [Complex64; BATCH],
    /// From the input to the entry of the present leg.
    steps: Vec<Box<dyn Step>>,
    /// By span, the place of its first kernel among `transforms`.
    firsts: &'a [usize],
    transforms: &'a mut [Transforms<POINTS>],
}

impl Walk<'_> {
    /// Serves the spans of a leg, and of all legs beyond it.
    fn visit(&mut self, index: usize) {
        let (route, leg) = (self.route, &self.route.legs[index]);
        let (from, points) = (route.point(leg.entry), &self.stops[index].points);
        match route.method.propagate(&route.coupling, leg.stage, self.s, from, points) {
            Propagators::Strong(k) => self.serve(index, &k, Groups::strong(leg.stage.nf)),
            Propagators::Charged(k) => self.serve(index, &k, Groups::charged(leg.stage.nf)),
        }
    }

    fn serve<const G: usize, const V: usize, const C: usize>(
        &mut self,
        index: usize,
        propagators: &[Sectors<G, V, C, Batch>],
        groups: Groups<G>,
    ) {
        let stops = &self.stops[index];
        let (to_points, to_exits) = propagators.split_at(stops.spans.len() * POINTS);
        for probe in self.route.legs[index].wiring.probes.iter().filter(|_| !to_points.is_empty()) {
            let at_entry =
                self.steps.iter().fold(probe.input, |response, step| step.apply(&response));
            let at_entry = at_entry.grouped(&groups);
            for (&span, propagators) in stops.spans.iter().zip(to_points.chunks(POINTS)) {
                for &(kernel, parton) in &probe.kernels {
                    let values = propagators.iter().map(|k| at_entry.after(k, parton));
                    self.transforms[self.firsts[span] + kernel].set(values);
                }
            }
        }

        let depth = self.steps.len();
        for (&(next, approach), &to_exit) in stops.onward.iter().zip(to_exits) {
            self.steps.push(Box::new((to_exit, groups)));
            self.steps.extend(self.threshold(next, approach));
            self.visit(next);
            self.steps.truncate(depth);
        }
    }

    /// The matching at the entry of the leg `next`, if there is any.
    fn threshold(&self, next: usize, approach: Approach) -> Option<Box<dyn Step>> {
        let (legs, crossing) = (&self.route.legs, approach.crossing?);
        let (above, station) = match crossing {
            Crossing::Up => (legs[next].stage, legs[next].entry),
            Crossing::Down => (legs[approach.from].stage, approach.exit),
        };
        let jumps = self.s.map(|s| matching(&self.route.coupling, above, station.a, crossing, s));
        let jump = Sectors::batch(jumps.each_ref());
        (jump != Sectors::default()).then(|| Box::new((jump, Groups::threshold(above.nf - 1))) as _)
    }
}
