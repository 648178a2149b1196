//! Checks on a set, and comparisons between two.

mod changes;
mod comparable;
mod compare;
mod conserved;
mod coupling;
mod differences;
mod earlier;
mod evolution;
mod exact;
mod figures;
mod inspect;
mod labels;
mod mstw;
mod negative;
mod points;
mod reference;
mod slopes;
mod source;
mod structure;
mod subject;
mod sum_rules;
mod validate;
mod worst;

pub use compare::{CompareOptions, compare};
pub use inspect::{Inspection, inspect};
pub(crate) use source::SourceCheck;
pub(crate) use validate::validate_set;
pub use validate::{ValidateOptions, validate};
