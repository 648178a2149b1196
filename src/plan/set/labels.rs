//! The labels that carry over from a set.

use crate::base::error::Result;
use crate::base::text::shell_word;
use crate::plan::labels::Labels;
use crate::plan::note::Note;
use crate::qcd::Theory;
use crate::sets::{Core, PdfSet, split_error_type};

/// `overrides_variation` says whether members that had theories of their own now share one.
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
    let is_sample = |kind: &str| Core::of(kind) == Some(Core::Replicas);
    let error_type = match &given.error_type {
        // Eigenvectors keep their length under any name, but it says nothing of replicas.
        Some(new) => {
            if let Some(old) = old.as_ref().filter(|_| chosen.len() > 1) {
                notes.extend(relabelled(set, old, new));
            }
            old.filter(|old| is_sample(old) == is_sample(new))
        }
        None => {
            old.and_then(|old| remaining_error_type(&old, set, chosen, overrides_variation, notes))
        }
    };
    Ok(Labels {
        description: Some(format!("{}, evolved anew by partongrid", set.name())),
        error_conf_level: info.number("ErrorConfLevel")?.filter(|_| error_type.is_some()),
        error_type,
        extrapolator: info
            .text("Extrapolator")
            .map(|name| name.to_lowercase())
            .filter(|name| ["nearest", "error"].contains(&name.as_str())),
        ..Labels::default()
    })
}

/// Whether two members differ in the `source` by something that they share in the `result`.
pub(super) fn is_variation_lost(source: [&Theory; 2], result: [&Theory; 2]) -> bool {
    // The coupling comes last, since another mass or scale moves alpha_s(MZ) a little too.
    let differences = |[a, b]: [&Theory; 2]| {
        [
            a.scheme != b.scheme,
            a.mur2_over_muf2 != b.mur2_over_muf2,
            a.n3lo_variation != b.n3lo_variation,
            a != b,
        ]
    };
    differences(source)
        .iter()
        .position(|&differs| differs)
        .is_some_and(|varied| !differences(result)[varied])
}

/// Warns that the members are called by another name, under which LHAPDF combines them wrongly.
fn relabelled(set: &PdfSet, old: &str, new: &str) -> Option<Note> {
    let (old, new) = (Core::of(old)?, Core::of(new)?);
    let size = set.error_model().map_or(0, |model| model.size);
    let conversion = match (old, new) {
        _ if old == new => return None,
        (_, Core::Replicas) => Some(("mc", format!("--replicas {}", (size + 1).max(100)))),
        (Core::Replicas, _) => Some(("hessian", format!("--hessian {}", size.div_ceil(2).min(50)))),
        (Core::Hessian, _) => Some(("symmetric", format!("--hessian {}", size / 2))),
        // A symmetric eigenvector says all that a pair would.
        (Core::SymmetricHessian, _) => None,
    };
    let advice = conversion.filter(|_| size > 0);
    let advice =
        advice.map(|(suffix, option)| format!(", and {}", converting(set, suffix, &option)));
    Some(Note::warning(format!(
        "the set's members are `{}`, and error_type only relabels them: it does not convert \
         them to `{}`, so LHAPDF computes a wrong uncertainty; remove error_type{}",
        old.word(),
        new.word(),
        advice.unwrap_or_default()
    )))
}

/// The advice to start from what `convert` makes of `set` with this `option`.
pub(crate) fn converting(set: &PdfSet, suffix: &str, option: &str) -> String {
    let path = set.directory().map(|path| shell_word(&path.to_string_lossy())).unwrap_or_default();
    let name = format!("{}_{suffix}", set.name().replace('.', "_"));
    format!("take as input.set what `partongrid convert {path} --name {name} {option}` writes")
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
            "now that `theory` overrides the coupling or masses that they vary"
        } else {
            "as chosen"
        };
        notes.push(Note::warning(format!(
            "ErrorType `{old}` does not describe the members {why}, so it is written as `unknown`; \
             set error_type to say otherwise"
        )));
    }
    new.map(Into::into)
}
