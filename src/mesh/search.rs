//! The search for a small mesh that keeps every member within a tolerance.

use super::MeshRequest;
use super::estimate::{Estimate, Peak, Probes};
use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::evolution::Evolution;
use crate::numerics::spacing::{Spacing, envelope};
use crate::sets::Mesh;

/// The most points that the search gives a mesh: about 45 MB a member.
pub(crate) const SEARCH_LIMIT: usize = 300_000;
const MAX_Q_KNOTS: usize = 1_000;
/// Rounds in which steps may also grow, and rounds in all.
const FREE_ROUNDS: usize = 4;
const MAX_ROUNDS: usize = 16;
/// Aiming below the tolerance saves rounds.
const AIM: f64 = 0.85;

/// The mesh for `count` members and, if the tolerance had a say in it, the bound on its error.
pub(crate) fn choose(
    request: &MeshRequest,
    count: usize,
    member: &(dyn Fn(usize) -> Result<Evolution> + Sync),
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<(Mesh, Option<Peak>)> {
    let mut mesh = request.first_mesh()?;
    if !request.x.is_free() && !request.q.is_free() {
        return Ok((mesh, None));
    }
    let central = member(0)?;
    let trade = request.x.is_free() && request.q.is_free();
    let search = Search { request, trade, smooth: central.input().knots.is_empty() };

    // Shape the mesh on a few members, check it on all, and add those that fare worst.
    let mut watched = vec![(0, central)];
    for sweep in 1.. {
        let own;
        (mesh, own) = search.refine(mesh, &watched)?;
        if count == 1 {
            return Ok((mesh, Some(own.peak)));
        }
        let probes = Probes::new(&mesh, search.trade);
        let all = members::fold(
            count,
            "checking the mesh",
            progress,
            || probes.empty(),
            Estimate::merge,
            |index| probes.estimate(index, &member(index)?),
        )?;
        if search.is_done(&all) || !search.is_done(&own) || sweep == MAX_ROUNDS {
            return Ok((mesh, Some(all.peak)));
        }
        watched.push((all.peak.member, member(all.peak.member)?));
        mesh = search.corrected(&mesh, &all, false).0;
        // From here on steps only shrink, so what all members asked for is kept.
    }
    unreachable!("the last sweep returns")
}

struct Search<'a> {
    request: &'a MeshRequest,
    trade: bool,
    /// False for a table, whose bumps are better followed one by one.
    smooth: bool,
}

impl Search<'_> {
    /// Whether the tolerance is met, or the free axis has done its half.
    fn is_done(&self, estimate: &Estimate) -> bool {
        let free = if self.request.x.is_free() { &estimate.by_x } else { &estimate.by_q };
        let within = |error: &f64| *error <= self.request.tolerance;
        within(&estimate.peak.error) || (!self.trade && free.iter().all(within))
    }

    /// The smallest mesh found that will do, or else the most accurate.
    fn refine(&self, mut mesh: Mesh, members: &[(usize, Evolution)]) -> Result<(Mesh, Estimate)> {
        let free_rounds = if members.len() == 1 { FREE_ROUNDS } else { 0 };
        let mut tried: Vec<(Mesh, Estimate)> = Vec::new();
        let mut rounds_at_limit = 0;
        for round in 0..MAX_ROUNDS {
            let probes = Probes::new(&mesh, self.trade);
            let mut estimate = probes.empty();
            for (index, evolution) in members {
                estimate = estimate.merge(probes.estimate(*index, evolution)?);
            }
            let (next, limited) = self.corrected(&mesh, &estimate, round < free_rounds);
            tried.push((std::mem::replace(&mut mesh, next), estimate));

            // Go on while the next mesh promises to be a tenth smaller than the best so far.
            let passing = tried.iter().filter(|(_, estimate)| self.is_done(estimate));
            let smallest = passing.map(|(mesh, _)| mesh.points()).min();
            rounds_at_limit += usize::from(limited);
            if smallest.is_some_and(|points| mesh.points() * 10 > points * 9) || rounds_at_limit > 6
            {
                break;
            }
        }
        let rank = |(mesh, estimate): &(Mesh, Estimate)| {
            if self.is_done(estimate) {
                (false, mesh.points() as f64)
            } else {
                (true, estimate.peak.error)
            }
        };
        let best = tried
            .into_iter()
            .reduce(|best, next| if rank(&next) < rank(&best) { next } else { best });
        Ok(best.expect("there is at least one round"))
    }

    /// The mesh that `estimate` calls for, and whether the size limit held it back. It then aims
    /// at the least error that fits, so that the worst cells still gain from the others.
    fn corrected(&self, mesh: &Mesh, estimate: &Estimate, may_coarsen: bool) -> (Mesh, bool) {
        let fits = |mesh: &Mesh| {
            mesh.points() <= SEARCH_LIMIT
                && mesh.xs.len() <= MeshRequest::MAX_X_KNOTS
                && (!self.request.q.is_free() || mesh.qs().len() <= MAX_Q_KNOTS)
        };
        let mut attempts = (0..300).map(|attempt| {
            let aim = AIM * self.request.tolerance * 1.1f64.powi(attempt);
            (self.aimed(mesh, estimate, aim, may_coarsen || attempt > 0), attempt > 0)
        });
        attempts.find(|(mesh, _)| fits(mesh)).unwrap_or_else(|| (mesh.clone(), true))
    }

    /// The free axes respaced for an error of `aim`.
    fn aimed(&self, mesh: &Mesh, estimate: &Estimate, aim: f64, may_coarsen: bool) -> Mesh {
        let least = if may_coarsen { 0.0 } else { 1.0 };
        let respace = |knots: &mut Vec<f64>, errors: &[f64]| {
            let loads: Vec<_> = errors.iter().map(|error| (error / aim).max(least)).collect();
            let loads = if self.smooth { envelope(&loads) } else { loads };
            *knots = Spacing::corrected(knots, &loads).knots();
        };
        let (mut mesh, mut by_q) = (mesh.clone(), estimate.by_q.as_slice());
        if self.request.x.is_free() {
            respace(&mut mesh.xs, &estimate.by_x);
        }
        for qs in mesh.subgrids.iter_mut().filter(|_| self.request.q.is_free()) {
            respace(qs, by_q.split_off(..qs.len() - 1).unwrap_or_default());
        }
        mesh
    }
}
