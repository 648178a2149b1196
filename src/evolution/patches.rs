//! The solution of a smooth input as Legendre series in v, one on each of the input's panels.

use multiversion::multiversion;
use rayon::prelude::*;

use super::Evolution;
use super::basis::WIDTH;
use super::scan::{Bench, Fan, Scan, Values};
use super::span::{POINTS, Span};
use crate::base::error::Result;
use crate::numerics::lanes::{Lanes, fused};
use crate::numerics::laplace::{Block, GROUP, TERMS, analyse, evaluate, gauss_nodes};
use crate::qcd::Scale;

/// The v with low < v <= high.
type Range = (f64, f64);

pub(super) struct Patches {
    pub spans: Vec<Span>,
    /// None where the series have not converged.
    ranges: Vec<Option<Range>>,
    /// By range, span and point, the series of all flavours.
    series: Vec<Block<WIDTH>>,
}

impl Patches {
    /// For the panels that hold enough of `xs` to repay the work, and the spans of `scales`.
    /// `accuracy` is relative to the largest flavour.
    pub fn new(evolution: &Evolution, accuracy: f64, xs: &[f64], scales: &[Scale]) -> Result<Self> {
        let mut vs: Vec<_> = xs.iter().map(|x| -x.ln()).collect();
        vs.sort_by(f64::total_cmp);
        let (panels, end) = (evolution.sampled.panels(), vs.last().copied().unwrap_or(0.0));
        let ranges: Vec<_> = (vs.chunk_by(|&a, &b| panels.around(a) == panels.around(b)))
            .filter_map(|inside| Some(panels.around(*inside.get(TERMS)?)))
            .map(|(low, high)| (low, high.min(end)))
            .collect();

        let nodes = |&(low, high): &Range| gauss_nodes(low, high).map(|v| (-v).exp());
        let all: Vec<_> = ranges.iter().flat_map(nodes).chain(xs.iter().copied()).collect();
        let scan = evolution.scan(&all, scales)?;
        let (spans, blank) = (scan.spans(), [Values::ZERO; TERMS]);
        let mut series = vec![blank; ranges.len() * spans.len() * POINTS];
        let patches = series.par_chunks_mut(spans.len() * POINTS).zip(&ranges);
        let ranges = patches.map_init(Bench::default, |bench, (series, range)| {
            solve(&scan, bench, &nodes(range), series);
            series.iter_mut().all(|own| converges(own, accuracy)).then_some(*range)
        });
        Ok(Self { spans, ranges: ranges.collect(), series })
    }

    /// Fills the `fans`, by span and v, if there are series for all `vs`.
    pub fn fill(&self, vs: &[f64], fans: &mut [[Fan; GROUP]]) -> bool {
        let is_covered = |&v: &f64| self.ranges.iter().flatten().any(|&range| holds(range, v));
        if !vs.iter().all(is_covered) {
            return false;
        }
        for (range, series) in self.ranges.iter().zip(self.series.chunks(fans.len() * POINTS)) {
            if let Some(range) = range.filter(|&range| vs.iter().any(|&v| holds(range, v))) {
                sum(range, series, vs, fans);
            }
        }
        true
    }
}

#[inline(always)]
fn holds((low, high): Range, v: f64) -> bool {
    low < v && v <= high
}

/// Sets `values`, by span and point, to those at the x of the Gauss `nodes`.
fn solve(scan: &Scan, bench: &mut Bench, nodes: &[f64], values: &mut [Block<WIDTH>]) {
    for (first, xs) in (0..).step_by(GROUP).zip(nodes.chunks(GROUP)) {
        scan.solve(bench, xs);
        for (by_point, fans) in values.chunks_mut(POINTS).zip(&bench.fans) {
            for (node, fan) in (first..).zip(fans) {
                by_point.iter_mut().zip(fan).for_each(|(own, values)| own[node] = *values);
            }
        }
    }
}

/// Turns the values at the nodes into their series, and says whether that can be trusted.
fn converges(block: &mut Block<WIDTH>, accuracy: f64) -> bool {
    // The size changes steadily, so it is least at an end.
    let size = block[0].largest().min(block[TERMS - 1].largest());
    *block = analyse(block);
    block[TERMS - 2..].iter().flat_map(|term| term.0).all(|term| term.abs() <= accuracy * size)
}

/// Fills the fans of those `vs` that lie in `range`.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn sum(range: Range, series: &[Block<WIDTH>], vs: &[f64], fans: &mut [[Fan; GROUP]]) {
    const FUSED: bool = fused!();
    let unit = |i: usize| (2.0 * vs[i.min(vs.len() - 1)] - range.0 - range.1) / (range.1 - range.0);
    let points = Lanes::<GROUP>::from_fn(unit);
    for (by_point, fans) in series.chunks(POINTS).zip(fans) {
        for (point, series) in by_point.iter().enumerate() {
            let values = evaluate::<FUSED, _, _, _>(series, &points);
            for i in (0..vs.len().min(GROUP)).filter(|&i| holds(range, vs[i])) {
                fans[i][point] = values[i];
            }
        }
    }
}
