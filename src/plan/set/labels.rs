//! The labels that carry over from a set.

use crate::base::error::Result;
use crate::plan::{Labels, Note, split_error_type};
use crate::sets::PdfSet;

/// `overrides_variation` says whether members that had couplings of their own now share one.
pub(super) fn inherited(
    set: &PdfSet,
    chosen: &[usize],
    given: &Labels,
    overrides_variation: bool,
    notes: &mut Vec<Note>,
) -> Result<Labels> {
    let info = set.info();
    // A lone member has its set's keys, but not the members that they describe.
    let old = set.directory().and(info.text("ErrorType"));
    let is_sample = |kind: &str| split_error_type(kind).0.eq_ignore_ascii_case("replicas");
    let error_type = match &given.error_type {
        // Eigenvectors keep their length under any name, but it says nothing of replicas.
        Some(new) => old.filter(|old| is_sample(old) == is_sample(new)),
        None => {
            old.and_then(|old| remaining_error_type(&old, set, chosen, overrides_variation, notes))
        }
    };
    Ok(Labels {
        description: Some(format!("{}, evolved anew by partongrid", set.name())),
        error_conf_level: info.number("ErrorConfLevel")?.filter(|_| error_type.is_some()),
        error_type,
        ..Labels::default()
    })
}

/// What is still true of the set's `ErrorType` for the chosen members.
fn remaining_error_type(
    old: &str,
    set: &PdfSet,
    chosen: &[usize],
    overrides_variation: bool,
    notes: &mut Vec<Note>,
) -> Option<String> {
    let (core, trailing) = split_error_type(old);
    let core_end = set.members().saturating_sub(trailing);
    let (from_core, from_end) =
        chosen.split_at(chosen.iter().take_while(|&&index| index < core_end).count());

    // Any replicas make a sample, but eigenvectors count only all together.
    let is_sample = core.eq_ignore_ascii_case("replicas")
        && from_core.first() == Some(&0)
        && from_core.len() > 1;
    let core_holds = is_sample || from_core.iter().copied().eq(0..core_end);
    let end_holds = from_end.iter().copied().eq(core_end..set.members()) && !overrides_variation;
    let new = match (core_holds, end_holds, from_end.is_empty()) {
        (true, true, _) => Some(old),
        (true, _, true) => Some(core),
        _ => None,
    };
    if new.is_none() && chosen.len() > 1 && !old.eq_ignore_ascii_case("unknown") {
        let why = if overrides_variation {
            "now that theory.alphas gives them all one coupling"
        } else {
            "as chosen"
        };
        notes.push(Note::warning(format!(
            "ErrorType `{old}` does not describe the members {why}, so it is written as `unknown`; set error_type to say otherwise"
        )));
    }
    new.map(Into::into)
}
