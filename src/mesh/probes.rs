//! The values at the knots and probes of a mesh, computed strip by strip so that they stay in the
//! processor's cache. A *strip* is the cells of one x interval.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::cell::{Deviation, Interval, PerUncertainty};
use super::estimate::{Estimate, Estimator, Strip};
use super::measure::{FLOOR, MAX_CHECKED_X, Measure};
use super::request::MeshRequest;
use super::uncertainty::UncertaintyFloor;
use crate::base::error::Result;
use crate::numerics::interpolation::{Axis, Stencil, between};
use crate::qcd::{Columns, Kinks, Scale, Scan, Scheme, column_weights};
use crate::sets::{Mesh, scales_within};

/// The strips in one task of a thread. Neighbours within it share their edge.
const STRIPS_PER_TASK: usize = 16;
/// The parts into which an interval is cut to probe a table. Where that is clipped at zero, the
/// error has a cusp, which three probes miss by up to a third and these by 5 %.
const TABLE_PARTS: usize = 24;
/// The strips at the largest x that a screen probes. Columns fall fastest with Q there, and are apt
/// to cross zero, so they call for most of the Q knots.
const SCREENED_STRIPS: usize = 2;
/// How far in ln Q from a table's scale its kinks count as still sharp.
const SHARP: f64 = 0.01;
/// The share of the tolerance by which the values at the probes may be off, at the very worst: in a
/// column at the measure's floor. The margin of each cell covers it.
const PROBE_ERROR: f64 = 0.05;

/// The probes of one mesh, to be used on any number of members.
#[derive(Clone)]
pub(super) struct Probes<'a> {
    mesh: &'a Mesh,
    request: &'a MeshRequest,
    x_intervals: Vec<Interval>,
    q_intervals: Vec<Interval>,
    /// By x and Q interval. Empty if the measure has no such term.
    per_uncertainty: Arc<[Vec<PerUncertainty>]>,
    /// By x interval, made when the first table needs them.
    dense: Arc<[OnceLock<DenseProbes>]>,
    /// The first of the x intervals that are probed.
    first_in_x: usize,
    /// How many of the Q intervals are probed, from the lowest.
    probed_in_q: usize,
    /// Whether columns are computed at the x probes. If not, the only error along x that is seen
    /// is that of a table at its own scale.
    has_x_probes: bool,
}

/// The probes for a table in one x interval. Values cost little at its own scale, so they are many.
struct DenseProbes {
    /// The knots that the interpolation reads, and after them the probes.
    xs: Vec<f64>,
    /// One for each probe.
    stencils: Vec<Stencil>,
}

/// The columns of one member, ready to be probed.
struct MemberScans<'a> {
    index: usize,
    codes: Vec<i32>,
    /// Gives the rows of x knots, with the Q knots and after them the Q probes.
    x_knots: Box<dyn Scan + 'a>,
    /// Gives the rows of x probes, with the Q knots.
    x_probes: Option<Box<dyn Scan + 'a>>,
    q_knots: usize,
    /// None unless there are `sharp_knots`.
    kinks: Option<Kinks>,
    /// The Q knots at which the kinks are still sharp.
    sharp_knots: Vec<usize>,
}

impl<'a> Probes<'a> {
    pub fn new(
        mesh: &'a Mesh,
        request: &'a MeshRequest,
        uncertainty: Option<&UncertaintyFloor>,
    ) -> Self {
        let mut x_intervals = Interval::along_x(&mesh.xs, request.measure);
        x_intervals.truncate(mesh.xs.partition_point(|&x| x < MAX_CHECKED_X).max(1));
        let q_intervals = Interval::along_q(&mesh.qs(), request.measure);
        let probed_in_q = q_intervals.len();
        let per_uncertainty =
            uncertainty.map(|floor| floor.of_cells(mesh, [&x_intervals, &q_intervals]));
        let per_uncertainty = per_uncertainty.unwrap_or_default().into();
        Self {
            dense: x_intervals.iter().map(|_| OnceLock::new()).collect(),
            mesh,
            request,
            x_intervals,
            q_intervals,
            per_uncertainty,
            first_in_x: 0,
            probed_in_q,
            has_x_probes: true,
        }
    }

    /// Quick probes for the cells in which members with a table differ most: those at the largest x,
    /// and those up to the table's scale if the mesh has that. They can only reject a mesh.
    pub fn screens(&self, kinks: &Kinks) -> Vec<Self> {
        let first_in_x = self.x_intervals.len().saturating_sub(SCREENED_STRIPS);
        let qs = self.mesh.qs();
        let last = self.q_intervals.iter().rposition(|interval| is_sharp(kinks, qs[interval.knot]));
        let up_to = |last| Self { probed_in_q: last + 1, has_x_probes: false, ..self.clone() };
        last.map(up_to).into_iter().chain([Self { first_in_x, ..self.clone() }]).collect()
    }

    /// Makes `columns` quick for these probes, and for those of similar meshes.
    pub fn approximate(&self, mut columns: Box<dyn Columns>) -> Result<Box<dyn Columns>> {
        let knots = &self.mesh.xs[self.stencil_knots(&self.x_intervals)];
        let (xs, (scales, _)) =
            ([knots, &probes(&self.x_intervals)].concat(), self.scales(columns.scheme()));
        columns.approximate(PROBE_ERROR * self.goal() * FLOOR, &xs, &scales)?;
        Ok(columns)
    }

    /// The estimate for the member with this `index`.
    pub fn estimate(&self, index: usize, columns: &dyn Columns) -> Result<Estimate> {
        let ((scales, q_knots), kinks) = (self.scales(columns.scheme()), columns.kinks());
        let is_sharp =
            |&j: &usize| kinks.as_ref().is_some_and(|kinks| is_sharp(kinks, scales[j].q));
        let sharp_knots: Vec<_> = (0..q_knots).filter(is_sharp).collect();
        let x_intervals = &self.x_intervals[self.first_in_x..];
        let x_probes = || columns.scan(&probes(x_intervals), &scales[..q_knots]);
        let member = MemberScans {
            index,
            codes: columns.codes(),
            x_knots: columns.scan(&self.mesh.xs[self.stencil_knots(x_intervals)], &scales)?,
            x_probes: self.has_x_probes.then(x_probes).transpose()?,
            q_knots,
            kinks: kinks.filter(|_| !sharp_knots.is_empty()),
            sharp_knots,
        };
        let tasks = x_intervals.par_chunks(STRIPS_PER_TASK);
        let parts = Vec::from_par_iter(tasks.map(|strips| self.estimate_strips(&member, strips)));
        // In order, so that an error is that of the lowest x.
        parts.into_iter().try_fold(self.empty_estimate(), |all, part| Ok(all.merge(part?)))
    }

    /// The error that will do.
    pub fn goal(&self) -> f64 {
        self.request.goal()
    }

    pub fn empty_estimate(&self) -> Estimate {
        Estimate::empty(self.x_intervals.len(), self.q_intervals.len())
    }

    /// The share of the tolerance left by the other axis that each may use. In a set with errors
    /// the two have their worst errors in different cells: x at the input scale, and Q far above.
    fn borrowing(&self) -> f64 {
        match self.request.measure {
            _ if !self.request.is_all_free() => 0.0,
            Measure::Uncertainty => 1.0,
            Measure::Standard | Measure::Pointwise => 0.5,
        }
    }

    /// The Q knots and after them the Q probes, and the number of those knots.
    fn scales(&self, scheme: &Scheme) -> (Vec<Scale>, usize) {
        let (qs, probed) = (self.mesh.qs(), &self.q_intervals[..self.probed_in_q]);
        let mut scales = self.mesh.scales(scheme);
        // The stencil of an interval ends two knots above its lower one.
        scales.truncate(probed[probed.len() - 1].knot + 3);
        let knots = scales.len();
        for interval in probed {
            scales.extend(scales_within(scheme, qs[interval.knot], &interval.probes));
        }
        (scales, knots)
    }

    /// The x knots that the interpolation reads in some consecutive intervals.
    fn stencil_knots(&self, intervals: &[Interval]) -> Range<usize> {
        let (first, last) = (intervals[0].knot, intervals[intervals.len() - 1].knot);
        first.saturating_sub(1)..self.mesh.xs.len().min(last + 3)
    }

    /// Takes consecutive x intervals in turn, and keeps only the rows that the next one needs.
    fn estimate_strips(&self, member: &MemberScans, intervals: &[Interval]) -> Result<Estimate> {
        let (knots, probes) = (self.stencil_knots(intervals), probes(intervals));
        let (mut rows, mut first_knot) = (VecDeque::new(), knots.start);
        let mut knot_rows = member.x_knots.rows(&self.mesh.xs[knots]);
        let mut probe_rows = member.x_probes.as_ref().map(|scan| scan.rows(&probes));
        let mut estimator = Estimator::new(
            self.empty_estimate(),
            &self.q_intervals[..self.probed_in_q],
            self.borrowing(),
            (member.index, &member.codes),
        );
        for interval in intervals {
            let stencil = self.stencil_knots(std::slice::from_ref(interval));
            rows.drain(..stencil.start - first_knot);
            first_knot = stencil.start;
            for row in knot_rows.by_ref().take(stencil.len() - rows.len()) {
                rows.push_back(row?);
            }
            let probe_rows = match &mut probe_rows {
                Some(all) => all.take(interval.probes.len()).collect::<Result<_>>()?,
                None => interval.interpolate(|knot| &rows[knot - first_knot][..member.q_knots]),
            };
            let weights =
                |end: usize| column_weights(&member.codes, self.mesh.xs[interval.knot + end]);
            let of_table = member.kinks.as_ref().map(|kinks| self.of_table(kinks, interval));
            estimator.add(&Strip {
                interval,
                first_knot,
                knot_rows: rows.make_contiguous(),
                probe_rows: &probe_rows,
                weights: [0, 1].map(weights),
                of_table: of_table.unwrap_or(Deviation::ZERO),
                sharp_knots: &member.sharp_knots,
                per_uncertainty: self.per_uncertainty.get(interval.knot).map_or(&[], Vec::as_slice),
            });
        }
        Ok(estimator.finish())
    }

    /// The error along x at a table's own scale.
    fn of_table(&self, kinks: &Kinks, interval: &Interval) -> Deviation {
        let DenseProbes { xs, stencils } =
            self.dense[interval.knot].get_or_init(|| self.dense_probes(interval));
        let (values, mut deviation) = ((kinks.values)(xs), Deviation::ZERO);
        for (stencil, truth) in stencils.iter().zip(&values[xs.len() - stencils.len()..]) {
            deviation.include_probe::<false>(stencil, |knot| &values[knot], truth);
        }
        deviation
    }

    fn dense_probes(&self, interval: &Interval) -> DenseProbes {
        let knots = &self.mesh.xs[self.stencil_knots(std::slice::from_ref(interval))];
        let (low, high) = (self.mesh.xs[interval.knot], self.mesh.xs[interval.knot + 1]);
        let probes =
            (1..TABLE_PARTS).map(|part| between(low, high, part as f64 / TABLE_PARTS as f64));
        let (axis, xs) = (Axis::x(knots), Vec::from_iter(knots.iter().copied().chain(probes)));
        DenseProbes { stencils: xs[knots.len()..].iter().map(|&x| axis.cubic(x)).collect(), xs }
    }
}

fn is_sharp(kinks: &Kinks, q: f64) -> bool {
    (q / kinks.q).ln().abs() < SHARP
}

fn probes(intervals: &[Interval]) -> Vec<f64> {
    intervals.iter().flat_map(|interval| interval.probes).collect()
}
