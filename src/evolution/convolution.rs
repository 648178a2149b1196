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

/// The chunks of x that are convolved with one span's kernels before the next span's. The kernels of
/// all spans do not fit into the processor's cache, and fetching them takes longer than using them.
const CHUNKS: usize = 4;

/// x f at one x, on the points of one span.
pub(super) type OnSpan = [Values; POINTS];

/// An input, with the kernels that some x and scales need.
pub(super) struct Convolution<'a> {
    sampled: &'a SampledInput,
    scales: ScaleWeights,
    pub precision: Precision,
}

/// The memory that one thread reuses for one chunk of x after another.
pub(super) struct Workspace {
    moments: InputMoments,
    inputs: Vec<Partons>,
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

    /// One for each chunk of so many x, up to [`CHUNKS`].
    pub fn workspaces(&self, xs: usize) -> Vec<Workspace> {
        let workspace = |_| Workspace {
            moments: InputMoments::default(),
            inputs: Vec::new(),
            on_spans: vec![[[Values::ZERO; POINTS]; CHUNK]; self.scales.spans.len()],
        };
        (0..xs.div_ceil(CHUNK).min(CHUNKS)).map(workspace).collect()
    }

    /// Puts into each workspace the solution at its chunk of up to [`CHUNK`] x.
    pub fn solve<'w>(&self, chunks: impl Iterator<Item = (&'w mut Workspace, &'w [f64])>) {
        let prepare = |(workspace, xs): (&'w mut Workspace, &[f64])| {
            workspace.inputs.resize(xs.len(), Partons::default());
            self.sampled.input.fill(xs, &mut workspace.inputs);
            let vs: Vec<_> = xs.iter().copied().map(v_of).collect();
            workspace.moments.compute(self.sampled, &vs, self.precision);
            workspace
        };
        let (mut workspaces, mut summed_classes) = (Vec::from_iter(chunks.map(prepare)), None);
        for (span, kernels) in self.scales.spans.iter().enumerate() {
            let basis = &kernels.mixing.basis;
            let has_new_classes = summed_classes.replace(&basis.classes) != Some(&basis.classes);
            for Workspace { moments, inputs, on_spans } in &mut workspaces {
                if has_new_classes {
                    moments.sum_classes(basis);
                }
                convolve(kernels, moments, inputs, &mut on_spans[span]);
            }
        }
    }

    /// The rows of `xs`. Each chunk is first offered to `shortcut`, which may put the solution into
    /// the workspace and return true.
    pub fn rows_by(
        &'a self,
        xs: &'a [f64],
        shortcut: impl Fn(&mut Workspace, &[f64]) -> bool + 'a,
    ) -> Box<dyn Iterator<Item = Result<Row>> + 'a> {
        let mut workspaces = self.workspaces(xs.len());
        Box::new(xs.iter().enumerate().map(move |(i, &x)| {
            if i % (CHUNKS * CHUNK) == 0 {
                let chunks = workspaces.iter_mut().zip(xs[i..].chunks(CHUNK));
                self.solve(
                    chunks.filter_map(|(own, xs)| (!shortcut(own, xs)).then_some((own, xs))),
                );
            }
            self.row(&workspaces[i / CHUNK % CHUNKS], i % CHUNK, x)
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
        self.rows_by(xs, |_, _| false)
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
