//! Which particle a set describes, by its label and by its valence numbers.

use crate::analysis::Integrals;
use crate::base::error::{Error, Result, refuse_if};
use crate::evolution::Input;
use crate::input::{Hadron, NEUTRON, Nucleus};
use crate::plan::note::Note;
use crate::plan::request::Request;
use crate::qcd::{Flavour, Kind, PROTON};
use crate::sets::Member;

/// The particle that carries over from the unpolarised set named `set`, whose valence numbers show
/// it. A request for another is refused.
pub(super) fn by_valence_numbers(
    set: &str,
    member: &Member,
    q: f64,
    request: &Request,
    notes: &mut Vec<Note>,
) -> Result<Option<i32>> {
    let label = member.particle();
    let labelled = label.and_then(Hadron::from_code);
    let integrals = Integrals::of(member, q).filter(Integrals::can_identify_hadron);
    let fits = |hadron: &Hadron| integrals.as_ref().map(|integrals| integrals.fit(hadron));
    let judged = integrals.as_ref().and_then(|integrals| integrals.recognise(labelled.as_ref()));
    // By its valence numbers if they can tell, and else by its label.
    let is = |code: i32| match Hadron::from_code(code) {
        Some(wanted) => fits(&wanted).unwrap_or(label.is_none_or(|label| label == code)),
        None => true,
    };
    let known = judged.as_ref().or(labelled.as_ref()).filter(|hadron| fits(hadron) != Some(false));
    let holds = match known {
        Some(hadron) => format!("{set} describes {}", hadron.name),
        None => format!("{set} has the valence numbers of no known hadron"),
    };

    match (request.input.nucleus, request.labels.particle) {
        (Some(_), _) => {
            refuse_if(!is(PROTON), "input.nucleus", &format!("this needs a proton, but {holds}"))?;
        }
        // Whatever else the numbers are, such as a pomeron's, only the user can name it.
        (None, Some(code)) if label != Some(code) && !is(code) && known.is_some() => {
            let remedy = match Nucleus::recipe_for(code).filter(|_| is(PROTON)) {
                Some(recipe) => format!("to make that particle of it, write {recipe} instead"),
                None => "remove it, or give a set of that particle".into(),
            };
            let problem = format!("{holds}, and this key only changes the label; {remedy}");
            return Err(Error::setting("particle", problem));
        }
        (None, Some(_)) => {}
        (None, None) => match (label, judged.and_then(|hadron| hadron.code)) {
            (Some(code), _) if is(code) => {}
            (Some(code), _) => notes.push(Note::warning(format!(
                "{holds}, but is labelled as particle {code}, and so is the result; give \
                 `particle` to put that right"
            ))),
            (None, Some(code)) => {
                notes.push(Note::info(format!(
                    "{set} names no particle; by its valence numbers it is taken for particle \
                     {code}"
                )));
                return Ok(Some(code));
            }
            (None, None) => {
                let why = integrals.map_or("its valence numbers cannot be told", |_| &holds);
                notes.push(Note::warning(format!(
                    "{set} names no particle, and the result is labelled as a proton although \
                     {why}; give `particle`"
                )));
            }
        },
    }
    Ok(label)
}

/// The particle that carries over from polarised distributions or fragmentation functions, which
/// have no valence numbers to tell it by. `input` is that of `member`.
pub(super) fn of_other_kind(
    set: &str,
    member: &Member,
    (kind, input): (Kind, &Input),
    request: &Request,
    notes: &mut Vec<Note>,
) -> Result<Option<i32>> {
    let (label, values) = (member.particle(), input.near(0.4));
    let labelled = label.and_then(Hadron::from_code);
    // A proton's spin lies along its u quarks and against its d quarks, and a neutron's the other way.
    let is_neutron =
        kind.is_spin_dependent() && values[Flavour::Up] < 0.0 && values[Flavour::Down] > 0.0;
    let actual = if is_neutron { Hadron::from_code(NEUTRON) } else { labelled };
    let Some(actual) = actual else { return Ok(label) };
    if request.input.nucleus.is_some() && kind.is_spin_dependent() && actual.code != Some(PROTON) {
        let problem = format!("this needs a proton, but {set} describes {}", actual.name);
        return Err(Error::setting("input.nucleus", problem));
    }
    let asked = request
        .labels
        .particle
        .filter(|&code| Some(code) != actual.code && request.input.nucleus.is_none());
    // Many sets of fragmentation functions carry the proton's code for want of another.
    let likeness = |hadron: &Hadron| hadron.likeness_of_fragments(&values);
    let is_correction = |code: &i32| {
        let new = Hadron::from_code(*code).as_ref().and_then(likeness);
        kind.is_timelike() && (label == Some(PROTON) || new > likeness(&actual))
    };
    if let Some(code) = asked.filter(|code| !is_correction(code)) {
        notes.push(Note::warning(format!(
"{set} describes {}, and `particle: {code}` only changes the label; another hadron has other \
 values, such as u and ubar exchanged in an antiparticle, which input.formulas can give",
actual.name
)));
    }
    Ok(label)
}
