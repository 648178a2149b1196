//! The search for a small mesh that keeps every member within a tolerance, or failing that, for
//! the most accurate one within a number of points.

use super::estimate::{Estimate, Peak};
use super::probes::Probes;
use super::{Members, MeshRequest};
use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::evolution::Evolution;
use crate::numerics::spacing::{ORDER, Spacing, envelope};
use crate::sets::Mesh;

/// The most points that the search gives a mesh: about 45 MB a member, past which a set is too
/// slow to load to be of use.
pub(super) const SEARCH_LIMIT: usize = 300_000;
/// Keeps one hard stretch in Q from taking all the points.
const MAX_Q_KNOTS: usize = 1_000;
/// Rounds in which steps may also grow, for a smooth input and for a table, whose errors depend
/// too much on where a knot falls for more to help. After them steps only shrink, which cannot go
/// in circles.
const FREE_ROUNDS: [usize; 2] = [4, 2];
/// Smooth inputs take two to four rounds, and tables up to eight.
const MAX_ROUNDS: usize = 16;
/// At the size limit knots are only moved about, which gains little after this many rounds.
const ROUNDS_AT_LIMIT: usize = 7;
/// The same for passes over all members, which cost much more.
const SWEEPS_AT_LIMIT: usize = 3;
/// The share of the tolerance to aim at. A correction is good to about 15 %, so aiming higher
/// costs rounds.
const AIM: f64 = 0.85;
/// The share of the tolerance that the watched members get. The rest spares a second pass over
/// members that differ little from them.
const WATCHED_SHARE: f64 = 0.9;
/// What each round that only shrinks adds to the power of an overload. A correction takes the error
/// to fall as the cube of the step, but at a kink it falls as the square or only as the step itself.
const URGENCY: f64 = 0.4;
/// Only this much of an overload is raised to that power; a larger one moves the knots enough.
const STUBBORN: f64 = 2.0;

/// A mesh of at most `max_points`, if there is one, and its worst cell in any member.
pub(super) fn search(
    request: &MeshRequest,
    members: &Members,
    max_points: usize,
) -> Result<(Mesh, Peak)> {
    let central = (members.evolution)(0)?;
    let smooth = central.input().knots.is_empty();
    let shaping = Progress { stage: "shaping the mesh", done: 0, total: members.count };
    let report = &|| (members.progress)(shaping);
    let judge = Search { request, goal: request.goal(), max_points, smooth, report };
    let share = if members.count == 1 { 1.0 } else { WATCHED_SHARE };
    let search = Search { goal: share * judge.goal, ..judge };

    // Shape the mesh on a few members, check it on all, and add those that fare worst.
    let mut watched = vec![(0, central)];
    let (mut mesh, own) = search.refine(request.mesh_within(max_points)?, &watched)?;
    if members.count == 1 {
        return Ok((mesh, own.peak));
    }
    let (mut tried, mut sweeps_at_limit) = (Vec::new(), 0);
    loop {
        let probes = Probes::new(&mesh, request);
        let all = members::fold(
            members.count,
            "checking the mesh",
            members.progress,
            || probes.empty(),
            Estimate::merge,
            |index| probes.estimate(index, &(members.evolution)(index)?),
        )?;
        let (next, limited) = search.corrected(&mesh, &all, 1 + tried.len());
        let (is_done, worst) = (judge.is_done(&all), all.peak.member);
        tried.push((std::mem::replace(&mut mesh, next), all));
        sweeps_at_limit += usize::from(limited);
        if is_done || sweeps_at_limit == SWEEPS_AT_LIMIT || tried.len() == MAX_ROUNDS {
            let (mesh, all) = judge.best(tried);
            return Ok((mesh, all.peak));
        }
        // Below the limit steps only shrink from here on, so what all members asked for is kept.
        if !limited {
            watched.push((worst, (members.evolution)(worst)?));
            mesh = search.refine(mesh, &watched)?.0;
        }
    }
}

struct Search<'a> {
    request: &'a MeshRequest,
    goal: f64,
    max_points: usize,
    /// False for a table, whose bumps in x are better followed one by one.
    smooth: bool,
    /// Called in every round.
    report: &'a dyn Fn(),
}

impl Search<'_> {
    /// Whether the tolerance is met, or the free axis has done its half.
    fn is_done(&self, estimate: &Estimate) -> bool {
        let free = if self.request.x.is_free() { &estimate.by_x } else { &estimate.by_q };
        let within = |error: &f64| *error <= self.goal;
        within(&estimate.peak.error) || (!self.request.is_all_free() && free.iter().all(within))
    }

    /// Corrects `mesh` round by round for the sake of these members.
    fn refine(&self, mut mesh: Mesh, members: &[(usize, Evolution)]) -> Result<(Mesh, Estimate)> {
        let free_rounds =
            if members.len() > 1 { 0 } else { FREE_ROUNDS[usize::from(!self.smooth)] };
        let mut tried: Vec<(Mesh, Estimate)> = Vec::new();
        let mut rounds_at_limit = 0;
        for round in 0..MAX_ROUNDS {
            (self.report)();
            let probes = Probes::new(&mesh, self.request);
            let mut estimate = probes.empty();
            for (index, evolution) in members {
                estimate = estimate.merge(probes.estimate(*index, evolution)?);
            }
            let (next, limited) =
                self.corrected(&mesh, &estimate, (round + 1).saturating_sub(free_rounds));
            tried.push((std::mem::replace(&mut mesh, next), estimate));

            // Go on while the next mesh promises to be a tenth smaller than the best so far.
            let passing = tried.iter().filter(|(_, estimate)| self.is_done(estimate));
            let smallest = passing.map(|(mesh, _)| mesh.points()).min();
            rounds_at_limit += usize::from(limited);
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
                (true, estimate.peak.error)
            }
        };
        let better = |best, next| if rank(&next) < rank(&best) { next } else { best };
        tried.into_iter().reduce(better).expect("there is at least one round")
    }

    /// The mesh that `estimate` calls for, and whether the size limit held it back. It then aims
    /// at the least error that fits, so that the worst cells still gain from the others.
    ///
    /// `shrinks` counts the rounds in which steps only shrink, this one included.
    fn corrected(&self, mesh: &Mesh, estimate: &Estimate, shrinks: usize) -> (Mesh, bool) {
        let fitting = |aim: f64, shrinks| {
            Some(self.aimed(mesh, estimate, aim, shrinks)).filter(|mesh| {
                mesh.points() <= self.max_points
                    && mesh.xs.len() <= MeshRequest::MAX_X_KNOTS
                    && (!self.request.q.is_free() || mesh.qs().len() <= MAX_Q_KNOTS)
            })
        };
        let wanted = AIM * self.goal;
        if let Some(mesh) = fitting(wanted, shrinks) {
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
    fn aimed(&self, mesh: &Mesh, estimate: &Estimate, aim: f64, shrinks: usize) -> Mesh {
        // A load asks for no more than it would if the error fell as the step itself.
        let power = (1.0 + URGENCY * shrinks as f64).min(ORDER);
        let load = |error: &f64| match shrinks {
            0 => error / aim,
            _ => (error / aim).max(1.0) * (error / aim).clamp(1.0, STUBBORN).powf(power - 1.0),
        };
        let respace = |knots: &mut Vec<f64>, errors: &[f64], smooth: bool| {
            let loads: Vec<_> = errors.iter().map(load).collect();
            let loads = if smooth { envelope(&loads) } else { loads };
            *knots = Spacing::corrected(knots, &loads).knots();
        };
        let (mut mesh, mut by_q) = (mesh.clone(), estimate.by_q.as_slice());
        if self.request.x.is_free() {
            respace(&mut mesh.xs, &estimate.by_x, self.smooth);
        }
        for qs in mesh.subgrids.iter_mut().filter(|_| self.request.q.is_free()) {
            respace(qs, by_q.split_off(..qs.len() - 1).unwrap_or_default(), true);
        }
        mesh
    }
}
