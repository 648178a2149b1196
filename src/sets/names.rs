//! The names of a set and of its files.

use crate::base::error::{Error, Result};

/// Member files are numbered with four digits.
pub(crate) const MAX_MEMBERS: usize = 10_000;

pub(crate) fn info_name(set: &str) -> String {
    format!("{set}.info")
}

pub(crate) fn member_name(set: &str, index: usize) -> String {
    format!("{set}_{index:04}.dat")
}

/// Refuses a name that is unsafe as a path or that LHAPDF would take apart.
pub(crate) fn check_name(key: &str, name: &str) -> Result<()> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || "_-+".contains(c);
    if name.len() <= 100
        && name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(allowed)
    {
        return Ok(());
    }
    let problem = format!(
        "{name:?} cannot name a set; start with a letter or digit and use up to 100 of A-Z, a-z, \
         0-9, `_`, `-` and `+`"
    );
    Err(Error::setting(key, problem))
}
