//! The values that an estimate needs, computed strip by strip so that they stay in the cache.

use std::collections::VecDeque;
use std::ops::Range;

use rayon::prelude::*;

use super::MeshRequest;
use super::cell::{Interval, Miss};
use super::estimate::{Estimate, Strips};
use super::measure::{FLOOR, MAX_CHECKED_X};
use crate::base::error::Result;
use crate::evolution::{Evolution, Input, Scan, Sketch, Values};
use crate::numerics::interpolation::{Axis, between};
use crate::qcd::Scale;
use crate::sets::{Mesh, scales_within};

/// The x intervals in one piece of work. Neighbours within it share their edge.
const STRIPS: usize = 16;
/// The parts into which an interval is cut to probe a table. Where it is clipped at zero, the error
/// has a cusp, which three probes miss by up to a third and these by 5 %.
const TABLE_PARTS: usize = 24;
/// How far in ln Q from the input scale a table's kinks count as still sharp.
const SHARP: f64 = 0.01;

/// The share of the tolerance by which the values at the probes may be off, at the very worst: in a
/// flavour at the measure's floor. The margin of each cell covers it.
const SKETCH_SHARE: f64 = 0.05;

/// Probes for one mesh, to be used on any number of members.
#[derive(Clone)]
pub(super) struct Probes<'a> {
    mesh: &'a Mesh,
    x_intervals: Vec<Interval>,
    q_intervals: Vec<Interval>,
    /// Whether one axis can make up for the other, which it can if both are free.
    trade: bool,
    /// What the values may be off by, relative to the largest flavour.
    accuracy: f64,
    /// The Q intervals, from the first, that are judged.
    judged: usize,
    /// If not, the only error along x is that of a table at its own scale.
    evolves_x_probes: bool,
}

/// One member, ready to be probed.
struct Subject<'a> {
    member: usize,
    /// For the x knots: the Q knots, and after them the Q probes.
    on_knots: Scan<'a>,
    /// For the x probes: the Q knots.
    on_probes: Option<Scan<'a>>,
    q_knots: usize,
    input: &'a Input,
    /// If the input is a table, the Q knots where its own error counts.
    sharp_knots: Vec<usize>,
}

impl<'a> Probes<'a> {
    pub fn new(mesh: &'a Mesh, request: &MeshRequest) -> Self {
        let mut x_intervals = Interval::along_x(&mesh.xs, request.measure);
        x_intervals.truncate(mesh.xs.partition_point(|&x| x < MAX_CHECKED_X).max(1));
        let q_intervals = Interval::along_q(&mesh.qs(), request.measure);
        let (trade, judged) = (request.is_all_free(), q_intervals.len());
        let accuracy = SKETCH_SHARE * request.goal() * FLOOR;
        Self { mesh, x_intervals, q_intervals, trade, accuracy, judged, evolves_x_probes: true }
    }

    /// Quick probes for the cells up to the scale of a table, where members differ most. They
    /// only give warning: a mesh is accepted on the full ones.
    pub fn near_input(&self, input: &Input) -> Option<Self> {
        let qs = self.mesh.qs();
        let last = self.q_intervals.iter().rposition(|own| is_sharp(input, qs[own.knot]))?;
        Some(Self { judged: last + 1, evolves_x_probes: false, ..self.clone() })
    }

    /// A member, ready for these probes and for those of similar meshes.
    pub fn sketch(&self, evolution: Evolution) -> Result<Sketch> {
        let knots = &self.mesh.xs[self.reach(&self.x_intervals)];
        let xs = [knots, &points(&self.x_intervals)].concat();
        let (scales, _) = self.scales(&evolution);
        Sketch::new(evolution, self.accuracy, &xs, &scales)
    }

    /// The Q knots and after them the Q probes, and the number of those knots.
    fn scales(&self, evolution: &Evolution) -> (Vec<Scale>, usize) {
        let (scheme, qs) = (&evolution.theory().scheme, self.mesh.qs());
        let judged = &self.q_intervals[..self.judged];
        let mut scales = self.mesh.scales(scheme);
        scales.truncate(judged[judged.len() - 1].knot + 3);
        let knots = scales.len();
        scales
            .extend(judged.iter().flat_map(|own| scales_within(scheme, qs[own.knot], &own.points)));
        (scales, knots)
    }

    pub fn estimate(&self, member: usize, sketch: &Sketch) -> Result<Estimate> {
        let (input, (scales, q_knots)) =
            (sketch.evolution().input(), self.scales(sketch.evolution()));
        let on_probes = || sketch.scan(&points(&self.x_intervals), &scales[..q_knots]);
        let subject = Subject {
            member,
            on_knots: sketch.scan(&self.mesh.xs[self.reach(&self.x_intervals)], &scales)?,
            on_probes: self.evolves_x_probes.then(on_probes).transpose()?,
            q_knots,
            input,
            sharp_knots: (0..q_knots).filter(|&j| is_sharp(input, scales[j].q)).collect(),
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
        let mut on_probes = subject.on_probes.as_ref().map(|scan| scan.rows(&points));
        let (mut rows, mut strips) = (
            VecDeque::new(),
            Strips::new(self.empty(), &self.q_intervals[..self.judged], self.trade, subject.member),
        );
        for interval in intervals {
            let stencil = self.reach(std::slice::from_ref(interval));
            rows.drain(..stencil.start - first);
            first = stencil.start;
            for row in on_knots.by_ref().take(stencil.len() - rows.len()) {
                rows.push_back(row?);
            }
            let truths = match &mut on_probes {
                Some(on_probes) => on_probes.take(3).collect::<Result<_>>()?,
                None => interval.interpolate(|knot| &rows[knot - first][..subject.q_knots]),
            };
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

/// Whether `input` is a table that still has its kinks at `q`.
fn is_sharp(input: &Input, q: f64) -> bool {
    !input.knots.is_empty() && (q / input.q).ln().abs() < SHARP
}

fn points(intervals: &[Interval]) -> Vec<f64> {
    intervals.iter().flat_map(|interval| interval.points).collect()
}
