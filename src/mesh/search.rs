//! The search for a small mesh that keeps every member within a tolerance, or failing that, for
//! the most accurate one within a number of points.
//!
//! In each *round* the errors of a mesh are estimated, and its steps corrected. An interval's *load*
//! is its error over the error aimed at. Rounds are run on a few members, the *guides*. The result
//! is then checked on all members, and if one fails it becomes a guide too.

use super::estimate::{Estimate, WorstCell};
use super::members::Members;
use super::probes::Probes;
use super::request::MeshRequest;
use super::uncertainty::UncertaintyFloor;
use crate::base::error::Result;
use crate::base::members::Progress;
use crate::numerics::spacing::{ERROR_POWER, Spacing, envelope};
use crate::qcd::Columns;
use crate::sets::Mesh;

/// The most points that the search gives a mesh: about 45 MB a member, past which a set is too
/// slow to load to be of use.
pub(super) const MAX_SEARCHED_POINTS: usize = 300_000;
/// Keeps one hard stretch in Q from taking all the points.
const MAX_SEARCHED_Q_KNOTS: usize = 1_000;
/// The first rounds, in which steps may also grow. After them steps only shrink, which cannot go
/// in circles. A table gets half as many, since its errors depend too much on where a knot falls.
const GROWING_ROUNDS: usize = 4;
/// Smooth inputs take two to four rounds, and tables up to eight.
const MAX_ROUNDS: usize = 16;
/// At the size limit knots are only moved about, which gains little after this many rounds.
const ROUNDS_AT_LIMIT: usize = 7;
/// The most checks of all members at the size limit. Each costs much more than a round.
const CHECKS_AT_LIMIT: usize = 3;
/// How often a check of all members may stop at the first sign of failure. CT18NNLO stops twice.
const MAX_EARLY_STOPS: usize = 6;
/// The share of the tolerance to aim at. A correction is good to about 15 %, so aiming higher
/// costs rounds.
const AIM: f64 = 0.85;
/// The share of the tolerance that the guides get. The rest spares a second check where the other
/// members differ little from them.
const GUIDES_SHARE: f64 = 0.9;
/// A correction takes the error to fall as the cube of the step, but at a kink it falls as the
/// square or only as the step itself. So loads above 1 are raised to a power, which grows by this
/// in each round in which steps only shrink.
const POWER_PER_ROUND: f64 = 0.4;
/// There are no kinks along Q, so that power starts to grow only after this many rounds.
const PLAIN_ROUNDS_IN_Q: usize = 8;
/// Only this much of a load is raised to a power; a larger one moves the knots enough.
const MAX_RAISED_LOAD: f64 = 2.0;

/// A mesh of at most `max_points`, if there is one, and its worst cell in any member.
pub(super) fn search(
    request: &MeshRequest,
    members: &Members,
    max_points: usize,
) -> Result<(Mesh, WorstCell)> {
    let central = (members.columns)(0)?;
    let smooth = central.kinks().is_none();
    let shaping = Progress { stage: "shaping the mesh", done: 0, total: members.count };
    let report = &|| (members.progress)(shaping);
    let uncertainty = members.uncertainty;
    let for_all = Search { request, uncertainty, goal: request.goal(), max_points, smooth, report };
    let share = if members.count == 1 { 1.0 } else { GUIDES_SHARE };
    let for_guides = Search { goal: share * for_all.goal, ..for_all };

    let first = request.mesh_within(max_points)?;
    let mut guides = vec![(0, for_all.probes(&first).approximate(central)?)];
    let growing_rounds = if smooth { GROWING_ROUNDS } else { GROWING_ROUNDS / 2 };
    let (mut mesh, estimate) = for_guides.refine(first, &guides, growing_rounds)?;
    if members.count == 1 {
        return Ok((mesh, estimate.worst));
    }
    (members.foresee)(&mesh)?;
    let (sample, mut suspects) = (members.sample(smooth)?, Vec::from_iter(0..members.count));
    let (mut checked, mut checks_at_limit, mut early_stops) = (Vec::new(), 0, 0);
    loop {
        let may_stop = checks_at_limit == 0 && early_stops < MAX_EARLY_STOPS;
        let stops_early = |estimate: &Estimate| may_stop && !for_all.is_done(estimate);
        (members.foresee)(&mesh)?;
        let (estimate, is_complete) =
            members.estimate(&for_all.probes(&mesh), &sample, &mut suspects, stops_early)?;
        let (next, at_limit) =
            for_guides.corrected(&mesh, &estimate, 1 + checked.len() + early_stops);
        let (is_done, worst) = (for_all.is_done(&estimate), estimate.worst.member);
        if is_complete {
            checked.push((std::mem::replace(&mut mesh, next), estimate));
            checks_at_limit += usize::from(at_limit);
            if is_done || checks_at_limit == CHECKS_AT_LIMIT || checked.len() == MAX_ROUNDS {
                let (mesh, estimate) = for_all.best(checked);
                return Ok((mesh, estimate.worst));
            }
        } else if at_limit {
            // At the limit knots are moved about, which needs the errors of all cells and members.
            early_stops = MAX_EARLY_STOPS;
        } else {
            (mesh, early_stops) = (next, early_stops + 1);
        }
        // Steps only shrink here, so what the other members have asked for is kept.
        if !at_limit {
            if guides.iter().all(|(index, _)| *index != worst) {
                guides.push((worst, members.prepared(worst, &for_all.probes(&mesh))?));
            }
            mesh = for_guides.refine(mesh, &guides, 0)?.0;
        }
    }
}

struct Search<'a> {
    request: &'a MeshRequest,
    uncertainty: Option<&'a UncertaintyFloor>,
    /// The error that will do.
    goal: f64,
    max_points: usize,
    /// False for a table, whose bumps in x are better followed one by one.
    smooth: bool,
    /// Called in every round.
    report: &'a dyn Fn(),
}

impl Search<'_> {
    fn probes<'a>(&'a self, mesh: &'a Mesh) -> Probes<'a> {
        Probes::new(mesh, self.request, self.uncertainty)
    }

    /// Whether the goal is met or, if only one axis is free, that axis uses at most half of it. What
    /// an axis is charged is twice its error.
    fn is_done(&self, estimate: &Estimate) -> bool {
        let free = if self.request.x.is_free() { &estimate.by_x } else { &estimate.by_q };
        let within = |error: &f64| *error <= self.goal;
        within(&estimate.worst.error) || (!self.request.is_all_free() && free.iter().all(within))
    }

    /// Corrects `mesh` round by round for the `guides`, which come with their indices.
    fn refine(
        &self,
        mut mesh: Mesh,
        guides: &[(usize, Box<dyn Columns>)],
        growing_rounds: usize,
    ) -> Result<(Mesh, Estimate)> {
        let mut tried: Vec<(Mesh, Estimate)> = Vec::new();
        let mut rounds_at_limit = 0;
        for round in 0..MAX_ROUNDS {
            (self.report)();
            let probes = self.probes(&mesh);
            let mut estimate = probes.empty_estimate();
            for (index, columns) in guides {
                estimate = estimate.merge(probes.estimate(*index, &**columns)?);
            }
            let (next, at_limit) =
                self.corrected(&mesh, &estimate, (round + 1).saturating_sub(growing_rounds));
            tried.push((std::mem::replace(&mut mesh, next), estimate));

            // Go on while the next mesh promises to be a tenth smaller than the best so far.
            let passing = tried.iter().filter(|(_, estimate)| self.is_done(estimate));
            let smallest = passing.map(|(mesh, _)| mesh.points()).min();
            rounds_at_limit += usize::from(at_limit);
            if smallest.is_some_and(|points| mesh.points() * 10 > points * 9)
                || rounds_at_limit == ROUNDS_AT_LIMIT
            {
                break;
            }
        }
        Ok(self.best(tried))
    }

    /// The smallest mesh that will do, or else the most accurate.
    fn best(&self, tried: Vec<(Mesh, Estimate)>) -> (Mesh, Estimate) {
        let rank = |(mesh, estimate): &(Mesh, Estimate)| {
            if self.is_done(estimate) {
                (false, mesh.points() as f64)
            } else {
                (true, estimate.worst.error)
            }
        };
        let better = |best, next| if rank(&next) < rank(&best) { next } else { best };
        tried.into_iter().reduce(better).expect("there is at least one round")
    }

    /// The mesh that `estimate` calls for, and whether the size limit held it back. If so, it aims
    /// at the least error that fits, so that the worst cells still gain from the others.
    ///
    /// `shrinking_rounds` counts the rounds in which steps only shrink, this one included.
    fn corrected(&self, mesh: &Mesh, estimate: &Estimate, shrinking_rounds: usize) -> (Mesh, bool) {
        let fitting = |aim: f64, shrinking_rounds| {
            Some(self.aimed(mesh, estimate, aim, shrinking_rounds)).filter(|mesh| {
                mesh.points() <= self.max_points
                    && mesh.xs.len() <= MeshRequest::MAX_X_KNOTS
                    && (!self.request.q.is_free() || mesh.qs().len() <= MAX_SEARCHED_Q_KNOTS)
            })
        };
        let wanted = AIM * self.goal;
        if let Some(mesh) = fitting(wanted, shrinking_rounds) {
            return (mesh, false);
        }
        // Bisection in the logarithm; twelve halvings fix the aim to under a percent.
        let (mut low, mut high, mut found) = (wanted, 1e12 * wanted, mesh.clone());
        for _ in 0..12 {
            let aim = (low * high).sqrt();
            match fitting(aim, 0) {
                Some(mesh) => (high, found) = (aim, mesh),
                None => low = aim,
            }
        }
        (found, true)
    }

    /// The free axes respaced for an error of `aim`.
    fn aimed(&self, mesh: &Mesh, estimate: &Estimate, aim: f64, shrinking_rounds: usize) -> Mesh {
        let load = |error: f64, raised_rounds: usize| {
            // At the power `ERROR_POWER`, a step shrinks as if the error fell only as the step itself.
            let power = (1.0 + POWER_PER_ROUND * raised_rounds as f64).min(ERROR_POWER);
            match (error / aim, shrinking_rounds) {
                (load, 0) => load,
                (load, _) => load.max(1.0) * load.clamp(1.0, MAX_RAISED_LOAD).powf(power - 1.0),
            }
        };
        let respace = |knots: &mut Vec<f64>, errors: &[f64], smooth: bool, raised_rounds| {
            // Knots that will do stay put, since moving them would only stir up a table's bumps.
            if shrinking_rounds > 0 && errors.iter().all(|&error| error <= aim) {
                return;
            }
            let loads: Vec<_> = errors.iter().map(|&error| load(error, raised_rounds)).collect();
            let loads = if smooth { envelope(&loads) } else { loads };
            *knots = Spacing::corrected(knots, &loads).knots();
        };
        let (mut mesh, mut by_q) = (mesh.clone(), estimate.by_q.as_slice());
        if self.request.x.is_free() {
            respace(&mut mesh.xs, &estimate.by_x, self.smooth, shrinking_rounds);
        }
        for qs in mesh.subgrids.iter_mut().filter(|_| self.request.q.is_free()) {
            let errors = by_q.split_off(..qs.len() - 1).unwrap_or_default();
            respace(qs, errors, true, shrinking_rounds.saturating_sub(PLAIN_ROUNDS_IN_Q));
        }
        mesh
    }
}
