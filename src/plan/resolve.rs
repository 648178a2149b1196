//! From a request to a plan.

use super::blame::blame;
use super::job::Plan;
use super::members::{Draft, PlannedMembers, Recipe};
use super::request::{InputSource, Request};
use super::theory::settle;
use super::{given, plausibility, thresholds};
use crate::base::error::{Error, Result};
use crate::evolution::{Evolution, Input};
use crate::qcd::{Choices, Partons};
use crate::sets::{MAX_MEMBERS, check_name};

impl Plan {
    pub fn new(request: Request) -> Result<Self> {
        let resolve = || {
            check_name("name", &request.name)?;
            let files = request.files()?;
            let Draft { recipes, labels, mut notes, input_set } = request
                .draft()?
                .edited(&request)?
                .suited_to_kind(&request)?
                .suited_to_structure(&request)?;
            let labels = request.labels.clone().or(labels, recipes.len())?;
            let reference = request.reference.as_ref().map(|asked| asked.open(request.base()));
            let reference = reference.transpose()?;

            let members = PlannedMembers::new(recipes)?;
            let mesh = request.mesh.resolve(&members, &labels, input_set.as_ref(), &mut notes)?;
            members.check_reach(mesh.q.min)?;
            notes.extend(thresholds::notes(members.central(), mesh.q.min)?);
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
                input_set,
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
        // The tolerance and the measure may have been changed since.
        Ok(Self { mesh: self.mesh.clone(), ..Self::new(request)? })
    }
}

impl Request {
    fn draft(&self) -> Result<Draft> {
        if self.infer && !matches!(self.input.source, InputSource::Set(_)) {
            let problem = "only a set shows how it was evolved; give input.set, or remove this";
            return Err(Error::setting("theory.infer", problem));
        }
        match &self.input.source {
            InputSource::Blank => {
                let theory = settle(&self.theory, None)?;
                let mut zero = Input::new(self.input.scale("formulas")?, |_| Partons::default());
                zero.nf = self.input.nf;
                let recipes = vec![Recipe::new(theory, move || Ok(zero.clone()))];
                Ok(Draft { recipes, ..Draft::default() })
            }
            InputSource::Table(table) => table.draft(self),
            InputSource::Set(set) => set.draft(self),
            InputSource::Inputs(inputs, extrapolation)
                if (1..=MAX_MEMBERS).contains(&inputs.len()) =>
            {
                given::draft(inputs, *extrapolation, self)
            }
            InputSource::Evolutions(members) if (1..=MAX_MEMBERS).contains(&members.len()) => {
                let recipe = |member: &Evolution| {
                    let input = member.input().clone();
                    Recipe::new(member.theory().clone(), move || Ok(input.clone()))
                };
                Ok(Draft { recipes: members.iter().map(recipe).collect(), ..Draft::default() })
            }
            InputSource::Inputs(..) | InputSource::Evolutions(_) => {
                Err(Error::setting("members", format!("give from 1 to {MAX_MEMBERS} members")))
            }
        }
    }
}
