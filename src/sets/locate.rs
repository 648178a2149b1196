//! From what a user calls a set to where it lies.

use std::fs;
use std::path::{Path, PathBuf};

use super::{info_name, search_path};
use crate::base::error::{Error, Result};
use crate::base::path::resolve;

pub(super) const BUILT_IN_NAME: &str = "mstw2008lo";

/// The path of a set, none for the built-in one, and the member if it is given as `SET/MEMBER`.
pub(super) fn locate(base: &Path, set: &Path) -> Result<(Option<PathBuf>, Option<usize>)> {
    let digits = set.file_name().and_then(|last| last.to_str());
    let member = digits.filter(|last| last.bytes().all(|byte| byte.is_ascii_digit()));
    let whole = set.parent().filter(|whole| !whole.as_os_str().is_empty());
    match (whole, member.and_then(|digits| digits.parse().ok())) {
        (Some(whole), Some(member)) if !resolve(base, set).exists() => {
            Ok((locate_whole(base, whole)?, Some(member)))
        }
        _ => Ok((locate_whole(base, set)?, None)),
    }
}

fn locate_whole(base: &Path, set: &Path) -> Result<Option<PathBuf>> {
    if set.as_os_str() == BUILT_IN_NAME {
        return Ok(None);
    }
    let path = resolve(base, set);
    if path.is_file() && path.extension().is_some_and(|end| end == "yaml" || end == "yml") {
        return Err(Error::file(&path, "this is a config; name the set that `run` makes of it"));
    }
    if path.exists() && !set.as_os_str().is_empty() {
        return Ok(Some(path));
    }
    let Some(name) = set.to_str().filter(|name| !name.contains('/')) else {
        return Err(Error::file(&path, "there is no such file or directory"));
    };
    let candidates =
        Vec::from_iter(search_path::directories().iter().map(|place| place.join(name)));
    let whole = candidates.iter().find(|directory| directory.join(info_name(name)).exists());
    if let (None, Some(bare)) = (whole, candidates.iter().find(|directory| directory.is_dir())) {
        let problem = format!(
            "this directory on LHAPDF's search path has no {}, so it is not a set; to read one \
             member, give the path of its .dat file",
            info_name(name)
        );
        return Err(Error::file(bare, problem));
    }
    whole.cloned().map(Some).ok_or_else(|| {
        let problem = format!(
            "there is no such file, and no set of this name on LHAPDF's search path ({}); give a \
             path, or add the directory that holds the set to {}",
            search_path::describe(),
            search_path::variable_name()
        );
        Error::file(&path, problem)
    })
}

/// The `.info` named after the directory, or else its only one.
pub(super) fn find_info(directory: &Path) -> Result<PathBuf> {
    let entries = fs::read_dir(directory).map_err(Error::io("read", directory))?.flatten();
    let is_info = |path: &PathBuf| path.extension().is_some_and(|end| end == "info");
    let infos: Vec<_> = entries.map(|entry| entry.path()).filter(is_info).collect();
    let named = infos.iter().find(|info| info.file_stem() == directory.file_name());
    named.or(infos.first().filter(|_| infos.len() == 1)).cloned().ok_or_else(|| {
        Error::file(
            directory,
            "this is not a set, which has NAME/NAME.info; to read one member, name its .dat file",
        )
    })
}
