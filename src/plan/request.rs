//! What was asked for, as plain data: nothing here has been opened, solved or evolved.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::labels::Labels;
use super::mesh::MeshWishes;
use super::note::Note;
use super::reference::ReferenceRequest;
use crate::base::error::{Error, Result};
use crate::base::path::resolve;
use crate::evolution::{Evolution, Input};
use crate::input::{Extrapolation, Nucleus, SumRule};
use crate::qcd::{Choices, Flavour, StructureOptions};
use crate::sets::PdfSet;

#[derive(Clone, Default)]
pub(crate) struct Request {
    pub name: String,
    pub labels: Labels,
    pub theory: Choices,
    /// Whether what `theory` leaves open is whatever reproduces the input set best.
    pub infer: bool,
    pub input: InputRequest,
    /// Asks for structure functions in place of the partons.
    pub structure: Option<StructureOptions>,
    pub mesh: MeshWishes,
    pub reference: Option<ReferenceRequest>,
    /// What the program that supplies the inputs has to say of them.
    pub notes: Vec<Note>,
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

    /// Names the config's file in an error.
    pub fn blame(&self, error: Error) -> Error {
        error.in_config(self.file())
    }
}

#[derive(Clone, Default)]
pub(crate) struct InputRequest {
    pub source: InputSource,
    /// How a tabulated source continues below its lowest x.
    pub extrapolation: Option<Extrapolation>,
    /// The whole input, or an edit of the source.
    pub formulas: Option<FormulaRequest>,
    /// Members after those of the source.
    pub variations: Option<Variations>,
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
#[derive(Clone, Default)]
pub(crate) enum InputSource {
    /// One member that is zero, for formulas to fill.
    #[default]
    Blank,
    /// A set's name or path, and its members in the order wanted; none for all of them.
    Set(PathBuf, Option<Vec<RangeInclusive<usize>>>),
    Table(PathBuf),
    /// Each under the request's theory.
    Inputs(Vec<Input>),
    /// Each with its own theory and input.
    Evolutions(Vec<Evolution>),
}

#[derive(Clone)]
pub(crate) struct FormulaRequest {
    /// The text of each flavour and helper, by name.
    pub formulas: Vec<(String, String)>,
    pub parameters: Vec<(String, f64)>,
    pub sum_rules: Vec<RuleRequest>,
}

/// A sum rule and the parameter that it fixes.
#[derive(Clone)]
pub(crate) struct RuleRequest {
    pub rule: SumRule,
    pub parameter: String,
    /// None for the particle's own.
    pub value: Option<f64>,
}

/// New values by name: a parameter's, or a dotted one of the theory such as `masses.charm`.
pub(crate) type Changes = Vec<(String, f64)>;

#[derive(Clone)]
pub(crate) enum Variations {
    /// One for each member.
    Listed(Vec<Changes>),
    /// A table with a column for each name and a row for each member.
    File(PathBuf),
}

impl InputSource {
    /// What formulas call it.
    pub(super) fn name(&self) -> Option<&'static str> {
        match self {
            Self::Set(..) => Some("set"),
            Self::Table(_) => Some("table"),
            Self::Blank | Self::Inputs(_) | Self::Evolutions(_) => None,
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
    pub fn new(name: &str, source: InputSource) -> Self {
        let input = InputRequest { source, ..InputRequest::default() };
        Self { name: name.into(), input, ..Self::default() }
    }

    /// Names the config at fault. Every error in making a plan or in working from one passes here.
    pub(super) fn blame(&self, error: Error) -> Error {
        error.in_config(self.document.as_ref().and_then(Document::file))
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
            InputSource::Set(set, _) => files.extend(locate("input.set", set)?),
            InputSource::Table(path) => files.push(resolve(self.base(), path)),
            InputSource::Blank | InputSource::Inputs(_) | InputSource::Evolutions(_) => {}
        }
        if let Some(Variations::File(path)) = &self.input.variations {
            files.push(resolve(self.base(), path));
        }
        if let Some(asked) = &self.reference {
            files.extend(locate("validation.reference", &asked.set)?);
        }
        Ok(files)
    }
}
