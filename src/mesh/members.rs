//! The members that one mesh has to suit, and the order in which it is tried on them.

use super::estimate::Estimate;
use super::measure::{column_floor, error};
use super::probes::Probes;
use super::uncertainty::UncertaintyFloor;
use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::qcd::{Columns, Values};
use crate::sets::Mesh;

/// One in so many members is in the sample. Odd, so that it has both signs of Hessian pairs.
const SAMPLE_STEP: usize = 7;
/// The largest sample of smooth members: enough to hold the extremes of a thousand replicas.
const MAX_SAMPLE: usize = 32;
/// Where the inputs of members are compared.
const XS: [f64; 8] = [1e-7, 1e-4, 1e-2, 0.1, 0.3, 0.5, 0.7, 0.9];

type InputAt<'a> = dyn Fn(usize, &[f64]) -> Result<Vec<Values>> + Sync + 'a;

/// The members of a set, as functions of their index.
pub(crate) struct Members<'a> {
    pub count: usize,
    pub columns: &'a (dyn Fn(usize) -> Result<Box<dyn Columns>> + Sync),
    /// That of the whole set, if the measure has this term.
    pub uncertainty: Option<&'a UncertaintyFloor>,
    /// What the columns are computed from, at some x. It shows cheaply how far members differ.
    pub input: &'a InputAt<'a>,
    /// The size of the member's file on a mesh.
    pub bytes: &'a (dyn Fn(usize, &Mesh) -> Result<u64> + Sync),
    /// Gets each mesh that is about to be tried on all members, and may refuse to go on.
    pub foresee: &'a (dyn Fn(&Mesh) -> Result<()> + Sync),
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

impl Members<'_> {
    /// The ascending indices of the members that are likeliest to fail on a mesh.
    ///
    /// Smooth members differ in their shapes, and those farthest from the central one fare worst.
    /// Tables differ in their bumps, which nothing so cheap shows, so they are taken evenly.
    pub(super) fn sample(&self, are_smooth: bool) -> Result<Vec<usize>> {
        // From the last member, since a scan of a parameter has its extreme there.
        let mut sample = Vec::from_iter((0..self.count).rev());
        if are_smooth {
            let central = (self.input)(0, &XS)?;
            let distance = |index| Ok(distance(&(self.input)(index, &XS)?, &central));
            let distances =
                members::map(self.count, "comparing the inputs", self.progress, distance)?;
            sample.sort_by(|&a, &b| distances[b].total_cmp(&distances[a]));
            sample.truncate(self.count.div_ceil(SAMPLE_STEP).min(MAX_SAMPLE));
        } else {
            sample = sample.into_iter().step_by(SAMPLE_STEP).collect();
        }
        sample.sort_unstable();
        Ok(sample)
    }

    /// The estimate for all members and `true`, or else `false` and the first partial estimate
    /// that `stops_early` accepts.
    ///
    /// What is quick and likely to fail comes first: the screens on the tables of the `suspects`, and
    /// then the `sample` of the members. The suspects of the next call are those that fail a screen,
    /// or all if a failure got past the screens.
    pub(super) fn estimate(
        &self,
        probes: &Probes,
        sample: &[usize],
        suspects: &mut Vec<usize>,
        stops_early: impl Fn(&Estimate) -> bool,
    ) -> Result<(Estimate, bool)> {
        let all = Vec::from_iter(0..self.count);
        if let Some(kinks) = (self.columns)(0)?.kinks() {
            let estimate =
                self.estimate_over("screening the inputs", &probes.screens(&kinks), suspects)?;
            if stops_early(&estimate) {
                suspects.retain(|index| estimate.failing.contains(index));
                return Ok((estimate, false));
            }
            suspects.clone_from(&all);
        }
        let probes = std::slice::from_ref(probes);
        let estimate = self.estimate_over("sampling the members", probes, sample)?;
        if stops_early(&estimate) {
            return Ok((estimate, false));
        }
        let rest =
            Vec::from_iter(all.into_iter().filter(|index| sample.binary_search(index).is_err()));
        Ok((estimate.merge(self.estimate_over("checking the mesh", probes, &rest)?), true))
    }

    /// The estimate for the members with these `indices`, from one or more `probes` of one mesh.
    pub(super) fn estimate_over(
        &self,
        stage: &'static str,
        probes: &[Probes],
        indices: &[usize],
    ) -> Result<Estimate> {
        let empty = || probes[0].empty_estimate();
        let estimate = |i: usize| {
            let columns = self.prepared(indices[i], &probes[0])?;
            let mut estimates = probes.iter().map(|probes| probes.estimate(indices[i], &*columns));
            let mut estimate =
                estimates.try_fold(empty(), |all, part| part.map(|part| all.merge(part)))?;
            estimate
                .failing
                .extend((estimate.worst.error > probes[0].goal()).then_some(indices[i]));
            Ok(estimate)
        };
        members::fold(indices.len(), stage, self.progress, empty, Estimate::merge, estimate)
    }

    /// The columns of a member, only as accurate as these `probes` need them.
    pub(super) fn prepared(&self, index: usize, probes: &Probes) -> Result<Box<dyn Columns>> {
        probes.approximate((self.columns)(index)?)
    }
}

/// The largest difference, relative to the larger of the two values.
fn distance(member: &[Values], central: &[Values]) -> f64 {
    let errors = member.iter().zip(central).flat_map(|(member, central)| {
        let floor = column_floor(central);
        let pairs = member.iter().zip(central.0);
        pairs.map(move |(&value, central)| error(value, central, floor.max(value.abs())))
    });
    errors.fold(0.0, f64::max)
}
