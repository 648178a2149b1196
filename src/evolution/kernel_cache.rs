//! The kernels of one theory from one input scale, computed when first needed. They depend on
//! neither x nor the input, so the members of a set share them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;

use super::clearance::Clearance;
use super::mixing::Mixing;
use super::route::Route;
use super::span::{AtPoints, POINTS, Span, only_point, weights};
use super::terms::Terms;
use super::walk;
use crate::base::error::Result;
use crate::numerics::laplace::{Contour, Octave, Octaves, Piecewise, Shift, levels};
use crate::qcd::{Expansion, Scale};

/// The lists of scales whose weights are kept: twice as many as one pass over the members uses.
const KEPT_LISTS: usize = 8;
/// The longest such list, which takes 0.6 MB.
const MAX_KEPT_SCALES: usize = 4096;

/// The kernels from the input scale to each point of one span.
pub(super) struct SpanKernels {
    pub span: Span,
    pub clearance: Clearance,
    pub mixing: Arc<Mixing>,
    /// The span's points, as [`Route::points`] gives them.
    points: OnceLock<[f64; POINTS]>,
    /// By contour, then by kernel.
    octaves: [OnceLock<Vec<Octaves<POINTS>>>; Contour::COUNT],
}

impl SpanKernels {
    /// Looks an octave up by kernel and level. It must have been [prepared](KernelCache::prepare).
    #[inline(always)]
    pub fn octaves<'a>(&'a self) -> impl Fn(usize, i32) -> &'a Octave<POINTS> {
        let prepared =
            self.octaves.each_ref().map(|slot| slot.get().map_or(&[][..], Vec::as_slice));
        move |kernel, level| {
            let (contour, octave) = Contour::locate(level);
            &prepared[contour][kernel][octave]
        }
    }
}

/// A list of scales, each as an interpolation between the points of its span.
pub(super) struct ScaleWeights {
    /// The spans that hold any of the scales, sorted.
    pub spans: Vec<Arc<SpanKernels>>,
    /// For each run of consecutive scales in one span: its index in `spans`, and for each scale
    /// the weights of its points.
    pub runs: Vec<(usize, Vec<AtPoints>)>,
    /// The indices of the scales that are the input scale.
    pub at_start: Vec<usize>,
}

pub(super) struct KernelCache {
    pub route: Route,
    /// The factors on k, if these are the kernels of structure functions.
    pub terms: Option<Terms>,
    spans: Mutex<BTreeMap<Span, Arc<SpanKernels>>>,
    /// The latest results of [`weights`](Self::weights), each with its scales. Every member of a set
    /// asks for the same, and each scale costs a solution for the coupling.
    weights: Mutex<VecDeque<(Vec<Scale>, Arc<ScaleWeights>)>>,
    /// The latest result of [`with_coefficients`](Self::with_coefficients).
    of_structure: Mutex<Option<(Expansion, Arc<Self>)>>,
}

impl KernelCache {
    pub fn new(route: Route) -> Self {
        let (spans, weights, of_structure) = Default::default();
        Self { route, terms: None, spans, weights, of_structure }
    }

    /// The kernels of the structure functions, for the same theory and input scale.
    pub fn with_coefficients(&self, expansion: Expansion) -> Arc<Self> {
        let mut latest = self.of_structure.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|(known, _)| *known != expansion);
        let blank = || {
            let mut route = Route::new(self.route.coupling.clone(), self.route.start);
            route.legs.iter_mut().for_each(|leg| leg.mixing = leg.mixing.to_quarks().into());
            let terms = Some(Terms::new(expansion, route.coupling.theory()));
            (expansion, Self { terms, ..Self::new(route) }.into())
        };
        Arc::clone(&latest.get_or_insert_with(blank).1)
    }

    pub fn weights(&self, scales: &[Scale]) -> Result<Arc<ScaleWeights>> {
        let latest = || self.weights.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = latest().iter().find(|(known, _)| known == scales) {
            return Ok(Arc::clone(known));
        }
        let weights = Arc::new(self.locate(scales)?);
        if scales.len() <= MAX_KEPT_SCALES {
            let mut latest = latest();
            latest.truncate(KEPT_LISTS - 1);
            latest.push_front((scales.to_vec(), Arc::clone(&weights)));
        }
        Ok(weights)
    }

    fn locate(&self, scales: &[Scale]) -> Result<ScaleWeights> {
        let located: Vec<_> =
            scales.iter().map(|&scale| self.route.locate(scale)).collect::<Result<_>>()?;
        let spans = self.get_each(located.iter().map(|(span, _)| *span));
        let run = |run: &[(Span, f64)]| {
            (
                index_of(run[0].0, &spans),
                run.iter().map(|(_, fraction)| weights(*fraction)).collect(),
            )
        };
        Ok(ScaleWeights {
            runs: located.chunk_by(|a, b| a.0 == b.0).map(run).collect(),
            spans,
            at_start: (0..scales.len()).filter(|&i| scales[i] == self.route.start).collect(),
        })
    }

    /// The list of scales that are the points of `span`.
    pub fn weights_of_points(&self, span: Span) -> ScaleWeights {
        let runs = vec![(0, (0..POINTS).map(only_point).collect())];
        ScaleWeights { spans: vec![self.get(span)], runs, at_start: Vec::new() }
    }

    pub fn get(&self, span: Span) -> Arc<SpanKernels> {
        let blank = || SpanKernels {
            span,
            clearance: Clearance::of(&self.route, span),
            mixing: Arc::clone(&self.route.legs[span.leg].mixing),
            points: OnceLock::new(),
            octaves: Default::default(),
        };
        let mut spans = self.spans.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(spans.entry(span).or_insert_with(|| blank().into()))
    }

    /// The kernels of these `spans`, sorted and each once.
    pub fn get_each(&self, spans: impl Iterator<Item = Span>) -> Vec<Arc<SpanKernels>> {
        BTreeSet::from_iter(spans).into_iter().map(|span| self.get(span)).collect()
    }

    /// Computes the octaves that a convolution with `input` needs at each of `xs`, and refuses an
    /// x at which rounding would show. Threads that race here get equal results, so none has to
    /// wait for another.
    pub fn prepare<const N: usize>(
        &self,
        spans: &[Arc<SpanKernels>],
        input: &Piecewise<N>,
        xs: &[f64],
    ) -> Result<()> {
        let (theory, lowest_x) =
            (self.route.coupling.theory(), xs.iter().copied().fold(1.0, f64::min));
        spans.iter().try_for_each(|kernels| kernels.clearance.check(theory, lowest_x))?;
        let levels = xs.iter().map(|&x| levels(input, v_of(x)).into_inner());
        let Some((lowest, highest)) = levels.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            return Ok(());
        };
        let mut missing = BTreeMap::<_, Vec<&SpanKernels>>::new();
        for contour in Contour::locate(highest).0..=Contour::locate(lowest).0 {
            for kernels in spans.iter().filter(|kernels| kernels.octaves[contour].get().is_none()) {
                missing.entry((contour, kernels.clearance.shift)).or_default().push(kernels);
            }
        }
        let points = |SpanKernels { span, points, .. }: &SpanKernels| {
            (*span, *points.get_or_init(|| self.route.points(*span)))
        };
        if !missing.is_empty() {
            spans.par_iter().for_each(|kernels| _ = points(kernels));
        }
        let compute = |((index, shift), spans): ((usize, Shift), Vec<&SpanKernels>)| {
            let points: Vec<_> = spans.iter().copied().map(points).collect();
            let contour = Contour::get(index, shift);
            let by_span = walk::kernels(&self.route, self.terms.as_ref(), &points, contour);
            for (kernels, octaves) in spans.iter().zip(by_span) {
                kernels.octaves[index].get_or_init(|| octaves);
            }
        };
        Vec::from_iter(missing).into_par_iter().with_max_len(1).for_each(compute);
        Ok(())
    }
}

/// Where `span` is in a list from [`KernelCache::get_each`].
pub(super) fn index_of(span: Span, sorted: &[Arc<SpanKernels>]) -> usize {
    sorted.partition_point(|kernels| kernels.span < span)
}

/// ln(1/x). At x = 1 there is nothing to convolve: it gets a harmless v, and callers discard the
/// result.
pub(super) fn v_of(x: f64) -> f64 {
    if x < 1.0 { -x.ln() } else { 0.5 }
}
