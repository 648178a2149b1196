//! Putting a set where LHAPDF finds it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::index::Index;
use super::set::{Location, PUBLISHED_GRID, PUBLISHED_INFO, read_member};
use super::{
    Header, PdfSet, Staging, check_name, info_name, member_name, mstw, search_path, write_member,
};
use crate::base::error::{Error, Remedy, Result};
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
    let directories = search_path::directories();
    let parent = options.to.clone().map_or_else(|| first_writable(&directories), Ok)?;
    let mut warnings = visibility(&parent, name, &directories);
    warnings.extend(set.info().shortfall());

    fs::create_dir_all(&parent).map_err(Error::io("create", &parent))?;
    // Two installs at once must not both add to the index as it was.
    let _lock = File::open(&parent).ok().filter(|handle| handle.lock().is_ok());
    let id = set.info().integer("SetIndex").ok().flatten().filter(|&id| id > 0);
    if let Some(id) = id {
        let directories = [std::slice::from_ref(&parent), &directories].concat();
        let ids = id..id.saturating_add(set.members() as i64);
        for directory in directories.iter().filter(|directory| directory.is_dir()) {
            Index::read(directory)?.check_free(name, &ids, &directories)?;
        }
    }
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

/// Refuses a set from which LHAPDF would not return the numbers that it holds.
fn check_installable(set: &PdfSet) -> Result<()> {
    if matches!(set.location, Location::File(_) | Location::Chosen(..)) {
        let problem = "only a whole set or a native MSTW grid can be installed; make a set \
                       of this with `input.set` in a config";
        return Err(Error::file(&set.member_path(0), problem));
    }
    let check = |index: usize| {
        let member = set.member(index)?;
        // A native grid is written anew.
        let obstacle = member.obstacles().into_iter().next().filter(|_| set.has_lhapdf_layout());
        obstacle.map_or(Ok(()), |why| {
            let directory = set.directory().unwrap_or(Path::new(""));
            Err(Error::file(directory, format!("LHAPDF would not read this set as it is: {why}")))
        })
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

fn is_same(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
