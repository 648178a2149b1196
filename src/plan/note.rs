//! Remarks for the user; the library itself prints nothing.

use std::fmt;

use crate::base::error::in_member;
use crate::base::text::rough;
use crate::qcd::{Flavour, Partons, Theory};

/// Something that a config left to be decided, or that may not be what its author meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    warning: bool,
    pub(crate) topic: Topic,
    pub(crate) message: String,
}

/// What a note is about, which decides the check that reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Input,
    SumRules,
    /// Whether the input set follows its evolution equations.
    Evolution,
    /// How the result differs from the input set.
    Source,
}

impl Topic {
    pub fn check(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::SumRules => "sum_rules",
            Self::Evolution => "evolution",
            Self::Source => "source",
        }
    }
}

impl Note {
    pub(crate) fn info(message: String) -> Self {
        Self { warning: false, topic: Topic::Input, message }
    }

    pub(crate) fn warning(message: String) -> Self {
        Self { warning: true, ..Self::info(message) }
    }

    /// Says which member it is about, unless that is the central one.
    pub(super) fn in_member(self, member: usize) -> Self {
        Self { message: in_member(member, &self.message), ..self }
    }

    pub(crate) fn about(self, topic: Topic) -> Self {
        Self { topic, ..self }
    }

    /// Warns if an input with these `momenta` has a photon, and the theory has no QED.
    pub(super) fn dropped_photon(momenta: &Partons, theory: &Theory) -> Option<Self> {
        let momentum = momenta[Flavour::Photon];
        (momentum > 0.0 && theory.qed.is_none()).then(|| {
            Self::warning(format!(
                "the photon is dropped; its momentum fraction at input.q is {}; \
                 `theory.qed: true` evolves it",
                rough(momentum)
            ))
        })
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
