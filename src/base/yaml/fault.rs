//! What is wrong in a YAML text, with its key and its line kept apart from the words.

use std::fmt::Display;
use std::path::Path;

use serde::de::{self, Expected, Unexpected};

use crate::base::error::Error;
use crate::base::text::did_you_mean;

#[derive(Debug, thiserror::Error)]
#[error("{problem}")]
pub(crate) struct Fault {
    /// Such as `.input.variations[2]`; empty for the whole text.
    key: String,
    line: Option<usize>,
    problem: String,
}

impl Fault {
    pub(super) fn new(problem: impl Display) -> Self {
        Self { key: String::new(), line: None, problem: problem.to_string() }
    }

    /// Keeps a line that is already known, which is the more exact.
    pub(super) fn at_line(self, line: usize) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    /// `step` is `.key` or `[place]`.
    pub(super) fn within(self, step: impl Display) -> Self {
        Self { key: format!("{step}{}", self.key), ..self }
    }

    fn key(&self) -> Option<&str> {
        Some(self.key.trim_start_matches('.')).filter(|key| !key.is_empty())
    }

    /// An error that names the file, the line and the key.
    pub fn in_file(self, path: &Path) -> Error {
        let problem = self.key().map_or(self.to_string(), |key| format!("{key}: {self}"));
        Error::File { path: path.into(), line: self.line, problem, remedy: None }
    }

    /// An error that names only the key.
    pub fn at_key(self) -> Error {
        Error::setting(self.key().unwrap_or("config"), &self.problem)
    }
}

impl de::Error for Fault {
    fn custom<T: Display>(problem: T) -> Self {
        Self::new(problem)
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        let found = match found {
            Unexpected::Seq => "a list".into(),
            Unexpected::Map => "a mapping".into(),
            Unexpected::Str(text) => format!("`{}`", String::from_iter(text.chars().take(60))),
            other => other.to_string(),
        };
        Self::new(format!("found {found}, expected {expected}"))
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        let hint = did_you_mean(key, known.iter().copied());
        let hint = hint.map_or(String::new(), |hint| format!("; {hint}"));
        Self::new(format!("unknown key `{key}`, expected one of `{}`{hint}", known.join("`, `")))
    }

    fn missing_field(key: &'static str) -> Self {
        Self::new(format!("add the missing key `{key}`"))
    }

    fn duplicate_field(key: &'static str) -> Self {
        Self::new(format!("repeated key `{key}`"))
    }
}
