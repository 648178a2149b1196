//! What LHAPDF returns outside a member's grid.

use super::Member;
use crate::qcd::Partons;

/// Below the grid, LHAPDF takes its slope in Q from the lowest Q^2 to this multiple of it.
pub(crate) const SLOPE_REACH: f64 = 1.01;

/// Continues x f through two `(scale, values)` points, where the scale is x or Q: as a power law
/// if both values exceed 1e-3, and else linearly in the logarithm of the scale.
pub(crate) fn continued(scale: f64, points: [(f64, Partons); 2]) -> Partons {
    let [(edge_scale, edge), (inner_scale, inner)] = points;
    let t = (scale / edge_scale).ln() / (inner_scale / edge_scale).ln();
    Partons::from_all(|flavour| match (edge[flavour], inner[flavour]) {
        (a, b) if a > 1e-3 && b > 1e-3 => a * (b / a).powf(t),
        (a, b) => a + t * (b - a),
    })
}

impl Member {
    /// LHAPDF's x f at any point, by the set's `Extrapolator`. None where LHAPDF throws.
    pub(crate) fn anywhere(&self, x: f64, q: f64) -> Option<Partons> {
        let grid = &self.grid;
        let values = match self.metadata.text("Extrapolator").map(|name| name.to_lowercase()) {
            _ if x > self.max_x() => return None,
            _ if grid.x.contains(x) && grid.q.contains(q) => self.unclipped(x, q),
            Some(name) if name == "error" => return None,
            Some(name) if name == "nearest" => {
                self.unclipped(x.max(grid.x.min()), q.clamp(grid.q.min(), grid.q.max()))
            }
            _ if q < grid.q.min() => self.below_lowest_q(x, q),
            _ => self.at_any_x(x, q),
        };
        let least = self.partons(&vec![self.least; grid.codes.len()]);
        Some(Partons::from_all(|flavour| values[flavour].max(least[flavour])))
    }

    /// f (Q^2 / Qmin^2)^p, where p goes from the slope at the edge to 1 at Q = 0.
    fn below_lowest_q(&self, x: f64, q: f64) -> Partons {
        let lowest = self.grid.q.min();
        let [edge, inner] = [lowest, lowest * SLOPE_REACH.sqrt()].map(|q| self.at_any_x(x, q));
        let ratio = (q / lowest).powi(2);
        Partons::from_all(|flavour| {
            let slope = (inner[flavour] / edge[flavour] - 1.0) / (SLOPE_REACH - 1.0);
            let slope = if edge[flavour].abs() >= 1e-5 { slope.max(-2.5) } else { 1.0 };
            edge[flavour] * ratio.powf(slope * ratio + 1.0 - ratio)
        })
    }

    fn at_any_x(&self, x: f64, q: f64) -> Partons {
        match self.grid.x.knots() {
            &[edge, inner, ..] if x < edge => {
                continued(x, [edge, inner].map(|x| (x, self.at_any_high_q(x, q))))
            }
            _ => self.at_any_high_q(x, q),
        }
    }

    fn at_any_high_q(&self, x: f64, q: f64) -> Partons {
        match self.grid.q.knots() {
            &[.., inner, edge] if q > edge => {
                continued(q, [edge, inner].map(|q| (q, self.unclipped(x, q))))
            }
            _ => self.unclipped(x, q),
        }
    }

    /// The interpolated values before `ForcePositive`.
    fn unclipped(&self, x: f64, q: f64) -> Partons {
        let (grid, in_q) = (&self.grid, self.grid.q.stencil(q));
        let mut columns = vec![0.0; grid.codes.len()];
        grid.interpolate(&grid.x_stencil(x, &in_q), &in_q, &mut columns);
        self.partons(&columns)
    }
}
