//! The theory as asked for.

use crate::base::error::{Error, Result};
use crate::qcd::{Choices, Theory};
use crate::sets::Metadata;

/// The theory of `choices`, which the keys of a `set` may have completed.
pub(super) fn settle(choices: &Choices, set: Option<&Metadata>) -> Result<Theory> {
    choices.theory()?.ok_or_else(|| {
        let missing = [
            (choices.order.is_none(), "theory.order (lo, nlo, nnlo or n3lo)"),
            (choices.reference.is_none(), "theory.alphas (as in {value: 0.118, q: 91.1876})"),
            (
                !choices.has_scheme(),
                "theory.masses (as in {charm: 1.5, bottom: 4.5}) or theory.fixed_flavours",
            ),
        ];
        let keys: Vec<_> =
            missing.iter().filter(|(missing, _)| *missing).map(|(_, key)| *key).collect();
        let why = set
            .map_or(String::new(), |set| format!("{} does not say enough; ", set.path().display()));
        Error::setting("theory", format!("{why}add {}", keys.join(", ")))
    })
}
