//! Inputs as formulas in x, with their sum rules.

mod definitions;
mod expression;
mod sum_rules;

pub(crate) use definitions::Formulas;
pub(crate) use sum_rules::{Constraint, SumRule};
