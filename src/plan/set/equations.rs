//! What follows from whether a set obeys its evolution equations: a note, a warning or a refusal.

use crate::analysis::{Advice, Conformity, Content, Drift};
use crate::base::error::{Error, Result};
use crate::base::text::short;
use crate::plan::input_set::InputSet;
use crate::plan::note::{Note, Topic};
use crate::qcd::{Choices, Word};
use crate::sets::Member;

/// Refuses a member that says it is something without equations here.
pub(super) fn check_content(set: &str, member: &Member) -> Result<()> {
    let Some(content) = Content::without_equations(member) else {
        return Ok(());
    };
    let codes: Vec<_> = member.other_columns().map(|(_, code)| code.to_string()).collect();
    let columns = match &codes[..] {
        [] => String::new(),
        _ => format!("; no parton has the code of its columns {}", codes.join(", ")),
    };
    Err(Error::setting("input.set", format!("{set} holds {}{columns}", with_remedy(content))))
}

/// The name, and what to do about a set of these that fits none of the equations tried.
fn with_remedy(content: Content) -> String {
    let remedy = match content.kind() {
        Some(_) => "; give theory.kind and whatever else its keys have wrong",
        None => {
            ", which partongrid does not evolve; give a set of parton distributions or \
             fragmentation functions"
        }
    };
    format!("{}{remedy}", content.name())
}

/// Refuses the input set named `set`, or says how well it follows its equations. `given` is what
/// the config states.
pub(super) fn judge_drift(
    set: &str,
    conformity: &Conformity,
    given: &Choices,
) -> Result<Vec<Note>> {
    let on_kind = match (given.kind, conformity.kind) {
        (Some(stated), Some(held)) if stated != held => Some(Note::warning(format!(
            "{set} holds {}, but is evolved as {} because theory.kind says so",
            held.properties().name,
            stated.properties().name
        ))),
        (None, Some(held)) => unmarked_kind(conformity).map(|finding| {
            Note::info(format!("{set} is evolved with `kind: {}`: {finding}", held.word()))
        }),
        _ => None,
    };
    // A guess counts for nothing beside a config that says the same.
    let guessed = guessed_content(conformity)
        .filter(|guess| guess.kind().is_none_or(|kind| Some(kind) != given.kind));
    let is_foreign = conformity.drift.as_ref().map_or(guessed.is_some(), Drift::is_foreign);
    let finding = match &conformity.drift {
        Ok(drift) if is_foreign => format!(
            "{set} does not follow the equations that it would be evolved with: it drifts by \
             {drift}"
        ),
        Ok(drift) => format!("{set} drifts from its DGLAP evolution by {drift}"),
        Err(why) => format!("cannot check that {set} follows its evolution equations: {why}"),
    };
    let cause = match (guessed, concern(conformity)) {
        (Some(content), _) => format!("; it seems to hold {}", with_remedy(content)),
        (None, Some(concern)) => format!("; {concern}"),
        (None, None) => String::new(),
    };
    if is_foreign && given.order.is_none() {
        let problem = format!("{finding}{cause}, or state theory.order to evolve it regardless");
        return Err(Error::setting("input.set", problem));
    }
    let is_sound = conformity.drift.is_ok() && cause.is_empty();
    let note = if is_sound { Note::info(finding) } else { Note::warning(finding + &cause) };
    Ok(on_kind.into_iter().chain([note.about(Topic::Evolution)]).collect())
}

/// Says how far the result lies from its input set, and what would bring it closer.
pub(super) fn judge_departure(input_set: &InputSet) -> Vec<Note> {
    let (set, Some(departure)) = (input_set.set.name(), input_set.departure) else {
        return Vec::new();
    };
    let note = if departure.is_usual() { Note::info } else { Note::warning };
    let messages = [
        Some(format!("the result drifts from {set} by {departure}")),
        input_set.advice.as_ref().map(in_a_sentence),
    ];
    let photon = departure.unusual_photon().map(|photon| {
        let [evolved, x, q, tabulated] =
            [photon.evolved, photon.x, departure.to, photon.tabulated].map(short);
        Note::warning(format!(
            "the photon is {evolved} at x = {x}, Q = {q} GeV, where {set} has {tabulated}; the \
             set's follows other equations than those of `theory.qed`"
        ))
    });
    let notes = messages.into_iter().flatten().map(note).chain(photon);
    notes.map(|note| note.about(Topic::Source)).collect()
}

/// What a set that follows no equations seems to hold, unless that is unpolarised distributions.
fn guessed_content(conformity: &Conformity) -> Option<Content> {
    let Conformity { kind, content, .. } = *conformity;
    (kind.is_none() && content != Content::default()).then_some(content)
}

/// What a reader should know of a drift that is larger than usual.
pub(crate) fn concern(conformity: &Conformity) -> Option<String> {
    let drift = conformity.drift.as_ref().ok()?;
    if let Some(content) = guessed_content(conformity) {
        Some(format!("it seems to hold {}", content.name()))
    } else if drift.is_usual() {
        let concern =
            "its photon may have another alpha or other leptons than `theory.qed` gives it";
        drift.unusual_photon().map(|_| concern.into())
    } else if drift.is_usual_but_for_valence() {
        Some(valence_differs(drift))
    } else {
        let concern = "its keys may give the wrong order, coupling, masses or number of flavours; \
                       a config can give the right ones under `theory`";
        Some(concern.into())
    }
}

/// Names the kind, if only the set's dependence on Q shows it.
pub(crate) fn unmarked_kind(conformity: &Conformity) -> Option<String> {
    let name = conformity.content.name();
    conformity
        .is_unmarked
        .then(|| format!("by its dependence on Q it holds {name}, which its keys do not say"))
}

/// For a set of which only q - qbar does not follow the equations.
pub(crate) fn valence_differs(drift: &Drift) -> String {
    format!(
        "its gluon and each q + qbar follow the equations to {:.1e}, but its q - qbar does not, so \
         quarks and antiquarks apart are not reproduced",
        drift.median_of_sums
    )
}

pub(crate) fn in_a_sentence(Advice { lines, before, after }: &Advice) -> String {
    format!(
        "`{}` reproduces the set to {after:.1e}, and its keys only to {before:.1e}; \
         `theory.infer: true` chooses for you",
        lines.join(", ")
    )
}
