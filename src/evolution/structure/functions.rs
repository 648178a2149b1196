//! The structure functions of an evolution, at any points.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;

use super::convolution::{OnSpan, Workspace};
use crate::base::error::Result;
use crate::evolution::input::check_count;
use crate::evolution::kernel_cache::{KernelCache, SpanKernels};
use crate::evolution::solution::Evolution;
use crate::evolution::span::{AtPoints, Span, weights};
use crate::evolution::terms::Term;
use crate::numerics::laplace::CHUNK;
use crate::qcd::{
    Part, QuarkSums, Scale, StructureFunction, StructureOptions, StructureValues, add_up,
};

const MAX_POINTS: usize = 1_000_000;

/// F2, FL and F3 for massless quarks and a massless target, at any x and Q and without a mesh.
///
/// ```
/// use partongrid::{Config, StructureFunction, StructureOptions};
///
/// let evolution = Config::load("configs/les-houches-nnlo.yaml")?.evolution(0)?;
/// let values = evolution.structure_functions(&StructureOptions::default())?.at(0.01, 10.0)?;
/// assert!(values[StructureFunction::FlPhoton] < values[StructureFunction::F2Photon]);
/// # Ok::<(), partongrid::Error>(())
/// ```
#[derive(Clone)]
pub struct StructureFunctions {
    pub(super) evolution: Evolution,
    pub(super) options: StructureOptions,
    pub(super) kernels: Arc<KernelCache>,
}

/// A Q, and where its muF lies on the route.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub scale: Scale,
    pub span: Span,
    fraction: f64,
    /// alpha_s / (4 pi) at muR.
    a: f64,
}

impl Place {
    pub fn weights(&self) -> AtPoints {
        weights(self.fraction)
    }
}

impl Evolution {
    /// The structure functions of these partons, which must be unpolarised. Evolutions that share
    /// their kernels share those of the structure functions too.
    pub fn structure_functions(&self, options: &StructureOptions) -> Result<StructureFunctions> {
        let kernels = self.kernels.with_coefficients(options.expansion(self.theory())?);
        Ok(StructureFunctions { evolution: self.clone(), options: *options, kernels })
    }
}

impl StructureFunctions {
    /// Every function at `x` and `q` GeV. On a threshold, the value above it.
    ///
    /// For many points [`scattered`](Self::scattered) is quicker.
    pub fn at(&self, x: f64, q: f64) -> Result<StructureValues> {
        Ok(self.at_each(&[(x, q)])?[0])
    }

    /// The values at each of at most 10^6 `points` (x, Q), for all `functions` in turn before the
    /// next point. Points with the same x share most of their work.
    pub fn scattered(
        &self,
        functions: &[StructureFunction],
        points: &[(f64, f64)],
    ) -> Result<Vec<f64>> {
        let all = self.at_each(points)?;
        Ok(all
            .iter()
            .flat_map(|values| functions.iter().map(|&function| values[function]))
            .collect())
    }

    fn at_each(&self, points: &[(f64, f64)]) -> Result<Vec<StructureValues>> {
        points.iter().try_for_each(|&(x, _)| self.evolution.check_x(x))?;
        let places = self.places(points)?;
        let xs: Vec<_> = points.iter().map(|&(x, _)| x).collect();
        self.kernels.prepare(&self.spans(&places), self.evolution.sampled.panels(), &xs)?;

        let mut sorted: Vec<_> = (0..points.len()).collect();
        sorted.sort_by(|&i, &j| places[i].span.cmp(&places[j].span).then(xs[i].total_cmp(&xs[j])));
        // The points with one span and one x are a run.
        let runs: Vec<Vec<_>> = (sorted.chunk_by(|&i, &j| places[i].span == places[j].span))
            .map(|on_span| on_span.chunk_by(|&i, &j| xs[i] == xs[j]).collect())
            .collect();
        let chunks: Vec<_> = runs.iter().flat_map(|on_span| on_span.chunks(CHUNK)).collect();
        let solve = |workspace: &mut Workspace, runs: &&[&[usize]]| {
            let distinct_xs: Vec<_> = runs.iter().map(|run| xs[run[0]]).collect();
            workspace.move_to(&self.evolution.sampled, &distinct_xs);
            let solved = self.solve(workspace, &self.kernels.get(places[runs[0][0]].span));
            let of_points = runs.iter().zip(&solved).flat_map(|(run, on_span)| {
                run.iter()
                    .map(|&i| self.interpolate(on_span, xs[i], &places[i], &places[i].weights()))
            });
            Vec::from_iter(of_points)
        };
        let solved: Vec<_> = chunks.par_iter().map_init(Workspace::default, solve).collect();
        let mut values = vec![StructureValues::default(); points.len()];
        for (i, result) in sorted.iter().zip(solved.into_iter().flatten()) {
            values[*i] = result?;
        }
        Ok(values)
    }

    /// The quarks on a span, for each x of the `workspace`.
    pub(super) fn solve(&self, workspace: &mut Workspace, kernels: &SpanKernels) -> Vec<OnSpan> {
        workspace.solve(kernels, self.terms(), self.kernels.route.legs[kernels.span.leg].stage.nf)
    }

    pub(super) fn terms(&self) -> &[Term] {
        self.kernels.terms.as_ref().map_or(&[], |terms| &terms.list)
    }

    pub(super) fn places(&self, points: &[(f64, f64)]) -> Result<Vec<Place>> {
        check_count("x", points.len(), "points", MAX_POINTS)?;
        let mut places: Vec<Place> = Vec::with_capacity(points.len());
        for run in points.chunk_by(|a, b| a.1 == b.1) {
            let place = self.place(self.evolution.above(run[0].1)?)?;
            places.extend(run.iter().map(|_| place));
        }
        Ok(places)
    }

    /// The partons and the coupling have the flavours of Q, wherever muF and muR lie.
    pub(super) fn place(&self, scale: Scale) -> Result<Place> {
        let (route, options) = (&self.kernels.route, &self.options);
        let muf = Scale { q: scale.q * options.muf2_over_q2.sqrt(), ..scale };
        let (span, fraction) = route.locate(muf)?;
        let nf = route.legs[span.leg].stage.coupling_nf;
        let a = route.coupling.a(Scale { q: scale.q * options.mur2_over_q2.sqrt(), nf })?;
        Ok(Place { scale, span, fraction, a })
    }

    /// Those that hold any of the `places`, sorted.
    pub(super) fn spans(&self, places: &[Place]) -> Vec<Arc<SpanKernels>> {
        self.kernels.get_each(places.iter().map(|place| place.span))
    }

    /// The values at a `place`, whose `weights` these are, from the quarks on its span.
    pub(super) fn interpolate(
        &self,
        on_span: &[QuarkSums<AtPoints>],
        x: f64,
        place: &Place,
        weights: &AtPoints,
    ) -> Result<StructureValues> {
        let values = self.combine(on_span, x, place, |quarks| quarks.dot(weights));
        if values.is_finite() { Ok(values) } else { Err(self.evolution.input().not_finite_near(x)) }
    }

    /// The values from the quarks of each term, of which `pick` makes numbers. They are zero at x = 1.
    pub(super) fn combine(
        &self,
        by_term: &[QuarkSums<AtPoints>],
        x: f64,
        place: &Place,
        pick: impl Fn(&AtPoints) -> f64,
    ) -> StructureValues {
        if x == 1.0 {
            return StructureValues::default();
        }
        let mut parts = [QuarkSums::default(); Part::ALL.len()];
        for (term, sums) in self.terms().iter().zip(by_term) {
            let factor = place.a.powi(*term.powers.start() as i32);
            let totals = parts[term.part as usize].as_flattened_mut();
            for (total, sum) in totals.iter_mut().zip(sums.as_flattened()) {
                *total += factor * pick(sum);
            }
        }
        add_up(&parts, &self.options, (x, place.scale.q))
    }
}

impl fmt::Debug for StructureFunctions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("StructureFunctions");
        fields.field("evolution", &self.evolution).field("options", &self.options).finish()
    }
}
