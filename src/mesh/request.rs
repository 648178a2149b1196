//! What a config asks of the mesh, and the first mesh that answers it.

use super::measure::{MAX_CHECKED_X, Measure};
use crate::base::error::{Error, Result};
use crate::numerics::interpolation::{MIN_KNOTS, between};
use crate::numerics::spacing::Spacing;
use crate::sets::{Mesh, Metadata, borders, keys};

/// A tenth of the uncertainty of the best-known distributions.
pub(crate) const DEFAULT_TOLERANCE: f64 = 1e-3;

/// Sets round their thresholds, so an inherited knot this near to a border is taken to lie on it.
const ROUNDING: f64 = 1e-5;

/// How the knots of one axis come about.
#[derive(Clone, Debug)]
pub(crate) enum Knots {
    FromTolerance,
    /// So many knots, with a border between subgrids counted once.
    Count(usize),
    /// Ascending, ends included.
    Given(Vec<f64>),
    /// Those of the input set, ascending. They are fitted to the range and to the thresholds.
    Inherited(Vec<f64>),
}

#[derive(Clone, Debug)]
pub(crate) struct AxisRequest {
    pub min: f64,
    pub max: f64,
    pub knots: Knots,
}

impl AxisRequest {
    pub fn is_free(&self) -> bool {
        matches!(self.knots, Knots::FromTolerance)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct MeshRequest {
    pub x: AxisRequest,
    pub q: AxisRequest,
    /// None if a size or the input set decides on the knots.
    pub tolerance: Option<f64>,
    pub measure: Measure,
    /// The most that a member's file may take, in 10^6 bytes.
    pub max_mb: Option<f64>,
    /// The thresholds of all members that share the mesh, in GeV.
    pub thresholds: Vec<f64>,
}

impl MeshRequest {
    // Far past any use; they keep a slip of the pen from filling the memory or the disk.
    pub const MAX_X_KNOTS: usize = 10_000;
    pub const MAX_Q_KNOTS: usize = 2_000;
    pub const MAX_POINTS: usize = 2_000_000;
    /// Files hold nine digits, so nothing finer can be met.
    pub const MIN_TOLERANCE: f64 = 1e-8;

    /// Whether the search has a say in any knot.
    pub fn is_searched(&self) -> bool {
        self.x.is_free() || self.q.is_free()
    }

    pub fn is_all_free(&self) -> bool {
        self.x.is_free() && self.q.is_free()
    }

    pub fn inherits_knots(&self) -> bool {
        [&self.x, &self.q].iter().any(|axis| matches!(axis.knots, Knots::Inherited(_)))
    }

    /// The error at which the search stops.
    pub(super) fn goal(&self) -> f64 {
        self.tolerance.unwrap_or(Self::MIN_TOLERANCE)
    }

    /// What a set with these keys is held to: where no tolerance was asked for, the bound that the
    /// set itself claims.
    pub fn tolerance_for(&self, metadata: &Metadata) -> Result<f64> {
        let claimed = metadata.number(keys::TOLERANCE)?;
        Ok(self.tolerance.or(claimed).unwrap_or(DEFAULT_TOLERANCE))
    }

    /// The mesh itself where knots are counted or given; else a guess to start the search from.
    pub fn first_mesh(&self) -> Result<Mesh> {
        self.mesh_of(self.first_coarseness())
    }

    /// A mesh over the same range that suits typical protons, with steps `coarseness` times as long.
    pub(super) fn typical_mesh(&self, coarseness: f64) -> Result<Mesh> {
        let free = |axis: &AxisRequest| AxisRequest { knots: Knots::FromTolerance, ..*axis };
        Self { x: free(&self.x), q: free(&self.q), ..self.clone() }.mesh_of(coarseness)
    }

    /// Refuses Q knots, counted or given, that leave a subgrid too few.
    pub fn check_subgrids(&self) -> Result<()> {
        self.subgrids(1.0).map(drop)
    }

    /// The first mesh, thinned out to at most `points`, or as near to that as can be.
    pub(super) fn mesh_within(&self, points: usize) -> Result<Mesh> {
        let mut coarseness = self.first_coarseness();
        loop {
            let mesh = self.mesh_of(coarseness)?;
            // By then each free axis is down to the fewest knots.
            if mesh.points() <= points || coarseness > 1e4 {
                return Ok(mesh);
            }
            coarseness *= (mesh.points() as f64 / points.max(1) as f64).sqrt().clamp(1.02, 2.0);
        }
    }

    /// The ratio of the first mesh's steps to those that suit the default tolerance. The error goes
    /// as its cube. A much finer start would only be slow, since the search moves every knot anyway.
    fn first_coarseness(&self) -> f64 {
        (self.goal() / DEFAULT_TOLERANCE).cbrt().max(0.25)
    }

    fn mesh_of(&self, coarseness: f64) -> Result<Mesh> {
        let mesh = Mesh { xs: self.x_knots(coarseness), subgrids: self.subgrids(coarseness)? };
        if mesh.points() > Self::MAX_POINTS {
            let problem = format!(
                "{} x by {} Q knots is past the limit of {} points; use fewer",
                mesh.xs.len(),
                mesh.qs().len(),
                Self::MAX_POINTS
            );
            return Err(Error::setting("points", problem));
        }
        Ok(mesh)
    }

    fn x_knots(&self, coarseness: f64) -> Vec<f64> {
        // Power laws in x want even steps in ln x, and (1-x)^b steps in proportion to 1 - x. The
        // numbers here and for Q follow the meshes that the search finds for typical protons.
        let spacing = |coarseness: f64| {
            Spacing::from_fn(self.x.min, 1.0, [0.3 * coarseness.sqrt().min(1.0), 1.0], |x| {
                let x = x.min(MAX_CHECKED_X);
                coarseness / (3.0 + 10.0 * x.sqrt() + 22.0 * x / (1.0 - x))
            })
        };
        match &self.x.knots {
            Knots::FromTolerance => spacing(coarseness).knots(),
            Knots::Count(count) => {
                spacing(spacing(1.0).intervals() / *count as f64).divide(count - 1)
            }
            Knots::Given(knots) => knots.clone(),
            Knots::Inherited(knots) => fitted(knots, &[self.x.min, self.x.max]),
        }
    }

    fn subgrids(&self, coarseness: f64) -> Result<Vec<Vec<f64>>> {
        let borders = borders(self.q.min, self.q.max, &self.thresholds);
        let spacings = |coarseness: f64| -> Vec<Spacing> {
            // Evolution is nearly even in ln ln Q, and a new quark starts from zero.
            let step = |q: f64| coarseness * 0.05 * (4.0 * q).ln().max(0.5);
            let ends = [0.05, 0.25].map(|end| end * coarseness.sqrt());
            let spacing = |range: &[f64]| Spacing::from_fn(range[0], range[1], ends, step);
            borders.windows(2).map(spacing).collect()
        };
        match &self.q.knots {
            Knots::FromTolerance => Ok(spacings(coarseness).iter().map(Spacing::knots).collect()),
            Knots::Count(count) => {
                let natural: f64 = spacings(1.0).iter().map(Spacing::intervals).sum();
                share_out(*count, &spacings(natural / *count as f64))
            }
            Knots::Given(knots) => split_at(knots, &borders),
            Knots::Inherited(knots) => {
                Ok(borders.windows(2).map(|range| fitted(knots, range)).collect())
            }
        }
    }
}

/// Subgrids with `count` different knots in all.
fn share_out(count: usize, spacings: &[Spacing]) -> Result<Vec<Vec<f64>>> {
    let mut intervals = vec![MIN_KNOTS - 1; spacings.len()];
    let least = intervals.iter().sum::<usize>() + 1;
    if count < least {
        let problem = format!(
            "{count} is too few: each of the {} subgrids needs {MIN_KNOTS} knots, so give at least \
             {least}",
            spacings.len()
        );
        return Err(Error::setting("points", problem));
    }
    let wanted: Vec<_> = spacings.iter().map(Spacing::intervals).collect();
    for _ in least..count {
        let need = |&i: &usize| wanted[i] / intervals[i] as f64;
        let neediest = (0..spacings.len()).max_by(|a, b| need(a).total_cmp(&need(b)));
        intervals[neediest.unwrap_or(0)] += 1;
    }
    Ok(spacings.iter().zip(intervals).map(|(spacing, count)| spacing.divide(count)).collect())
}

/// The ends of `range` and the `knots` between. If readers need more, the longest step is halved.
fn fitted(knots: &[f64], range: &[f64]) -> Vec<f64> {
    let is_inside =
        |&&knot: &&f64| range[0] * (1.0 + ROUNDING) < knot && knot * (1.0 + ROUNDING) < range[1];
    let mut fitted = vec![range[0]];
    fitted.extend(knots.iter().filter(is_inside).chain([&range[1]]));
    fitted.dedup();
    while fitted.len() < MIN_KNOTS {
        let step = |&i: &usize| fitted[i] / fitted[i - 1];
        let end = (1..fitted.len()).max_by(|a, b| step(a).total_cmp(&step(b))).unwrap_or(1);
        fitted.insert(end, between(fitted[end - 1], fitted[end], 0.5));
    }
    fitted
}

/// The user's knots, with the borders added.
fn split_at(knots: &[f64], borders: &[f64]) -> Result<Vec<Vec<f64>>> {
    let subgrid = |range: &[f64]| {
        let inside = |&&q: &&f64| range[0] * (1.0 + 1e-12) < q && q * (1.0 + 1e-12) < range[1];
        let mut qs = vec![range[0]];
        qs.extend(knots.iter().filter(inside));
        qs.push(range[1]);
        if qs.len() >= MIN_KNOTS {
            return Ok(qs);
        }
        let problem = format!(
            "the subgrid from {} to {} GeV has {} knots but readers need {MIN_KNOTS}; add some \
             between",
            range[0],
            range[1],
            qs.len()
        );
        Err(Error::setting("knots", problem))
    };
    borders.windows(2).map(subgrid).collect()
}
