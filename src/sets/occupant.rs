//! What already lies where a set is to go, and whether it may be replaced.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::{MAX_MEMBERS, Metadata, info_name, member_name};
use crate::base::disk;
use crate::base::error::{Error, Remedy, Result};

#[derive(Default)]
pub(super) struct Occupant {
    /// Whether it is a file or a link.
    pub is_no_directory: bool,
    /// The names in the directory that are no part of a set that partongrid generated.
    pub foreign: BTreeSet<OsString>,
    generated: BTreeSet<OsString>,
}

impl Occupant {
    /// Looks at `target`, the place of the set `name`.
    pub fn of(target: &Path, name: &str) -> Result<Self> {
        match target.symlink_metadata() {
            Ok(found) if found.is_dir() => {}
            found => return Ok(Self { is_no_directory: found.is_ok(), ..Self::default() }),
        }
        let names = fs::read_dir(target)
            .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let names: Vec<_> = names.map_err(Error::io("read", target))?;
        let ours = generated_names(target, name);
        let (generated, foreign) = names.into_iter().partition(|name| ours.contains(name));
        Ok(Self { is_no_directory: false, foreign, generated })
    }

    /// Refuses anything but an empty directory, or a generated set that has nothing added and is
    /// not write-protected.
    pub fn check_is_ours(&self, target: &Path) -> Result<()> {
        let is_protected = |file: &&OsString| disk::is_protected(&target.join(file));
        let why = match self.foreign.first() {
            _ if self.is_no_directory => "this exists and is not a directory".into(),
            Some(_) if self.generated.is_empty() => {
                "this directory was not written by partongrid".into()
            }
            Some(file) => format!("this set also holds `{}`, which would be lost", file.display()),
            None => match self.generated.iter().find(is_protected) {
                Some(file) => format!("`{}` is write-protected or another user's", file.display()),
                None => return Ok(()),
            },
        };
        Err(Error::file(target, format!("{why}; move it away")).with_remedy(Remedy::Force))
    }
}

/// The files that the `.info` in `directory` accounts for, if partongrid generated it.
fn generated_names(directory: &Path, name: &str) -> BTreeSet<OsString> {
    let info = Metadata::read(&directory.join(info_name(name)));
    let Some(info) = info.ok().filter(Metadata::is_ours) else { return BTreeSet::new() };
    let count = info.integer("NumMembers").ok().flatten().and_then(|count| count.try_into().ok());
    let members = (0..count.unwrap_or(MAX_MEMBERS).min(MAX_MEMBERS)).map(|i| member_name(name, i));
    members.chain([info_name(name)]).map(Into::into).collect()
}

/// Refuses a `target` that this user could move aside but not remove.
pub(super) fn check_removable(target: &Path) -> Result<()> {
    let Some(obstacle) = obstacle(target) else { return Ok(()) };
    let problem = format!(
        "this is write-protected or another user's, so {} stays; change the permissions, or \
         choose another name or directory",
        if obstacle == target { "it".into() } else { target.display().to_string() }
    );
    Err(Error::file(&obstacle, problem))
}

/// The first thing at or under `path` that cannot be removed.
fn obstacle(path: &Path) -> Option<PathBuf> {
    let is_directory = path.symlink_metadata().ok()?.is_dir();
    if disk::is_reserved(path) || (is_directory && disk::is_protected(path)) {
        return Some(path.into());
    }
    match is_directory.then(|| fs::read_dir(path))? {
        Ok(entries) => entries.flatten().find_map(|entry| obstacle(&entry.path())),
        Err(_) => Some(path.into()),
    }
}
