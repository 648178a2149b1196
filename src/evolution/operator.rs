//! The kernels of one theory. They know nothing of x or the input, so members share them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;

use super::clearance::Clearance;
use super::route::Route;
use super::span::{AtPoints, POINTS, Span, weights};
use super::walk;
use super::wiring::Wiring;
use crate::base::error::Result;
use crate::numerics::lanes::Lanes;
use crate::numerics::laplace::{Contour, GROUP, Octave, Octaves, Panels, Windows};
use crate::qcd::{Flavour, Scale};

/// What is known of one span. Each part is made when first needed.
#[derive(Default)]
struct Kernels {
    points: OnceLock<[f64; POINTS]>,
    by_contour: [OnceLock<Vec<Octaves<POINTS>>>; Contour::COUNT],
}

/// What serves the scales in one span.
pub(super) struct Share<'a> {
    pub span: Span,
    pub clearance: Clearance,
    pub wiring: &'a Wiring,
    kernels: Arc<Kernels>,
}

/// A list of scales.
pub(super) struct Columns<'a> {
    /// In the order of their spans.
    pub shares: Vec<Share<'a>>,
    /// For neighbours in the list that have one share: its index, and the weights of its points at each.
    pub runs: Vec<(usize, Vec<AtPoints>)>,
    /// The places in the list of the input scale.
    pub at_start: Vec<usize>,
}

impl Share<'_> {
    /// By kernel and v, the convolutions of all functions behind `windows`, at one scale.
    pub fn convolve_each<const N: usize>(
        &self,
        windows: &Windows<N>,
        weights: &AtPoints,
    ) -> Vec<[Lanes<N>; GROUP]> {
        let octave = self.octaves();
        let with = |kernel| windows.convolve_each(weights, |level| octave(kernel, level));
        (0..self.wiring.kernels).map(with).collect()
    }

    /// By kernel and level, those that have been prepared.
    #[inline(always)]
    pub fn octaves<'a>(&'a self) -> impl Fn(usize, i32) -> &'a Octave<POINTS> {
        let kernels =
            self.kernels.by_contour.each_ref().map(|own| own.get().map_or(&[][..], Vec::as_slice));
        move |kernel, level| {
            let (contour, place) = Contour::locate(level);
            &kernels[contour][kernel][place]
        }
    }
}

/// Evolution from one scale to any other.
pub(super) struct Operator {
    pub route: Route,
    pub flavours: Vec<Flavour>,
    kernels: Mutex<BTreeMap<Span, Arc<Kernels>>>,
}

impl Operator {
    pub fn new(route: Route) -> Self {
        Self { flavours: route.coupling.theory().flavours(), route, kernels: Mutex::default() }
    }

    /// The points of a span itself.
    pub fn points_of(&self, span: Span) -> Columns<'_> {
        let alone = |point| AtPoints::from_fn(|own| if own == point { 1.0 } else { 0.0 });
        let runs = vec![(0, (0..POINTS).map(alone).collect())];
        Columns { shares: vec![self.share(span)], runs, at_start: Vec::new() }
    }

    pub fn columns(&self, scales: &[Scale]) -> Result<Columns<'_>> {
        let places: Vec<_> =
            scales.iter().map(|&scale| self.route.locate(scale)).collect::<Result<_>>()?;
        let spans = Vec::from_iter(BTreeSet::from_iter(places.iter().map(|(span, _)| *span)));
        let run = |run: &[(Span, f64)]| {
            let share = spans.partition_point(|&span| span < run[0].0);
            (share, run.iter().map(|(_, place)| weights(*place)).collect())
        };
        Ok(Columns {
            runs: places.chunk_by(|a, b| a.0 == b.0).map(run).collect(),
            shares: spans.iter().map(|&span| self.share(span)).collect(),
            at_start: (0..scales.len()).filter(|&i| scales[i] == self.route.start).collect(),
        })
    }

    fn share(&self, span: Span) -> Share<'_> {
        let mut known = self.kernels.lock().unwrap_or_else(PoisonError::into_inner);
        Share {
            span,
            clearance: Clearance::of(&self.route, span),
            wiring: &self.route.legs[span.leg].wiring,
            kernels: Arc::clone(known.entry(span).or_default()),
        }
    }

    /// Tabulates the kernels that these points need. Threads that race here get equal results,
    /// so none has to wait for another.
    pub fn prepare<const N: usize>(&self, shares: &[Share], panels: &Panels<N>, vs: &[f64]) {
        let levels = vs.iter().map(|&v| panels.levels(v).into_inner());
        let Some((lowest, highest)) = levels.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            return;
        };
        let mut missing = BTreeMap::<_, Vec<_>>::new();
        for index in Contour::locate(highest).0..=Contour::locate(lowest).0 {
            for share in
                shares.iter().filter(|share| share.kernels.by_contour[index].get().is_none())
            {
                missing.entry((index, share.clearance.shift)).or_default().push(share);
            }
        }
        let points = |Share { span, kernels, .. }: &Share| {
            (*span, *kernels.points.get_or_init(|| self.route.points(*span)))
        };
        if !missing.is_empty() {
            shares.par_iter().for_each(|share| _ = points(share));
        }
        Vec::from_iter(missing).into_par_iter().with_max_len(1).for_each(
            |((index, shift), shares)| {
                let contour = Contour::get(index, shift);
                let spans: Vec<_> = shares.iter().copied().map(points).collect();
                for (share, octaves) in
                    shares.iter().zip(walk::kernels(&self.route, &spans, contour))
                {
                    share.kernels.by_contour[index].get_or_init(|| octaves);
                }
            },
        );
    }
}
