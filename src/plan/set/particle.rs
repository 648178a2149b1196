//! Which particle a set describes, by its label and by its valence numbers.

use super::integrals::Integrals;
use crate::base::error::{Error, Result};
use crate::plan::{Hadron, Note, Nucleus, Request};
use crate::qcd::PROTON;
use crate::sets::Member;

/// The particle that carries over from the set named `set`. A request for another is refused.
pub(super) fn inherited(
    set: &str,
    member: &Member,
    q: f64,
    request: &Request,
    notes: &mut Vec<Note>,
) -> Result<Option<i32>> {
    let label = member.particle();
    let labelled = label.and_then(Hadron::from_code);
    let integrals = Integrals::of(member, q).filter(Integrals::are_telling);
    let fits = |hadron: &Hadron| integrals.as_ref().map(|integrals| integrals.fit(hadron));
    let judged = integrals.as_ref().and_then(|integrals| integrals.recognise(labelled.as_ref()));
    let actual = judged.clone().or(labelled.clone());
    let is = |code: i32| {
        let wanted = Hadron::from_code(code);
        wanted
            .as_ref()
            .and_then(fits)
            .unwrap_or(wanted.is_none() || label.is_none_or(|own| own == code))
    };
    let holds = match &actual {
        Some(hadron) if fits(hadron) != Some(false) => format!("{set} describes {}", hadron.name),
        _ => format!("{set} has the valence numbers of no known hadron"),
    };

    match (request.input.nucleus, request.labels.particle) {
        (Some(_), _) if !is(PROTON) => {
            return Err(Error::setting("input.nucleus", format!("this needs a proton, but {holds}")));
        }
        (Some(_), _) => {}
        // Whatever else the numbers are, such as a pomeron's, only the user can name it.
        (None, Some(code)) if label != Some(code) && !is(code) && actual.as_ref().is_some_and(|own| fits(own) != Some(false)) => {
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
                "{holds}, but is labelled as particle {code}, and so is the result; give `particle` to put that right"
            ))),
            (None, Some(code)) => {
                notes.push(Note::info(format!(
                    "{set} names no particle; by its valence numbers it is taken for particle {code}"
                )));
                return Ok(Some(code));
            }
            (None, None) => {
                let why = if integrals.is_some() { holds } else { "its valence numbers cannot be told".into() };
                notes.push(Note::warning(format!(
                    "{set} names no particle, and the result is labelled as a proton although {why}; give `particle`"
                )));
            }
        },
    }
    Ok(label)
}
