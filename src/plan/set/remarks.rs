//! Notes on what is taken from a set.

use crate::base::yaml::Value;
use crate::plan::Note;
use crate::plan::theory::in_words;
use crate::qcd::{Choices, Coupling, HEAVY_QUARKS, MZ, Theory};
use crate::sets::{Member, Metadata, PdfSet, member_name};

/// A change in alpha_s that moves the distributions by about the default tolerance.
const COUPLING_TOLERANCE: f64 = 1e-3;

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
pub(super) fn quark_left_out(set: &PdfSet, first: &Member, theory: &Theory) -> Option<Note> {
    let (own, given) = (first.scheme().ok()??.masses().len(), theory.scheme.masses().len());
    (1..own).contains(&given).then(|| {
        Note::warning(format!(
            "{} has a {} quark, but theory.masses leaves it out, so it never becomes active",
            set.name(),
            HEAVY_QUARKS[given]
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

/// One warning for the members, by index, whose coupling here is not the one that LHAPDF gives.
pub(super) fn couplings(mismatches: &[(usize, String)]) -> Option<Note> {
    let ((index, mismatch), rest) = mismatches.split_first()?;
    let member = if *index == 0 { String::new() } else { format!("in member {index}, ") };
    let more = if rest.is_empty() {
        String::new()
    } else {
        format!(", and likewise in {} more", rest.len())
    };
    Some(Note::warning(format!("{member}{mismatch}{more}; give theory.alphas to choose the value")))
}

/// How the coupling of `theory` differs from that of the member with these keys, at `q` or MZ.
pub(super) fn coupling_mismatch(keys: &Metadata, theory: &Theory, q: f64) -> Option<String> {
    if keys.text("AlphaS_Type").is_some_and(|kind| kind.eq_ignore_ascii_case("analytic")) {
        let (value, q) = theory.alphas.value()?;
        return Some(format!(
            "alpha_s({q} GeV) is {value:.5} in this evolution, but LHAPDF takes the set's from an `analytic` formula in Lambda, which runs differently"
        ));
    }
    let (table, coupling) = (keys.alphas_table().ok()??, Coupling::new(theory).ok()?);
    let mz = keys.number("MZ").ok()?.unwrap_or(MZ);
    let stated = keys.own("AlphaS_MZ").and_then(Value::number).map(|value| (mz, value));
    let tabulated =
        [q, mz].into_iter().filter(|&q| table.axis().contains(q)).map(|q| (q, table.at(q)));
    stated.into_iter().chain(tabulated).find_map(|(q, theirs)| {
        let ours = coupling.alphas(q).ok()?;
        ((ours / theirs - 1.0).abs() > COUPLING_TOLERANCE).then(|| {
            format!("alpha_s({q} GeV) is {ours:.5} in this evolution but {theirs:.5} in the set")
        })
    })
}
