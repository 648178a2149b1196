//! One member's values on its knots, and LHAPDF's interpolation between them.

use super::Mesh;
use crate::numerics::interpolation::{Axis, Interpolator, Stencil};

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub mesh: Mesh,
    pub interpolator: Interpolator,
    pub x: Axis,
    /// The Q knots of all subgrids, joined.
    pub q: Axis,
    /// PDG codes by column, with 21 for the gluon.
    pub codes: Vec<i32>,
    /// In the order of the file: subgrid, x, Q, column.
    values: Vec<f64>,
    /// By Q knot: the row for the first x, and the rows from one x to the next.
    rows: Vec<(usize, usize)>,
}

impl Grid {
    pub(super) fn new(mesh: Mesh, codes: Vec<i32>, values: Vec<f64>) -> Self {
        assert_eq!(values.len(), mesh.points() * codes.len());
        let mut rows = Vec::new();
        for qs in &mesh.subgrids {
            let start = rows.len() * mesh.xs.len();
            rows.extend((0..qs.len()).map(|j| (start + j, qs.len())));
        }
        let (x, q) = (Axis::x(&mesh.xs), Axis::q(&mesh.qs()));
        Self { interpolator: Interpolator::LogCubic, x, q, mesh, codes, values, rows }
    }

    /// With the `value` at each x knot, Q knot and column.
    pub(super) fn from_fn(
        mesh: Mesh,
        codes: Vec<i32>,
        value: impl Fn(usize, usize, usize) -> f64,
    ) -> Self {
        let (mut values, mut first_q) = (Vec::with_capacity(mesh.points() * codes.len()), 0);
        for qs in &mesh.subgrids {
            for i in 0..mesh.xs.len() {
                for j in first_q..first_q + qs.len() {
                    values.extend((0..codes.len()).map(|column| value(i, j, column)));
                }
            }
            first_q += qs.len();
        }
        Self::new(mesh, codes, values)
    }

    pub(super) fn interpolated_by(self, interpolator: Interpolator) -> Self {
        Self { interpolator, x: self.x.with(interpolator), q: self.q.with(interpolator), ..self }
    }

    /// A copy with one column.
    pub(super) fn only(&self, column: usize) -> Self {
        let values = self.values.chunks_exact(self.codes.len()).map(|row| row[column]).collect();
        let (mesh, codes, rows) = (self.mesh.clone(), vec![self.codes[column]], self.rows.clone());
        Self { mesh, x: self.x.clone(), q: self.q.clone(), codes, values, rows, ..*self }
    }

    /// All columns at one knot.
    pub fn row(&self, x_knot: usize, q_knot: usize) -> &[f64] {
        let (first, stride) = self.rows[q_knot];
        &self.values[(first + x_knot * stride) * self.codes.len()..][..self.codes.len()]
    }

    /// Whether a column holds anything at the highest Q.
    pub fn is_filled(&self, column: usize) -> bool {
        let top = self.q.knots().len() - 1;
        (0..self.x.knots().len()).any(|i| self.row(i, top)[column] != 0.0)
    }

    /// The place of the column with this PDG code.
    pub fn column(&self, code: i32) -> Option<usize> {
        self.codes.iter().position(|&held| held == code)
    }

    /// Whether the two weigh their knots alike at every point.
    pub fn is_like(&self, other: &Self) -> bool {
        self.interpolator == other.interpolator && self.mesh == other.mesh
    }

    /// In x, and in Q.
    pub(super) fn stencils(&self, x: f64, q: f64) -> [Stencil; 2] {
        let in_q = self.q.stencil(q);
        [self.x_stencil(x, &in_q), in_q]
    }

    /// One column of [`interpolate`](Self::interpolate).
    #[inline]
    pub(super) fn interpolate_column(&self, column: usize, [in_x, in_q]: &[Stencil; 2]) -> f64 {
        in_q.apply(|q_knot| {
            let (first, stride) = self.rows[q_knot];
            in_x.apply(|x_knot| self.values[(first + x_knot * stride) * self.codes.len() + column])
        })
    }

    /// The stencil in x that goes with one in Q.
    pub fn x_stencil(&self, x: f64, in_q: &Stencil) -> Stencil {
        if in_q.linear { self.x.linear(x) } else { self.x.stencil(x) }
    }

    /// Sets `columns` to the interpolated values.
    pub fn interpolate(&self, in_x: &Stencil, in_q: &Stencil, columns: &mut [f64]) {
        columns.fill(0.0);
        for (x_knot, x_weight) in in_x.terms {
            for (q_knot, q_weight) in in_q.terms {
                let weight = x_weight * q_weight;
                if weight != 0.0 {
                    let row = self.row(x_knot, q_knot);
                    columns.iter_mut().zip(row).for_each(|(sum, value)| *sum += weight * value);
                }
            }
        }
    }

    /// The relative rounding error of the values, judged by the digits that some of them need.
    pub fn rounding(&self) -> f64 {
        let digits = |value: &f64| {
            let text = format!("{value:e}");
            text.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count()
        };
        let step = (self.values.len() / 200) | 1;
        let sample = self.values.iter().step_by(step).filter(|value| **value != 0.0);
        let mut counts: Vec<_> = sample.map(digits).collect();
        counts.sort_unstable();
        5.0 * 0.1f64.powi(counts.get(counts.len() / 2).map_or(17, |&count| count as i32))
    }
}
