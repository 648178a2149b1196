//! The slope terms of the [measure](crate::Measure), from a grid's own interpolation.
//!
//! They only set the scale of an error, so the few percent by which they miss the true slopes
//! do not matter. A stencil never leaves its subgrid, so no slope is taken across a jump.
//! `ForcePositive` is left aside, so that a crossing which it clips is still a crossing.

use crate::mesh::Measure;
use crate::mesh::measure::floor;
use crate::numerics::interpolation::Stencil;
use crate::qcd::{Flavour, Partons, Quantity};
use crate::sets::Member;

/// The slope terms on a list of Q, at one x after another.
pub(crate) struct Slopes<'a> {
    member: &'a Member,
    weight: f64,
    /// At each Q, the stencils for the value and for its slope.
    in_q: Vec<[Stencil; 2]>,
    columns: [Option<usize>; Flavour::COUNT],
    /// At the present x, by Q knot and column: the value and its slope in y.
    on_knots: Vec<[f64; 2]>,
}

impl<'a> Slopes<'a> {
    pub fn new(member: &'a Member, measure: Measure, qs: &[f64]) -> Self {
        let grid = &member.grid;
        Self {
            member,
            weight: measure.slope_weight(),
            in_q: qs.iter().map(|&q| [grid.q.cubic(q), grid.q.slope(q)]).collect(),
            columns: Flavour::ALL.map(|flavour| grid.column(flavour.pdg())),
            on_knots: Vec::new(),
        }
    }

    pub fn move_to(&mut self, x: f64) {
        if self.weight == 0.0 {
            return;
        }
        let grid = &self.member.grid;
        let (value, slope) = (grid.x.cubic(x), grid.x.slope(x));
        self.on_knots.clear();
        for j in 0..grid.q.knots().len() {
            let rows = value.terms.map(|(knot, _)| grid.row(knot, j));
            let sum = |stencil: &Stencil, column: usize| -> f64 {
                stencil.terms.iter().zip(rows).map(|((_, weight), row)| weight * row[column]).sum()
            };
            // d/dy = (1 - x) d/d ln x
            let both = |column| [sum(&value, column), (1.0 - x) * sum(&slope, column)];
            self.on_knots.extend((0..grid.codes.len()).map(both));
        }
    }

    /// The terms in Q and in x of one column, with their signs, at Q number `j`.
    #[inline]
    fn of_column(&self, j: usize, column: usize) -> [f64; 2] {
        if self.weight == 0.0 {
            return [0.0; 2];
        }
        let ([value, slope], width) = (&self.in_q[j], self.member.grid.codes.len());
        let at = |knot: usize| self.on_knots[knot * width + column];
        [slope.apply(|knot| at(knot)[0]), value.apply(|knot| at(knot)[1])].map(|s| self.weight * s)
    }

    /// The least that an error in this column is relative to: the measure's `floor`, or a slope term.
    #[inline]
    pub fn raised(&self, floor: f64, j: usize, column: Option<usize>) -> f64 {
        column.map_or(floor, |column| raised(floor, self.of_column(j, column)))
    }

    /// The least that an error in a combination of flavours is relative to. Their slopes may cancel.
    pub fn quantity_floors(&self, j: usize, truth: &Partons) -> impl Fn(Quantity) -> f64 {
        let terms = self.columns.map(|column| column.map_or([0.0; 2], |c| self.of_column(j, c)));
        let (floor, by_axis) = (floor(truth), [0, 1].map(|axis| Partons(terms.map(|t| t[axis]))));
        move |quantity| raised(floor, by_axis.each_ref().map(|terms| quantity.of(terms)))
    }
}

fn raised(floor: f64, [in_q, in_x]: [f64; 2]) -> f64 {
    floor.max(in_q.abs()).max(in_x.abs())
}
