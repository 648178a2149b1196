//! The term 10 sigma of [`Measure::Uncertainty`](super::Measure), as a function of x and Q.
//!
//! Sigma is computed from all members on a coarse lattice. Wherever there is a choice it is taken
//! low, since that only makes the measure stricter:
//!
//! - It is LHAPDF's `errsymm_pdf`, which is never above `errsymm` and leaves out `+as` members.
//! - An eigenvector or replica adds nothing to the nodes between which it changes sign.
//! - Its reciprocal is interpolated, so the smaller of two nodes weighs more.

use super::cell::{Interval, PerUncertainty};
use super::measure::{MAX_CHECKED_X, SIGMAS};
use super::request::MeshRequest;
use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::numerics::interpolation::{Axis, Stencil};
use crate::numerics::lanes::{larger, smaller};
use crate::qcd::{Columns, Row, Values};
use crate::sets::{Core, ErrorModel, Mesh};

/// The steps of the lattice, over those of a typical mesh.
const COARSENESS: f64 = 2.0;
/// What the values on the lattice may be off by, relative to the largest column. It is far below
/// the measure's floor, under which sigma has no effect.
const ACCURACY: f64 = 1e-6;
/// The most error members that are evolved for sigma if they are smooth. Their mesh is light anyway,
/// so more would cost more time than they save.
const MAX_SMOOTH_MEMBERS: usize = 100;
/// Stands for a sigma of zero, so that the reciprocal can be weighted and added.
const LEAST_SIGMA: f64 = 1e-150;

/// The members that sigma is computed from.
pub(crate) struct ErrorMembers<'a> {
    pub model: &'a ErrorModel,
    pub columns: &'a (dyn Fn(usize) -> Result<Box<dyn Columns>> + Sync),
    /// What `ForcePositive` raises values to.
    pub least: f64,
}

/// A lower estimate of 10 sigma in each column. Beyond the lattice it has the value on the edge.
pub(crate) struct UncertaintyFloor {
    x: Axis,
    q: Axis,
    /// By x and Q node.
    reciprocals: Vec<Row>,
}

impl UncertaintyFloor {
    /// Over the range of `request`, and with a jump at each of its thresholds.
    pub fn new(
        request: &MeshRequest,
        members: &ErrorMembers,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<Self> {
        let mut lattice = request.typical_mesh(COARSENESS)?;
        lattice.xs.retain(|&x| x < 0.99 * MAX_CHECKED_X);
        lattice.xs.push(MAX_CHECKED_X);
        let mut variance = Variance::new(members.model, &lattice);
        let are_smooth = (members.columns)(0)?.kinks().is_none();
        members::in_order(
            1 + members.model.size.min(if are_smooth { MAX_SMOOTH_MEMBERS } else { usize::MAX }),
            "finding the uncertainty",
            progress,
            |index| members.on(&lattice, index),
            |index, values| variance.add(index, values),
        )?;
        let reciprocal =
            |sum: &Values| Values::from_fn(|c| 1.0 / (SIGMAS * sum[c].sqrt().max(LEAST_SIGMA)));
        let rows = variance.sums.chunks(variance.row_length);
        Ok(Self {
            x: Axis::x(&lattice.xs),
            q: Axis::q(&lattice.qs()),
            reciprocals: rows.map(|row| row.iter().map(reciprocal).collect()).collect(),
        })
    }

    /// The floor at `x` and each of `qs`.
    pub fn at(&self, x: f64, qs: &[f64]) -> Row {
        let row = self.row(x);
        let floor = |&q: &f64| {
            let reciprocal = along_q(&stencil(&self.q, q), &row);
            Values::from_fn(|c| 1.0 / reciprocal[c])
        };
        qs.iter().map(floor).collect()
    }

    /// For the cells of `mesh`, by x interval and Q interval.
    pub(super) fn of_cells(
        &self,
        mesh: &Mesh,
        [x_intervals, q_intervals]: [&[Interval]; 2],
    ) -> Vec<Vec<PerUncertainty>> {
        let qs = mesh.qs();
        let stencils = |interval: &Interval| {
            let (low, high) = (qs[interval.knot], qs[interval.knot + 1]);
            let with_height = |q: f64| (stencil(&self.q, q), (q / low).ln() / (high / low).ln());
            Vec::from_iter(corners(&self.q, &[low, high]).map(with_height))
        };
        let in_q: Vec<_> = q_intervals.iter().map(stencils).collect();
        let strip = |interval: &Interval| {
            let mut cells = vec![PerUncertainty::ZERO; in_q.len()];
            for row in corners(&self.x, &mesh.xs[interval.knot..]).map(|x| self.row(x)) {
                for (cell, stencils) in cells.iter_mut().zip(&in_q) {
                    for (stencil, height) in stencils {
                        cell.include(&along_q(stencil, &row), *height);
                    }
                }
            }
            cells
        };
        x_intervals.iter().map(strip).collect()
    }

    /// The reciprocals at `x`, by Q node.
    fn row(&self, x: f64) -> Row {
        let (in_x, nodes) = (stencil(&self.x, x), self.q.knots().len());
        (0..nodes).map(|j| interpolate(&in_x, |i| &self.reciprocals[i][j])).collect()
    }
}

fn stencil(axis: &Axis, point: f64) -> Stencil {
    axis.linear(point.clamp(axis.min(), axis.max()))
}

fn interpolate<'a>(linear: &Stencil, node: impl Fn(usize) -> &'a Values) -> Values {
    let [_, (i, a), (j, b), _] = linear.terms;
    let (lower, upper) = (node(i), node(j));
    Values::from_fn(|c| a * lower[c] + b * upper[c])
}

/// The reciprocal between two Q nodes of a `row`. A new quark's sigma rises from zero nearly as a
/// line, which the mean of the reciprocals would miss, so sigma is at least half that line.
fn along_q(linear: &Stencil, row: &[Values]) -> Values {
    let (mean, (upper, height)) = (interpolate(linear, |j| &row[j]), linear.terms[2]);
    let per_line = 2.0 / height.max(0.0);
    Values::from_fn(|c| smaller(per_line * row[upper][c], mean[c]))
}

/// Where a function that is linear between the nodes of `axis` may peak, from `knots[0]` to just
/// below `knots[1]`. A node at which it jumps is there twice, and gives one point on each side.
fn corners<'a>(axis: &'a Axis, knots: &[f64]) -> impl Iterator<Item = f64> + use<'a> {
    let (low, high) = (knots[0], knots[1]);
    let inside = axis.knots().windows(2).filter(move |pair| low < pair[0] && pair[0] < high);
    let inside = inside.map(|pair| if pair[0] == pair[1] { pair[0].next_down() } else { pair[0] });
    inside.chain([low, high.next_down()])
}

impl ErrorMembers<'_> {
    /// The values of one member, by x and then by Q.
    fn on(&self, lattice: &Mesh, index: usize) -> Result<Vec<Values>> {
        let mut columns = (self.columns)(index)?;
        // A member with a mesh of its own has thresholds inside the lattice's subgrids.
        let (scheme, mut scales) = (columns.scheme(), Vec::new());
        for (&last, others) in lattice.subgrids.iter().filter_map(|qs| qs.split_last()) {
            scales.extend(others.iter().map(|&q| scheme.above(q)).chain([scheme.below(last)]));
        }
        columns.approximate(ACCURACY, &lattice.xs, &scales)?;
        let rows = columns.scan(&lattice.xs, &scales)?.map_rows(&lattice.xs, |row| row)?;
        let as_read = |values: &Values| Values::from_fn(|c| larger(values[c], self.least));
        let mut values = Vec::with_capacity(lattice.points());
        rows.iter().for_each(|row| values.extend(row.iter().map(as_read)));
        Ok(values)
    }
}

/// Sigma squared on the lattice, as a sum of the squares of independent shifts.
struct Variance<'a> {
    model: &'a ErrorModel,
    /// The number of Q nodes.
    row_length: usize,
    /// What the next member is compared with: the central member, the first of its Hessian pair,
    /// or the mean of the replicas before it.
    origin: Vec<Values>,
    sums: Vec<Values>,
}

impl<'a> Variance<'a> {
    fn new(model: &'a ErrorModel, lattice: &Mesh) -> Self {
        let sums = vec![Values::ZERO; lattice.points()];
        Self { model, row_length: lattice.qs().len(), origin: Vec::new(), sums }
    }

    /// Takes the members in their order.
    fn add(&mut self, index: usize, values: Vec<Values>) {
        let &ErrorModel { core, size, sigmas, .. } = self.model;
        // The weight of the squared shift, and the share of the shift by which the origin moves.
        let (weight, share) = match (core, index) {
            (_, 0) | (Core::Replicas, 1) => return self.origin = values,
            (Core::Hessian, _) if index % 2 == 1 => return self.origin = values,
            (Core::Hessian, _) => ((2.0 * sigmas).powi(-2), 0.0),
            (Core::SymmetricHessian, _) => (sigmas.powi(-2), 0.0),
            // Welford's update.
            (Core::Replicas, _) => {
                let share = 1.0 / index as f64;
                ((1.0 - share) / (size - 1) as f64, share)
            }
        };
        let mut shifts = values;
        for (shift, origin) in shifts.iter_mut().zip(&mut self.origin) {
            shift.add_scaled::<false>(-1.0, origin);
            origin.add_scaled::<false>(share, shift);
        }
        let (row, count) = (self.row_length, shifts.len());
        for (node, (sum, shift)) in self.sums.iter_mut().zip(&shifts).enumerate() {
            // On the lattice's edge, a node stands in for the neighbour that it lacks.
            let neighbours = [
                node - usize::from(node % row > 0),
                node + usize::from(node % row + 1 < row),
                node.checked_sub(row).unwrap_or(node),
                if node + row < count { node + row } else { node },
            ];
            let mut term = Values::from_fn(|c| shift[c] * shift[c]);
            for other in neighbours.map(|node| &shifts[node]) {
                term = Values::from_fn(|c| if shift[c] * other[c] < 0.0 { 0.0 } else { term[c] });
            }
            sum.add_scaled::<false>(weight, &term);
        }
    }
}
