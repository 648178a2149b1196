//! The checks on one set.

mod conservation;
mod coupling;
mod earlier;
mod evolution;
mod exact;
mod first_moments;
mod labels;
mod members;
mod mstw;
mod negative;
mod reference;
mod slopes;
mod source;
mod structure;
mod sum_rules;
mod validate;
mod worst;

pub(crate) use slopes::Slopes;
pub(crate) use source::SourceCheck;
pub(crate) use structure::Structure;
pub(crate) use validate::validate_set;
pub use validate::{ValidateOptions, validate};
pub(crate) use worst::{Worst, WorstByColumn, large_x_remark, worst_of};
