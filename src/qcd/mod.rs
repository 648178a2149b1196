//! Perturbation theory: flavours, thresholds, couplings, and the splitting and matching functions.

mod choices;
mod columns;
mod coupling;
mod fitted;
mod flavour;
mod kernels;
mod matching;
mod quantity;
mod scheme;
mod sectors;
mod series;
mod table;
mod theory;
mod words;

pub(crate) use choices::Choices;
pub(crate) use columns::{Columns, Kinks, Row, Scan, Values, WIDTH, column_name};
pub use coupling::{Alphas, Leptons, Qed, Running};
pub(crate) use coupling::{Coupling, Reference, Stage};
pub(crate) use flavour::Charge;
pub use flavour::{Flavour, Partons};
#[cfg(test)]
pub(crate) use kernels::leading;
pub(crate) use kernels::{Charged, Entries, Splitting, charged, splitting};
pub use kernels::{N3loVariation, TimelikeKernel, TimelikeMatching, Variation};
#[cfg(test)]
pub(crate) use matching::Matching;
pub(crate) use matching::{Crossing, matching};
pub(crate) use quantity::Quantity;
pub(crate) use scheme::{HEAVY_QUARKS, Heavy, Scale, Threshold, check_scale};
pub use scheme::{MassScheme, Scheme};
pub(crate) use sectors::Sectors;
pub use table::Table;
pub use theory::{Kind, Order, Solution, Theory};
pub(crate) use words::{ExactKernels, Word};

/// The PDG code of the hadron, unless a set says otherwise.
pub(crate) const PROTON: i32 = 2212;
/// The Z mass in GeV that sets quote alpha_s at.
pub(crate) const MZ: f64 = 91.1876;

/// The colour factors of SU(3).
const CF: f64 = 4.0 / 3.0;
const CA: f64 = 3.0;
const TR: f64 = 0.5;
