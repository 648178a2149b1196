//! The convolution of the kernels with an input, on one list of scales and for a few x at a time.
//!
//! It is done at the points of each span, and then interpolated to the scales.

use multiversion::multiversion;

use super::basis::Component;
use super::kernel_cache::{KernelCache, ScaleWeights, SpanKernels, v_of};
use super::sampled::{InputMoments, SampledInput};
use super::span::{AtPoints, POINTS, Span};
use crate::base::error::Result;
use crate::numerics::lanes::{fused, product};
use crate::numerics::laplace::{CHUNK, Precision};
use crate::qcd::{Partons, Row, Scan, Values};

/// x f at one x, on the points of one span.
pub(super) type OnSpan = [Values; POINTS];

/// An input, with the kernels that some x and scales need.
pub(super) struct Convolution<'a> {
    sampled: &'a SampledInput,
    scales: ScaleWeights,
    pub precision: Precision,
}

/// The memory that one thread reuses from one chunk of x to the next.
pub(super) struct Workspace {
    moments: InputMoments,
    /// The solution, by span and x.
    pub on_spans: Vec<[OnSpan; CHUNK]>,
}

impl<'a> Convolution<'a> {
    pub fn new(
        kernels: &KernelCache,
        sampled: &'a SampledInput,
        xs: &[f64],
        scales: ScaleWeights,
    ) -> Result<Self> {
        kernels.prepare(&scales.spans, sampled.panels(), xs)?;
        Ok(Self { sampled, scales, precision: Precision::Full })
    }

    pub fn spans(&self) -> Vec<Span> {
        self.scales.spans.iter().map(|own| own.span).collect()
    }

    pub fn workspace(&self) -> Workspace {
        let on_spans = vec![[[Values::ZERO; POINTS]; CHUNK]; self.scales.spans.len()];
        Workspace { moments: InputMoments::default(), on_spans }
    }

    /// Puts the solution at up to [`CHUNK`] x into the workspace.
    pub fn solve(&self, Workspace { moments, on_spans }: &mut Workspace, xs: &[f64]) {
        let inputs = &mut [Partons::default(); CHUNK][..xs.len()];
        self.sampled.input.fill(xs, inputs);
        let vs: Vec<_> = xs.iter().copied().map(v_of).collect();
        moments.compute(self.sampled, &vs, self.precision);
        let mut summed_classes = None;
        for (kernels, on_span) in self.scales.spans.iter().zip(on_spans) {
            let basis = &kernels.mixing.basis;
            if summed_classes.replace(&basis.classes) != Some(&basis.classes) {
                moments.sum_classes(basis);
            }
            convolve(kernels, moments, inputs, on_span);
        }
    }

    /// The rows of `xs`, from the solution that `solve` puts into a workspace for each chunk.
    pub fn rows_by(
        &'a self,
        xs: &'a [f64],
        solve: impl Fn(&mut Workspace, &[f64]) + 'a,
    ) -> Box<dyn Iterator<Item = Result<Row>> + 'a> {
        let mut workspace = self.workspace();
        Box::new(xs.chunks(CHUNK).flat_map(move |xs| {
            solve(&mut workspace, xs);
            Vec::from_iter(xs.iter().enumerate().map(|(i, &x)| self.row(&workspace, i, x)))
        }))
    }

    /// The row of `x`, which is number `i` of its chunk.
    fn row(&self, workspace: &Workspace, i: usize, x: f64) -> Result<Row> {
        let (input, ScaleWeights { runs, at_start, .. }) = (&self.sampled.input, &self.scales);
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
        self.rows_by(xs, |workspace, xs| self.solve(workspace, xs))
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
    let (octave, mixing) = (kernels.octaves(), &*kernels.mixing);
    let mut changes = [[AtPoints::ZERO; CHUNK]; Component::COUNT];
    for channel in &mixing.channels {
        if let Some(source) = moments.of(channel.source) {
            let sums = &mut changes[channel.target.index()];
            source.convolve::<FUSED, _>(sums, |level| octave(channel.kernel, level));
        }
    }
    for (i, (on_span, input)) in solution.iter_mut().zip(inputs).enumerate() {
        let by_flavour = mixing.basis.assemble(input, |target| &changes[target.index()][i]);
        for (point, values) in on_span.iter_mut().enumerate() {
            *values = Values::from_fn(|flavour| by_flavour[flavour][point]);
        }
    }
}

/// Appends to `row` the values of x number `i` at each scale, and says whether all are finite.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn interpolate(
    on_spans: &[[OnSpan; CHUNK]],
    i: usize,
    runs: &[(usize, Vec<AtPoints>)],
    row: &mut Row,
) -> bool {
    const FUSED: bool = fused!();
    let mut is_finite = true;
    for (span, run) in runs {
        let (on_span, (fours, rest)) = (&on_spans[*span][i], run.as_chunks::<4>());
        for weights in fours {
            for values in &product::<FUSED, 4, _>(|j, point| weights[j][point], on_span) {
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
