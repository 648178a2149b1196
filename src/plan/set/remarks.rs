//! Notes on what is taken from a set.

use crate::plan::Note;
use crate::plan::theory::in_words;
use crate::qcd::{Choices, HEAVY_QUARKS, Theory};
use crate::sets::{Member, PdfSet, member_name};

pub(super) fn report_taken(
    set: &PdfSet,
    given: &Choices,
    chosen: &[usize],
    theories: &[Theory],
    notes: &mut Vec<Note>,
) {
    let usual = in_words(&theories[0], given);
    if !usual.is_empty() {
        notes.push(Note::info(format!("taken from {}: {}", set.name(), usual.join(", "))));
    }
    for (index, theory) in chosen.iter().zip(theories).filter(|(_, theory)| **theory != theories[0])
    {
        let own: Vec<_> =
            in_words(theory, given).into_iter().filter(|part| !usual.contains(part)).collect();
        notes.push(Note::info(format!(
            "taken from member {index} of {}: {}",
            set.name(),
            own.join(", ")
        )));
    }
}

/// Warns that `theory.masses` replaces all of a set's masses, where it seems to change just one.
pub(super) fn quark_left_out(set: &PdfSet, first: &Member, stated: &Choices) -> Option<Note> {
    let (own, given) = (first.scheme().ok()??.masses().len(), stated.masses.as_ref()?.len());
    let is_meant = stated.max_flavours.or(stated.fixed_flavours).is_some();
    ((1..own).contains(&given) && !is_meant).then(|| {
        Note::warning(format!(
            "{} has a {} quark, but theory.masses leaves it out, so it never becomes active; add its mass, or `max_flavours: {}` if that is meant",
set.name(),
HEAVY_QUARKS[given],
given + 3
        ))
    })
}

/// Warns that `NumFlavors` promises a quark whose column is empty.
pub(super) fn empty_quark(set: &PdfSet, first: &Member, theory: &Theory) -> Option<Note> {
    let filled =
        first.filled_flavours().filter(|&nf| nf < theory.scheme.below(first.grid.q.max()).nf)?;
    Some(Note::warning(format!(
        "{} holds no {} quark, but by its keys one is active, and so it is in the result; give theory.masses or theory.fixed_flavours to say otherwise",
        set.name(),
        HEAVY_QUARKS[usize::from(filled) - 3]
    )))
}

/// Warns of member files past `NumMembers`.
pub(super) fn further_members(set: &PdfSet) -> Option<Note> {
    let next = set.directory()?.join(member_name(set.name(), set.members()));
    next.exists().then(|| {
        Note::warning(format!(
            "{} has more member files than its NumMembers of {}, and they are left out; raise NumMembers to take them",
            set.name(),
            set.members()
        ))
    })
}
