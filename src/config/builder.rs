//! A config that a program puts together.

use std::path::Path;

use serde::Serialize;

use super::{Config, document};
use crate::base::error::{Error, Result};
use crate::base::yaml;
use crate::evolution::Input;
use crate::plan::Document;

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
    warnings: Vec<String>,
}

impl ConfigBuilder {
    /// Starts with only the set's name. Paths are relative to the working directory.
    pub fn new(name: &str) -> Self {
        let text = format!("name: {}\n", yaml::quote(name));
        Self {
            document: Document { path: "".into(), text },
            is_rewritten: true,
            inputs: None,
            warnings: Vec::new(),
        }
    }

    /// Starts with the keys of a file, as [`Config::load`] reads it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self {
            document: document::load(path.as_ref())?,
            is_rewritten: false,
            inputs: None,
            warnings: Vec::new(),
        })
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
        Self { inputs: Some(inputs), ..self }
    }

    /// Adds a warning about the inputs, which is reported like those about the keys.
    #[must_use]
    pub fn warn(mut self, warning: impl Into<String>) -> Self {
        self.warnings.push(warning.into());
        self
    }

    /// The scale in GeV that `input.q` or `input.q2` gives, which is where inputs must be.
    pub fn input_q(&self) -> Result<Option<f64>> {
        let raw = document::parse(&self.document).map_err(|error| self.without_line(error))?;
        Ok(raw.input.q.map(|q| q.0))
    }

    /// Checks all keys, as for a file.
    pub fn build(&self) -> Result<Config> {
        let raw = document::parse(&self.document).map_err(|error| self.without_line(error))?;
        let mut document = self.document.clone();
        if self.inputs.is_some() {
            document
                .text
                .insert_str(0, "# A program supplied the input, in place of any formulas.\n");
        }
        Config::resolve(raw, document, self.inputs.clone(), self.warnings.clone())
    }

    /// Points at the key, where there is no line for people to look at.
    fn without_line(&self, error: Error) -> Error {
        match error {
            Error::File { problem, .. } if self.is_rewritten => {
                let (key, problem) = yaml::key_and_problem(&problem);
                Error::setting(key.unwrap_or("config"), problem).in_config(self.document.file())
            }
            other => other,
        }
    }
}
