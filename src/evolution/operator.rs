//! The kernels of one theory. They know nothing of x or the input, so members share them.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;

use super::clearance::Clearance;
use super::route::Route;
use super::span::{AtPoints, POINTS, Span, weights};
use super::walk;
use super::wiring::Wiring;
use crate::base::error::Result;
use crate::numerics::laplace::{Contour, GROUP, Lanes, Octave, Octaves, Panels, Windows};
use crate::qcd::{Flavour, Scale};

/// One span's kernels, by contour. Each contour's are made when first needed.
type Kernels = [OnceLock<Vec<Octaves<POINTS>>>; Contour::COUNT];

/// The requested scales that lie in one span.
pub(super) struct Share<'a> {
    span: Span,
    pub clearance: Clearance,
    pub wiring: &'a Wiring,
    kernels: Arc<Kernels>,
    /// Each scale's place in the request, and the weights of the span's points there.
    pub columns: Vec<(usize, AtPoints)>,
}

impl Share<'_> {
    /// By kernel and v, the convolutions of all functions behind `windows`, at the first scale.
    pub fn convolve_each<const N: usize>(&self, windows: &Windows<N>) -> Vec<[Lanes<N>; GROUP]> {
        let (octave, (_, weights)) = (self.octaves(), &self.columns[0]);
        let with = |kernel| windows.convolve_each(weights, |level| octave(kernel, level));
        (0..self.wiring.kernels).map(with).collect()
    }

    /// By kernel and level, those that have been prepared.
    #[inline(always)]
    pub fn octaves<'a>(&'a self) -> impl Fn(usize, i32) -> &'a Octave<POINTS> {
        let kernels = self.kernels.each_ref().map(|own| own.get().map_or(&[][..], Vec::as_slice));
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

    /// A share whose columns are the span's own points.
    pub fn share_at_points(&self, span: Span) -> Share<'_> {
        let alone = |point| (point, AtPoints::from_fn(|own| if own == point { 1.0 } else { 0.0 }));
        self.share(span, (0..POINTS).map(alone).collect())
    }

    pub fn share_out(&self, scales: &[Scale]) -> Result<Vec<Share<'_>>> {
        let mut columns = BTreeMap::<_, Vec<_>>::new();
        for (column, &scale) in scales.iter().enumerate() {
            let (span, place) = self.route.locate(scale)?;
            columns.entry(span).or_default().push((column, weights(place)));
        }
        Ok(columns.into_iter().map(|(span, columns)| self.share(span, columns)).collect())
    }

    fn share(&self, span: Span, columns: Vec<(usize, AtPoints)>) -> Share<'_> {
        let mut known = self.kernels.lock().unwrap_or_else(PoisonError::into_inner);
        Share {
            span,
            clearance: Clearance::of(&self.route, span),
            wiring: &self.route.legs[span.leg].wiring,
            kernels: Arc::clone(known.entry(span).or_default()),
            columns,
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
            for share in shares.iter().filter(|share| share.kernels[index].get().is_none()) {
                missing.entry((index, share.clearance.shift)).or_default().push(share);
            }
        }
        Vec::from_iter(missing).into_par_iter().with_max_len(1).for_each(
            |((index, shift), shares)| {
                let contour = Contour::get(index, shift);
                let spans: Vec<_> = shares.iter().map(|share| share.span).collect();
                for (share, transforms) in
                    shares.iter().zip(walk::transforms(&self.route, &spans, contour))
                {
                    let octaves =
                        transforms.into_iter().map(|kernel| contour.invert(&kernel)).collect();
                    share.kernels[index].get_or_init(|| octaves);
                }
            },
        );
    }
}
