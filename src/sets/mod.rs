//! PDF sets on disk: finding, reading, interpolating, writing and installing them.

mod alphas;
mod alphas_knots;
mod archive;
#[cfg(feature = "lhapdf")]
mod bindings;
mod continuation;
mod coupling;
mod decimal;
mod grid;
mod header;
mod index;
mod install;
mod knots;
mod lhagrid;
mod lines;
mod locate;
mod member;
mod metadata;
mod mstw;
mod obstacles;
mod occupant;
mod quirk;
mod reader;
mod search_path;
mod set;
mod spelling;
mod staging;
mod tabulation;
mod theory_keys;
mod writer;

pub(crate) use alphas_knots::{ALPHAS_TOLERANCE, alphas_table};
pub(crate) use continuation::{SLOPE_REACH, continued};
pub(crate) use grid::Grid;
pub(crate) use header::{Header, keys};
pub use install::{InstallOptions, Installed, install, install_with_progress};
pub(crate) use knots::{Mesh, borders, scales_within};
pub use member::Member;
pub(crate) use metadata::Metadata;
pub use reader::Reader;
pub(crate) use reader::{Loaded, Source};
pub use set::PdfSet;
pub(crate) use set::{MAX_MEMBERS, check_name, info_name, member_name};
pub(crate) use staging::Staging;
pub(crate) use tabulation::Tabulation;
pub(crate) use theory_keys::HEAVY_MASS_KEYS;
