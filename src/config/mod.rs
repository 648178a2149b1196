//! From YAML as typed to a request, and the public face of the plan that answers it.

mod builder;
mod document;
mod input;
mod labels;
mod mesh;
mod raw;
mod reference;
mod scales;
mod structure;
mod theory;

use std::fmt;
use std::path::Path;

pub use builder::ConfigBuilder;

use crate::base::error::{Error, Result};
use crate::evolution::{Evolution, Input};
use crate::plan::{InputSource, Note, Plan, Request};
use crate::qcd::StructureOptions;

/// Everything that defines a set: its members, theory, mesh and reference.
///
/// ```
/// let yaml = "
/// name: Toy
/// theory: {order: nlo, alphas: {value: 0.118, q: 91.1876}, masses: {charm: 1.5, bottom: 4.5}}
/// input:
///   q: 1.3
///   formulas: {g: 1.7 * x^-0.1 * (1-x)^5, u: 5.1 * x^0.8 * (1-x)^3}
/// ";
/// let config = partongrid::Config::from_yaml(yaml, "toy.yaml")?;
/// let partons = config.evolution(0)?.at(0.01, 100.0)?;
/// assert!(partons[partongrid::Flavour::Bottom] > 0.0);
/// # Ok::<(), partongrid::Error>(())
/// ```
#[derive(Clone)]
pub struct Config {
    pub(crate) plan: Plan,
}

impl Config {
    /// Reads and checks a YAML file in UTF-8 or UTF-16.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        ConfigBuilder::load(path)?.build()
    }

    /// Checks YAML text as if it had been read from `path`, which need not exist: errors name
    /// it, and paths in the text are relative to it.
    pub fn from_yaml(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        ConfigBuilder::of(document::of(text, path.as_ref())).build()
    }

    /// A set of the given members, on the default mesh. A [`ConfigBuilder`] can set every key.
    pub fn new(name: &str, members: Vec<Evolution>) -> Result<Self> {
        Ok(Self { plan: Plan::new(&Request::new(name, InputSource::Evolutions(members)))? })
    }

    /// The same config with another `mesh.tolerance`. Like that key, it makes `standard` the default
    /// measure of a set with errors too.
    pub fn with_tolerance(mut self, tolerance: f64) -> Result<Self> {
        self.plan.set_tolerance(tolerance)?;
        Ok(self)
    }

    /// The set's name.
    pub fn name(&self) -> &str {
        &self.plan.name
    }

    /// The number of members, the central one included.
    pub fn members(&self) -> usize {
        self.plan.members()
    }

    /// What was taken from the input set or fixed by sum rules, and any warnings.
    pub fn notes(&self) -> &[Note] {
        &self.plan.notes
    }

    /// The options of the key `structure_functions`, if the config asks for them in place of partons.
    pub fn structure_options(&self) -> Option<&StructureOptions> {
        self.plan.structure()
    }

    /// The solution for one member.
    pub fn evolution(&self, member: usize) -> Result<Evolution> {
        self.plan.evolution(member)
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Config");
        fields.field("name", &self.name()).field("members", &self.members()).finish_non_exhaustive()
    }
}

fn request(raw: raw::Config, inputs: Option<Vec<Input>>) -> Result<Request> {
    let no_name = || Error::setting("name", "add the set's name, as in `name: MyFit`");
    Ok(Request {
        name: raw.name.clone().ok_or_else(no_name)?,
        labels: labels::parse(&raw)?,
        infer: raw.theory.as_ref().and_then(|theory| theory.infer).is_some_and(|flag| flag.0),
        theory: theory::parse(raw.theory.unwrap_or_default())?,
        input: input::parse(raw.input, inputs)?,
        structure: raw.structure_functions.and_then(|switch| switch.0).map(structure::parse),
        mesh: mesh::parse(raw.mesh.unwrap_or_default())?,
        reference: reference::parse(raw.validation.unwrap_or_default())?,
        notes: Vec::new(),
        document: None,
    })
}
