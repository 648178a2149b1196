//! The estimated error of a whole mesh, and the intervals that are to blame for it.

use multiversion::multiversion;
use rayon::prelude::*;

use super::MeshRequest;
use super::cell::{self, Edge, Interval, Miss, larger};
use super::measure::MAX_CHECKED_X;
use crate::base::error::Result;
use crate::evolution::{Evolution, Input};
use crate::numerics::interpolation::{Axis, between};
use crate::qcd::{Flavour, Partons, Table};
use crate::sets::{Mesh, scales_within};

/// The x intervals in one piece of work. Neighbours within it share their edge.
const STRIPS: usize = 16;
/// The parts into which an interval is cut to probe a table. Where it is clipped at zero, the error
/// has a cusp, which three probes miss by up to a third and these by 5 %.
const TABLE_PARTS: usize = 24;
/// How far in ln Q from the input scale a table's kinks count as still sharp.
const SHARP: f64 = 0.01;

/// The worst cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peak {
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
pub(super) struct Estimate {
    pub peak: Peak,
    /// For the x intervals that start below the last checked x.
    pub by_x: Vec<f64>,
    /// For the Q intervals of all subgrids in turn.
    pub by_q: Vec<f64>,
}

impl Estimate {
    pub fn merge(mut self, other: Self) -> Self {
        for (mine, theirs) in [(&mut self.by_x, &other.by_x), (&mut self.by_q, &other.by_q)] {
            mine.iter_mut().zip(theirs).for_each(|(mine, theirs)| *mine = mine.max(*theirs));
        }
        Self { peak: self.peak.higher(other.peak), ..self }
    }
}

/// Probes for one mesh, to be used on any number of members.
pub(super) struct Probes<'a> {
    mesh: &'a Mesh,
    x_intervals: Vec<Interval>,
    q_intervals: Vec<Interval>,
    /// Whether one axis can make up for the other, which it can if both are free.
    trade: bool,
}

/// One member's exact values.
struct Samples {
    member: usize,
    /// On the Q knots: the x knots, and after them the x probes.
    along_x: Table,
    /// On the x knots: the Q probes.
    along_q: Table,
    x_knots: usize,
    /// If the input is a table: its own error by x interval, and the Q knots where that counts.
    kinks: Vec<Miss>,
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
        // The last checked interval's stencil reaches two knots past its start.
        let knots = &self.mesh.xs[..self.mesh.xs.len().min(self.x_intervals.len() + 2)];
        let xs: Vec<_> =
            knots.iter().chain(self.x_intervals.iter().flat_map(|i| &i.points)).copied().collect();
        let q_probes =
            self.q_intervals.iter().flat_map(|i| scales_within(scheme, qs[i.knot], &i.points));
        let input = evolution.input();
        let is_sharp = |&j: &usize| !input.knots.is_empty() && (qs[j] / input.q).ln().abs() < SHARP;
        let sharp_knots: Vec<_> = (0..qs.len()).filter(is_sharp).collect();
        let samples = Samples {
            member,
            along_x: evolution.table_at(&xs, &self.mesh.scales(scheme))?,
            along_q: evolution.table_at(knots, &q_probes.collect::<Vec<_>>())?,
            x_knots: knots.len(),
            kinks: if sharp_knots.is_empty() { Vec::new() } else { self.kinks(input, knots) },
            sharp_knots,
        };
        let pieces = self.x_intervals.par_chunks(STRIPS);
        Ok(pieces
            .map(|piece| judge(self, &samples, piece))
            .reduce(|| self.empty(), Estimate::merge))
    }

    /// The input costs little beside its evolution, so it can be probed densely.
    fn kinks(&self, input: &Input, knots: &[f64]) -> Vec<Miss> {
        let axis = Axis::x(&self.mesh.xs);
        let values: Vec<_> = knots.iter().map(|&x| input.at(x)).collect();
        let probe = |&Interval { knot, .. }: &Interval| {
            let mut miss = Miss::default();
            for part in 1..TABLE_PARTS {
                let x = between(knots[knot], knots[knot + 1], part as f64 / TABLE_PARTS as f64);
                miss.see(&axis.cubic(x), |knot| &values[knot], &input.at(x));
            }
            miss
        };
        self.x_intervals.iter().map(probe).collect()
    }

    pub fn empty(&self) -> Estimate {
        Estimate {
            peak: Peak::NONE,
            by_x: vec![0.0; self.x_intervals.len()],
            by_q: vec![0.0; self.q_intervals.len()],
        }
    }

    /// An axis may use half the tolerance and, if they trade, some of what the other leaves.
    #[inline(always)]
    fn blame(&self, own: f64, other: f64) -> f64 {
        if self.trade && other < own { 1.5 * own + 0.5 * other } else { 2.0 * own }
    }
}

/// The cells of some neighbouring x intervals.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn judge(probes: &Probes, samples: &Samples, x_intervals: &[Interval]) -> Estimate {
    let Samples { member, along_x, along_q, x_knots, kinks, sharp_knots } = samples;
    let mut estimate = probes.empty();
    let (mut left, mut right, mut x_edges) = (Vec::new(), Vec::new(), Vec::new());
    q_edges(probes, along_x.row(x_intervals[0].knot), along_q.row(x_intervals[0].knot), &mut right);

    for in_x in x_intervals {
        let i = in_x.knot;
        std::mem::swap(&mut left, &mut right);
        q_edges(probes, along_x.row(i + 1), along_q.row(i + 1), &mut right);
        x_edges.clear();
        for j in 0..along_x.row(i).len() {
            let truths = [0, 1, 2].map(|probe| &along_x[(x_knots + 3 * i + probe, j)]);
            x_edges.push(Edge::probe(in_x, |knot| &along_x[(knot, j)], truths));
        }
        for &j in sharp_knots {
            x_edges[j].miss.include(&kinks[i]);
        }

        for (j, in_q) in probes.q_intervals.iter().enumerate() {
            let [x_errors, q_errors] =
                cell::errors([&x_edges[in_q.knot], &x_edges[in_q.knot + 1]], [&left[j], &right[j]]);
            for (f, flavour) in Flavour::ALL.into_iter().enumerate() {
                let (x_error, q_error) = (x_errors[f], q_errors[f]);
                estimate.by_x[i] = larger(estimate.by_x[i], probes.blame(x_error, q_error));
                estimate.by_q[j] = larger(estimate.by_q[j], probes.blame(q_error, x_error));
                if x_error + q_error > estimate.peak.error {
                    let (x, q) = (in_x.points[1], in_q.points[1]);
                    estimate.peak =
                        Peak { error: x_error + q_error, member: *member, flavour, x, q };
                }
            }
        }
    }
    estimate
}

/// Sets `edges` to those along Q at one x knot.
#[inline(always)]
fn q_edges(probes: &Probes, on_knots: &[Partons], on_probes: &[Partons], edges: &mut Vec<Edge>) {
    edges.clear();
    for (interval, truths) in probes.q_intervals.iter().zip(on_probes.chunks(3)) {
        edges.push(Edge::probe(interval, |j| &on_knots[j], [0, 1, 2].map(|probe| &truths[probe])));
    }
}
