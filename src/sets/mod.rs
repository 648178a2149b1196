//! PDF sets on disk: finding, reading, interpolating, writing and installing them.

mod alphas;
#[cfg(feature = "lhapdf")]
mod bindings;
mod decimal;
mod grid;
mod header;
mod index;
mod install;
mod lhagrid;
mod member;
mod metadata;
mod mstw;
mod reader;
mod search_path;
mod set;
mod slice;
mod staging;
mod writer;

pub(crate) use grid::Grid;
pub(crate) use header::{HEAVY_MASS_KEYS, Header, keys};
pub use install::{InstallOptions, Installed, install};
pub use member::Member;
pub(crate) use metadata::Metadata;
pub use reader::Reader;
pub(crate) use reader::{Loaded, Source};
pub use set::PdfSet;
pub(crate) use set::{MAX_MEMBERS, check_name, info_name, member_name};
pub(crate) use slice::{Extrapolation, Slice};
pub(crate) use staging::Staging;
pub(crate) use writer::write_member;
