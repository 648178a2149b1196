//! The convolution of the kernels with an input, on one list of scales and for a few x at a time.
//!
//! It is done at the points of each span, and then interpolated to the scales.

use std::sync::Arc;

use multiversion::multiversion;

use super::basis::Component;
use super::kernel_cache::{KernelCache, ScaleWeights, SpanKernels, v_of};
use super::sampled::{InputMoments, SampledInput};
use super::span::{AtPoints, POINTS, Span};
use crate::base::error::Result;
use crate::numerics::lanes::{fused, multiply_add, product, wide};
use crate::numerics::laplace::{CHUNK, Precision};
use crate::qcd::{Partons, Row, Scan, Values};

/// The x that are solved together. All kernels are too many for a core's cache, so those of one span
/// serve a whole batch before the next are fetched.
pub(super) const BATCH: usize = 4 * CHUNK;

/// x f at one x, on the points of one span.
pub(super) type OnSpan = [Values; POINTS];

/// An input, with the kernels that some x and scales need.
pub(super) struct Convolution<'a> {
    sampled: &'a SampledInput,
    scales: Arc<ScaleWeights>,
    pub precision: Precision,
}

/// The memory that one thread reuses from one batch of x to the next.
#[derive(Default)]
pub(super) struct Workspace {
    /// By chunk of the batch.
    moments: [InputMoments; BATCH / CHUNK],
    /// The solution, by span and x.
    pub on_spans: Vec<Vec<OnSpan>>,
}

impl<'a> Convolution<'a> {
    pub fn new(
        kernels: &KernelCache,
        sampled: &'a SampledInput,
        xs: &[f64],
        scales: Arc<ScaleWeights>,
    ) -> Result<Self> {
        kernels.prepare(&scales.spans, sampled.panels(), xs)?;
        Ok(Self { sampled, scales, precision: Precision::Full })
    }

    pub fn spans(&self) -> Vec<Span> {
        self.scales.spans.iter().map(|kernels| kernels.span).collect()
    }

    /// For this many x in all.
    pub fn workspace(&self, xs: usize) -> Workspace {
        let on_span = |_| vec![[Values::ZERO; POINTS]; xs.min(BATCH)];
        Workspace {
            on_spans: self.scales.spans.iter().map(on_span).collect(),
            ..Workspace::default()
        }
    }

    /// Puts the solution at up to [`BATCH`] x into the workspace, from its place `first` on.
    pub fn solve(&self, Workspace { moments, on_spans }: &mut Workspace, first: usize, xs: &[f64]) {
        let inputs = &mut [Partons::default(); BATCH][..xs.len()];
        self.sampled.input.fill(xs, inputs);
        let vs: Vec<_> = xs.iter().copied().map(v_of).collect();
        for (moments, vs) in moments.iter_mut().zip(vs.chunks(CHUNK)) {
            moments.compute(self.sampled, vs, self.precision);
        }
        let mut summed_classes = None;
        for (kernels, on_span) in self.scales.spans.iter().zip(on_spans) {
            let basis = &kernels.mixing.basis;
            let has_new_classes = summed_classes.replace(&basis.classes) != Some(&basis.classes);
            let chunks = inputs.chunks(CHUNK).zip(on_span[first..].chunks_mut(CHUNK));
            for ((inputs, solution), moments) in chunks.zip(&mut *moments) {
                if has_new_classes {
                    moments.sum_classes(basis);
                }
                convolve(kernels, moments, inputs, solution);
            }
        }
    }

    /// The rows of `xs`, from the solution that `solve` puts into a workspace for each batch.
    pub fn rows_by(
        &'a self,
        xs: &'a [f64],
        solve: impl Fn(&mut Workspace, &[f64]) + 'a,
    ) -> Box<dyn Iterator<Item = Result<Row>> + 'a> {
        let mut workspace = self.workspace(xs.len());
        Box::new(xs.iter().enumerate().map(move |(i, &x)| {
            if i % BATCH == 0 {
                solve(&mut workspace, &xs[i..xs.len().min(i + BATCH)]);
            }
            self.row(&workspace, i % BATCH, x)
        }))
    }

    /// The row of `x`, which is number `i` of its batch.
    fn row(&self, workspace: &Workspace, i: usize, x: f64) -> Result<Row> {
        let (input, ScaleWeights { runs, at_start, .. }) = (&self.sampled.input, &*self.scales);
        let mut row = Vec::with_capacity(runs.iter().map(|(_, run)| run.len()).sum());
        let is_finite = interpolate(&workspace.on_spans, i, runs, &mut row);
        // Evolution empties x = 1 at once, so only the input scale has anything there.
        if x == 1.0 {
            row.fill(Values::ZERO);
            at_start.iter().for_each(|&scale| row[scale] = Values::from(&input.at(x)));
        } else if !is_finite {
            return Err(input.not_finite_near(x));
        }
        Ok(row)
    }
}

impl Scan for Convolution<'_> {
    fn rows<'a>(&'a self, xs: &'a [f64]) -> Box<dyn Iterator<Item = Result<Row>> + 'a> {
        self.rows_by(xs, |workspace, xs| self.solve(workspace, 0, xs))
    }
}

/// Sets `solution` to the `inputs` plus their change, on one span and for one chunk of x.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn convolve(
    kernels: &SpanKernels,
    moments: &InputMoments,
    inputs: &[Partons],
    solution: &mut [OnSpan],
) {
    const FUSED: bool = fused!();
    const WIDE: bool = wide!();
    let (octave, mixing) = (kernels.octaves(), &*kernels.mixing);
    let mut changes = [[AtPoints::ZERO; CHUNK]; Component::COUNT];
    for channel in &mixing.channels {
        if let Some(source) = moments.of(channel.source) {
            let sums = &mut changes[channel.target.index()];
            source.convolve::<FUSED, WIDE, _>(sums, |level| octave(channel.kernel, level));
        }
    }
    for (i, (on_span, input)) in solution.iter_mut().zip(inputs).enumerate() {
        let input = Values::from(input);
        *on_span = [Values::from_fn(|flavour| mixing.kept[flavour] * input[flavour]); POINTS];
        let change = |point: usize, k: usize| changes[mixing.targets[k]][i][point];
        multiply_add::<FUSED, WIDE, _, _>(on_span, change, &mixing.shares);
    }
}

/// Appends to `row` the values of x number `i` at each scale, and says whether all are finite.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn interpolate(
    on_spans: &[Vec<OnSpan>],
    i: usize,
    runs: &[(usize, Vec<AtPoints>)],
    row: &mut Row,
) -> bool {
    const FUSED: bool = fused!();
    const WIDE: bool = wide!();
    let mut is_finite = true;
    for (span, run) in runs {
        let (on_span, (fours, rest)) = (&on_spans[*span][i], run.as_chunks::<4>());
        for weights in fours {
            for values in &product::<FUSED, WIDE, 4, _>(|j, point| weights[j][point], on_span) {
                row.push(*values);
            }
        }
        for weights in rest {
            let mut values = Values::ZERO;
            for point in 0..POINTS {
                values.add_scaled::<FUSED>(weights[point], &on_span[point]);
            }
            row.push(values);
        }
        // One scale tells for the whole span: even a weight of zero passes on what is not finite.
        is_finite &= row[row.len() - 1].iter().fold(true, |all, value| all & value.is_finite());
    }
    is_finite
}
