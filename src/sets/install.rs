//! Putting a set where LHAPDF finds it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::index::Index;
use super::set::{Location, PUBLISHED_GRID, PUBLISHED_INFO, read_member};
use super::{
    Header, PdfSet, Staging, check_name, info_name, member_name, mstw, search_path, write_member,
};
use crate::base::error::{Error, Result};
use crate::base::{members, text};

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
    let name = options.name.as_deref().unwrap_or(set.name());
    check_name("name", name)?;
    check_installable(set)?;
    let mut directories = search_path::directories();
    let parent = options.to.clone().map_or_else(|| first_writable(&directories), Ok)?;
    let mut warnings = visibility(&parent, name, &directories);
    warnings.extend(set.info().shortfall());
    if !set.info().has("AlphaS_Type") {
        warnings.push("the .info lacks AlphaS_Type, without which LHAPDF loads no set".into());
    }

    fs::create_dir_all(&parent).map_err(Error::io("create", &parent))?;
    // Two installs at once must not both add to the index as it was.
    let _lock = File::open(&parent).ok().filter(|handle| handle.lock().is_ok());
    let id = set.info().integer("SetIndex")?.filter(|&id| id > 0);
    if let Some(id) = id {
        directories.insert(0, parent.clone());
        let ids = id..id.saturating_add(set.members() as i64);
        for directory in directories.iter().filter(|directory| directory.is_dir()) {
            Index::read(directory)?.check_free(name, &ids, &directories)?;
        }
    }
    let version = set.info().integer("DataVersion")?.unwrap_or(1);
    let index = Index::read(&parent)?;
    if let Some(old) = index.id_of(name).filter(|&old| Some(old) != id) {
        let outcome = id.map_or("which stays".into(), |id| format!("which {id} replaces"));
        warnings.push(format!("pdfsets.index gave {name} the ID {old}, {outcome}"));
    }
    let update = id.map(|id| index.prepare(name, (id, version))).transpose()?.flatten();

    let mut path = parent.join(name);
    if !set.directory().is_some_and(|source| is_same(source, &path)) {
        Staging::check_spares(&path, [&set.member_path(0)])?;
        let staging = Staging::begin(&parent, name, options.force)?;
        copy(set, name, &staging)?;
        path = staging.commit()?;
    }
    update.map(|update| update.commit()).transpose()?;
    Ok(Installed { path, id, warnings })
}

/// Refuses a set that LHAPDF could not load.
fn check_installable(set: &PdfSet) -> Result<()> {
    if matches!(set.location, Location::File(_) | Location::Chosen(..)) {
        let problem = "only a whole set or a native MSTW grid can be installed; make a set \
                       of this with `input.set` in a config";
        return Err(Error::file(&set.member_path(0), problem));
    }
    let check =
        |index: usize| match set.member(index)?.quirks.iter().find(|quirk| quirk.breaks_lhapdf()) {
            Some(quirk) => {
                let problem = format!(
                    "LHAPDF would not read this file, which {}; mend it first",
                    quirk.describe()
                );
                Err(Error::file(&set.member_path(index), problem))
            }
            None => Ok(()),
        };
    members::map(set.members(), "checking", &|_| {}, check).map(drop)
}

fn copy(set: &PdfSet, name: &str, staging: &Staging) -> Result<()> {
    if let Location::Native(path) = &set.location {
        let (grid, info) = mstw::parse(&text::to_utf8(&read_member(path)?), path)?;
        staging.write(&info_name(name), |out| out.write_all(info.to_string().as_bytes()))?;
        staging.write(&member_name(name, 0), |out| {
            write_member(out, &Header::for_member("central"), &grid.mesh, &grid.codes, |i, j| {
                grid.row(i, j)
            })
        })?;
        return Ok(());
    }
    if set.location == Location::BuiltIn {
        staging.write(&info_name(name), |out| out.write_all(PUBLISHED_INFO))?;
        return staging.write(&member_name(name, 0), |out| out.write_all(PUBLISHED_GRID)).map(drop);
    }
    let members =
        (0..set.members()).map(|index| (set.member_path(index), member_name(name, index)));
    for (source, file) in members.chain([(set.info().path().into(), info_name(name))]) {
        let mut source = File::open(set.on_disk(&source)).map_err(Error::io("read", &source))?;
        staging.write(&file, |out| io::copy(&mut source, out).map(drop))?;
    }
    Ok(())
}

fn first_writable(directories: &[PathBuf]) -> Result<PathBuf> {
    let writable = directories.iter().find(|directory| tempfile::tempfile_in(directory).is_ok());
    writable.cloned().ok_or_else(|| {
        let problem = format!(
            "no directory on LHAPDF's search path ({}) exists and is writable; make one with\n  \
             mkdir -p ~/lhapdf && export LHAPDF_DATA_PATH=~/lhapdf:$LHAPDF_DATA_PATH\nor name one with --to",
            search_path::describe()
        );
        Error::setting("LHAPDF_DATA_PATH", problem)
    })
}

/// Warns if LHAPDF does not look in `parent`, or finds another copy first.
fn visibility(parent: &Path, name: &str, directories: &[PathBuf]) -> Vec<String> {
    let Some(place) =
        directories.iter().position(|directory| directory == parent || is_same(directory, parent))
    else {
        return vec![format!(
            "{} is not on LHAPDF's search path; add it to LHAPDF_DATA_PATH",
            parent.display()
        )];
    };
    let earlier = directories[..place]
        .iter()
        .map(|directory| directory.join(name))
        .filter(|set| set.is_dir());
    earlier.map(|set| format!("LHAPDF will find {} before this copy", set.display())).collect()
}

fn is_same(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
