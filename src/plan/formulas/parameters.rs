//! The named numbers of formulas: given, fixed by sum rules, or varied.

use super::{Constraint, RuleRequest, SumRule};
use crate::base::error::{Error, Result};
use crate::base::text::did_you_mean;
use crate::plan::Hadron;
use crate::qcd::HEAVY_QUARKS;

#[derive(Clone)]
pub(super) struct Parameters {
    pub names: Vec<String>,
    pub values: Vec<f64>,
    pub constraints: Vec<Constraint>,
}

impl Parameters {
    /// A parameter that a rule fixes needs no value of its own; one that has it starts there.
    pub fn new(given: &[(String, f64)], rules: &[RuleRequest], particle: i32) -> Result<Self> {
        let (names, values) = given.iter().cloned().unzip();
        let mut all = Self { names, values, constraints: Vec::new() };
        for RuleRequest { rule, parameter: name, value } in rules {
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
            let unknown = (*rule == SumRule::Momentum).then_some(1.0);
            let usual = Hadron::from_code(particle).map_or(unknown, |hadron| hadron.value(*rule));
            let value = value.or(usual).ok_or_else(|| {
                fault(format!("its value for particle {particle} is not known; give it in input.sum_rules.values"))
            })?;
            all.constraints.push(Constraint { rule: *rule, parameter, value });
        }
        Ok(all)
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known == name)
    }

    fn is_fixed(&self, parameter: usize) -> bool {
        self.constraints.iter().any(|fixed| fixed.parameter == parameter)
    }

    /// The values after `changes`, which stand under the config's `key`.
    pub fn varied(&self, key: &str, changes: &[(String, f64)]) -> Result<Vec<f64>> {
        let mut values = self.values.clone();
        for (name, value) in changes {
            let fault = |problem: &str| Err(Error::setting(format!("{key}.{name}"), problem));
            match self.position(name) {
                Some(parameter) if self.is_fixed(parameter) => {
                    return fault("a sum rule fixes this parameter, so it cannot be varied");
                }
                Some(parameter) => values[parameter] = *value,
                None => {
                    let known = self.names.iter().map(String::as_str).chain(["alphas"]);
                    let hint = did_you_mean(name, known)
                        .filter(|_| !HEAVY_QUARKS.contains(&name.as_str()));
                    let hint = hint.unwrap_or_else(|| {
                        "a variation may change a parameter of the formulas, `alphas`, or masses, \
                         as in {masses: {charm: 1.4}}"
                            .into()
                    });
                    return fault(&format!("there is no such parameter; {hint}"));
                }
            }
        }
        Ok(values)
    }
}
