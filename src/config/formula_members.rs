//! Members from `input.formulas`, their parameters and the variations of those.

use std::sync::Arc;

use super::theory::Given;
use super::{Labels, Members, Note, Plan, raw};
use crate::base::error::{Error, Result};
use crate::base::text::{did_you_mean, rounded};
use crate::base::yaml::Entries;
use crate::evolution::Input;
use crate::plan::{Constraint, Formulas, SumRule};
use crate::qcd::Theory;
use crate::sets::MAX_MEMBERS;

/// In a variation, this name changes `theory.alphas.value`.
const ALPHAS: &str = "alphas";

pub(super) fn resolve(
    raw: raw::Input,
    given: &Given,
    error_type: Option<&str>,
    notes: &mut Vec<Note>,
) -> Result<Members> {
    let theory = given.complete(None)?;
    let q =
        raw.q.ok_or_else(|| Error::setting("input.q", "add the scale of the formulas, in GeV"))?.0;
    let nf = raw.nf.map(raw::Whole::nf);
    let variations = raw.variations.unwrap_or_default();
    if variations.len() >= MAX_MEMBERS {
        return Err(Error::setting(
            "input.variations",
            format!("the limit is {MAX_MEMBERS} members in all"),
        ));
    }

    let mut parameters = Parameters::new(raw.parameters.unwrap_or_default())?;
    let constraints = parameters.constrain(raw.sum_rules.unwrap_or_default())?;
    let names: Vec<_> = parameters.names.iter().map(String::as_str).collect();
    let formulas = Arc::new(Formulas::new(&raw.formulas.unwrap_or_default().0, &names)?);
    let first_guess = parameters.values.clone();
    Constraint::impose(&constraints, &formulas, &mut parameters.values)?;
    for &Constraint { rule, parameter, .. } in &constraints {
        let value = rounded(parameters.values[parameter], 9);
        let message = format!("the {} sum rule gives {} = {value}", rule.name(), names[parameter]);
        notes.push(if rule == SumRule::Momentum && value < 0.0 && first_guess[parameter] > 0.0 {
            Note::warning(format!("{message}; do the other terms already carry all the momentum?"))
        } else {
            Note::info(message)
        });
    }

    let count = 1 + variations.len();
    let mut plans = vec![Plan::new((0, count), theory.clone(), error_type, None)];
    let mut values = vec![parameters.values.clone()];
    for (index, variation) in (1..).zip(&variations) {
        let (theory, varied) = parameters.vary(&theory, &constraints, variation, index)?;
        plans.push(Plan::new((index, count), theory, error_type, None));
        values.push(varied);
    }

    let input = move |member: usize| {
        let (formulas, mut values) = (Arc::clone(&formulas), values[member].clone());
        if member > 0 {
            Constraint::impose(&constraints, &formulas, &mut values)?;
        }
        let mut input = Input::new(q, move |x| formulas.evaluate(x, &values));
        (input.nf, input.key) = (nf, "input.formulas");
        Ok(input)
    };
    Ok(Members { plans, input: Arc::new(input), labels: Labels::default() })
}

struct Parameters {
    names: Vec<String>,
    values: Vec<f64>,
}

impl Parameters {
    fn new(raw: Entries<raw::Number>) -> Result<Self> {
        let (names, values): (Vec<_>, _) =
            raw.0.into_iter().map(|(name, value)| (name, value.0)).unzip();
        if names.iter().any(|name| name == ALPHAS) {
            return Err(Error::setting(
                "input.parameters.alphas",
                "this name stands for the coupling; choose another",
            ));
        }
        Ok(Self { names, values })
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known == name)
    }

    /// A parameter that a rule fixes needs no value of its own; one that has it starts there.
    fn constrain(&mut self, raw: raw::SumRules) -> Result<Vec<Constraint>> {
        let values = raw.values.unwrap_or_default();
        let rules = [
            (raw.momentum, values.momentum),
            (raw.u_valence, values.u_valence),
            (raw.d_valence, values.d_valence),
            (raw.s_valence, values.s_valence),
        ];
        let mut constraints: Vec<Constraint> = Vec::new();
        for (rule, (name, value)) in SumRule::ALL.into_iter().zip(rules) {
            let fault = |problem: String| {
                Err(Error::setting(format!("input.sum_rules.{}", rule.name()), problem))
            };
            let Some(name) = name else {
                if value.is_some() {
                    return fault(
                        "the rule has a value but fixes nothing; name a parameter here".into(),
                    );
                }
                continue;
            };
            let parameter = self.position(&name).unwrap_or_else(|| {
                self.names.push(name.clone());
                self.values.push(1.0);
                self.names.len() - 1
            });
            if constraints.iter().any(|other| other.parameter == parameter) {
                return fault(format!(
                    "another rule already fixes `{name}`; give each its own parameter"
                ));
            }
            constraints.push(Constraint {
                rule,
                parameter,
                value: value.map_or(rule.proton_value(), |value| value.0),
            });
        }
        Ok(constraints)
    }

    fn vary(
        &self,
        theory: &Theory,
        constraints: &[Constraint],
        variation: &Entries<raw::Number>,
        member: usize,
    ) -> Result<(Theory, Vec<f64>)> {
        let (mut theory, mut values) = (theory.clone(), self.values.clone());
        for (place, (name, value)) in variation.0.iter().enumerate() {
            let fault = |problem: String| {
                Err(Error::setting(format!("input.variations[{}].{name}", member - 1), problem))
            };
            match self.position(name) {
                _ if variation.0[..place].iter().any(|(earlier, _)| earlier == name) => {
                    return fault("this is given twice; keep one".into());
                }
                Some(parameter) if constraints.iter().any(|fixed| fixed.parameter == parameter) => {
                    return fault("a sum rule fixes this parameter, so it cannot be varied".into());
                }
                Some(parameter) => values[parameter] = value.0,
                None if name == ALPHAS => theory.alphas.value = value.0,
                None => {
                    let hint =
                        did_you_mean(name, self.names.iter().map(String::as_str).chain([ALPHAS]));
                    let hint = hint.unwrap_or_else(|| "add it to input.parameters".into());
                    return fault(format!("there is no such parameter; {hint}"));
                }
            }
        }
        Ok((theory, values))
    }
}
