//! Remarks for the user; the library itself prints nothing.

use std::fmt;

/// Something that a config left to be decided, or that may not be what its author meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    warning: bool,
    message: String,
}

impl Note {
    pub(crate) fn info(message: String) -> Self {
        Self { warning: false, message }
    }

    pub(crate) fn warning(message: String) -> Self {
        Self { warning: true, message }
    }

    /// Whether it deserves attention even in a quiet run.
    pub fn is_warning(&self) -> bool {
        self.warning
    }
}

/// The message, after `warning:` or `note:`.
impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", if self.warning { "warning" } else { "note" }, self.message)
    }
}
