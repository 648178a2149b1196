//! Notes on the theory that is taken from a set.

use crate::base::yaml::Value;
use crate::plan::{Given, Note};
use crate::qcd::{Coupling, HEAVY_QUARKS, Theory};
use crate::sets::{Member, PdfSet};

pub(super) fn report_taken(
    set: &PdfSet,
    given: &Given,
    chosen: &[usize],
    theories: &[Theory],
    notes: &mut Vec<Note>,
) {
    let usual = given.taken(&theories[0]);
    if !usual.is_empty() {
        notes.push(Note::info(format!("taken from {}: {}", set.name(), usual.join(", "))));
    }
    for (index, theory) in chosen.iter().zip(theories).filter(|(_, theory)| **theory != theories[0])
    {
        let own: Vec<_> =
            given.taken(theory).into_iter().filter(|part| !usual.contains(part)).collect();
        notes.push(Note::info(format!(
            "taken from member {index} of {}: {}",
            set.name(),
            own.join(", ")
        )));
    }
}

/// Warns that `theory.masses` replaces all of a set's masses, where it seems to change just one.
pub(super) fn quark_left_out(set: &PdfSet, theory: &Theory) -> Option<Note> {
    let (own, given) = (set.info().scheme().ok()??.masses().len(), theory.scheme.masses().len());
    (1..own).contains(&given).then(|| {
        Note::warning(format!(
            "{} has a {} quark, but theory.masses leaves it out, so it never becomes active",
            set.name(),
            HEAVY_QUARKS[given]
        ))
    })
}

/// Warns if the coupling as solved here is not the one in the set's own table.
pub(super) fn coupling_mismatch(member: &Member, theory: &Theory, q: f64) -> Option<Note> {
    let (table, coupling) = (member.alphas.as_ref()?, Coupling::new(theory).ok()?);
    let mz = member.metadata.number("MZ").ok()?.unwrap_or(crate::qcd::MZ);
    let stated = member.metadata.own("AlphaS_MZ").and_then(Value::number).map(|value| (mz, value));
    let tabulated =
        [q, mz].into_iter().filter(|&q| table.axis().contains(q)).map(|q| (q, table.at(q)));
    stated.into_iter().chain(tabulated).find_map(|(q, theirs)| {
        let ours = coupling.alphas(q).ok()?;
        ((ours / theirs - 1.0).abs() > 1e-3).then(|| {
            Note::warning(format!(
                "alpha_s({q} GeV) is {ours:.5} in this evolution but {theirs:.5} in the set; give theory.alphas to choose the value"
            ))
        })
    })
}
