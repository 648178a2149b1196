//! The solution of a smooth input as Legendre series in v, one on each of the input's panels.
//!
//! Where a panel holds many x, summing its series is much quicker than convolving at each.

use multiversion::multiversion;
use rayon::prelude::*;

use super::convolution::{Convolution, OnSpan, Workspace};
use super::solution::Evolution;
use super::span::{POINTS, Span};
use crate::base::error::Result;
use crate::numerics::lanes::{Lanes, fused};
use crate::numerics::laplace::{
    Block, CHUNK, TERMS, evaluate, gauss_nodes, series_through, to_unit,
};
use crate::qcd::{Scale, Values, WIDTH};

/// The v with low < v <= high.
type Range = (f64, f64);

pub(super) struct SolutionSeries {
    pub spans: Vec<Span>,
    /// None where the series have not converged.
    ranges: Vec<Option<Range>>,
    /// By range, span and point of the span, the series of all flavours.
    series: Vec<Block<WIDTH>>,
}

impl SolutionSeries {
    /// For the panels that hold enough of `xs` to repay the work, and the spans of `scales`.
    /// `accuracy` is relative to the largest flavour.
    pub fn new(evolution: &Evolution, accuracy: f64, xs: &[f64], scales: &[Scale]) -> Result<Self> {
        let mut vs: Vec<_> = xs.iter().map(|x| -x.ln()).collect();
        vs.sort_by(f64::total_cmp);
        let panel = |v: f64| evolution.sampled.panels().panel_around(v);
        let ranges: Vec<_> = (vs.chunk_by(|&a, &b| panel(a) == panel(b)))
            .filter(|inside| inside.len() > TERMS)
            .map(|inside| panel(inside[0]))
            .map(|(low, high)| (low, high.min(vs[vs.len() - 1])))
            .collect();

        let nodes = |&(low, high): &Range| gauss_nodes(low, high).map(|v| (-v).exp());
        let all: Vec<_> = ranges.iter().flat_map(nodes).chain(xs.iter().copied()).collect();
        let convolution = evolution.convolution(&all, scales)?;
        let spans = convolution.spans();
        let mut series = vec![[Values::ZERO; TERMS]; ranges.len() * spans.len() * POINTS];
        let by_range = series.par_chunks_mut(spans.len() * POINTS).zip(&ranges);
        let ranges = by_range.map_init(
            || convolution.workspace(),
            |workspace, (blocks, range)| {
                solve(&convolution, workspace, &nodes(range), blocks);
                blocks.iter_mut().all(|block| to_series(block, accuracy)).then_some(*range)
            },
        );
        Ok(Self { spans, ranges: ranges.collect(), series })
    }

    /// Does the work of [`Convolution::solve`] and returns true, if the series cover all `xs`.
    pub fn solve(&self, Workspace { on_spans, .. }: &mut Workspace, xs: &[f64]) -> bool {
        let vs: Vec<_> = xs.iter().map(|x| -x.ln()).collect();
        let is_covered = |&v: &f64| self.ranges.iter().flatten().any(|&range| holds(range, v));
        if !vs.iter().all(is_covered) {
            return false;
        }
        for (range, series) in self.ranges.iter().zip(self.series.chunks(on_spans.len() * POINTS)) {
            if let Some(range) = range.filter(|&range| vs.iter().any(|&v| holds(range, v))) {
                sum(range, series, &vs, on_spans);
            }
        }
        true
    }
}

#[inline(always)]
fn holds((low, high): Range, v: f64) -> bool {
    low < v && v <= high
}

/// Sets `blocks`, by span and point, to the solution at the x of the Gauss `nodes`.
fn solve(
    convolution: &Convolution,
    workspace: &mut Workspace,
    nodes: &[f64],
    blocks: &mut [Block<WIDTH>],
) {
    for (first, xs) in (0..).step_by(CHUNK).zip(nodes.chunks(CHUNK)) {
        convolution.solve(workspace, xs);
        for (by_point, by_x) in blocks.chunks_mut(POINTS).zip(&workspace.on_spans) {
            for (node, on_span) in (first..).zip(by_x) {
                by_point.iter_mut().zip(on_span).for_each(|(block, values)| block[node] = *values);
            }
        }
    }
}

/// Turns the values at the Gauss nodes into their series, and says whether that has converged.
fn to_series(block: &mut Block<WIDTH>, accuracy: f64) -> bool {
    // The largest flavour changes steadily, so it is least at an end.
    let size = block[0].largest().min(block[TERMS - 1].largest());
    *block = series_through(block);
    block[TERMS - 2..].iter().flat_map(|term| term.0).all(|term| term.abs() <= accuracy * size)
}

/// Sets the solution, by span, at those `vs` that lie in `range`.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn sum(range: Range, series: &[Block<WIDTH>], vs: &[f64], on_spans: &mut [[OnSpan; CHUNK]]) {
    const FUSED: bool = fused!();
    let arguments = Lanes::<CHUNK>::from_fn(|i| to_unit(vs[i.min(vs.len() - 1)], range));
    for (by_point, by_x) in series.chunks(POINTS).zip(on_spans) {
        for (point, series) in by_point.iter().enumerate() {
            let values = evaluate::<FUSED, _, _, _>(series, &arguments);
            for i in (0..vs.len().min(CHUNK)).filter(|&i| holds(range, vs[i])) {
                by_x[i][point] = values[i];
            }
        }
    }
}
