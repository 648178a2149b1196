//! Members from formulas in x, their sum rules and the variations of their parameters.

mod constraint;
mod definitions;
mod expression;
mod parameters;
mod sum_rules;

use std::sync::Arc;

use constraint::Constraint;
use definitions::Formulas;
use parameters::Parameters;
pub(crate) use sum_rules::SumRule;

use super::theory::settle;
use super::{Draft, Note, Recipe, Request, Variation};
use crate::base::error::{Error, Result};
use crate::base::text::rounded;
use crate::evolution::Input;
use crate::qcd::PROTON;
use crate::sets::MAX_MEMBERS;

#[derive(Clone)]
pub(crate) struct FormulaRequest {
    /// The text of each flavour and helper, by name.
    pub formulas: Vec<(String, String)>,
    pub parameters: Vec<(String, f64)>,
    pub sum_rules: Vec<RuleRequest>,
    /// One for each member after the central one.
    pub variations: Vec<Variation>,
}

/// A sum rule and the parameter that it fixes.
#[derive(Clone)]
pub(crate) struct RuleRequest {
    pub rule: SumRule,
    pub parameter: String,
    /// None for the particle's own.
    pub value: Option<f64>,
}

impl FormulaRequest {
    pub(super) fn draft(&self, request: &Request) -> Result<Draft> {
        let theory = settle(&request.theory, None)?;
        let no_scale = || Error::setting("input.q", "add the scale of the formulas, in GeV");
        let (q, nf) = (request.input.q.ok_or_else(no_scale)?, request.input.nf);
        if self.variations.len() >= MAX_MEMBERS {
            let problem = format!("the limit is {MAX_MEMBERS} members in all");
            return Err(Error::setting("input.variations", problem));
        }

        // A nucleus is made of the proton that the formulas describe.
        let particle = request.labels.particle.filter(|_| request.input.nucleus.is_none());
        let mut parameters =
            Parameters::new(&self.parameters, &self.sum_rules, particle.unwrap_or(PROTON))?;
        let names: Vec<_> = parameters.names.iter().map(String::as_str).collect();
        let formulas = Arc::new(Formulas::new(&self.formulas, &names, theory.qed.is_some())?);
        let notes = fix_central(&mut parameters, &formulas)?;

        let recipe = |theory, nf, values: Vec<f64>, open: &[Constraint]| {
            let (formulas, open) = (Arc::clone(&formulas), open.to_vec());
            Recipe::new(theory, move || {
                let (formulas, mut values) = (Arc::clone(&formulas), values.clone());
                Constraint::impose(&open, &formulas, &mut values)?;
                let mut input = Input::new(q, move |x| formulas.evaluate(x, &values));
                (input.nf, input.key) = (nf, "input.formulas");
                Ok(input)
            })
        };
        let mut recipes = vec![recipe(theory.clone(), nf, parameters.values.clone(), &[])];
        for (place, variation) in self.variations.iter().enumerate() {
            let key = format!("input.variations[{place}]");
            let (varied, values) =
                (variation.theory(&key, &theory)?, parameters.varied(&key, &variation.parameters)?);
            // The formulas keep their flavour number, even if a mass moves past their scale.
            let nf = nf.or(Some(theory.scheme.below(q).nf));
            recipes.push(recipe(varied, nf, values, &parameters.constraints));
        }
        Ok(Draft { recipes, notes, ..Draft::default() })
    }
}

/// Imposes the sum rules on the central member, and says what they gave.
fn fix_central(parameters: &mut Parameters, formulas: &Formulas) -> Result<Vec<Note>> {
    let Parameters { names, values, constraints } = parameters;
    let first_guess = values.clone();
    Constraint::search(constraints, formulas, values)?;
    let note = |&Constraint { rule, parameter, .. }: &Constraint| {
        let value = rounded(values[parameter], 9);
        let message = format!("the {} sum rule gives {} = {value}", rule.name(), names[parameter]);
        if rule == SumRule::Momentum && value < 0.0 && first_guess[parameter] > 0.0 {
            Note::warning(format!("{message}; do the other terms already carry all the momentum?"))
        } else {
            Note::info(message)
        }
    };
    Ok(constraints.iter().map(note).collect())
}
