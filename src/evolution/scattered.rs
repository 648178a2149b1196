//! The solution at points that share neither x nor Q.
//!
//! A *tile* is one span in Q by one panel of the input in v, and the solution is smooth on it. If it
//! holds many points, it is solved at Gauss nodes alone and summed as a Legendre series. A tile
//! whose series has not converged is halved, until solving at its points is no more work.

use rayon::prelude::*;

use super::convolution::Convolution;
use super::input::check_count;
use super::solution::Evolution;
use super::span::{AtPoints, POINTS, Span, weights};
use crate::base::error::Result;
use crate::numerics::laplace::{Block, TERMS, gauss_nodes, series_at, series_through, to_unit};
use crate::qcd::{Flavour, Row, Scan};

/// A series has converged if its last terms are below this share of its own flavour, plus this
/// share of the largest flavour. That is about the rounding in the solution.
const TOLERANCE: (f64, f64) = (1e-11, 1e-13);

/// One of the (x, Q) that were asked for.
#[derive(Clone, Copy)]
struct Query {
    span: Span,
    /// How far along its span Q lies.
    fraction: f64,
    x: f64,
    v: f64,
    /// Its index in the caller's list.
    index: usize,
}

impl Evolution {
    /// x f at each of at most 10^7 `points` (x, Q), for all `flavours` in turn before the next point.
    ///
    /// Points that lie densely share their work, so a million take about a second. The values are
    /// those of [`at`](Self::at) to within 1e-10 of the largest flavour.
    pub fn scattered(&self, flavours: &[Flavour], points: &[(f64, f64)]) -> Result<Vec<f64>> {
        check_count("x", points.len(), "points", Self::MAX_POINTS)?;
        let located = |(index, &(x, q)): (usize, &(f64, f64))| {
            self.check_x(x)?;
            let (span, fraction) = self.kernels.route.locate(self.above(q)?)?;
            Ok(Query { span, fraction, x, v: -x.ln(), index })
        };
        // A failure is repeated on one thread, so that the error always names the first bad point.
        let sorted: Result<Vec<_>> = points.par_iter().enumerate().map(located).collect();
        let mut sorted =
            sorted.or_else(|_| points.iter().enumerate().map(located).collect::<Result<_>>())?;
        sorted.par_sort_unstable_by(|a, b| a.span.cmp(&b.span).then(b.x.total_cmp(&a.x)));

        let mut values = vec![0.0; points.len() * flavours.len()];
        let mut keep = |index: usize, at_point: &[f64]| {
            values[index * at_point.len()..][..at_point.len()].copy_from_slice(at_point);
        };
        // Evolution empties x = 1 at once, so only the input scale has anything there.
        for query in sorted.extract_if(.., |query| query.x == 1.0) {
            if self.above(points[query.index].1)? == self.start() {
                let input = self.input().at(1.0);
                keep(query.index, &Vec::from_iter(flavours.iter().map(|&flavour| input[flavour])));
            }
        }
        let tiles = self.tiles(&sorted);
        let solved: Vec<_> = tiles.par_iter().map(|tile| self.solve_tile(flavours, tile)).collect();
        for (tile, solved) in tiles.into_iter().zip(solved) {
            for (query, at_point) in tile.iter().zip(solved?.chunks(flavours.len().max(1))) {
                keep(query.index, at_point);
            }
        }
        Ok(values)
    }

    /// Cuts the queries, sorted by span and v, where the span or the input's panel changes.
    fn tiles<'a>(&self, mut sorted: &'a [Query]) -> Vec<&'a [Query]> {
        let mut tiles = Vec::new();
        while let Some(first) = sorted.first() {
            let end = self.sampled.panels().panel_around(first.v).1.max(first.v);
            let count = sorted.partition_point(|query| query.span == first.span && query.v <= end);
            tiles.extend(sorted.split_off(..count));
        }
        tiles
    }

    /// The values of `flavours` for each query of a `tile`, which ascends in v.
    fn solve_tile(&self, flavours: &[Flavour], tile: &[Query]) -> Result<Vec<f64>> {
        let (span, low, high) = (tile[0].span, tile[0].v, tile[tile.len() - 1].v);
        let runs = || tile.chunk_by(|a, b| a.x == b.x);
        let mut values = Vec::with_capacity(tile.len() * flavours.len());
        if runs().nth(2 * TERMS).is_none() {
            let table = self.at_span(span, &Vec::from_iter(runs().map(|run| run[0].x)))?;
            for (row, run) in table.iter().zip(runs()) {
                let on_span: Vec<_> =
                    flavours.iter().map(|&flavour| on_span(row, flavour)).collect();
                for weights in run.iter().map(|query| weights(query.fraction)) {
                    values.extend(on_span.iter().map(|at_points| at_points.dot(&weights)));
                }
            }
            return Ok(values);
        }
        let table = self.at_span(span, &gauss_nodes(low, high).map(|v| (-v).exp()))?;
        let Some(series) =
            flavours.iter().map(|&flavour| series(&table, flavour)).collect::<Option<Vec<_>>>()
        else {
            let middle = tile.partition_point(|query| query.v < 0.5 * (low + high));
            let (lower, upper) = tile.split_at(middle.max(1));
            let (lower, upper) = rayon::join(
                || self.solve_tile(flavours, lower),
                || self.solve_tile(flavours, upper),
            );
            return Ok([lower?, upper?].concat());
        };
        for query in tile {
            let (t, weights) = (to_unit(query.v, (low, high)), weights(query.fraction));
            values.extend(series.iter().map(|terms| series_at(terms, t).dot(&weights)));
        }
        Ok(values)
    }

    /// For each x, the values on the points of `span`.
    fn at_span(&self, span: Span, xs: &[f64]) -> Result<Vec<Row>> {
        let scales = self.kernels.weights_of_points(span).into();
        let scan: &dyn Scan = &Convolution::new(&self.kernels, &self.sampled, xs, scales)?;
        scan.map_rows(xs, |row| row)
    }
}

/// One flavour of a row that holds the points of a span.
fn on_span(row: &Row, flavour: Flavour) -> AtPoints {
    AtPoints::from_fn(|point| row[point][flavour as usize])
}

/// The Legendre series of one flavour from a `table` at the Gauss nodes, if it has converged.
fn series(table: &[Row], flavour: Flavour) -> Option<Block<POINTS>> {
    let series = series_through(&std::array::from_fn(|node| on_span(&table[node], flavour)));
    let has_converged = |point: usize| {
        let allowed = |row: &Row| {
            TOLERANCE.0 * row[point][flavour as usize].abs() + TOLERANCE.1 * row[point].largest()
        };
        let tail = series[TERMS - 2][point].abs().max(series[TERMS - 1][point].abs());
        table.iter().all(|row| tail <= allowed(row))
    };
    (0..POINTS).all(has_converged).then_some(series)
}
