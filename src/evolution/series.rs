//! The solution of a smooth input as Legendre series in v, one on each of a few ranges.
//!
//! Where a range holds many x, summing its series is much quicker than convolving at each.

use multiversion::multiversion;
use rayon::prelude::*;

use super::convolution::{BATCH, Convolution, OnSpan, Workspace};
use super::solution::Evolution;
use super::span::{POINTS, Span};
use crate::base::error::Result;
use crate::numerics::lanes::{Lanes, fused, product, wide};
use crate::numerics::laplace::{
    Block, CHUNK, Precision, TERMS, gauss_nodes, polynomials, series_through, to_unit,
};
use crate::qcd::{Scale, WIDTH};

/// The ratio of the ends of a range. The solution is singular only at v = 0, so each term then gains
/// a factor of 3.7 or more.
const RATIO: f64 = 3.0;

/// The v with low < v <= high.
type Range = (f64, f64);

pub(super) struct SolutionSeries {
    pub spans: Vec<Span>,
    /// Those on which the series have converged. Each has those of all flavours, by span and point.
    ranges: Vec<(Range, Vec<Block<WIDTH>>)>,
}

impl SolutionSeries {
    /// For the ranges that hold enough of `xs` to repay the work, and the spans of `scales`.
    /// `accuracy` is relative to the largest flavour.
    pub fn new(
        evolution: &Evolution,
        precision: Precision,
        accuracy: f64,
        xs: &[f64],
        scales: &[Scale],
    ) -> Result<Self> {
        let mut vs: Vec<_> = xs.iter().map(|x| -x.ln()).collect();
        vs.sort_by(f64::total_cmp);
        // No halving would part equal values, so they count as one.
        vs.dedup();
        let top = vs.last().copied().unwrap_or(0.0);
        let is_worthwhile =
            |&range: &Range| vs.iter().filter(|&&v| holds(range, v)).count() > TERMS;
        let highs = std::iter::successors(Some(top), |high| Some(high / RATIO));
        let highs = highs.take_while(|&high| vs.len() > TERMS && high > vs[TERMS].max(1e-8));
        let mut open: Vec<_> =
            highs.map(|high| (high / RATIO, high)).filter(is_worthwhile).collect();

        let nodes = |&(low, high): &Range| gauss_nodes(low, high).map(|v| (-v).exp());
        // An x that is out of reach is refused here, so that the error names it and not a node.
        let lowest = xs.iter().copied().reduce(f64::min);
        let spans = evolution.convolution(lowest.as_slice(), scales)?.spans();
        let mut series = Self { spans, ranges: Vec::new() };
        while !open.is_empty() {
            let all: Vec<_> = open.iter().flat_map(nodes).collect();
            let mut convolution = evolution.convolution(&all, scales)?;
            convolution.precision = precision;
            let solve = |workspace: &mut Workspace, range: &Range| {
                const { assert!(TERMS <= BATCH) };
                convolution.solve(workspace, 0, &nodes(range));
                to_series(&workspace.on_spans, accuracy)
            };
            let found: Vec<_> =
                open.par_iter().map_init(|| convolution.workspace(TERMS), solve).collect();
            // Where the series have not converged, they get another try on each half.
            for ((low, high), found) in std::mem::take(&mut open).into_iter().zip(found) {
                let middle = (low * high).sqrt();
                match found {
                    Some(blocks) => series.ranges.push(((low, high), blocks)),
                    None => open
                        .extend([(low, middle), (middle, high)].into_iter().filter(is_worthwhile)),
                }
            }
        }
        Ok(series)
    }

    /// Does the work of [`Convolution::solve`], which is left only the `xs` that no series covers.
    pub fn solve(&self, convolution: &Convolution, workspace: &mut Workspace, xs: &[f64]) {
        let covering = |x: &f64| self.ranges.iter().position(|(range, _)| holds(*range, -x.ln()));
        let (places, mut first) = (Vec::from_iter(xs.iter().map(covering)), 0);
        for run in places.chunk_by(|a, b| a == b) {
            let xs = &xs[first..first + run.len()];
            match run[0].map(|place| &self.ranges[place]) {
                Some((range, series)) => sum(*range, series, xs, first, &mut workspace.on_spans),
                None => convolution.solve(workspace, first, xs),
            }
            first += run.len();
        }
    }
}

#[inline(always)]
fn holds((low, high): Range, v: f64) -> bool {
    low < v && v <= high
}

/// The series through a solution at the Gauss nodes, by span and point, if they have all converged.
fn to_series(on_spans: &[Vec<OnSpan>], accuracy: f64) -> Option<Vec<Block<WIDTH>>> {
    let mut blocks = Vec::with_capacity(on_spans.len() * POINTS);
    for by_node in on_spans {
        let at_point = |point: usize| std::array::from_fn(|node| by_node[node][point]);
        for point in 0..POINTS {
            let values: Block<WIDTH> = at_point(point);
            // The largest flavour changes steadily, so it is least at an end.
            let allowed = accuracy * values[0].largest().min(values[TERMS - 1].largest());
            blocks.push(series_through(&values));
            let tail = blocks.last()?[TERMS - 2..].iter().flat_map(|term| term.iter());
            if !tail.fold(true, |all, term| all & (term.abs() <= allowed)) {
                return None;
            }
        }
    }
    Some(blocks)
}

/// Sets the solution at `xs`, by span and from the place `first` on. They all lie in `range`.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn sum(
    range: Range,
    series: &[Block<WIDTH>],
    xs: &[f64],
    first: usize,
    on_spans: &mut [Vec<OnSpan>],
) {
    const FUSED: bool = fused!();
    const WIDE: bool = wide!();
    let at_chunk = |xs: &[f64]| {
        let arguments = Lanes::<CHUNK>::from_fn(|i| to_unit(-xs[i.min(xs.len() - 1)].ln(), range));
        polynomials::<false, _, TERMS>(&arguments, &Lanes([1.0; CHUNK]))
    };
    let by_chunk = Vec::from_iter(xs.chunks(CHUNK).map(at_chunk));
    for (by_point, by_x) in series.chunks(POINTS).zip(on_spans) {
        for (point, series) in by_point.iter().enumerate() {
            for (chunk, p) in by_x[first..first + xs.len()].chunks_mut(CHUNK).zip(&by_chunk) {
                let values = product::<FUSED, WIDE, CHUNK, _>(|i, n| p[n][i], series);
                #[expect(clippy::needless_range_loop, reason = "a fixed count is unrolled")]
                for i in 0..CHUNK {
                    if let Some(on_span) = chunk.get_mut(i) {
                        on_span[point] = values[i];
                    }
                }
            }
        }
    }
}
