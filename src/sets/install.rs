//! Putting a set where LHAPDF finds it.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::index::{Index, Update, UsedIds, claimed_ids};
use super::member::read_member;
use super::set::{Location, PUBLISHED_GRID, PUBLISHED_INFO};
use super::{Header, PdfSet, Staging, check_name, info_name, mstw, search_path};
use crate::base::error::{Error, Remedy, Result};
use crate::base::members::Progress;
use crate::base::scratch::Scratch;
use crate::base::{disk, members, text};

/// Options for [`install`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InstallOptions {
    /// The directory to install into; by default the first writable one on LHAPDF's search path.
    pub to: Option<PathBuf>,
    /// The name to install under; by default the set's own.
    pub name: Option<String>,
    /// Whether to replace a directory that partongrid did not write.
    pub force: bool,
}

/// What [`install`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Installed {
    /// The installed set's directory.
    pub path: PathBuf,
    /// The first LHAPDF ID, if the set has one.
    pub id: Option<i64>,
    /// What may keep LHAPDF from finding or loading this copy, and other remarks.
    pub warnings: Vec<String>,
}

/// Copies a set into an LHAPDF data directory, whole or not at all, and lists its ID in that
/// directory's `pdfsets.index`. A native MSTW grid is converted on the way.
pub fn install(set: &PdfSet, options: &InstallOptions) -> Result<Installed> {
    install_with_progress(set, options, &|_| {})
}

/// As [`install`], and calls `progress` from any thread as members are checked and copied.
pub fn install_with_progress(
    set: &PdfSet,
    options: &InstallOptions,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Installed> {
    let name = options.name.as_deref().unwrap_or(set.name());
    check_name("name", name)?;
    check_is_whole(set)?;
    let directories = search_path::directories();
    let parent = options.to.clone().map_or_else(|| first_writable(&directories), Ok)?;
    let mut warnings = visibility(&parent, name, &directories);
    warnings.extend(set.info().shortfall());

    // What is quick to refuse comes before the reading of all members.
    let ids = claimed_ids(set);
    let check_ids =
        || ids.as_ref().map_or(Ok(None), |ids| check_ids(set, name, ids, &parent, &directories));
    check_ids()?;
    let _new_parents = Scratch::path_to(&parent)?;
    let path = parent.join(name);
    let staging = (!lies_at(set, &path)).then(|| {
        let staging = Staging::begin(&parent, name, &[set.member_path(0)], options.force)?;
        disk::check_room(&parent, set.bytes(), "install it elsewhere").map(|()| staging)
    });
    let staging = staging.transpose()?;
    check_readable(set, progress)?;
    if let Some(staging) = &staging {
        copy(set, staging, progress)?;
    }

    // Two installs at once must not both add to the index as it was.
    let _lock = File::open(&parent).ok().filter(|handle| handle.lock().is_ok());
    warnings.extend(check_ids()?);
    let id = ids.map(|ids| ids.start);
    let version = set.info().integer("DataVersion").ok().flatten().unwrap_or(1);
    let mut index = Index::read(&parent)?;
    if id.is_some() && index.is_new() {
        let later = position(&parent, &directories).map_or(0, |place| place + 1);
        warnings.extend(index.seed(&directories[later..])?);
    }
    if let Some(old) = index.id_of(name).filter(|&old| Some(old) != id) {
        let outcome = id.map_or("which stays".into(), |id| format!("which {id} replaces"));
        warnings.push(format!("pdfsets.index gave {name} the ID {old}, {outcome}"));
    }
    let update = id.map(|id| index.prepare(name, (id, version))).transpose()?.flatten();

    let update_index = || update.map_or(Ok(()), Update::commit);
    match staging {
        Some(staging) => staging.commit_and(update_index)?,
        None => update_index()?,
    }
    Ok(Installed { path, id, warnings })
}

impl PdfSet {
    /// A sentence on the size of a set of 1 GB or more, to be shown before it is installed.
    pub fn size_notice(&self) -> Option<String> {
        let bytes = Some(self.bytes()).filter(|&bytes| bytes >= disk::LARGE_BYTES)?;
        Some(format!("{} takes {}", self.name(), disk::size(bytes)))
    }

    /// The size of the members' files.
    fn bytes(&self) -> u64 {
        let files = (0..self.members()).map(|index| self.on_disk(&self.member_path(index)));
        files.filter_map(|file| file.metadata().ok()).map(|found| found.len()).sum()
    }
}

/// Refuses `ids` if another set has one of them. Returns a warning if the index in `parent` has
/// lost the IDs of generated sets.
fn check_ids(
    set: &PdfSet,
    name: &str,
    ids: &Range<i64>,
    parent: &Path,
    directories: &[PathBuf],
) -> Result<Option<String>> {
    let directories = [&[parent.into()], directories].concat();
    let mut used = UsedIds::read(&directories)?;
    // A copy under another name may take the IDs that no index gives to its source.
    used.unlisted.retain(|(other, _)| !other.directory().is_some_and(|path| lies_at(set, path)));
    used.check_free(name, ids)?;
    let is_lost = |other: &&PdfSet| {
        let is_here = lies_at(other, &parent.join(other.name()));
        is_here && other.name() != name && other.info().is_ours()
    };
    let lost = used.unlisted.iter().map(|(other, _)| other).filter(is_lost);
    let lost: Vec<_> = lost.map(PdfSet::name).collect();
    Ok((!lost.is_empty()).then(|| {
        format!(
            "pdfsets.index lacks the IDs of {}, as it does after `lhapdf update`; install each \
             again by its name",
            lost.join(", ")
        )
    }))
}

fn check_is_whole(set: &PdfSet) -> Result<()> {
    if matches!(set.location, Location::File(_) | Location::Chosen(..)) {
        let problem = "only a whole set or a native MSTW grid can be installed; make a set \
                       of this with `input.set` in a config";
        return Err(Error::file(&set.member_path(0), problem));
    }
    Ok(())
}

/// Refuses a set from which LHAPDF would not return the numbers that it holds.
fn check_readable(set: &PdfSet, progress: &(dyn Fn(Progress) + Sync)) -> Result<()> {
    let check = |index: usize| {
        let member = set.member(index)?;
        // A native grid is written anew.
        let obstacle = member.obstacles().into_iter().next().filter(|_| set.has_lhapdf_layout());
        obstacle.map_or(Ok(()), |why| {
            let directory = set.directory().unwrap_or(Path::new(""));
            Err(Error::file(directory, format!("LHAPDF would not read this set as it is: {why}")))
        })
    };
    members::map(set.members(), "checking", progress, check).map(drop)
}

fn copy(set: &PdfSet, staging: &Staging, progress: &(dyn Fn(Progress) + Sync)) -> Result<()> {
    if let Location::Native(path) = &set.location {
        let (grid, info) = mstw::parse(&text::to_utf8(&read_member(path)?), path)?;
        staging.write_info(&info)?;
        return staging.write_grid(0, &Header::for_member("central"), &grid).map(drop);
    }
    let info_name = info_name(staging.name());
    if set.location == Location::BuiltIn {
        staging.write(&info_name, |out| out.write_all(PUBLISHED_INFO))?;
        return staging.write_member(0, |out| out.write_all(PUBLISHED_GRID)).map(drop);
    }
    let content_of = |path: &Path| -> Result<_> {
        let mut file = File::open(set.on_disk(path)).map_err(Error::io("read", path))?;
        Ok(move |out: &mut File| io::copy(&mut file, out).map(drop))
    };
    staging.write(&info_name, content_of(set.info().path())?)?;
    let copy_member = |index| staging.write_member(index, content_of(&set.member_path(index))?);
    members::map(set.members(), "copying", progress, copy_member).map(drop)
}

fn first_writable(directories: &[PathBuf]) -> Result<PathBuf> {
    let writable = directories.iter().find(|directory| tempfile::tempfile_in(directory).is_ok());
    writable.cloned().ok_or_else(|| {
        let variable = search_path::variable_name();
        let rest = search_path::kept_value().map_or(String::new(), |_| format!(":${variable}"));
        let problem = format!(
            "no directory on LHAPDF's search path ({}) exists and is writable; make one with\n  \
             mkdir -p ~/lhapdf && export {variable}=~/lhapdf{rest}",
            search_path::describe()
        );
        Error::setting(variable, problem).with_remedy(Remedy::Destination)
    })
}

/// Warns if LHAPDF does not look in `parent`, or finds another copy first.
fn visibility(parent: &Path, name: &str, directories: &[PathBuf]) -> Vec<String> {
    let Some(place) = position(parent, directories) else {
        return vec![format!(
            "{} is not on LHAPDF's search path; add it to {}",
            parent.display(),
            search_path::variable_name()
        )];
    };
    let earlier = directories[..place]
        .iter()
        .map(|directory| directory.join(name))
        .filter(|set| set.is_dir());
    earlier.map(|set| format!("LHAPDF will find {} before this copy", set.display())).collect()
}

fn position(parent: &Path, directories: &[PathBuf]) -> Option<usize> {
    directories.iter().position(|directory| directory == parent || is_same(directory, parent))
}

fn lies_at(set: &PdfSet, path: &Path) -> bool {
    set.directory().is_some_and(|directory| is_same(directory, path))
}

fn is_same(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
