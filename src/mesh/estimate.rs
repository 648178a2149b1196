//! A bound on LHAPDF's interpolation error in every cell of a mesh.
//!
//! The error inside a cell is the sum of those along x and along Q, each of which is probed on
//! the cell's edges. The sum is held against the smallest value that the flavour takes on those
//! edges, or the floor if it changes sign, so a narrow peak at a zero crossing cannot hide.

use rayon::prelude::*;

use crate::base::error::Result;
use crate::evolution::Evolution;
use crate::mesh::measure::{MAX_CHECKED_X, floor};
use crate::numerics::interpolation::{Axis, Stencil, between};
use crate::qcd::{Flavour, Partons};
use crate::sets::{Mesh, scales_within};

/// Where an interval is probed. The error is nearly a cubic that vanishes at both knots.
const FRACTIONS: [f64; 3] = [0.25, 0.5, 0.75];
/// Covers what such a cubic can reach between the probes, and the terms neglected above.
const MARGIN: f64 = 1.1;

/// The worst cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub error: f64,
    pub member: usize,
    pub flavour: Flavour,
    pub x: f64,
    pub q: f64,
}

impl Peak {
    const NONE: Self = Self { error: 0.0, member: 0, flavour: Flavour::Gluon, x: 1.0, q: 0.0 };

    /// Ties go to the first, so that the result does not depend on how work was split.
    fn higher(self, other: Self) -> Self {
        let key = |peak: &Self| (-peak.error, peak.member, peak.x, peak.q);
        if key(&other) < key(&self) { other } else { self }
    }
}

/// The errors of a mesh, by the interval that is to blame.
#[derive(Clone, Debug)]
pub(crate) struct Estimate {
    pub peak: Peak,
    /// For the x intervals that start below the last checked x.
    pub(super) by_x: Vec<f64>,
    /// For the Q intervals of all subgrids in turn.
    pub(super) by_q: Vec<f64>,
}

impl Estimate {
    pub(super) fn merge(mut self, other: Self) -> Self {
        for (mine, theirs) in [(&mut self.by_x, &other.by_x), (&mut self.by_q, &other.by_q)] {
            mine.iter_mut().zip(theirs).for_each(|(mine, theirs)| *mine = mine.max(*theirs));
        }
        Self { peak: self.peak.higher(other.peak), ..self }
    }
}

/// The probes of one interval.
struct Interval {
    /// The lower knot's index.
    knot: usize,
    points: [f64; 3],
    stencils: [Stencil; 3],
}

fn intervals(axis: &Axis) -> Vec<Interval> {
    let pairs = axis.knots().windows(2).enumerate().filter(|(_, pair)| pair[0] < pair[1]);
    let interval = |(knot, pair): (usize, &[f64])| {
        let points = FRACTIONS.map(|fraction| between(pair[0], pair[1], fraction));
        Interval { knot, points, stencils: points.map(|point| axis.cubic(point)) }
    };
    pairs.map(interval).collect()
}

/// What the probes on one edge of a cell found, by flavour.
#[derive(Clone, Copy)]
struct Edge {
    error: [f64; Flavour::COUNT],
    least: [f64; Flavour::COUNT],
    most: [f64; Flavour::COUNT],
    floor: f64,
}

impl Edge {
    #[inline]
    fn probe<'a>(
        interval: &Interval,
        knot: impl Fn(usize) -> &'a Partons,
        truths: [&Partons; 3],
    ) -> Self {
        let (lower, upper) = (knot(interval.knot), knot(interval.knot + 1));
        let mut edge = Self {
            error: [0.0; Flavour::COUNT],
            least: std::array::from_fn(|f| smaller(lower.0[f], upper.0[f])),
            most: std::array::from_fn(|f| larger(lower.0[f], upper.0[f])),
            floor: floor(lower).min(floor(upper)),
        };
        for (stencil, truth) in interval.stencils.iter().zip(truths) {
            let terms = stencil.terms.map(|(index, weight)| (knot(index), weight));
            for f in 0..Flavour::COUNT {
                let found: f64 = terms.iter().map(|(values, weight)| weight * values.0[f]).sum();
                edge.error[f] = larger(edge.error[f], (found - truth.0[f]).abs());
                edge.least[f] = smaller(edge.least[f], truth.0[f]);
                edge.most[f] = larger(edge.most[f], truth.0[f]);
            }
        }
        edge
    }
}

/// The floors for the errors on a cell's lower and upper edge in Q, and for that along Q.
///
/// They are the cell's smallest, unless that is far below the upper edge's. Then all flavours
/// rise from almost nothing, as a valence-like input does at small x, and the errors rise with
/// them: from a knot, one along Q grows at most 27/4 times as fast as a line to its peak.
fn floors(lower: f64, upper: f64) -> [f64; 3] {
    let least = lower.min(upper).max(f64::MIN_POSITIVE);
    // The largest flavour may change on the way, which can halve the floor.
    let risen = 0.5 * upper;
    [least, least.max(risen), least.max(risen / 6.75)]
}

// Unlike f64::min and f64::max, these are single vector instructions.
fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Probes for one mesh, to be used on any number of members.
pub(super) struct Probes<'a> {
    mesh: &'a Mesh,
    x_intervals: Vec<Interval>,
    q_intervals: Vec<Interval>,
    /// Whether one axis can make up for the other, which it can if both are free.
    trade: bool,
}

impl<'a> Probes<'a> {
    pub fn new(mesh: &'a Mesh, trade: bool) -> Self {
        let mut x_intervals = intervals(&Axis::x(&mesh.xs));
        x_intervals.truncate(mesh.xs.partition_point(|&x| x < MAX_CHECKED_X).max(1));
        let q_intervals = intervals(&Axis::q(&mesh.qs()));
        Self { mesh, x_intervals, q_intervals, trade }
    }

    pub fn estimate(&self, member: usize, evolution: &Evolution) -> Result<Estimate> {
        let (scheme, qs) = (&evolution.theory().scheme, self.mesh.qs());
        // The last checked interval's stencil reaches two knots past its start.
        let knots = &self.mesh.xs[..self.mesh.xs.len().min(self.x_intervals.len() + 2)];
        let xs: Vec<_> =
            knots.iter().chain(self.x_intervals.iter().flat_map(|i| &i.points)).copied().collect();
        let q_probes =
            self.q_intervals.iter().flat_map(|i| scales_within(scheme, qs[i.knot], &i.points));
        let along_x = evolution.table_at(&xs, &self.mesh.scales(scheme))?;
        let along_q = evolution.table_at(knots, &q_probes.collect::<Vec<_>>())?;

        let q_edges = |row: usize| -> Vec<Edge> {
            let (values, truths) = (along_x.row(row), along_q.row(row).chunks(3));
            let edge = |(interval, t): (_, &[Partons])| {
                Edge::probe(interval, |j| &values[j], [&t[0], &t[1], &t[2]])
            };
            self.q_intervals.iter().zip(truths).map(edge).collect()
        };
        let strip = |(i, interval): (usize, &Interval)| {
            let x_edge = |j| {
                let truths = [0, 1, 2].map(|probe| &along_x[(knots.len() + 3 * i + probe, j)]);
                Edge::probe(interval, |knot| &along_x[(knot, j)], truths)
            };
            let x_edges: Vec<_> = (0..qs.len()).map(x_edge).collect();
            self.judge_strip(member, i, &x_edges, [&q_edges(i), &q_edges(i + 1)])
        };
        let strips = self.x_intervals.par_iter().enumerate().map(strip);
        Ok(strips.reduce(|| self.empty(), Estimate::merge))
    }

    pub fn empty(&self) -> Estimate {
        Estimate {
            peak: Peak::NONE,
            by_x: vec![0.0; self.x_intervals.len()],
            by_q: vec![0.0; self.q_intervals.len()],
        }
    }

    /// The cells of x interval `i`.
    fn judge_strip(
        &self,
        member: usize,
        i: usize,
        x_edges: &[Edge],
        q_edges: [&[Edge]; 2],
    ) -> Estimate {
        let mut estimate = self.empty();
        for (j, interval) in self.q_intervals.iter().enumerate() {
            let [a, b, c, d] = [
                &x_edges[interval.knot],
                &x_edges[interval.knot + 1],
                &q_edges[0][j],
                &q_edges[1][j],
            ];
            let [lower_floor, upper_floor, q_floor] = floors(a.floor, b.floor);
            let parts: [_; Flavour::COUNT] = std::array::from_fn(|f| {
                let least =
                    smaller(smaller(a.least[f], b.least[f]), smaller(c.least[f], d.least[f]));
                let most = larger(larger(a.most[f], b.most[f]), larger(c.most[f], d.most[f]));
                let relative = |error, floor| MARGIN * error / larger(larger(least, -most), floor);
                (
                    larger(relative(a.error[f], lower_floor), relative(b.error[f], upper_floor)),
                    relative(larger(c.error[f], d.error[f]), q_floor),
                )
            });
            for (flavour, (in_x, in_q)) in Flavour::ALL.into_iter().zip(parts) {
                let error = in_x + in_q;
                // An axis may use half the tolerance, and some of what the other leaves unused.
                let blame = |part: f64| {
                    if self.trade { smaller(part + 0.5 * error, 2.0 * part) } else { 2.0 * part }
                };
                estimate.by_x[i] = larger(estimate.by_x[i], blame(in_x));
                estimate.by_q[j] = larger(estimate.by_q[j], blame(in_q));
                if error > estimate.peak.error {
                    let (x, q) = (self.x_intervals[i].points[1], interval.points[1]);
                    estimate.peak = Peak { error, member, flavour, x, q };
                }
            }
        }
        estimate
    }
}
