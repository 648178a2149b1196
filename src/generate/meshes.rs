//! The mesh of each member of a set.

use super::files::member_bytes;
use super::size::Forecast;
use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::mesh::{self, Choice};
use crate::plan::{MeshGroup, Plan};
use crate::sets::Mesh;

pub(super) struct Meshes<'a> {
    /// One for each group.
    choices: Vec<Choice<'a>>,
    /// The group of each member.
    groups: Vec<usize>,
}

impl<'a> Meshes<'a> {
    pub fn choose(
        plan: &Plan,
        groups: &'a [MeshGroup],
        forecast: &Forecast,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<Self> {
        let is_estimated = plan.mesh.is_searched() || plan.mesh.inherits_knots();
        let uncertainty = is_estimated.then(|| plan.uncertainty_floor(plan.mesh.measure, progress));
        let uncertainty = uncertainty.transpose()?.flatten();
        let choose = |place: usize, progress: &(dyn Fn(Progress) + Sync)| {
            let MeshGroup { request, members } = &groups[place];
            // The central member's group goes first, and stands for all.
            let foresee = &|mesh: &Mesh| if place == 0 { forecast.check(mesh) } else { Ok(()) };
            let group = mesh::Members {
                count: members.len(),
                columns: &|index| plan.columns(&plan.evolution(members[index])?),
                uncertainty: uncertainty.as_ref(),
                input: &|index, xs| Ok(plan.input(members[index])?.values_at(xs)),
                bytes: &|index, mesh| member_bytes(plan, members[index], mesh),
                foresee,
                progress,
            };
            let choice = mesh::choose(request, &group)?;
            foresee(&choice.mesh).map(|()| choice.among(members))
        };
        let choices = match groups.len() {
            1 => vec![choose(0, progress)?],
            count => {
                members::map(count, "shaping the meshes", progress, |place| choose(place, &|_| {}))?
            }
        };
        let mut of_member = vec![0; plan.members()];
        for (place, group) in groups.iter().enumerate() {
            group.members.iter().for_each(|&member| of_member[member] = place);
        }
        Ok(Self { choices, groups: of_member })
    }

    pub fn of(&self, member: usize) -> &Mesh {
        &self.choices[self.groups[member]].mesh
    }

    /// The choice with the largest estimated error, which speaks for the set.
    pub fn worst(&self) -> &Choice<'a> {
        let worse = |a: &'_ Choice, b: &'_ Choice| b.bound() > a.bound();
        self.choices.iter().fold(&self.choices[0], |a, b| if worse(a, b) { b } else { a })
    }
}
