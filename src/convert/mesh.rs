//! One mesh for members that lie on several.
//!
//! The error of a mesh is how far it moves the pooled mean or uncertainty, as a share of that
//! uncertainty. Each axis is refined by itself, along a few lines of the other.

use rayon::prelude::*;

use super::points::{Domain, Moments, Points, each_side};
use super::source::{Sample, Survey};
use crate::base::error::{Error, Result};
use crate::base::members::{self, Progress};
use crate::mesh::measure::MAX_CHECKED_X;
use crate::numerics::interpolation::{Axis, between};
use crate::numerics::linear::add_scaled;
use crate::numerics::spacing::Spacing;
use crate::sets::{ErrorModel, Member, Mesh, Uncertainties};

/// The share of the goal to aim at, since a correction is only roughly right.
const AIM: f64 = 0.7;
/// The first rounds, in which steps may also grow. After them steps only shrink.
const GROWING_ROUNDS: usize = 2;
const MAX_ROUNDS: usize = 12;
/// About 45 MB a member, past which a set is too slow to load to be of use.
const MAX_POINTS: usize = 300_000;
/// Ends the search along one axis that cannot succeed.
const MAX_KNOTS: usize = 2_000;
/// Where an interval is probed.
const PROBES: [f64; 3] = [0.22, 0.5, 0.78];
/// Thresholds that are this near to each other are one, rounded in different ways.
const SAME_BORDER: f64 = 1e-6;

/// A mesh whose axes each meet the `goal`, and the Q at which members are read for its Q knots.
pub(super) fn search(
    surveys: &[Survey],
    domain: &Domain,
    goal: f64,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<(Mesh, Vec<f64>)> {
    let lines = Points::spread(domain, 20, 7);
    let (mut along_x, mut along_q) = (Vec::new(), Vec::new());
    for Survey { sample: Sample { set, numbers, model }, .. } in surveys {
        let read = |place: usize| Ok(Profile::pair(&set.member(numbers[place])?, &lines));
        let both = members::map(numbers.len(), "shaping the mesh", progress, read)?;
        let (in_x, in_q) = both.into_iter().unzip();
        along_x.push((model, in_x));
        along_q.push((model, in_q));
    }
    let report = &|| progress(Progress { stage: "shaping the mesh", done: 0, total: 1 });
    let codes = &domain.codes;
    let in_x = Search { sources: along_x, goal, codes, last_probed: MAX_CHECKED_X, report };
    let in_q = Search { sources: along_q, goal, codes, last_probed: f64::MAX, report };

    let x_step = |x: f64| 1.0 / (4.0 + 50.0 * x);
    let xs = in_x.refine(&Stretch { ends: domain.x, readable: domain.x }, x_step);
    let (mut subgrids, mut qs) = (Vec::new(), Vec::new());
    for stretch in stretches(surveys, domain.q) {
        let knots = in_q.refine(&stretch, |q| 0.05 * (4.0 * q).ln().max(0.5));
        qs.extend(knots.iter().map(|&q| stretch.read_at(q)));
        subgrids.push(knots);
    }
    let mesh = Mesh { xs, subgrids };
    if mesh.points() > MAX_POINTS {
        let (in_x, in_q) = (mesh.xs.len(), qs.len());
        let problem = format!(
            "a common mesh would need {in_x} x by {in_q} Q knots, past the limit of {MAX_POINTS} \
             points; allow a larger error"
        );
        return Err(Error::setting("tolerance", problem));
    }
    Ok((mesh, qs))
}

/// The range of x, or of one subgrid in Q.
struct Stretch {
    ends: [f64; 2],
    /// The part of it in which every member is on the right side of its thresholds.
    readable: [f64; 2],
}

impl Stretch {
    fn read_at(&self, point: f64) -> f64 {
        point.clamp(self.readable[0], self.readable[1])
    }
}

/// A subgrid starts wherever one of any member does, and at each threshold that the sets state.
fn stretches(surveys: &[Survey], [low, high]: [f64; 2]) -> Vec<Stretch> {
    let schemes =
        surveys.iter().filter_map(|survey| survey.source.central.metadata.scheme().ok()?);
    let starts = surveys.iter().flat_map(|survey| survey.borders.iter().copied());
    let all = schemes.flat_map(|scheme| scheme.thresholds()).chain(starts);
    let mut borders: Vec<_> = all.filter(|&q| low < q && q < high).chain([low, high]).collect();
    borders.sort_by(f64::total_cmp);
    let groups: Vec<_> = borders.chunk_by(|a, b| *b <= a * (1.0 + SAME_BORDER)).collect();
    let stretch = |pair: &[&[f64]]| Stretch {
        ends: [pair[0][0], if pair[1].contains(&high) { high } else { pair[1][0] }],
        readable: [pair[0][pair[0].len() - 1], pair[1][0].next_down()],
    };
    groups.windows(2).map(stretch).collect()
}

/// A member along one axis. Each row holds all columns, on all lines of the other axis.
struct Profile {
    axis: Axis,
    rows: Vec<Vec<f64>>,
}

impl Profile {
    /// The profiles of `member` along x and along Q.
    fn pair(member: &Member, lines: &Points) -> (Self, Self) {
        let grid = &member.grid;
        let row = |xs: &[f64], qs: &[f64]| {
            Points { xs: xs.to_vec(), qs: qs.to_vec(), codes: lines.codes.clone() }.values(member)
        };
        let by_x = grid.x.knots().iter().map(|&x| row(&[x], &lines.qs)).collect();
        let by_q = each_side(grid.q.knots()).map(|q| row(&lines.xs, &[q])).collect();
        (Self { axis: grid.x.clone(), rows: by_x }, Self { axis: grid.q.clone(), rows: by_q })
    }

    fn at(&self, point: f64) -> Vec<f64> {
        let mut row = vec![0.0; self.rows[0].len()];
        for (knot, weight) in self.axis.stencil(point).terms {
            add_scaled(&mut row, weight, &self.rows[knot]);
        }
        row
    }
}

/// The search along one axis.
struct Search<'a> {
    sources: Vec<(&'a ErrorModel, Vec<Profile>)>,
    goal: f64,
    codes: &'a [i32],
    /// Intervals from here on follow the steps before them.
    last_probed: f64,
    /// Called in every round.
    report: &'a (dyn Fn() + Sync),
}

impl Search<'_> {
    /// Knots that meet the goal, or else the last that were tried.
    fn refine(&self, stretch: &Stretch, first_step: impl Fn(f64) -> f64) -> Vec<f64> {
        let mut knots =
            Spacing::from_fn(stretch.ends[0], stretch.ends[1], [0.3; 2], first_step).knots();
        for round in 0..MAX_ROUNDS {
            (self.report)();
            let axis = Axis::x(&knots);
            let probed =
                knots.partition_point(|&knot| knot < self.last_probed).clamp(1, knots.len() - 1);
            let errors: Vec<_> =
                (0..probed).into_par_iter().map(|i| self.error(&axis, i, stretch)).collect();
            let least = if round < GROWING_ROUNDS { 0.0 } else { 1.0 };
            if least > 0.0 && errors.iter().all(|&error| error <= self.goal) {
                break;
            }
            let loads: Vec<_> =
                errors.iter().map(|error| (error / (AIM * self.goal)).max(least)).collect();
            let next = Spacing::corrected(&knots, &loads).knots();
            if next.len() > MAX_KNOTS {
                break;
            }
            knots = next;
        }
        knots
    }

    /// The worst error in one interval of `axis`.
    fn error(&self, axis: &Axis, interval: usize, stretch: &Stretch) -> f64 {
        let knots = axis.knots();
        let probes = PROBES.map(|part| between(knots[interval], knots[interval + 1], part));
        let stencils = probes.map(|probe| axis.cubic(probe));
        let of_source = |(model, profiles): &(&ErrorModel, Vec<Profile>)| {
            let [mut truth, mut found] =
                [*model; 2].map(|model| Uncertainties::empty(model.clone()));
            for profile in profiles {
                let rows =
                    stencils[0].terms.map(|(knot, _)| profile.at(stretch.read_at(knots[knot])));
                let mut interpolated = vec![0.0; PROBES.len() * rows[0].len()];
                for (sum, stencil) in interpolated.chunks_mut(rows[0].len()).zip(&stencils) {
                    for (row, (_, weight)) in rows.iter().zip(stencil.terms) {
                        add_scaled(sum, weight, row);
                    }
                }
                truth.add(&probes.map(|probe| profile.at(stretch.read_at(probe))).concat());
                found.add(&interpolated);
            }
            (Moments::of(&truth), Moments::of(&found))
        };
        let (truth, found): (Vec<_>, Vec<_>) = self.sources.iter().map(of_source).unzip();
        Moments::pooled(&found).distance(&Moments::pooled(&truth), self.codes)
    }
}
