//! Parameters that are fixed by sum rules.

use crate::base::error::{Error, Result};
use crate::input::sum_rules::SumRule;
use crate::numerics::linear;

/// How nearly a rule must hold: the nine digits that a set's files have.
const TOLERANCE: f64 = 1e-9;
/// A rule that changes by less than this for a unit of its parameter does not depend on it.
const LEAST_SLOPE: f64 = 1e-7;
/// Where the search starts anew: the sizes that exponents, coefficients and nodes in x have.
const STARTS: [f64; 8] = [0.5, 0.1, 0.01, 1e-3, 3.0, 10.0, -0.5, -3.0];

/// All sum rules, as a function of the parameters.
type Integrals<'a> = &'a dyn Fn(&[f64]) -> [Option<f64>; 4];

/// A sum rule that fixes one parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraint {
    pub rule: SumRule,
    pub value: f64,
    pub parameter: usize,
}

impl Constraint {
    /// As [`impose`](Self::impose), from other starting values if the present ones lead nowhere.
    pub fn search(
        constraints: &[Self],
        integrals: Integrals,
        parameters: &mut [f64],
    ) -> Result<()> {
        let Err(error) = Self::impose(constraints, integrals, parameters) else { return Ok(()) };
        let succeeds = |start: f64| {
            constraints.iter().for_each(|constraint| parameters[constraint.parameter] = start);
            Self::impose(constraints, integrals, parameters).is_ok()
        };
        if STARTS.into_iter().any(succeeds) { Ok(()) } else { Err(error) }
    }

    /// Adjusts `parameters` until all constraints hold, by Newton's method. Normalisations enter
    /// linearly and need one step; for other parameters a step is halved until it helps.
    pub fn impose(
        constraints: &[Self],
        integrals: Integrals,
        parameters: &mut [f64],
    ) -> Result<()> {
        if constraints.is_empty() {
            return Ok(());
        }
        let system = System { constraints, integrals };
        let mut misses = system.misses(parameters)?;
        // The first step is always taken, to find a rule that its parameters cannot move.
        for _ in 0..40 {
            let Some(steps) = system.newton_steps(parameters, &misses) else { break };
            let attempt = |halvings: i32| {
                let mut moved = parameters.to_vec();
                for (constraint, step) in constraints.iter().zip(&steps) {
                    moved[constraint.parameter] -= step * 0.5f64.powi(halvings);
                }
                let left = system.misses(&moved).ok()?;
                (norm(&left) < norm(&misses).max(TOLERANCE)).then_some((moved, left))
            };
            let Some((moved, left)) = (0..12).find_map(attempt) else { break };
            parameters.copy_from_slice(&moved);
            misses = left;
            if norm(&misses) < TOLERANCE {
                return Ok(());
            }
        }
        let problem = "no values of these parameters were found that satisfy the sum rules; let \
                       each rule fix a parameter of a flavour that it sums over, or give one a \
                       starting value in input.parameters";
        Err(Error::setting("input.sum_rules", problem))
    }

    fn residual(&self, integrals: [Option<f64>; 4]) -> Result<f64> {
        let found = SumRule::ALL.into_iter().zip(integrals).find(|(rule, _)| *rule == self.rule);
        let integral = found.and_then(|(_, integral)| integral).ok_or_else(|| {
            let problem = "the integral is not finite; toward x = 0, x f must grow more slowly \
                           than 1/x and x (q - qbar) must vanish, so a quark's sea needs its \
                           antiquark";
            Error::setting(format!("input.sum_rules.{}", self.rule.name()), problem)
        })?;
        Ok(integral - self.value)
    }
}

struct System<'a> {
    constraints: &'a [Constraint],
    integrals: Integrals<'a>,
}

impl System<'_> {
    fn misses(&self, parameters: &[f64]) -> Result<Vec<f64>> {
        let integrals = (self.integrals)(parameters);
        self.constraints.iter().map(|constraint| constraint.residual(integrals)).collect()
    }

    /// What to subtract from the parameters, were the rules linear in them.
    fn newton_steps(&self, parameters: &[f64], misses: &[f64]) -> Option<Vec<f64>> {
        let mut slopes = vec![Vec::new(); misses.len()];
        for constraint in self.constraints {
            let mut moved = parameters.to_vec();
            let step = 1e-3 * moved[constraint.parameter].abs().max(1e-3);
            moved[constraint.parameter] += step;
            for ((row, after), before) in
                slopes.iter_mut().zip(self.misses(&moved).ok()?).zip(misses)
            {
                row.push((after - before) / step);
            }
        }
        let is_idle = |i: usize| {
            slopes[i].iter().all(|slope| slope.abs() < LEAST_SLOPE)
                || slopes.iter().all(|row| row[i].abs() < LEAST_SLOPE)
        };
        if (0..misses.len()).any(is_idle) { None } else { linear::solve(slopes, misses.to_vec()) }
    }
}

fn norm(misses: &[f64]) -> f64 {
    misses.iter().map(|miss| miss * miss).sum::<f64>().sqrt()
}
