//! Inputs as functions of x: closures, and formulas with their sum rules.

mod expression;
mod formulas;
mod function;
mod sum_rules;

pub(crate) use formulas::Formulas;
pub use function::Input;
pub(crate) use sum_rules::{Constraint, SumRule};
