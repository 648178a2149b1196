//! A set's values against the solution itself, on its knots and between them.

use fastrand::Rng;

use super::figures::ErrorMaps;
use super::points;
use super::slopes::Slopes;
use super::worst::WorstByFlavour;
use crate::base::error::Result;
use crate::evolution::Evolution;
use crate::mesh::Measure;
use crate::mesh::measure::MAX_CHECKED_X;
use crate::qcd::{Flavour, Partons, Table};
use crate::report::Measurement;
use crate::sets::{Loaded, Mesh};

/// Files hold nine digits; the rest allows for sets made on another machine.
pub(super) const KNOT_TOLERANCE: f64 = 1e-7;
/// Toward x = 1 the solution is a small difference of large terms, and loses digits.
const LARGE_X_KNOT_TOLERANCE: f64 = 1e3 * KNOT_TOLERANCE;
/// Random x and Q for the central member, which make over 100,000 points, and for the others,
/// which still get one in every cell.
const CENTRAL_POINTS: (usize, usize) = (400, 260);
const OTHER_POINTS: (usize, usize) = (100, 100);

/// A product of x and Q values that all members on one mesh share.
struct Probe {
    xs: Vec<f64>,
    qs: Vec<f64>,
}

impl Probe {
    fn on_knots(mesh: &Mesh) -> Self {
        Self { xs: mesh.xs.clone(), qs: points::on_knots(mesh) }
    }

    fn between_knots(mesh: &Mesh, (x_count, q_count): (usize, usize), seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let split = mesh.xs.partition_point(|&x| x < MAX_CHECKED_X).clamp(1, mesh.xs.len() - 1);
        let mut xs = points::between_knots(&mesh.xs[..=split], x_count, random);
        xs.extend(
            points::between_knots(&mesh.xs[split..], 1, random)
                .into_iter()
                .filter(|&x| x < 1.0 - 1e-8),
        );
        xs.extend(
            (mesh.xs[0]..mesh.xs[mesh.xs.len() - 1])
                .contains(&MAX_CHECKED_X)
                .then_some(MAX_CHECKED_X),
        );
        let mut qs = points::between_knots(&mesh.qs(), q_count, random);
        qs.extend(points::above_borders(mesh));
        Self { xs, qs }
    }

    fn run(
        &self,
        loaded: &Loaded,
        evolution: &Evolution,
        measure: Measure,
        mut maps: Option<&mut ErrorMaps>,
    ) -> Result<WorstByFlavour> {
        let (scheme, last_q) = (&evolution.theory().scheme, loaded.member.grid.q.max());
        // A mesh that ends on a threshold has only its lower side.
        let scale = |&q: &f64| if q == last_q { scheme.below(q) } else { scheme.above(q) };
        let exact = evolution.table_at(&self.xs, &self.qs.iter().map(scale).collect::<Vec<_>>())?;
        let found = loaded.table(&self.xs, &self.qs);
        let found = before_force_positive(found, &exact, self.xs.len(), loaded.member.least);

        let mut worst = WorstByFlavour::default();
        // The set has the slopes of the solution, or else it fails on its knots.
        let mut slopes = Slopes::new(&loaded.member, measure, &self.qs);
        // At x = 1 everything is zero, which leaves no scale for an error.
        for (i, &x) in self.xs.iter().enumerate().filter(|(_, x)| **x < 1.0) {
            slopes.move_to(x);
            for (j, &q) in self.qs.iter().enumerate() {
                let (found, exact) = (&found[(i, j)], &exact[(i, j)]);
                let error =
                    worst.see((x, q), &Flavour::ALL, [found, exact, &slopes.floors(j, exact)]);
                if let Some(maps) = &mut maps {
                    maps.record(x, q, error);
                }
            }
        }
        Ok(worst)
    }
}

/// `ForcePositive` raises values to `least`. Where the solution is as low, that is no error.
fn before_force_positive(found: Table, exact: &Table, rows: usize, least: f64) -> Table {
    if !least.is_finite() {
        return found;
    }
    let restore = |(found, exact): (&Partons, &Partons)| {
        Partons::from_all(|f| if found[f].max(exact[f]) <= least { exact[f] } else { found[f] })
    };
    let row = |i| found.row(i).iter().zip(exact.row(i)).map(restore).collect();
    Table::from_rows((0..rows).map(row).collect())
}

/// The probes for one mesh.
pub(super) struct Exact {
    pub mesh: Mesh,
    knots: Probe,
    central: Probe,
    others: Probe,
}

impl Exact {
    pub fn new(mesh: &Mesh) -> Self {
        Self {
            mesh: mesh.clone(),
            knots: Probe::on_knots(mesh),
            central: Probe::between_knots(mesh, CENTRAL_POINTS, 1),
            others: Probe::between_knots(mesh, OTHER_POINTS, 2),
        }
    }

    pub fn central_points(&self) -> usize {
        self.central.xs.len() * self.central.qs.len()
    }

    pub fn on_knots(
        &self,
        index: usize,
        loaded: &Loaded,
        evolution: &Evolution,
    ) -> Result<Vec<Measurement>> {
        Ok(self.knots.run(loaded, evolution, Measure::Pointwise, None)?.finish(
            index,
            KNOT_TOLERANCE,
            Some(LARGE_X_KNOT_TOLERANCE),
        ))
    }

    pub fn between_knots(
        &self,
        index: usize,
        loaded: &Loaded,
        evolution: &Evolution,
        (tolerance, measure): (f64, Measure),
        maps: Option<&mut ErrorMaps>,
    ) -> Result<Vec<Measurement>> {
        let probe = if index == 0 { &self.central } else { &self.others };
        Ok(probe.run(loaded, evolution, measure, maps)?.finish(index, tolerance, None))
    }
}
