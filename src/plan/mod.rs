//! A resolved job: its members, and their inputs from formulas and sets.

mod formulas;
mod slice;

pub(crate) use formulas::{Constraint, Formulas, SumRule};
pub(crate) use slice::{Extrapolation, Slice};
