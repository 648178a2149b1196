//! Members whose inputs a program supplies.

use super::members::{Draft, Recipe};
use super::note::Note;
use super::request::Request;
use super::theory::settle;
use crate::base::error::{Error, Result, refuse_if};
use crate::evolution::{Evolution, Input};
use crate::sets::MAX_MEMBERS;

pub(super) fn of_evolutions(members: &[Evolution]) -> Result<Draft> {
    check_count(members.len())?;
    let recipe = |member: &Evolution| {
        let input = member.input().clone();
        Recipe::new(member.theory().clone(), move || Ok(input.clone()))
    };
    Ok(Draft { recipes: members.iter().map(recipe).collect(), ..Draft::default() })
}

pub(super) fn of_inputs(inputs: &[Input], request: &Request) -> Result<Draft> {
    check_count(inputs.len())?;
    let theory = settle(&request.theory, None)?;
    let mut recipes = Vec::new();
    for (member, input) in inputs.iter().enumerate() {
        let input = agreed(input, request);
        let input = input.and_then(|input| input.extrapolated(request.input.extrapolation));
        let input = input.map_err(|error| error.in_member(member))?.without_noise(&theory.scheme);
        recipes.push(Recipe::new(theory.clone(), move || Ok(input.clone())));
    }
    let notes = Vec::from_iter(Note::dropped_photon(&inputs[0].momenta(0.0), &theory));
    Ok(Draft { recipes, notes, ..Draft::default() })
}

fn check_count(members: usize) -> Result<()> {
    let problem = format!("give from 1 to {MAX_MEMBERS} members");
    refuse_if(!(1..=MAX_MEMBERS).contains(&members), "members", &problem)
}

/// The input with the request's flavour number. Neither may contradict the other.
fn agreed(input: &Input, request: &Request) -> Result<Input> {
    let clash = |key: &str, given: String| {
        let problem = format!("the input was given with {given}; remove this, or match it");
        Err(Error::setting(key, problem))
    };
    if request.input.q.is_some_and(|q| (q / input.q - 1.0).abs() > 1e-12) {
        return clash("input.q", format!("a scale of {} GeV", input.q));
    }
    match (request.input.nf, input.nf) {
        (Some(asked), Some(nf)) if asked != nf => clash("input.nf", format!("{nf} flavours")),
        (Some(asked), _) => Ok(input.clone().with_nf(asked)),
        (None, _) => Ok(input.clone()),
    }
}
