//! What was asked for, as plain data: nothing here has been opened, solved or evolved.

use std::path::{Path, PathBuf};

use super::theory::settle;
use super::{
    Draft, Extrapolation, FormulaRequest, Labels, MeshWishes, Nucleus, Recipe, ReferenceRequest,
    SetRequest, TableRequest, Variations, given,
};
use crate::base::error::{Error, Result};
use crate::base::path::resolve;
use crate::evolution::{Evolution, Input};
use crate::qcd::{Choices, Flavour, Partons};
use crate::sets::{MAX_MEMBERS, PdfSet};

#[derive(Clone)]
pub(crate) struct Request {
    pub name: String,
    pub labels: Labels,
    pub theory: Choices,
    /// Whether what `theory` leaves open is whatever reproduces the input set best.
    pub infer: bool,
    pub input: InputRequest,
    pub mesh: MeshWishes,
    pub reference: Option<ReferenceRequest>,
    /// What the program that supplies the inputs has to say of them.
    pub warnings: Vec<String>,
    /// None if the request was made of evolutions.
    pub document: Option<Document>,
}

/// A config's file and text.
#[derive(Clone)]
pub(crate) struct Document {
    /// Empty if a program wrote the text.
    pub path: PathBuf,
    pub text: String,
}

impl Document {
    pub fn file(&self) -> Option<&Path> {
        Some(&*self.path).filter(|path| !path.as_os_str().is_empty())
    }
}

#[derive(Clone)]
pub(crate) struct InputRequest {
    pub source: Source,
    /// The whole input, or an edit of the source.
    pub formulas: Option<FormulaRequest>,
    /// Members after those of the source.
    pub variations: Variations,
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
    /// One member that is zero, for formulas to fill.
    Blank,
    Set(SetRequest),
    Table(TableRequest),
    /// Each under the request's theory.
    Inputs(Vec<Input>, Option<Extrapolation>),
    /// Each with its own theory and input.
    Evolutions(Vec<Evolution>),
}

impl Source {
    /// What formulas call it.
    pub(super) fn name(&self) -> Option<&'static str> {
        match self {
            Self::Set(_) => Some("set"),
            Self::Table(_) => Some("table"),
            Self::Blank | Self::Inputs(..) | Self::Evolutions(_) => None,
        }
    }
}

impl InputRequest {
    /// Whether a formula gives this flavour.
    pub(super) fn has_formula(&self, flavour: Flavour) -> bool {
        let mut formulas = self.formulas.iter().flat_map(|asked| &asked.formulas);
        formulas.any(|(name, _)| name == flavour.name())
    }

    /// The scale, for a `source` that has none of its own.
    pub(super) fn scale(&self, source: &str) -> Result<f64> {
        self.q.ok_or_else(|| {
            Error::setting("input.q", format!("add the scale of the {source}, in GeV"))
        })
    }
}

impl Request {
    /// A request that leaves everything else to its default.
    pub fn new(name: &str, source: Source) -> Self {
        Self {
            name: name.into(),
            labels: Labels::default(),
            theory: Choices::default(),
            infer: false,
            input: InputRequest {
                source,
                formulas: None,
                variations: Variations::Listed(Vec::new()),
                q: None,
                nf: None,
                drop: Vec::new(),
                nucleus: None,
            },
            mesh: MeshWishes::default(),
            reference: None,
            warnings: Vec::new(),
            document: None,
        }
    }

    /// What paths are relative to.
    pub(super) fn base(&self) -> &Path {
        self.document.as_ref().and_then(|document| document.path.parent()).unwrap_or(Path::new(""))
    }

    /// Every file and set that a plan will read, the config included. None is opened.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        let locate = |key: &str, set: &Path| {
            PdfSet::locate(self.base(), set).map_err(|error| Error::setting(key, error.to_string()))
        };
        let mut files =
            Vec::from_iter(self.document.iter().filter_map(Document::file).map(PathBuf::from));
        match &self.input.source {
            Source::Set(asked) => files.extend(locate("input.set", &asked.set)?),
            Source::Table(asked) => files.push(resolve(self.base(), &asked.path)),
            Source::Blank | Source::Inputs(..) | Source::Evolutions(_) => {}
        }
        if let Variations::File(path) = &self.input.variations {
            files.push(resolve(self.base(), path));
        }
        if let Some(asked) = &self.reference {
            files.extend(locate("validation.reference", &asked.set)?);
        }
        Ok(files)
    }

    pub(super) fn draft(&self) -> Result<Draft> {
        if self.infer && !matches!(self.input.source, Source::Set(_)) {
            let problem = "only a set shows how it was evolved; give input.set, or remove this";
            return Err(Error::setting("theory.infer", problem));
        }
        match &self.input.source {
            Source::Blank => {
                let theory = settle(&self.theory, None)?;
                let mut zero = Input::new(self.input.scale("formulas")?, |_| Partons::default());
                zero.nf = self.input.nf;
                let recipes = vec![Recipe::new(theory, move || Ok(zero.clone()))];
                Ok(Draft { recipes, ..Draft::default() })
            }
            Source::Table(table) => table.draft(self),
            Source::Set(set) => set.draft(self),
            Source::Inputs(inputs, extrapolation) if (1..=MAX_MEMBERS).contains(&inputs.len()) => {
                given::draft(inputs, *extrapolation, self)
            }
            Source::Evolutions(members) if (1..=MAX_MEMBERS).contains(&members.len()) => {
                let recipe = |member: &Evolution| {
                    let input = member.input().clone();
                    Recipe::new(member.theory().clone(), move || Ok(input.clone()))
                };
                Ok(Draft { recipes: members.iter().map(recipe).collect(), ..Draft::default() })
            }
            Source::Inputs(..) | Source::Evolutions(_) => {
                Err(Error::setting("members", format!("give from 1 to {MAX_MEMBERS} members")))
            }
        }
    }
}
