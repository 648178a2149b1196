//! What was asked for, as plain data: nothing here has been opened, solved or evolved.

use std::path::{Path, PathBuf};

use super::{
    Draft, FormulaRequest, Labels, MeshWishes, Nucleus, Recipe, ReferenceRequest, SetRequest,
};
use crate::base::error::{Error, Result};
use crate::evolution::Evolution;
use crate::qcd::Choices;
use crate::sets::MAX_MEMBERS;

#[derive(Clone)]
pub(crate) struct Request {
    pub name: String,
    pub labels: Labels,
    pub theory: Choices,
    pub input: InputRequest,
    pub mesh: MeshWishes,
    pub reference: Option<ReferenceRequest>,
    /// None if the request was built in a program.
    pub document: Option<Document>,
}

/// A config's file and text.
#[derive(Clone)]
pub(crate) struct Document {
    pub path: PathBuf,
    pub text: String,
}

#[derive(Clone)]
pub(crate) struct InputRequest {
    pub source: Source,
    /// The scale in GeV.
    pub q: Option<f64>,
    /// The number of active flavours there.
    pub nf: Option<u8>,
    /// The numbers of the heavy quarks to remove.
    pub drop: Vec<u8>,
    /// What to make of a proton.
    pub nucleus: Option<Nucleus>,
}

/// Where the members come from.
#[derive(Clone)]
pub(crate) enum Source {
    Formulas(FormulaRequest),
    Set(SetRequest),
    /// Each with its own theory and input.
    Evolutions(Vec<Evolution>),
}

impl Request {
    /// A request that leaves everything else to its default.
    pub fn new(name: &str, source: Source) -> Self {
        Self {
            name: name.into(),
            labels: Labels::default(),
            theory: Choices::default(),
            input: InputRequest { source, q: None, nf: None, drop: Vec::new(), nucleus: None },
            mesh: MeshWishes::default(),
            reference: None,
            document: None,
        }
    }

    /// What paths are relative to.
    pub(super) fn base(&self) -> &Path {
        self.document.as_ref().and_then(|document| document.path.parent()).unwrap_or(Path::new(""))
    }

    pub(super) fn draft(&self) -> Result<Draft> {
        match &self.input.source {
            Source::Formulas(formulas) => formulas.draft(self),
            Source::Set(set) => set.draft(self),
            Source::Evolutions(members) if (1..=MAX_MEMBERS).contains(&members.len()) => {
                let recipe = |member: &Evolution| {
                    let input = member.input().clone();
                    Recipe::new(member.theory().clone(), move || Ok(input.clone()))
                };
                Ok(Draft { recipes: members.iter().map(recipe).collect(), ..Draft::default() })
            }
            Source::Evolutions(_) => {
                Err(Error::setting("members", format!("give from 1 to {MAX_MEMBERS} members")))
            }
        }
    }
}
