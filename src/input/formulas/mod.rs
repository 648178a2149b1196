//! The language of formulas, and the parameters that sum rules fix.

mod constraint;
mod definitions;
mod expression;
mod functions;
mod number;
mod templates;

pub(crate) use constraint::Constraint;
pub(crate) use definitions::Formulas;
pub use number::arithmetic;
