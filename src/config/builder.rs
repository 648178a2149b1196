//! A config that a program puts together.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Config, document, input, raw, scales};
use crate::base::error::{Error, Result};
use crate::base::yaml;
use crate::evolution::Input;
use crate::plan::{Document, Note, Plan, Request, sample_functions};
use crate::qcd::Partons;
use crate::sets::check_name;

/// Builds any [`Config`] from the keys that a file would have, and from inputs that no file can hold.
///
/// ```
/// use partongrid::{ConfigBuilder, Flavour, Input, Partons};
///
/// let gluon = |x: f64| Partons::from([(Flavour::Gluon, 6.0 * (1.0 - x).powi(5))]);
/// let config = ConfigBuilder::new("Toy")
///     .set("theory.order", "nlo")?
///     .set("theory.fixed_flavours", 4)?
///     .set("theory.alphas.value", 0.35)?
///     .set("theory.alphas.q", 1.4)?
///     .set("mesh.x.min", 1e-5)?
///     .inputs(vec![Input::new(1.4, gluon)])
///     .build()?;
/// assert!(config.evolution(0)?.at(0.01, 100.0)?[Flavour::Up] > 0.0);
/// # Ok::<(), partongrid::Error>(())
/// ```
#[derive(Clone)]
pub struct ConfigBuilder {
    /// Its text goes into the set, like that of any config.
    document: Document,
    /// Whether the lines of the text are no longer those of a file.
    is_rewritten: bool,
    inputs: Option<Vec<Input>>,
    /// Whether `input.parameters` and `input.sum_rules` have gone into the inputs.
    has_used_parameters: bool,
    notes: Vec<Note>,
}

impl ConfigBuilder {
    /// Starts with only the set's name. Paths are relative to the working directory.
    pub fn new(name: &str) -> Self {
        let text = format!("name: {}\n", yaml::quote(name));
        Self { is_rewritten: true, ..Self::of(Document { path: "".into(), text }) }
    }

    /// Starts with the keys of a file, as [`Config::load`] reads it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        document::load(path.as_ref()).map(Self::of)
    }

    pub(super) fn of(document: Document) -> Self {
        Self {
            document,
            is_rewritten: false,
            inputs: None,
            has_used_parameters: false,
            notes: Vec::new(),
        }
    }

    /// Gives a dotted key, such as `mesh.x.min`, its value: a number, a text, a list or a map.
    pub fn set(mut self, key: &str, value: impl Serialize) -> Result<Self> {
        let Document { path, text } = &self.document;
        self.document.text = yaml::with_key(text, path, key, value)?;
        self.is_rewritten = true;
        Ok(self)
    }

    /// Makes one member of each input, in place of any `input.formulas` with their parameters and
    /// sum rules.
    #[must_use]
    pub fn inputs(self, inputs: Vec<Input>) -> Self {
        Self { inputs: Some(inputs), has_used_parameters: false, ..self }
    }

    /// Makes `count` members of a `function`, as [`Input::from_batches`] would at `input.q`. Call
    /// this once all keys are set.
    ///
    /// The function gets the member, some x, and parameters by name. In a config without formulas
    /// those are `input.parameters`, and any that `input.sum_rules` fixes, anew for each member.
    /// Formulas are replaced together with their parameters, as by [`inputs`](Self::inputs).
    pub fn input_functions<E: From<Error>>(
        self,
        count: usize,
        function: impl Fn(usize, &[f64], &[(&str, f64)]) -> std::result::Result<Vec<Partons>, E>,
    ) -> std::result::Result<Self, E> {
        let mut builder = Self { inputs: Some(Vec::new()), has_used_parameters: true, ..self };
        let asked = input::parameters_of_functions(builder.parse()?.input);
        let asked = asked.map_err(|error| builder.document.blame(error))?;
        let (inputs, notes) = sample_functions(&asked, &builder.request()?, count, function)?;
        builder.notes.extend(notes);
        Ok(Self { inputs: Some(inputs), ..builder })
    }

    /// Makes `set`, or these of its `members`, the `input.set`. Unlike that key, this replaces any
    /// formulas, as [`inputs`](Self::inputs) does.
    pub fn input_set(mut self, set: impl AsRef<Path>, members: Option<&[usize]>) -> Result<Self> {
        let raw = self.parse()?.input;
        input::check_is_open(&raw, members.is_some())
            .map_err(|error| self.document.blame(error))?;
        if raw.formulas.is_some() {
            for key in ["input.formulas", "input.parameters", "input.sum_rules"] {
                self = self.set(key, ())?;
            }
        }
        if let Some(members) = members {
            self = self.set("input.members", members)?;
        }
        self.set("input.set", set.as_ref())
    }

    /// Adds a warning about the inputs, which is reported like those about the keys.
    #[must_use]
    pub fn warn(mut self, warning: impl Into<String>) -> Self {
        self.notes.push(Note::warning(warning.into()));
        self
    }

    /// The scale in GeV that `input.q` or `input.q2` gives, which is where inputs must be.
    pub fn input_q(&self) -> Result<Option<f64>> {
        Ok(self.parse()?.input.q.map(|q| q.0))
    }

    /// The set's name. Like [`files`](Self::files), this opens nothing.
    pub fn name(&self) -> Result<String> {
        let name = self.request()?.name;
        check_name("name", &name).map_err(|error| self.document.blame(error))?;
        Ok(name)
    }

    /// Every file and set that [`build`](Self::build) will read, and the config's own file.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        self.request()?.files().map_err(|error| self.document.blame(error))
    }

    /// Checks all keys, as for a file, and opens what they name.
    pub fn build(&self) -> Result<Config> {
        Ok(Config { plan: Plan::new(&self.request()?)? })
    }

    fn request(&self) -> Result<Request> {
        let mut document = self.document.clone();
        if self.inputs.is_some() {
            document
                .text
                .insert_str(0, "# A program supplied the input, in place of any formulas.\n");
        }
        let mut raw = self.parse()?;
        if self.has_used_parameters {
            (raw.input.parameters, raw.input.sum_rules) = (None, None);
        }
        let request = super::request(raw, self.inputs.clone());
        let request = request.map_err(|error| document.blame(error))?;
        Ok(Request { document: Some(document), notes: self.notes.clone(), ..request })
    }

    fn parse(&self) -> Result<raw::Config> {
        let Document { path, text } = &self.document;
        // Text pasted from a web page has no-break spaces, which YAML does not take for blanks.
        let parsed = yaml::parse(text).or_else(|_| yaml::parse(&text.replace('\u{a0}', " ")));
        // A text that was rewritten has no lines for people to look at.
        let parsed = parsed
            .map_err(|fault| if self.is_rewritten { fault.at_key() } else { fault.in_file(path) });
        let with_roots = |mut raw| scales::take_roots(&mut raw).map(|()| raw);
        parsed.and_then(with_roots).map_err(|error| self.document.blame(error))
    }
}
