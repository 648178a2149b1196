//! A set's values against the columns that it was made from, on its knots and between them.

use fastrand::Rng;

use super::slopes::Slopes;
use super::worst::{Worst, WorstByColumn};
use crate::analysis::{above_borders, between_knots, on_knots};
use crate::base::error::Result;
use crate::figures::ErrorMaps;
use crate::mesh::measure::{MAX_CHECKED_X, weighted_floor};
use crate::mesh::{Measure, UncertaintyFloor};
use crate::qcd::{Columns, Values, column_name, column_weights};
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

/// A measure, with its term for the set's uncertainty if it has one.
#[derive(Clone, Copy)]
pub(super) struct FullMeasure<'a> {
    pub measure: Measure,
    pub uncertainty: Option<&'a UncertaintyFloor>,
}

/// A product of x and Q values that all members on one mesh share.
struct Lattice {
    xs: Vec<f64>,
    qs: Vec<f64>,
}

impl Lattice {
    fn on_knots(mesh: &Mesh) -> Self {
        Self { xs: mesh.xs.clone(), qs: on_knots(mesh) }
    }

    fn between_knots(mesh: &Mesh, (x_count, q_count): (usize, usize), seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let split = mesh.xs.partition_point(|&x| x < MAX_CHECKED_X).clamp(1, mesh.xs.len() - 1);
        let mut xs = between_knots(&mesh.xs[..=split], x_count, random);
        let large_x = between_knots(&mesh.xs[split..], 1, random);
        xs.extend(large_x.into_iter().filter(|&x| x < 1.0 - 1e-8));
        if (mesh.xs[0]..mesh.xs[mesh.xs.len() - 1]).contains(&MAX_CHECKED_X) {
            xs.push(MAX_CHECKED_X);
        }
        let mut qs = between_knots(&mesh.qs(), q_count, random);
        qs.extend(above_borders(mesh));
        Self { xs, qs }
    }

    /// The worst point of each of the `columns`.
    fn compare(
        &self,
        loaded: &Loaded,
        columns: &dyn Columns,
        FullMeasure { measure, uncertainty }: FullMeasure,
        mut maps: Option<&mut ErrorMaps>,
    ) -> Result<WorstByColumn> {
        let (scheme, grid, least) = (columns.scheme(), &loaded.member.grid, loaded.member.least);
        // A mesh that ends on a threshold has only its lower side.
        let scale = |&q: &f64| if q == grid.q.max() { scheme.below(q) } else { scheme.above(q) };
        let scan = columns.scan(&self.xs, &Vec::from_iter(self.qs.iter().map(scale)))?;
        let rows = scan.map_rows(&self.xs, |row| row)?;

        let codes = columns.codes();
        let in_file: Vec<_> = codes.iter().map(|&code| grid.column(code)).collect();
        let mut stored = vec![0.0; grid.codes.len()];
        let mut worst = WorstByColumn::new(codes.clone(), Worst::default());
        // The set has the slopes of the solution, or else it fails on its knots.
        let mut slopes = Slopes::new(&loaded.member, measure, &self.qs);
        // At x = 1 everything is zero, which leaves no scale for an error.
        for (&x, row) in self.xs.iter().zip(&rows).filter(|(x, _)| **x < 1.0) {
            slopes.move_to(x);
            let weights = column_weights(&codes, x);
            let uncertain = uncertainty.map(|floor| floor.at(x, &self.qs)).unwrap_or_default();
            for (j, (&q, exact)) in self.qs.iter().zip(row).enumerate() {
                loaded.columns(x, q, &mut stored);
                let (floor, uncertain) =
                    (weighted_floor(exact, &weights), uncertain.get(j).unwrap_or(&Values::ZERO));
                let values = in_file.iter().enumerate().map(|(lane, &column)| {
                    let (found, exact) = (column.map_or(0.0, |column| stored[column]), exact[lane]);
                    let floor = (floor / weights[lane]).max(uncertain[lane]);
                    // `ForcePositive` raises values to `least`. Where the solution is as low, that
                    // is no error.
                    let is_raised = found <= least && exact <= least;
                    [if is_raised { exact } else { found }, exact, slopes.raised(floor, j, column)]
                });
                let error = worst.see((x, q), values);
                if let Some(maps) = &mut maps {
                    maps.record(x, q, error);
                }
            }
        }
        Ok(worst)
    }
}

/// The points at which the members on one mesh are checked.
pub(super) struct TestPoints {
    pub mesh: Mesh,
    knots: Lattice,
    central: Lattice,
    others: Lattice,
}

impl TestPoints {
    pub fn new(mesh: &Mesh) -> Self {
        Self {
            mesh: mesh.clone(),
            knots: Lattice::on_knots(mesh),
            central: Lattice::between_knots(mesh, CENTRAL_POINTS, 1),
            others: Lattice::between_knots(mesh, OTHER_POINTS, 2),
        }
    }

    pub fn central_points(&self) -> usize {
        self.central.xs.len() * self.central.qs.len()
    }

    pub fn on_knots(
        &self,
        index: usize,
        loaded: &Loaded,
        columns: &dyn Columns,
    ) -> Result<Vec<Measurement>> {
        let pointwise = FullMeasure { measure: Measure::Pointwise, uncertainty: None };
        let worst = self.knots.compare(loaded, columns, pointwise, None)?;
        Ok(worst.finish(column_name, index, KNOT_TOLERANCE, Some(LARGE_X_KNOT_TOLERANCE)))
    }

    pub fn between_knots(
        &self,
        index: usize,
        loaded: &Loaded,
        columns: &dyn Columns,
        (tolerance, measure): (f64, FullMeasure),
        maps: Option<&mut ErrorMaps>,
    ) -> Result<Vec<Measurement>> {
        let points = if index == 0 { &self.central } else { &self.others };
        let worst = points.compare(loaded, columns, measure, maps)?;
        Ok(worst.finish(column_name, index, tolerance, None))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::{AxisRequest, Knots, Members, MeshRequest, choose};
    use crate::qcd::{Row, Scale, Scan, Scheme};
    use crate::sets::{Header, PdfSet, Reader, Tabulation};

    /// Three formulas that no evolution gives. The first jumps at the threshold and the third has a peak of this `width` in ln x.
    #[derive(Clone)]
    struct Formulas {
        width: f64,
        scheme: Scheme,
    }

    impl Formulas {
        fn of_member(index: usize) -> Self {
            Self { width: [2.0, 0.3][index], scheme: Scheme::variable(&[3.0]).unwrap() }
        }

        fn at(&self, x: f64, Scale { q, nf }: Scale) -> Values {
            let shape = x.powf(-0.03 * q.ln()) * (1.0 - x).powi(3);
            let peak = (-((x / 1e-3).ln() / self.width).powi(2)).exp();
            let columns = [f64::from(nf), 0.5, 0.2 + peak / q.sqrt()];
            Values::from_fn(|column| columns.get(column).map_or(0.0, |size| size * shape))
        }
    }

    impl Columns for Formulas {
        fn codes(&self) -> Vec<i32> {
            vec![900, 901, 990]
        }

        fn scheme(&self) -> &Scheme {
            &self.scheme
        }

        fn scan(&self, _: &[f64], scales: &[Scale]) -> Result<Box<dyn Scan + '_>> {
            Ok(Box::new((self.clone(), scales.to_vec())))
        }
    }

    impl Scan for (Formulas, Vec<Scale>) {
        fn rows<'a>(&'a self, xs: &'a [f64]) -> Box<dyn Iterator<Item = Result<Row>> + 'a> {
            let (formulas, scales) = self;
            Box::new(xs.iter().map(|&x| Ok(scales.iter().map(|&at| formulas.at(x, at)).collect())))
        }
    }

    /// Searches a mesh for the first `count` members and writes the second on it, with the `wanted`
    /// columns. Returns the columns that fail on the knots, and those that fail between them.
    fn failures(count: usize, wanted: &[i32]) -> [Vec<String>; 2] {
        let axis = |min, max| AxisRequest { min, max, knots: Knots::FromTolerance };
        let (tolerance, measure) = (1e-3, Measure::Standard);
        let request = MeshRequest {
            x: axis(1e-6, 1.0),
            q: axis(1.5, 1e3),
            tolerance: Some(tolerance),
            measure,
            max_mb: None,
            thresholds: vec![3.0],
        };
        let input = |index, x| Formulas::of_member(index).at(x, Scale { q: 1.5, nf: 3 });
        let members = Members {
            count,
            columns: &|index| Ok(Box::new(Formulas::of_member(index))),
            uncertainty: None,
            input: &|index, xs| Ok(xs.iter().map(|&x| input(index, x)).collect()),
            bytes: &|_, _| unreachable!("there is no limit on the size"),
            foresee: &|_| Ok(()),
            progress: &|_| {},
        };
        let (choice, columns) = (choose(&request, &members).unwrap(), Formulas::of_member(1));
        assert!(choice.shortfall().is_none() && choice.mesh.points() < 20_000);

        let mut file = tempfile::Builder::new().suffix(".dat").tempfile().unwrap();
        let table = Tabulation::new(&columns, &choice.mesh, wanted).unwrap();
        table.write(&mut file, &Header::for_member("central")).unwrap();
        let set = PdfSet::open(file.path()).unwrap();
        let loaded = Reader::built_in().open(&set, false).unwrap().load(0).unwrap();
        assert_eq!(loaded.member.grid.codes, wanted);

        let exact = TestPoints::new(&choice.mesh);
        let measure = FullMeasure { measure, uncertainty: None };
        let between = exact.between_knots(0, &loaded, &columns, (tolerance, measure), None);
        [exact.on_knots(0, &loaded, &columns), between].map(|found| {
            let checked = found.unwrap().into_iter().filter(|worst| worst.region.is_none());
            checked.filter(|worst| !worst.passed()).map(|worst| worst.quantity).collect()
        })
    }

    #[test]
    fn columns_that_are_not_partons_get_a_mesh_a_file_and_a_check() {
        assert_eq!(failures(2, &[900, 901, 990]), [[""; 0]; 2]);
        // A mesh that has not seen the narrow peak misses it, and a column that is left out is missed.
        assert_eq!(failures(1, &[900, 901, 990]), [vec![], vec!["pdg 990"]]);
        assert_eq!(failures(2, &[900, 990]), [["FL(photon)"]; 2]);
    }
}
