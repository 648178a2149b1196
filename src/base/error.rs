//! The one error type of the library.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

/// A result whose error is this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Why a request was not carried out. The message names the cause and, where there is one, the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A config key or a function argument has a value that cannot be used.
    #[error("{}{key}: {problem}", file.as_ref().map_or(String::new(), |f| format!("{}: ", f.display())))]
    #[non_exhaustive]
    Setting {
        /// The config that holds the key, if it came from a file.
        file: Option<PathBuf>,
        /// The dotted key, such as `theory.masses`, or the argument's name.
        key: String,
        /// What is wrong with the value.
        problem: String,
        /// See [`Error::remedy`].
        remedy: Option<Remedy>,
    },
    /// A file or directory is not what it has to be.
    #[error("{}{}: {problem}", path.display(), line.map_or(String::new(), |n| format!(":{n}")))]
    #[non_exhaustive]
    File {
        /// The file or directory.
        path: PathBuf,
        /// The line of the fault, counted from 1.
        line: Option<usize>,
        /// What is wrong there.
        problem: String,
        /// See [`Error::remedy`].
        remedy: Option<Remedy>,
    },
    /// The operating system refused an operation.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// What was tried, such as "read".
        action: &'static str,
        /// What it was tried on.
        path: PathBuf,
        /// The operating system's answer, which is also the error's source.
        #[source]
        cause: io::Error,
    },
}

/// An option that would get past an error. Each front end has its own name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Replace what is in the way: `force` in the options of `generate` and `install`.
    Force,
    /// Name the directory to install into: `to` in the options of `install`.
    Destination,
}

impl Error {
    /// The option, if there is one, that would help beside what the message advises.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::Setting { remedy, .. } | Self::File { remedy, .. } => *remedy,
            Self::Io { .. } => None,
        }
    }

    pub(crate) fn with_remedy(mut self, option: Remedy) -> Self {
        if let Self::Setting { remedy, .. } | Self::File { remedy, .. } = &mut self {
            *remedy = Some(option);
        }
        self
    }

    pub(crate) fn setting(key: impl Display, problem: impl Into<String>) -> Self {
        Self::Setting { file: None, key: key.to_string(), problem: problem.into(), remedy: None }
    }

    pub(crate) fn file(path: &Path, problem: impl Into<String>) -> Self {
        Self::File { path: path.into(), line: None, problem: problem.into(), remedy: None }
    }

    pub(crate) fn at_line(path: &Path, line: usize, problem: impl Into<String>) -> Self {
        Self::File { path: path.into(), line: Some(line), problem: problem.into(), remedy: None }
    }

    /// For `map_err` on an I/O result.
    pub(crate) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { action, path: path.into(), cause }
    }

    /// Blames a bad argument on the config key that supplied it.
    pub(crate) fn for_key(mut self, config_key: impl Display) -> Self {
        if let Self::Setting { key, .. } = &mut self {
            *key = config_key.to_string();
        }
        self
    }

    /// Says which member a bad setting belongs to, unless it is the central one.
    pub(crate) fn in_member(mut self, member: usize) -> Self {
        if let Self::Setting { problem, .. } = &mut self {
            *problem = in_member(member, problem);
        }
        self
    }

    /// Names the config that a bad setting came from.
    pub(crate) fn in_config(mut self, config: Option<&Path>) -> Self {
        if let Self::Setting { file, .. } = &mut self {
            *file = config.map(Path::to_path_buf);
        }
        self
    }
}

/// Refuses the setting `key` for this `problem`, if it `applies`.
pub(crate) fn refuse_if(applies: bool, key: impl Display, problem: &str) -> Result<()> {
    if applies { Err(Error::setting(key, problem)) } else { Ok(()) }
}

/// `text`, after the member that it is about unless that is the central one.
pub(crate) fn in_member(member: usize, text: &str) -> String {
    if member == 0 { text.into() } else { format!("in member {member}, {text}") }
}

/// Refuses a number outside `low..=high`, and NaN.
pub(crate) fn check_range(key: impl Display, value: f64, low: f64, high: f64) -> Result<f64> {
    if (low..=high).contains(&value) {
        return Ok(value);
    }
    let problem = format!("{value:?} is out of range; give a number from {low:?} to {high:?}");
    Err(Error::setting(key, problem))
}
