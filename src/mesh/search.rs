//! The search for a small mesh that keeps every member within a tolerance, or failing that, for
//! the most accurate one within a number of points.

use super::estimate::{Estimate, Peak};
use super::probes::Probes;
use super::sample::sample;
use super::{Members, MeshRequest};
use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::evolution::Sketch;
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
/// How often a pass over all members may stop early. CT18NNLO stops twice.
const MAX_WARNINGS: usize = 6;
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
    let first = request.mesh_within(max_points)?;
    let mut watched = vec![(0, Probes::new(&first, request).sketch(central.clone())?)];
    let (mut mesh, own) = search.refine(first, &watched, FREE_ROUNDS[usize::from(!smooth)])?;
    if members.count == 1 {
        return Ok((mesh, own.peak));
    }
    (members.foresee)(&mesh)?;
    let sample = sample(members, central.input())?;
    let (mut tried, mut sweeps_at_limit, mut warnings) = (Vec::new(), 0, 0);
    loop {
        let is_hopeful = sweeps_at_limit == 0 && warnings < MAX_WARNINGS;
        let is_warning = |estimate: &Estimate| is_hopeful && !judge.is_done(estimate);
        let (estimate, is_whole) =
            sweep(&Probes::new(&mesh, request), members, &sample, is_warning)?;
        let (next, limited) = search.corrected(&mesh, &estimate, 1 + tried.len() + warnings);
        let (is_done, worst) = (judge.is_done(&estimate), estimate.peak.member);
        if is_whole {
            tried.push((std::mem::replace(&mut mesh, next), estimate));
            sweeps_at_limit += usize::from(limited);
            if is_done || sweeps_at_limit == SWEEPS_AT_LIMIT || tried.len() == MAX_ROUNDS {
                let (mesh, all) = judge.best(tried);
                return Ok((mesh, all.peak));
            }
        } else if limited {
            // Moving knots about at the limit takes the errors of all cells.
            warnings = MAX_WARNINGS;
        } else {
            (mesh, warnings) = (next, warnings + 1);
        }
        // Below the limit steps only shrink from here on, so what all members asked for is kept.
        if !limited {
            if watched.iter().all(|(index, _)| *index != worst) {
                watched.push((
                    worst,
                    Probes::new(&mesh, request).sketch((members.evolution)(worst)?)?,
                ));
            }
            mesh = search.refine(mesh, &watched, 0)?.0;
        }
        (members.foresee)(&mesh)?;
    }
}

/// The estimate for all members and `true`, or a part of it that `is_warning` enough to stop at.
///
/// What is quick and likely to fail comes first: the bumps of each table at its own scale, and
/// then the `sample` of the members.
fn sweep(
    probes: &Probes,
    members: &Members,
    sample: &[usize],
    is_warning: impl Fn(&Estimate) -> bool,
) -> Result<(Estimate, bool)> {
    let over = |stage, probes: &Probes, indices: &[usize]| {
        let estimate =
            |i| probes.estimate(indices[i], &probes.sketch((members.evolution)(indices[i])?)?);
        let none = || probes.empty();
        members::fold(indices.len(), stage, members.progress, none, Estimate::merge, estimate)
    };
    let all = Vec::from_iter(0..members.count);
    if let Some(near_input) = probes.near_input((members.evolution)(0)?.input()) {
        let estimate = over("screening the inputs", &near_input, &all)?;
        if is_warning(&estimate) {
            return Ok((estimate, false));
        }
    }
    let estimate = over("sampling the members", probes, sample)?;
    if is_warning(&estimate) {
        return Ok((estimate, false));
    }
    let rest = Vec::from_iter(all.into_iter().filter(|own| sample.binary_search(own).is_err()));
    Ok((estimate.merge(over("checking the mesh", probes, &rest)?), true))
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
    fn refine(
        &self,
        mut mesh: Mesh,
        members: &[(usize, Sketch)],
        free_rounds: usize,
    ) -> Result<(Mesh, Estimate)> {
        let mut tried: Vec<(Mesh, Estimate)> = Vec::new();
        let mut rounds_at_limit = 0;
        for round in 0..MAX_ROUNDS {
            (self.report)();
            let probes = Probes::new(&mesh, self.request);
            let mut estimate = probes.empty();
            for (index, sketch) in members {
                estimate = estimate.merge(probes.estimate(*index, sketch)?);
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
            // Knots that will do stay put, since moving them would only stir up a table's bumps.
            if shrinks > 0 && errors.iter().all(|&error| error <= aim) {
                return;
            }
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
