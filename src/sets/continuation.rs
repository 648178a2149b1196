//! What LHAPDF returns outside a member's grid.

use super::Member;
use crate::qcd::Partons;

/// Below the grid, LHAPDF takes its slope in Q from the lowest Q^2 to this multiple of it.
pub(crate) const SLOPE_REACH: f64 = 1.01;

/// Continues x f through two `(scale, values)` points, where the scale is x or Q.
pub(crate) fn continued(scale: f64, points: [(f64, Partons); 2]) -> Partons {
    Partons::from_all(|flavour| through(scale, points.map(|(at, values)| (at, values[flavour]))))
}

/// Continues through two points: as a power law if both exceed 1e-3, else linearly in ln `scale`.
fn through(scale: f64, [(edge, a), (inner, b)]: [(f64, f64); 2]) -> f64 {
    let t = (scale / edge).ln() / (inner / edge).ln();
    if a > 1e-3 && b > 1e-3 { a * (b / a).powf(t) } else { a + t * (b - a) }
}

impl Member {
    /// LHAPDF's x f at any point, by the set's `Extrapolator`. None where LHAPDF throws.
    pub(crate) fn anywhere(&self, x: f64, q: f64) -> Option<Partons> {
        let mut columns = vec![0.0; self.grid.codes.len()];
        if self.covers(x, q) {
            self.columns(x, q, &mut columns);
        } else {
            for (column, value) in columns.iter_mut().enumerate() {
                *value = self.column_anywhere(column, x, q)?;
            }
        }
        Some(self.partons(&columns))
    }

    /// One column of [`anywhere`](Self::anywhere).
    pub(super) fn column_anywhere(&self, column: usize, x: f64, q: f64) -> Option<f64> {
        let grid = &self.grid;
        let extrapolator = || self.metadata.text("Extrapolator").unwrap_or_default();
        let is_named = |name| extrapolator().eq_ignore_ascii_case(name);
        let value = if self.covers(x, q) {
            self.unclipped(column, x, q)
        } else if x > self.max_x() || is_named("error") {
            return None;
        } else if is_named("nearest") {
            self.unclipped(column, x.max(grid.x.min()), q.clamp(grid.q.min(), grid.q.max()))
        } else if q < grid.q.min() {
            self.below_lowest_q(column, x, q)
        } else {
            self.at_any_x(column, x, q)
        };
        Some(value.max(self.least))
    }

    pub(super) fn covers(&self, x: f64, q: f64) -> bool {
        self.x_range().contains(&x) && self.grid.q.contains(q)
    }

    /// f (Q^2 / Qmin^2)^p, where p goes from the slope at the edge to 1 at Q = 0.
    fn below_lowest_q(&self, column: usize, x: f64, q: f64) -> f64 {
        let lowest = self.grid.q.min();
        let [edge, inner] =
            [lowest, lowest * SLOPE_REACH.sqrt()].map(|q| self.at_any_x(column, x, q));
        let slope = (inner / edge - 1.0) / (SLOPE_REACH - 1.0);
        let slope = if edge.abs() >= 1e-5 { slope.max(-2.5) } else { 1.0 };
        let ratio = (q / lowest).powi(2);
        edge * ratio.powf(slope * ratio + 1.0 - ratio)
    }

    fn at_any_x(&self, column: usize, x: f64, q: f64) -> f64 {
        match self.grid.x.knots() {
            &[edge, inner, ..] if x < edge => {
                through(x, [edge, inner].map(|x| (x, self.at_any_high_q(column, x, q))))
            }
            _ => self.at_any_high_q(column, x, q),
        }
    }

    fn at_any_high_q(&self, column: usize, x: f64, q: f64) -> f64 {
        match self.grid.q.knots() {
            &[.., inner, edge] if q > edge => {
                through(q, [edge, inner].map(|q| (q, self.unclipped(column, x, q))))
            }
            _ => self.unclipped(column, x, q),
        }
    }

    /// The interpolated value before `ForcePositive`.
    fn unclipped(&self, column: usize, x: f64, q: f64) -> f64 {
        self.grid.interpolate_column(column, &self.grid.stencils(x, q))
    }
}
