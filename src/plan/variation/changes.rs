//! One variation, and where it was asked for.

use std::path::Path;
use std::sync::Arc;

use crate::base::error::Error;
use crate::plan::request::Changes;

pub(super) struct Variation {
    pub changes: Changes,
    pub origin: Origin,
}

pub(super) enum Origin {
    /// The place in the config's list.
    Listed(usize),
    /// A file and its line.
    Row(Arc<Path>, usize),
}

impl Variation {
    pub fn fault(&self, name: &str, problem: &str) -> Error {
        match &self.origin {
            Origin::Listed(place) => {
                Error::setting(format!("input.variations[{place}].{name}"), problem)
            }
            Origin::Row(path, line) => Error::at_line(path, *line, format!("{name}: {problem}")),
        }
    }
}
