//! The estimated error of a whole mesh, and how much of it each interval causes.

use multiversion::multiversion;

use super::cell::{self, Deviation, Edge, Interval, PerUncertainty};
use super::measure::weighted_floor;
use crate::numerics::lanes::{fused, larger, smaller};
use crate::qcd::{Row, Values};

/// The cell with the largest error, and the column that has it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct WorstCell {
    pub error: f64,
    pub member: usize,
    pub code: i32,
    pub x: f64,
    pub q: f64,
}

impl WorstCell {
    /// Ties go to the lowest member, x and Q, so that the result does not depend on how work was split.
    fn worse(self, other: Self) -> Self {
        let key = |cell: &Self| (-cell.error, cell.member, cell.x, cell.q);
        if key(&other) < key(&self) { other } else { self }
    }
}

/// The errors of a mesh. Each interval has the largest that is [attributed] to it in any cell.
#[derive(Clone, Debug)]
pub(super) struct Estimate {
    pub worst: WorstCell,
    /// For the x intervals that start below the last checked x.
    pub by_x: Vec<f64>,
    /// For the Q intervals of all subgrids in turn.
    pub by_q: Vec<f64>,
    /// The members that miss the goal, in no fixed order.
    pub failing: Vec<usize>,
}

impl Estimate {
    pub fn empty(x_intervals: usize, q_intervals: usize) -> Self {
        let (by_x, by_q) = (vec![0.0; x_intervals], vec![0.0; q_intervals]);
        Self { worst: WorstCell::default(), by_x, by_q, failing: Vec::new() }
    }

    pub fn merge(mut self, other: Self) -> Self {
        for (mine, theirs) in [(&mut self.by_x, &other.by_x), (&mut self.by_q, &other.by_q)] {
            mine.iter_mut().zip(theirs).for_each(|(mine, theirs)| *mine = mine.max(*theirs));
        }
        self.failing.extend(other.failing);
        Self { worst: self.worst.worse(other.worst), ..self }
    }
}

/// The values for the cells of one x interval.
pub(super) struct Strip<'a> {
    pub interval: &'a Interval,
    /// The x knot of the first of `knot_rows`.
    pub first_knot: usize,
    /// The rows of the x knots in the interval's stencil: the Q knots, and after them the Q probes.
    pub knot_rows: &'a [Row],
    /// The rows of the interval's probes: the Q knots.
    pub probe_rows: &'a [Row],
    /// The weights of the columns in the floor, on the interval's two knots.
    pub weights: [Values; 2],
    /// The error along x that dense probes found in a table at its own scale.
    pub of_table: Deviation,
    /// The Q knots at which `of_table` counts.
    pub sharp_knots: &'a [usize],
    /// By Q interval. Empty if the measure has no such term.
    pub per_uncertainty: &'a [PerUncertainty],
}

/// Makes the estimate of one member from consecutive strips.
pub(super) struct Estimator<'a> {
    estimate: Estimate,
    q_intervals: &'a [Interval],
    /// See [`attributed`].
    borrowing: f64,
    member: usize,
    codes: &'a [i32],
    /// By Q interval, the largest error attributed to it so far in each column.
    by_q: Vec<Values>,
    /// The latest strip's sides at its lower and upper x, and its edges along x by Q knot.
    sides: [Side; 2],
    x_edges: Vec<Edge>,
}

/// What is found along Q at one x knot.
#[derive(Default)]
struct Side {
    /// By Q interval.
    edges: Vec<Edge>,
    /// The measure's floor on each Q knot.
    floors: Vec<f64>,
}

impl Side {
    #[inline(always)]
    fn set<const FUSED: bool>(
        &mut self,
        intervals: &[Interval],
        (on_knots, on_probes): (&[Values], &[Values]),
        weights: &Values,
    ) {
        self.edges.clear();
        for (interval, [a, b, c]) in intervals.iter().zip(on_probes.as_chunks().0) {
            self.edges.push(Edge::new::<FUSED>(interval, |j| &on_knots[j], [a, b, c]));
        }
        self.floors.clear();
        for values in on_knots {
            self.floors.push(weighted_floor(values, weights));
        }
    }
}

impl<'a> Estimator<'a> {
    pub fn new(
        estimate: Estimate,
        q_intervals: &'a [Interval],
        borrowing: f64,
        (member, codes): (usize, &'a [i32]),
    ) -> Self {
        let (by_q, sides) = (vec![Values::ZERO; q_intervals.len()], Default::default());
        Self { estimate, q_intervals, borrowing, member, codes, by_q, sides, x_edges: Vec::new() }
    }

    /// Adds the strip that follows the last one.
    pub fn add(&mut self, strip: &Strip) {
        add_strip(self, strip);
    }

    pub fn finish(mut self) -> Estimate {
        for (error, by_column) in self.estimate.by_q.iter_mut().zip(&self.by_q) {
            *error = by_column.largest();
        }
        self.estimate
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn add_strip(estimator: &mut Estimator, strip: &Strip) {
    const FUSED: bool = fused!();
    let Estimator { estimate, q_intervals, borrowing, member, codes, by_q, sides, x_edges } =
        estimator;
    let &Strip { interval: in_x, first_knot, knot_rows, probe_rows, .. } = strip;
    let (row, q_knots) = (|knot: usize| &knot_rows[knot - first_knot], probe_rows[0].len());
    // A strip's left side is the right side of the one before.
    let is_first = sides[1].edges.is_empty();
    for knot in in_x.knot + usize::from(!is_first)..=in_x.knot + 1 {
        sides.swap(0, 1);
        sides[1].set::<FUSED>(
            q_intervals,
            row(knot).split_at(q_knots),
            &strip.weights[knot - in_x.knot],
        );
    }
    let [left, right] = &*sides;

    x_edges.clear();
    for (j, first) in probe_rows[0].iter().enumerate() {
        let truths = [first, &probe_rows[1][j], &probe_rows[2][j]];
        x_edges.push(Edge::new::<FUSED>(in_x, |knot| &row(knot)[j], truths));
    }
    strip.sharp_knots.iter().for_each(|&j| x_edges[j].deviation.include(&strip.of_table));

    let mut by_x = Values::ZERO;
    for (cell, in_q) in q_intervals.iter().enumerate() {
        let (lower, upper) = (in_q.knot, in_q.knot + 1);
        let floor = |j: usize| smaller(left.floors[j], right.floors[j]);
        let [along_x, along_q] = cell::errors(
            [&x_edges[lower], &x_edges[upper]],
            [&left.edges[cell], &right.edges[cell]],
            ([floor(lower), floor(upper)], &strip.weights[1]),
            strip.per_uncertainty.get(cell).unwrap_or(&PerUncertainty::NONE),
        );
        by_x = Values::from_fn(|c| larger(by_x[c], attributed(along_x[c], along_q[c], *borrowing)));
        by_q[cell] = Values::from_fn(|c| {
            larger(by_q[cell][c], attributed(along_q[c], along_x[c], *borrowing))
        });
        let errors = Values::from_fn(|c| along_x[c] + along_q[c]);
        let error = errors.largest();
        if error > estimate.worst.error {
            let (code, x, q) = (first_with(error, &errors, codes), in_x.probes[1], in_q.probes[1]);
            estimate.worst = WorstCell { error, member: *member, code, x, q };
        }
    }
    estimate.by_x[in_x.knot] = by_x.largest();
}

/// The code of the first column that has this `error`.
#[cold]
fn first_with(error: f64, errors: &Values, codes: &[i32]) -> i32 {
    codes[errors.iter().position(|&found| found == error).unwrap_or(0)]
}

/// What an axis is charged, from its `error` in a cell and that of the `other` axis. The search
/// brings this down to the tolerance, and the sum of both errors is then within it too.
///
/// An axis may use half the tolerance, so it is charged twice its error. With a `borrowing` of
/// 1, the one with the larger error may also use all that the other leaves.
#[inline(always)]
fn attributed(error: f64, other: f64, borrowing: f64) -> f64 {
    (2.0 - borrowing) * error + borrowing * smaller(other, error)
}
