//! The members that formulas give, as a whole input or as an edit of a set or table.

use std::sync::Arc;

use super::members::{Draft, Recipe};
use super::note::Note;
use super::parameters::Parameters;
use super::request::{FormulaRequest, Request};
use crate::base::error::Result;
use crate::base::text::{rough, short};
use crate::evolution::Input;
use crate::input::{Constraint, Formulas, integrals};
use crate::qcd::PROTON;

/// An estimate for this much of a sum rule could move a normalisation by a visible amount.
const MAX_ESTIMATE: f64 = 1e-2;

/// Formulas that have been checked, with the parameters of the central member.
#[derive(Clone)]
pub(super) struct Parametrisation {
    formulas: Arc<Formulas>,
    pub parameters: Parameters,
}

impl Parametrisation {
    /// Imposes the sum rules on the central member of `draft`, and notes there what they gave.
    pub fn new(asked: &FormulaRequest, request: &Request, draft: &mut Draft) -> Result<Self> {
        let central = &draft.recipes[0];
        // A nucleus is made of the proton that the formulas describe.
        let particle = request.labels.particle.or(draft.labels.particle);
        let particle = particle.filter(|_| request.input.nucleus.is_none()).unwrap_or(PROTON);
        let parameters = Parameters::new(asked, particle, central.theory.kind)?;
        let formulas = Formulas::new(
            &asked.formulas,
            &parameters.names,
            request.input.source.name(),
            central.theory.qed.is_some(),
        )?;
        draft.notes.extend(formulas.warnings.iter().cloned().map(Note::warning));
        let mut parametrisation = Self { formulas: formulas.into(), parameters };
        draft.notes.extend(parametrisation.fix_central(&central.input()?)?);
        Ok(parametrisation)
    }

    /// Puts the central member through the formulas. Its sum rules hold already.
    pub fn apply_to_central(&self, recipe: &mut Recipe) {
        let mut settled = self.clone();
        settled.parameters.constraints.clear();
        settled.apply(recipe, self.parameters.values.clone());
    }

    /// Puts a member through the formulas with these `values`, and imposes the sum rules on it.
    pub fn apply(&self, recipe: &mut Recipe, values: Vec<f64>) {
        let (formulas, open) = (Arc::clone(&self.formulas), self.parameters.constraints.clone());
        recipe.then(move |source| {
            let mut values = values.clone();
            let sums = |values: &[f64]| integrals(&formulas.input(values, &source));
            Constraint::impose(&open, &sums, &mut values)?;
            Ok(formulas.input(&values, &source))
        });
    }

    fn fix_central(&mut self, source: &Input) -> Result<Vec<Note>> {
        let Self { formulas, parameters } = self;
        let first_guess = parameters.values.clone();
        let sums = |values: &[f64]| integrals(&formulas.input(values, source));
        Constraint::search(&parameters.constraints, &sums, &mut parameters.values)?;
        let input = formulas.input(&parameters.values, source);
        let note = |constraint: &Constraint| {
            let (note, rule) = (parameters.note(constraint, &first_guess), constraint.rule);
            match source.knots.first().and_then(|&x| Some((x, rule.below(x, &input)?))) {
                Some((x, estimate)) if estimate.abs() > MAX_ESTIMATE && !note.is_warning() => {
                    Note::warning(format!(
                        "{}, but {} of its integral is an estimate for x below {}, where the input \
                         ends",
                        note.message,
                        rough(estimate),
                        short(x)
                    ))
                }
                _ => note,
            }
        };
        Ok(parameters.constraints.iter().map(note).collect())
    }
}
