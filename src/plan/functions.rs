//! Inputs from a program's functions, whose parameters may be fixed by sum rules.

use std::cell::RefCell;

use super::note::Note;
use super::parameters::Parameters;
use super::request::{FormulaRequest, Request};
use crate::base::error::Error;
use crate::evolution::Input;
use crate::input::{Constraint, integrals};
use crate::qcd::{PROTON, Partons};

/// Why values of the parameters give no input.
enum Failure<E> {
    /// The function's own, which ends the search.
    Raised(E),
    /// Such as a value that is not finite. Other parameters may do better.
    Refused(Error),
}

impl<E> From<Error> for Failure<E> {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// The inputs of `count` members, and notes on what the sum rules gave in the central one.
/// `function` gets the member, some x and the parameters.
pub(crate) fn sample_functions<E: From<Error>>(
    asked: &FormulaRequest,
    request: &Request,
    count: usize,
    function: impl Fn(usize, &[f64], &[(&str, f64)]) -> Result<Vec<Partons>, E>,
) -> Result<(Vec<Input>, Vec<Note>), E> {
    let q = request.input.scale("input")?;
    // A nucleus is made of the proton that the functions describe.
    let particle = request.labels.particle.filter(|_| request.input.nucleus.is_none());
    let kind = request.theory.kind.unwrap_or_default();
    let mut parameters = Parameters::new(asked, particle.unwrap_or(PROTON), kind)?;

    let (mut inputs, mut notes) = (Vec::new(), Vec::new());
    for member in 0..count {
        let Parameters { names, values, constraints } = &parameters;
        let sample = |values: &[f64]| {
            let named: Vec<_> =
                names.iter().map(String::as_str).zip(values.iter().copied()).collect();
            Input::from_batches(q, Input::MIN_X, |xs| {
                function(member, xs, &named).map_err(Failure::Raised)
            })
        };
        let passed_on = |failure| match failure {
            Failure::Raised(error) => error,
            Failure::Refused(error) => E::from(error.in_member(member)),
        };
        let mut values = values.clone();
        if !constraints.is_empty() {
            // A fault of the function shows here by its own name, and not as a sum rule that fails.
            sample(&values).map_err(passed_on)?;
            fix(constraints, sample, &mut values).map_err(passed_on)?;
        }
        inputs.push(sample(&values).map_err(passed_on)?);
        // The other members start from the central one's values.
        if member == 0 {
            let first_guess = std::mem::replace(&mut parameters.values, values);
            let note = |constraint| parameters.note(constraint, &first_guess);
            notes = parameters.constraints.iter().map(note).collect();
        }
    }
    Ok((inputs, notes))
}

fn fix<E>(
    constraints: &[Constraint],
    sample: impl Fn(&[f64]) -> Result<Input, Failure<E>>,
    values: &mut [f64],
) -> Result<(), Failure<E>> {
    let raised = RefCell::new(None);
    let sums = |values: &[f64]| {
        if raised.borrow().is_some() {
            return [None; 4];
        }
        match sample(values) {
            Ok(input) => return integrals(&input),
            Err(Failure::Raised(error)) => *raised.borrow_mut() = Some(error),
            Err(Failure::Refused(_)) => {}
        }
        [None; 4]
    };
    let outcome = Constraint::search(constraints, &sums, values);
    match raised.into_inner() {
        Some(error) => Err(Failure::Raised(error)),
        None => outcome.map_err(Failure::Refused),
    }
}
