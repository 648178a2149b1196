//! A resolved job: its members with their theories and inputs, its labels, mesh and reference.
//!
//! A [`Request`] is what was asked for. Its source, such as formulas or a set, makes a [`Draft`]
//! with one [`Recipe`] for each member, and the [`Plan`] checks that all of them can be evolved.

mod blame;
mod edits;
mod formulas;
mod given;
mod kind;
mod labels;
mod members;
mod mesh;
mod note;
mod particle;
mod plausibility;
mod reference;
mod request;
mod set;
mod table;
mod theory;
mod variation;

use std::path::PathBuf;

pub(crate) use blame::blame;
pub use formulas::arithmetic;
pub(crate) use formulas::{FormulaRequest, RuleRequest, SumRule};
pub(crate) use labels::Labels;
use members::{Draft, Members, Recipe};
pub(crate) use mesh::{AxisWishes, MeshGroup, MeshWishes, check_tolerance, mesh_shortfall};
pub use note::Note;
pub(crate) use note::Topic;
pub(crate) use particle::{Hadron, Nucleus};
pub(crate) use plausibility::broken_sum_rules;
pub(crate) use reference::{Reference, ReferenceRequest, Region};
pub(crate) use request::{Document, InputRequest, Request, Source};
pub(crate) use set::{
    Choice, Conformity, Drift, Extrapolation, Inference, Integral, Integrals, Kept, Nature,
    Original, SetRequest, heavy_quarks_held,
};
pub(crate) use table::TableRequest;
pub(crate) use variation::{Changes, Variations};

use crate::base::error::{Error, Result};
use crate::evolution::{Evolution, Input};
use crate::mesh::MeshRequest;
use crate::qcd::{Choices, Theory};
pub(crate) use crate::sets::check_name;

#[derive(Clone)]
pub(crate) struct Plan {
    pub name: String,
    pub labels: Labels,
    members: Members,
    pub mesh: MeshRequest,
    pub reference: Option<Reference>,
    pub notes: Vec<Note>,
    pub document: Option<Document>,
    /// Every file that it reads, so that none is written over.
    pub files: Vec<PathBuf>,
    /// The input set, if there is one.
    pub original: Option<Original>,
    request: Request,
}

impl Plan {
    pub fn new(request: Request) -> Result<Self> {
        let resolve = || {
            check_name("name", &request.name)?;
            let files = request.files()?;
            let Draft { recipes, labels, mut notes, original } =
                request.draft()?.edited(&request)?.suited_to_kind(&request)?;
            let labels = request.labels.clone().or(labels, recipes.len())?;
            let reference = request.reference.as_ref().map(|asked| asked.open(request.base()));
            let reference = reference.transpose()?;

            let members = Members::new(recipes)?;
            let mesh = request.mesh.resolve(&members, &mut notes)?;
            members.check_reach(mesh.q.min)?;
            notes.extend(Note::on_thresholds(members.central(), mesh.q.min)?);
            let (name, document) = (request.name.clone(), request.document.clone());
            let mut plan = Self {
                name,
                labels,
                members,
                mesh,
                reference,
                notes,
                document,
                files,
                original,
                request: request.clone(),
            };
            plan.notes.extend(plausibility::notes(&plan, &request)?);
            Ok(plan)
        };
        resolve().map_err(|error| blame(error, request.document.as_ref()))
    }

    /// The plan for the same request, after `fill` has made choices that it leaves open.
    pub fn with_defaults(&self, fill: impl FnOnce(&mut Choices)) -> Result<Self> {
        let mut request = self.request.clone();
        fill(&mut request.theory);
        // The tolerance may have been changed since.
        Ok(Self { mesh: self.mesh.clone(), ..Self::new(request)? })
    }

    /// The number of members, the central one included.
    pub fn members(&self) -> usize {
        self.members.recipes().len()
    }

    /// Which members share a mesh. The central one is in the first group.
    pub fn mesh_groups(&self) -> Vec<MeshGroup> {
        MeshGroup::all(&self.mesh, &self.members)
    }

    pub fn theory(&self, member: usize) -> &Theory {
        &self.members.recipes()[member].theory
    }

    /// The range of Q that the alpha_s table has to cover, whatever that of the mesh.
    pub fn alphas_range(&self) -> Option<(f64, f64)> {
        self.original.as_ref()?.alphas_range
    }

    /// LHAPDF's `PdfType`.
    pub fn pdf_type(&self, member: usize) -> &str {
        let own = self.members.recipes()[member].own_type.as_deref();
        self.labels.pdf_type((member, self.members()), own)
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

    /// See [`blame`](blame::blame).
    pub fn blame(&self, error: Error) -> Error {
        blame(error, self.document.as_ref())
    }
}
