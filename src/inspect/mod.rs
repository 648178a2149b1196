//! What a set is, and how it was evolved.

mod description;
mod method;

use std::fmt;
use std::path::Path;

use description::Description;
use method::Method;
use serde::Serialize;

use crate::analysis::{Content, Inference};
use crate::base::error::Result;
use crate::figures::Physics;
use crate::qcd::{Choices, Kind, Theory};
use crate::report::{self, Report, Subject};
use crate::sets::{PdfSet, Reader};

/// What [`inspect`] found. `Display` gives the text for a terminal.
#[derive(Clone, Debug, Serialize)]
pub struct Inspection {
    command: &'static str,
    #[serde(rename = "set")]
    description: Description,
    /// None unless a theory fits.
    #[serde(rename = "evolution")]
    method: Option<Method>,
    why_none: Option<String>,
    #[serde(skip)]
    source: (PdfSet, Content),
}

/// Says what a set, named as for [`PdfSet::open`], holds, and finds the theory that best reproduces
/// the alpha_s table and the dependence on Q of its first member.
///
/// ```
/// let inspection = partongrid::inspect("mstw2008lo")?;
/// assert_eq!(inspection.theory().unwrap().order(), partongrid::Order::Lo);
/// assert!(inspection.residual().unwrap() < 1e-2);
/// # Ok::<(), partongrid::Error>(())
/// ```
pub fn inspect(set: impl AsRef<Path>) -> Result<Inspection> {
    let (named, set) = (set.as_ref(), PdfSet::open(&set)?);
    let member = set.member(0)?;
    let inference = Inference::of(&member, &Choices::default()).and_then(Inference::require_fit);
    let content = match &inference {
        Ok(inference) => Content::Evolved(inference.best.theory.kind),
        Err(_) => {
            Content::stated(&member).or_else(|| Content::guessed(&member)).unwrap_or_default()
        }
    };
    let (found, why_none) = (inference.as_ref().ok(), inference.as_ref().err().cloned());
    Ok(Inspection {
        command: "inspect",
        description: Description::of(&set, &member, content, found),
        method: found.map(|inference| Method::of(inference, &member, named)),
        why_none,
        source: (set, content),
    })
}

impl Inspection {
    /// What the set says that it holds, or else the kind whose equations it follows.
    pub fn kind(&self) -> Option<Kind> {
        self.theory().map(Theory::kind).or(self.description.stated_kind)
    }

    /// The theory that reproduces the set best; none if no theory fits, or none could be tried.
    pub fn theory(&self) -> Option<&Theory> {
        self.method.as_ref().map(|method| &method.theory)
    }

    /// The scale in GeV to evolve from with that theory.
    pub fn input_q(&self) -> Option<f64> {
        self.method.as_ref().map(|method| method.input_q)
    }

    /// The drift: how far that theory ends up from the set near 100 GeV. It is the median over x
    /// of the worst flavour's relative difference.
    pub fn residual(&self) -> Option<f64> {
        self.method.as_ref()?.residual
    }

    /// The largest relative difference between that theory's coupling and the set's table.
    pub fn alphas_residual(&self) -> Option<f64> {
        self.method.as_ref()?.alphas_residual
    }

    /// Other choices that reproduce the set as well, in the words of a config.
    pub fn undecided(&self) -> &[String] {
        self.method.as_ref().map_or(&[], |method| &method.undecided)
    }

    /// The `theory` and `input` sections of a config that evolves the set in that way.
    pub fn config(&self) -> Option<&str> {
        self.method.as_ref().map(|method| method.config.as_str())
    }

    /// All of it as JSON with a `version` key.
    pub fn to_json(&self) -> String {
        report::json(self)
    }

    /// All of it as one page with plots, for which every member is read.
    pub fn to_html(&self) -> Result<String> {
        let (set, content) = &self.source;
        let source = Reader::built_in().open(set, false)?;
        let mut page = Report::new("inspect", vec![Subject::of(&source)], Vec::new());
        page.facts = [self.description.facts(), self.findings()].concat();
        page.sections = Physics::new(&source, &source.load(0)?, *content).sections(&|_| {});
        page.config = self.config().map(Into::into);
        Ok(page.to_html())
    }

    fn findings(&self) -> Vec<(&'static str, String)> {
        let why_none = self.why_none.iter().map(|why| ("evolution", format!("unknown: {why}")));
        self.method.iter().flat_map(Method::facts).chain(why_none).collect()
    }
}

impl fmt::Display for Inspection {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Set {}", self.description.path)?;
        for facts in [self.description.facts(), self.findings()] {
            writeln!(formatter)?;
            facts.iter().try_for_each(|(name, text)| write!(formatter, "\n  {name:<14} {text}"))?;
        }
        self.config().map_or(Ok(()), |config| write!(formatter, "\n\n{}", config.trim_end()))
    }
}
