//! Perturbation theory: flavours, thresholds, couplings, and the splitting and matching functions.

mod alphas;
mod choices;
mod columns;
mod constants;
mod coupling;
mod fitted;
mod flavour;
mod kernels;
mod kind;
mod matching;
mod n3lo_variation;
mod order;
mod qed;
mod quantity;
mod scheme;
mod sectors;
mod series;
mod structure;
mod table;
mod tensor_charge;
mod theory;
mod timelike;
mod word;
mod words;

pub(crate) use alphas::Reference;
pub use alphas::{Alphas, Running};
pub(crate) use choices::Choices;
pub(crate) use columns::{
    Columns, Kinks, Row, Scan, Values, WIDTH, column_name, column_weight, column_weights,
};
pub(crate) use constants::{CA, CF, MZ, PROTON, TR};
pub(crate) use coupling::{Coupling, Stage};
pub(crate) use flavour::{Charge, HEAVY_QUARKS, heavy_quark_name};
pub use flavour::{Flavour, Partons};
#[cfg(test)]
pub(crate) use kernels::leading;
pub(crate) use kernels::{Charged, Entries, Splitting, charged, splitting};
pub(crate) use kind::Conserved;
pub use kind::Kind;
#[cfg(test)]
pub(crate) use matching::Matching;
pub(crate) use matching::{Crossing, matching};
pub use n3lo_variation::{N3loVariation, Variation};
pub use order::Order;
pub use qed::{Leptons, Qed};
pub(crate) use quantity::Quantity;
pub(crate) use scheme::{Heavy, Scale, Threshold, check_scale, is_clear_of};
pub use scheme::{MassScheme, Scheme};
pub(crate) use sectors::Sectors;
pub(crate) use structure::{Expansion, Part, QuarkSums, add_up, group_of};
pub use structure::{StructureFunction, StructureOptions, StructureValues};
pub use table::Table;
pub use theory::{Solution, Theory};
pub use timelike::{TimelikeKernel, TimelikeMatching};
pub(crate) use word::{Word, words};
pub(crate) use words::ExactKernels;
