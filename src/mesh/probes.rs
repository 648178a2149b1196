//! The exact values that an estimate needs, computed strip by strip so that they stay in the cache.

use std::collections::VecDeque;
use std::ops::Range;

use rayon::prelude::*;

use super::MeshRequest;
use super::cell::{Interval, Miss};
use super::estimate::{Estimate, Strips};
use super::measure::MAX_CHECKED_X;
use crate::base::error::Result;
use crate::evolution::{Evolution, Input, Scan, Values};
use crate::numerics::interpolation::{Axis, between};
use crate::sets::{Mesh, scales_within};

/// The x intervals in one piece of work. Neighbours within it share their edge.
const STRIPS: usize = 16;
/// The parts into which an interval is cut to probe a table. Where it is clipped at zero, the error
/// has a cusp, which three probes miss by up to a third and these by 5 %.
const TABLE_PARTS: usize = 24;
/// How far in ln Q from the input scale a table's kinks count as still sharp.
const SHARP: f64 = 0.01;

/// Probes for one mesh, to be used on any number of members.
pub(super) struct Probes<'a> {
    mesh: &'a Mesh,
    x_intervals: Vec<Interval>,
    q_intervals: Vec<Interval>,
    /// Whether one axis can make up for the other, which it can if both are free.
    trade: bool,
}

/// One member, ready to be probed.
struct Subject<'a> {
    member: usize,
    /// For the x knots: the Q knots, and after them the Q probes.
    on_knots: Scan<'a>,
    /// For the x probes: the Q knots.
    on_probes: Scan<'a>,
    input: &'a Input,
    /// If the input is a table, the Q knots where its own error counts.
    sharp_knots: Vec<usize>,
}

impl<'a> Probes<'a> {
    pub fn new(mesh: &'a Mesh, request: &MeshRequest) -> Self {
        let mut x_intervals = Interval::along_x(&mesh.xs, request.measure);
        x_intervals.truncate(mesh.xs.partition_point(|&x| x < MAX_CHECKED_X).max(1));
        let q_intervals = Interval::along_q(&mesh.qs(), request.measure);
        Self { mesh, x_intervals, q_intervals, trade: request.is_all_free() }
    }

    pub fn estimate(&self, member: usize, evolution: &Evolution) -> Result<Estimate> {
        let (scheme, qs) = (&evolution.theory().scheme, self.mesh.qs());
        let q_probes =
            self.q_intervals.iter().flat_map(|i| scales_within(scheme, qs[i.knot], &i.points));
        let q_knots = self.mesh.scales(scheme);
        let scales: Vec<_> = q_knots.iter().copied().chain(q_probes).collect();
        let input = evolution.input();
        let is_sharp = |&j: &usize| !input.knots.is_empty() && (qs[j] / input.q).ln().abs() < SHARP;
        let subject = Subject {
            member,
            on_knots: evolution.scan(&self.mesh.xs[self.reach(&self.x_intervals)], &scales)?,
            on_probes: evolution.scan(&points(&self.x_intervals), &q_knots)?,
            input,
            sharp_knots: (0..qs.len()).filter(is_sharp).collect(),
        };
        let pieces = self.x_intervals.par_chunks(STRIPS).map(|piece| self.march(&subject, piece));
        // In order, so that an error is that of the lowest x.
        Vec::from_par_iter(pieces)
            .into_iter()
            .try_fold(self.empty(), |all, own| Ok(all.merge(own?)))
    }

    /// The x knots in the stencils of some neighbouring intervals.
    fn reach(&self, intervals: &[Interval]) -> Range<usize> {
        let (first, last) = (intervals[0].knot, intervals[intervals.len() - 1].knot);
        first.saturating_sub(1)..self.mesh.xs.len().min(last + 3)
    }

    /// Judges some neighbouring x intervals in turn, and keeps only the rows that the next one needs.
    fn march(&self, subject: &Subject, intervals: &[Interval]) -> Result<Estimate> {
        let (reach, points) = (self.reach(intervals), points(intervals));
        let mut first = reach.start;
        let mut on_knots = subject.on_knots.rows(&self.mesh.xs[reach]);
        let mut on_probes = subject.on_probes.rows(&points);
        let (mut rows, mut strips) = (
            VecDeque::new(),
            Strips::new(self.empty(), &self.q_intervals, self.trade, subject.member),
        );
        for interval in intervals {
            let stencil = self.reach(std::slice::from_ref(interval));
            rows.drain(..stencil.start - first);
            first = stencil.start;
            for row in on_knots.by_ref().take(stencil.len() - rows.len()) {
                rows.push_back(row?);
            }
            let truths: Vec<_> = on_probes.by_ref().take(3).collect::<Result<_>>()?;
            let is_table = !subject.sharp_knots.is_empty();
            let kinks = if is_table { self.kinks(subject.input, interval) } else { Miss::NONE };
            let knots = (first, &*rows.make_contiguous());
            strips.judge(interval, knots, &truths, (&kinks, &subject.sharp_knots));
        }
        Ok(strips.finish())
    }

    /// A table's own error. It costs little beside its evolution, so it can be probed densely.
    fn kinks(&self, input: &Input, interval: &Interval) -> Miss {
        let (xs, stencil) = (&self.mesh.xs, self.reach(std::slice::from_ref(interval)));
        let axis = Axis::x(&xs[stencil.clone()]);
        let values: Vec<_> = xs[stencil].iter().map(|&x| Values::from(&input.at(x))).collect();
        let mut miss = Miss::NONE;
        for part in 1..TABLE_PARTS {
            let fraction = part as f64 / TABLE_PARTS as f64;
            let x = between(xs[interval.knot], xs[interval.knot + 1], fraction);
            miss.see::<false>(&axis.cubic(x), |knot| &values[knot], &Values::from(&input.at(x)));
        }
        miss
    }

    pub fn empty(&self) -> Estimate {
        Estimate::none(self.x_intervals.len(), self.q_intervals.len())
    }
}

fn points(intervals: &[Interval]) -> Vec<f64> {
    intervals.iter().flat_map(|interval| interval.points).collect()
}
