//! Remarks for the user; the library itself prints nothing.

use std::fmt;

use crate::qcd::{HEAVY_QUARKS, Scale, Scheme};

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

    /// What thresholds do to an input at `start` that is evolved down to `min_q`.
    pub(super) fn on_thresholds(scheme: &Scheme, start: Scale, min_q: f64) -> Vec<Self> {
        let Scale { q, nf } = start;
        let usual = scheme.below(q).nf..=scheme.above(q).nf;
        let converted = (!usual.contains(&nf)).then(|| {
            Self::warning(format!(
                "the input has {nf} flavours, but the masses make {} active at {q} GeV; results \
                 are converted by way of the threshold, so they differ from the input even there",
                usual.end()
            ))
        });
        let dropped = (scheme.above(min_q).nf..nf).map(|quark| {
            Self::info(format!(
                "below its threshold, whatever {} is left is dropped, with its momentum",
                HEAVY_QUARKS[usize::from(quark) - 3]
            ))
        });
        converted.into_iter().chain(dropped).collect()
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
