//! Members whose inputs a program supplies.

use super::members::{Draft, Recipe};
use super::note::Note;
use super::request::Request;
use super::theory::settle;
use crate::base::error::{Error, Result};
use crate::evolution::Input;
use crate::input::Extrapolation;

pub(super) fn draft(
    inputs: &[Input],
    extrapolation: Option<Extrapolation>,
    request: &Request,
) -> Result<Draft> {
    let theory = settle(&request.theory, None)?;
    let mut recipes = Vec::new();
    for (member, input) in inputs.iter().enumerate() {
        let input = agreed(input, request).and_then(|input| input.extrapolated(extrapolation));
        let input = input.map_err(|error| error.in_member(member))?.without_noise(&theory.scheme);
        recipes.push(Recipe::new(theory.clone(), move || Ok(input.clone())));
    }
    let notes = Vec::from_iter(Note::dropped_photon(&inputs[0].momenta(0.0), &theory));
    Ok(Draft { recipes, notes, ..Draft::default() })
}

/// The input with the request's flavour number. Neither may contradict the other.
fn agreed(input: &Input, request: &Request) -> Result<Input> {
    let clash = |key: &str, own: String| {
        Err(Error::setting(
            key,
            format!("the input was given with {own}; remove this, or match it"),
        ))
    };
    if request.input.q.is_some_and(|q| (q / input.q - 1.0).abs() > 1e-12) {
        return clash("input.q", format!("a scale of {} GeV", input.q));
    }
    match (request.input.nf, input.nf) {
        (Some(asked), Some(own)) if asked != own => clash("input.nf", format!("{own} flavours")),
        (Some(asked), _) => Ok(input.clone().with_nf(asked)),
        (None, _) => Ok(input.clone()),
    }
}
