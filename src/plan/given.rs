//! Members whose inputs a program supplies.

use super::edits::without;
use super::set::NOISE;

use super::theory::settle;
use super::{Draft, Extrapolation, Note, Recipe, Request};
use crate::base::error::{Error, Result};
use crate::base::text::rounded;
use crate::evolution::Input;
use crate::numerics::laplace::gauss_rule;
use crate::qcd::{Flavour, Heavy, Partons, Theory};

pub(super) fn draft(
    inputs: &[Input],
    extrapolation: Option<Extrapolation>,
    request: &Request,
) -> Result<Draft> {
    let theory = settle(&request.theory, None)?;
    let (mut recipes, rule) = (Vec::new(), gauss_rule(32));
    for (member, input) in inputs.iter().enumerate() {
        let input = agreed(input, request).and_then(|input| extended(input, extrapolation));
        let input = input.map_err(|error| error.in_member(member))?;
        let input = without_noise(input, &theory, &rule);
        recipes.push(Recipe::new(theory.clone(), move || Ok(input.clone())));
    }
    let photon = momenta(&inputs[0], &rule)[Flavour::Photon];
    let dropped =
        (photon > 0.0 && theory.qed.is_none()).then(|| Note::dropped_photon(rounded(photon, 2)));
    let notes = dropped.into_iter().map(Note::warning).collect();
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

fn extended(input: Input, extrapolation: Option<Extrapolation>) -> Result<Input> {
    let Some(extrapolation) = extrapolation else { return Ok(input) };
    let Some(xs) = input.knots.first_chunk::<2>() else {
        let problem = "this continues the two lowest rows of a table, which a function or a member \
                       of another library lacks; remove it, or give arrays or input.set";
        return Err(Error::setting("input.extrapolation", problem));
    };
    let lowest = xs.map(|x| (x, input.at(x)));
    let mut whole = input.edit(move |xs, values| {
        for (values, &x) in values.iter_mut().zip(xs).filter(|(_, x)| **x < lowest[0].0) {
            *values = extrapolation.below(x, lowest);
        }
    });
    whole.min_x = Input::MIN_X;
    Ok(whole)
}

/// As for a set, since an input may well come from one.
pub(super) fn without_noise(mut input: Input, theory: &Theory, rule: &[(f64, f64)]) -> Input {
    let (momenta, scheme) = (momenta(&input, rule), &theory.scheme);
    let noise = NOISE * momenta.iter().map(|(_, momentum)| momentum).sum::<f64>();
    for number in input.nf.unwrap_or(scheme.below(input.q).nf).saturating_add(1).max(4)..=6 {
        let (quark, antiquark) = Flavour::pair(number);
        if momenta[quark] + momenta[antiquark] <= noise && scheme.heavy(number) == Heavy::Generated
        {
            input = input.map(move |partons| without(partons, number));
        }
    }
    input
}

/// Each flavour's momentum to about two digits, with negative stretches counted as positive.
fn momenta(input: &Input, rule: &[(f64, f64)]) -> Partons {
    let mut sums = Partons::default();
    // In t = sqrt(x), which tames the rise toward small x.
    for (t, weight) in rule.iter().map(|(node, weight)| (0.5 * (1.0 + node), weight)) {
        let partons = input.at((t * t).max(input.min_x));
        sums = Partons::from_all(|flavour| sums[flavour] + weight * t * partons[flavour].abs());
    }
    sums
}
