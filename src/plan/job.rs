//! A job that is ready to be carried out.

use std::path::PathBuf;

use super::input_set::InputSet;
use super::labels::Labels;
use super::members::PlannedMembers;
use super::mesh::{MeshGroup, check_tolerance};
use super::note::Note;
use super::reference::ReferenceSet;
use super::request::{Document, Request};
use crate::base::error::{Error, Result};
use crate::base::members::Progress;
use crate::evolution::{Evolution, Input};
use crate::mesh::{ErrorMembers, Measure, MeshRequest, UncertaintyFloor};
use crate::qcd::{Columns, StructureOptions, Theory};
use crate::sets::{Metadata, keys};

#[derive(Clone)]
pub(crate) struct Plan {
    pub name: String,
    pub labels: Labels,
    pub(super) members: PlannedMembers,
    pub mesh: MeshRequest,
    pub reference: Option<ReferenceSet>,
    pub notes: Vec<Note>,
    pub document: Option<Document>,
    /// Every file that it reads, so that none is written over.
    pub files: Vec<PathBuf>,
    /// The input set, if there is one.
    pub input_set: Option<InputSet>,
    pub(super) request: Request,
}

impl Plan {
    /// The number of members, the central one included.
    pub fn members(&self) -> usize {
        self.members.recipes().len()
    }

    /// Which members share a mesh. The central one is in the first group.
    pub fn mesh_groups(&self) -> Vec<MeshGroup> {
        MeshGroup::all(&self.mesh, &self.members)
    }

    /// Changes the mesh as if the request had stated this tolerance.
    pub fn set_tolerance(&mut self, tolerance: f64) -> Result<()> {
        self.mesh.tolerance = Some(check_tolerance(tolerance)?);
        self.mesh.measure = self.request.mesh.measure.unwrap_or_default();
        Ok(())
    }

    /// The measure that a set with these keys is held to. Only the default gives way to the set's.
    pub fn measure_for(&self, metadata: &Metadata) -> Measure {
        let recorded = metadata.text(keys::MEASURE).and_then(|name| name.parse().ok());
        let is_stricter = metadata.is_generated() && recorded != Some(Measure::Uncertainty);
        self.request.mesh.measure.unwrap_or(if is_stricter {
            Measure::Standard
        } else {
            self.mesh.measure
        })
    }

    /// The term for the members' uncertainty, if the `measure` has one. It takes a pass over them.
    pub fn uncertainty_floor(
        &self,
        measure: Measure,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<Option<UncertaintyFloor>> {
        let (Measure::Uncertainty, Ok(model)) = (measure, self.labels.error_model(self.members()))
        else {
            return Ok(None);
        };
        let columns = &|index| self.columns(&self.evolution(index)?);
        let members = ErrorMembers { model: &model, columns, least: self.labels.least() };
        UncertaintyFloor::new(&self.mesh_groups()[0].request, &members, progress).map(Some)
    }

    pub fn theory(&self, member: usize) -> &Theory {
        &self.members.recipes()[member].theory
    }

    /// None if the set is to hold partons.
    pub fn structure(&self) -> Option<&StructureOptions> {
        self.request.structure.as_ref()
    }

    /// The range of Q that the alpha_s table has to cover, whatever that of the mesh.
    pub fn alphas_range(&self) -> Option<(f64, f64)> {
        self.input_set.as_ref()?.alphas_range
    }

    /// LHAPDF's `PdfType`.
    pub fn pdf_type(&self, member: usize) -> &str {
        let in_set = self.members.recipes()[member].own_type.as_deref();
        self.labels.pdf_type((member, self.members()), in_set)
    }

    pub fn input(&self, member: usize) -> Result<Input> {
        self.members.input(member).map_err(|error| self.blame(error.in_member(member)))
    }

    pub fn evolution(&self, member: usize) -> Result<Evolution> {
        if member >= self.members() {
            let last = self.members() - 1;
            let problem = format!("the config has members 0 to {last}, so there is no {member}");
            return Err(Error::setting("member", problem));
        }
        self.members.evolution(member).map_err(|error| self.blame(error.in_member(member)))
    }

    /// What the set holds of a member's `evolution`.
    pub fn columns(&self, evolution: &Evolution) -> Result<Box<dyn Columns>> {
        Ok(match self.structure() {
            Some(options) => Box::new(evolution.structure_functions(options)?),
            None => evolution.partons(),
        })
    }

    /// Names the config in an error.
    pub fn blame(&self, error: Error) -> Error {
        self.request.blame(error)
    }
}
