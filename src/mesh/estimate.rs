//! The estimated error of a whole mesh, and the intervals that are to blame for it.

use multiversion::multiversion;

use super::cell::{self, Edge, Interval, Miss, larger, smaller};
use super::measure::FLOOR;
use crate::evolution::{Row, Values};
use crate::numerics::lanes::fused;
use crate::qcd::Flavour;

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

    /// The first of the flavours that have the largest of these `errors`.
    #[cold]
    fn of(errors: &Values, member: usize, x: f64, q: f64) -> Self {
        let error = errors.largest();
        let flavour = Flavour::ALL.into_iter().find(|&own| errors[own as usize] == error);
        Self { error, member, flavour: flavour.unwrap_or(Flavour::Gluon), x, q }
    }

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
    pub fn none(x_intervals: usize, q_intervals: usize) -> Self {
        Self { peak: Peak::NONE, by_x: vec![0.0; x_intervals], by_q: vec![0.0; q_intervals] }
    }

    pub fn merge(mut self, other: Self) -> Self {
        for (mine, theirs) in [(&mut self.by_x, &other.by_x), (&mut self.by_q, &other.by_q)] {
            mine.iter_mut().zip(theirs).for_each(|(mine, theirs)| *mine = mine.max(*theirs));
        }
        Self { peak: self.peak.higher(other.peak), ..self }
    }
}

/// An estimate that grows by one strip after another: the cells of one x interval.
pub(super) struct Strips<'a> {
    estimate: Estimate,
    q_intervals: &'a [Interval],
    trade: bool,
    member: usize,
    /// By Q interval, the blame of each flavour so far.
    by_q: Vec<Values>,
    /// Those of the latest strip.
    sides: [Side; 2],
    x_edges: Vec<Edge>,
}

/// What is found along Q at one x knot.
#[derive(Default)]
struct Side {
    edges: Vec<Edge>,
    /// The measure's floor on each Q knot.
    floors: Vec<f64>,
}

impl Side {
    #[inline(always)]
    fn probe<const FUSED: bool>(
        &mut self,
        intervals: &[Interval],
        (on_knots, on_probes): (&[Values], &[Values]),
    ) {
        self.edges.clear();
        for (interval, [a, b, c]) in intervals.iter().zip(on_probes.as_chunks().0) {
            self.edges.push(Edge::probe::<FUSED>(interval, |j| &on_knots[j], [a, b, c]));
        }
        self.floors.clear();
        for values in on_knots {
            self.floors.push(FLOOR * values.largest());
        }
    }
}

impl<'a> Strips<'a> {
    /// `trade` says whether one axis can make up for the other.
    pub fn new(
        estimate: Estimate,
        q_intervals: &'a [Interval],
        trade: bool,
        member: usize,
    ) -> Self {
        let (by_q, sides) = (vec![Values::ZERO; q_intervals.len()], Default::default());
        Self { estimate, q_intervals, trade, member, by_q, sides, x_edges: Vec::new() }
    }

    /// Adds the strip that follows the last. `knots` are the number of an x knot and the rows from
    /// there on, with the Q probes after the Q knots. `truths` are the rows of the x probes.
    /// `kinks` is a further miss along x, with the Q knots that have it.
    pub fn judge(
        &mut self,
        interval: &Interval,
        knots: (usize, &[Row]),
        truths: &[Row],
        kinks: (&Miss, &[usize]),
    ) {
        judge(self, interval, knots, truths, kinks);
    }

    pub fn finish(mut self) -> Estimate {
        self.estimate.by_q.iter_mut().zip(&self.by_q).for_each(|(all, own)| *all = own.largest());
        self.estimate
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn judge(
    strips: &mut Strips,
    in_x: &Interval,
    knots: (usize, &[Row]),
    truths: &[Row],
    kinks: (&Miss, &[usize]),
) {
    const FUSED: bool = fused!();
    let Strips { estimate, q_intervals, trade, member, by_q, sides, x_edges } = strips;
    let (row, q_knots) = (|knot: usize| &knots.1[knot - knots.0], truths[0].len());
    // A strip's left side is the right side of the one before.
    let is_first = sides[1].edges.is_empty();
    for knot in in_x.knot + usize::from(!is_first)..=in_x.knot + 1 {
        sides.swap(0, 1);
        sides[1].probe::<FUSED>(q_intervals, row(knot).split_at(q_knots));
    }
    let [left, right] = &*sides;

    x_edges.clear();
    for j in 0..q_knots {
        let truths = [&truths[0][j], &truths[1][j], &truths[2][j]];
        x_edges.push(Edge::probe::<FUSED>(in_x, |knot| &row(knot)[j], truths));
    }
    kinks.1.iter().for_each(|&j| x_edges[j].miss.include(kinks.0));

    let mut by_x = Values::ZERO;
    for (cell, in_q) in q_intervals.iter().enumerate() {
        let (lower, upper) = (in_q.knot, in_q.knot + 1);
        let floor = |j: usize| smaller(left.floors[j], right.floors[j]);
        let [x_errors, q_errors] = cell::errors(
            [&x_edges[lower], &x_edges[upper]],
            [&left.edges[cell], &right.edges[cell]],
            [floor(lower), floor(upper)],
        );
        by_x = Values::from_fn(|f| larger(by_x[f], blame(x_errors[f], q_errors[f], *trade)));
        by_q[cell] =
            Values::from_fn(|f| larger(by_q[cell][f], blame(q_errors[f], x_errors[f], *trade)));
        let errors = Values::from_fn(|f| x_errors[f] + q_errors[f]);
        if errors.largest() > estimate.peak.error {
            estimate.peak = Peak::of(&errors, *member, in_x.points[1], in_q.points[1]);
        }
    }
    estimate.by_x[in_x.knot] = by_x.largest();
}

/// An axis may use half the tolerance and, if they `trade`, some of what the other leaves.
#[inline(always)]
fn blame(own: f64, other: f64, trade: bool) -> f64 {
    1.5 * own + 0.5 * if trade { smaller(other, own) } else { own }
}
