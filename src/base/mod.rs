//! What every other folder may use: errors, text, paths, the disk, YAML and the pass over members.

pub(crate) mod disk;
pub(crate) mod error;
pub(crate) mod members;
pub(crate) mod path;
pub(crate) mod scratch;
pub(crate) mod setting;
#[cfg(test)]
pub(crate) mod test_data;
pub(crate) mod text;
pub(crate) mod yaml;

/// How sets and reports name what made them.
pub(crate) const PROGRAM: &str = concat!(env!("CARGO_PKG_NAME"), " ", env!("CARGO_PKG_VERSION"));
