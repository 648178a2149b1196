//! The named numbers of formulas: given, fixed by sum rules, or varied.

use super::note::Note;
use super::request::{FormulaRequest, RuleRequest};
use crate::base::error::{Error, Result};
use crate::base::text::rounded;
use crate::input::{Constraint, SumRule};
use crate::qcd::Kind;

#[derive(Clone)]
pub(super) struct Parameters {
    pub names: Vec<String>,
    pub values: Vec<f64>,
    pub(super) constraints: Vec<Constraint>,
}

impl Parameters {
    /// A parameter that a rule fixes needs no value of its own; one that has it starts there.
    pub(super) fn new(asked: &FormulaRequest, particle: i32, kind: Kind) -> Result<Self> {
        let (names, values) = asked.parameters.iter().cloned().unzip();
        let mut all = Self { names, values, constraints: Vec::new() };
        for RuleRequest { rule, parameter: name, value } in &asked.sum_rules {
            let parameter = all.position(name).unwrap_or_else(|| {
                all.names.push(name.clone());
                all.values.push(1.0);
                all.names.len() - 1
            });
            let fault =
                |problem| Error::setting(format!("input.sum_rules.{}", rule.name()), problem);
            if all.is_fixed(parameter) {
                return Err(fault(format!(
                    "another rule already fixes `{name}`; give each its own parameter"
                )));
            }
            let usual = rule.value_for(particle).filter(|_| kind.is_density());
            let value = value.or(usual).ok_or_else(|| {
                let owner = if kind.is_density() {
                    format!("particle {particle}")
                } else {
                    kind.properties().name.into()
                };
                fault(format!(
                    "its value for {owner} is not known; give it in input.sum_rules.values"
                ))
            })?;
            all.constraints.push(Constraint { rule: *rule, parameter, value });
        }
        Ok(all)
    }

    /// Says what a sum rule has made of its parameter, whose value was that in `first_guess`.
    pub(super) fn note(
        &self,
        &Constraint { rule, parameter, .. }: &Constraint,
        first_guess: &[f64],
    ) -> Note {
        let (name, value) = (&self.names[parameter], rounded(self.values[parameter], 9));
        let message = format!("the {} sum rule gives {name} = {value}", rule.name());
        if rule == SumRule::Momentum && value < 0.0 && first_guess[parameter] > 0.0 {
            return Note::warning(format!(
                "{message}; do the other terms already carry all the momentum?"
            ));
        }
        Note::info(message)
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known == name)
    }

    fn is_fixed(&self, parameter: usize) -> bool {
        self.constraints.iter().any(|fixed| fixed.parameter == parameter)
    }

    /// The values after `changes`, or else the name of one that a sum rule fixes.
    pub fn varied<'a>(
        &self,
        changes: &[&'a (String, f64)],
    ) -> std::result::Result<Vec<f64>, &'a str> {
        let mut values = self.values.clone();
        for (name, value) in changes {
            let free = self.position(name).filter(|&parameter| !self.is_fixed(parameter));
            values[free.ok_or(name.as_str())?] = *value;
        }
        Ok(values)
    }
}
