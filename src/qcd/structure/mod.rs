//! Deep-inelastic scattering off massless quarks.
//!
//! The coefficient functions turn each quark into what the boson sees of it, and the quarks'
//! charges add those up to structure functions.

mod coefficients;
mod currents;
mod function;
mod options;

pub(crate) use coefficients::{Expansion, Part};
pub(crate) use currents::{QuarkSums, add_up, group_of};
pub use function::{StructureFunction, StructureValues};
pub use options::StructureOptions;
