//! Notes on what is taken from a set.

use crate::analysis::{column_momentum, in_words};
use crate::base::error::Result;
use crate::base::text::rough;
use crate::evolution::Input;
use crate::input::Slice;
use crate::plan::note::Note;
use crate::plan::request::InputRequest;
use crate::qcd::{Choices, Flavour, HEAVY_QUARKS, Theory, heavy_quark_name};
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
        let mut parts = in_words(theory, given);
        parts.retain(|part| !usual.contains(part));
        let (set, parts) = (set.name(), parts.join(", "));
        notes.push(Note::info(format!("taken from member {index} of {set}: {parts}")));
    }
}

/// Warns that `theory.masses` replaces all of a set's masses, where it seems to change just one.
pub(super) fn quark_left_out(set: &PdfSet, first: &Member, stated: &Choices) -> Option<Note> {
    let (in_set, given) = (first.scheme().ok()??.masses().len(), stated.masses.as_ref()?.len());
    let is_meant = stated.max_flavours.or(stated.fixed_flavours).is_some();
    ((1..in_set).contains(&given) && !is_meant).then(|| {
        Note::warning(format!(
            "{} has a {} quark, but theory.masses leaves it out, so it never becomes active; add \
             its mass, or `max_flavours: {}` if that is meant",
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
        "{} holds no {} quark, but by its keys one is active, and so it is in the result; give \
         theory.masses or theory.fixed_flavours to say otherwise",
        set.name(),
        heavy_quark_name(filled + 1)
    )))
}

/// Warns of member files past `NumMembers`.
pub(super) fn further_members(set: &PdfSet) -> Option<Note> {
    let next = set.directory()?.join(member_name(set.name(), set.members()));
    next.exists().then(|| {
        Note::warning(format!(
            "{} has more member files than its NumMembers of {}, and they are left out; raise \
             NumMembers to take them",
            set.name(),
            set.members()
        ))
    })
}

/// The lowest scale from `q` GeV up that all the `chosen` members have.
pub(super) fn common_start(set: &PdfSet, chosen: &[usize], q: f64, notes: &mut Vec<Note>) -> f64 {
    // A damaged member is reported once its values are needed.
    let starts = chosen.iter().filter_map(|&index| Some((index, set.member_min_q(index).ok()?)));
    let latest = starts.reduce(|latest, next| if next.1 > latest.1 { next } else { latest });
    let Some((index, start)) = latest.filter(|(_, start)| *start > q) else { return q };
    notes.push(Note::info(format!(
        "member {index} of {} starts only at {start} GeV, so all members start there",
        set.name()
    )));
    start
}

/// What the `input` that was cut out of the `first` member lacks, or has in addition.
pub(super) fn on_input(
    first: &Member,
    input: &Input,
    theory: &Theory,
    request: &InputRequest,
) -> Result<Vec<Note>> {
    let (slice, mut notes) = (Slice::new(first, input.q)?, Vec::new());
    let share = |momentum: f64| format!("its momentum fraction at input.q is {}", rough(momentum));
    for (quark, name) in (4..).zip(HEAVY_QUARKS) {
        let is_empty = !slice.holds(quark) && !request.has_formula(Flavour::pair(quark).0);
        if request.drop.contains(&quark) {
            let share = share(slice.momenta.plus(quark));
            notes.push(Note::info(format!("{name} is dropped; {share}")));
        } else if is_empty && input.nf >= Some(quark) && theory.kind.properties().has_gluon {
            notes.push(Note::warning(format!(
                "{name} is active at input.q but the set has none there, so it starts from zero"
            )));
        }
    }
    notes.extend(Note::dropped_photon(&slice.momenta, theory));

    let mut warn = |message: String| notes.push(Note::warning(message));
    let has_photon =
        first.flavours().contains(&Flavour::Photon) || request.has_formula(Flavour::Photon);
    if theory.qed.is_some() && !has_photon {
        warn("the set has no photon, so that starts from zero at input.q".into());
    }
    for (column, code) in first.other_columns() {
        let share = share(column_momentum(first, column, input.q));
        warn(format!("the column with PDG code {code} is dropped; {share}"));
    }
    if first.grid.x.max() < 1.0 {
        warn(format!("the set ends at x = {}, and is taken to be zero above", first.grid.x.max()));
    }
    Ok(notes)
}
