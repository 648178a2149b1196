//! Perturbative QCD: flavours, the coupling, and the splitting and matching functions.

mod coupling;
mod flavour;
mod g3;
mod matrix;
mod moments;
mod quantity;
mod scheme;
mod table;
mod theory;

pub(crate) use coupling::{Coupling, beta};
pub use flavour::{Flavour, Partons};
pub(crate) use matrix::{Sectors, Singlet};
pub(crate) use moments::{Matching, splitting};
pub(crate) use quantity::Quantity;
pub use scheme::Scheme;
pub(crate) use scheme::{HEAVY_QUARKS, Scale, check_scale};
pub use table::Table;
pub use theory::{Alphas, Order, Theory};

/// The PDG code of the hadron, unless a set says otherwise.
pub(crate) const PROTON: i32 = 2212;
/// The Z mass in GeV that sets quote alpha_s at.
pub(crate) const MZ: f64 = 91.1876;
