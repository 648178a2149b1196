//! From a request to a plan.

use super::job::Plan;
use super::members::{Draft, PlannedMembers, Recipe};
use super::request::{InputSource, Request};
use super::theory::settle;
use super::{given, plausibility, set, table, thresholds};
use crate::base::error::{Result, refuse_if};
use crate::evolution::Input;
use crate::qcd::{Choices, Partons};
use crate::sets::check_name;

impl Plan {
    pub fn new(request: &Request) -> Result<Self> {
        Self::resolve(request).map_err(|error| request.blame(error))
    }

    fn resolve(request: &Request) -> Result<Self> {
        check_name("name", &request.name)?;
        let files = request.files()?;
        let mut draft = request.draft()?;
        draft.apply_edits(request)?;
        draft.suit_to_kind(request)?;
        draft.suit_to_structure(request)?;
        let Draft { recipes, labels, mut notes, input_set } = draft;
        let labels = request.labels.clone().or(labels, recipes.len())?;
        let reference = request.reference.as_ref().map(|asked| asked.open(request.base()));
        let reference = reference.transpose()?;

        let members = PlannedMembers::new(recipes)?;
        let mesh = request.mesh.resolve(&members, &labels, input_set.as_ref(), &mut notes)?;
        members.check_reach(mesh.q.min)?;
        notes.extend(thresholds::notes(members.central(), mesh.q.min)?);
        let mut plan = Self {
            name: request.name.clone(),
            labels,
            members,
            mesh,
            reference,
            notes,
            document: request.document.clone(),
            files,
            input_set,
            request: request.clone(),
        };
        plan.notes.extend(plausibility::notes(&plan)?);
        Ok(plan)
    }

    /// The plan for the same request, after `fill` has made choices that it leaves open.
    pub fn with_defaults(&self, fill: impl FnOnce(&mut Choices)) -> Result<Self> {
        let mut request = self.request.clone();
        fill(&mut request.theory);
        // The tolerance and the measure may have been changed since.
        Ok(Self { mesh: self.mesh.clone(), ..Self::new(&request)? })
    }
}

impl Request {
    fn draft(&self) -> Result<Draft> {
        let is_set = matches!(self.input.source, InputSource::Set(..));
        let problem = "only a set shows how it was evolved; give input.set, or remove this";
        refuse_if(self.infer && !is_set, "theory.infer", problem)?;
        match &self.input.source {
            InputSource::Blank => {
                let theory = settle(&self.theory, None)?;
                let mut zero = Input::new(self.input.scale("formulas")?, |_| Partons::default());
                zero.nf = self.input.nf;
                let recipes = vec![Recipe::new(theory, move || Ok(zero.clone()))];
                Ok(Draft { recipes, ..Draft::default() })
            }
            InputSource::Table(path) => table::draft(path, self),
            InputSource::Set(name, members) => set::draft(name, members.as_deref(), self),
            InputSource::Inputs(inputs) => given::of_inputs(inputs, self),
            InputSource::Evolutions(members) => given::of_evolutions(members),
        }
    }
}
