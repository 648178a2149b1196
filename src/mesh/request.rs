//! What a config asks of the mesh, and the first mesh that answers it.

use crate::base::error::{Error, Result};
use crate::mesh::measure::MAX_CHECKED_X;
use crate::numerics::interpolation::MIN_KNOTS;
use crate::numerics::spacing::Spacing;
use crate::sets::{Mesh, borders};

pub(crate) const DEFAULT_TOLERANCE: f64 = 1e-3;

/// How the knots of one axis come about.
#[derive(Clone, Debug)]
pub(crate) enum Knots {
    FromTolerance,
    /// This many different values.
    Count(usize),
    /// Ascending, ends included.
    Given(Vec<f64>),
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
    pub tolerance: f64,
    /// Those of all members, so that one mesh suits them all.
    pub thresholds: Vec<f64>,
}

impl MeshRequest {
    pub const MAX_X_KNOTS: usize = 10_000;
    pub const MAX_Q_KNOTS: usize = 2_000;
    pub const MAX_POINTS: usize = 2_000_000;

    /// The mesh itself where knots are counted or given; else a guess to start the search from.
    pub fn first_mesh(&self) -> Result<Mesh> {
        let fineness = (self.tolerance / DEFAULT_TOLERANCE).cbrt().max(0.25);
        let mesh = Mesh { xs: self.x_knots(fineness), subgrids: self.subgrids(fineness)? };
        if mesh.points() > Self::MAX_POINTS {
            let problem = format!(
                "{} x by {} Q knots is past the limit of {} points; use fewer",
                mesh.xs.len(),
                mesh.qs().len(),
                Self::MAX_POINTS
            );
            return Err(Error::setting("mesh", problem));
        }
        Ok(mesh)
    }

    fn x_knots(&self, fineness: f64) -> Vec<f64> {
        // Power laws in x want even steps in ln x, and (1-x)^b steps in proportion to 1 - x.
        let spacing = |fineness: f64| {
            Spacing::from_fn(self.x.min, 1.0, [0.3 * fineness.sqrt().min(1.0), 1.0], |x| {
                let x = x.min(MAX_CHECKED_X);
                fineness / (3.0 + 10.0 * x.sqrt() + 22.0 * x / (1.0 - x))
            })
        };
        match &self.x.knots {
            Knots::FromTolerance => spacing(fineness).knots(),
            Knots::Count(count) => {
                spacing(spacing(1.0).intervals() / *count as f64).divide(count - 1)
            }
            Knots::Given(knots) => knots.clone(),
        }
    }

    fn subgrids(&self, fineness: f64) -> Result<Vec<Vec<f64>>> {
        let borders = borders(self.q.min, self.q.max, &self.thresholds);
        let spacings = |fineness: f64| -> Vec<Spacing> {
            // Evolution is nearly even in ln ln Q, and a new quark starts from zero.
            let step = |q: f64| fineness * 0.05 * (4.0 * q).ln().max(0.5);
            let spacing = |range: &[f64]| {
                Spacing::from_fn(
                    range[0],
                    range[1],
                    [0.05, 0.25].map(|end| end * fineness.sqrt()),
                    step,
                )
            };
            borders.windows(2).map(spacing).collect()
        };
        match &self.q.knots {
            Knots::FromTolerance => Ok(spacings(fineness).iter().map(Spacing::knots).collect()),
            Knots::Count(count) => {
                let natural: f64 = spacings(1.0).iter().map(Spacing::intervals).sum();
                share_out(*count, &spacings(natural / *count as f64))
            }
            Knots::Given(knots) => split_at(knots, &borders),
        }
    }
}

/// Subgrids with `count` different knots in all.
fn share_out(count: usize, spacings: &[Spacing]) -> Result<Vec<Vec<f64>>> {
    let mut intervals = vec![MIN_KNOTS - 1; spacings.len()];
    let least = intervals.iter().sum::<usize>() + 1;
    if count < least {
        let problem = format!(
            "{count} is too few: each of the {} subgrids needs {MIN_KNOTS} knots, so give at least {least}",
            spacings.len()
        );
        return Err(Error::setting("mesh.q.points", problem));
    }
    let wanted: Vec<_> = spacings.iter().map(Spacing::intervals).collect();
    for _ in least..count {
        let need = |&i: &usize| wanted[i] / intervals[i] as f64;
        let neediest = (0..spacings.len()).max_by(|a, b| need(a).total_cmp(&need(b)));
        intervals[neediest.unwrap_or(0)] += 1;
    }
    Ok(spacings.iter().zip(intervals).map(|(spacing, count)| spacing.divide(count)).collect())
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
            "the subgrid from {} to {} GeV has {} knots but readers need {MIN_KNOTS}; add some between",
            range[0],
            range[1],
            qs.len()
        );
        Err(Error::setting("mesh.q.knots", problem))
    };
    borders.windows(2).map(subgrid).collect()
}
