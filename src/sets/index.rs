//! `pdfsets.index`, through which LHAPDF finds a set by number.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{PdfSet, info_name};
use crate::base::disk;
use crate::base::error::{Error, Result};
use crate::base::scratch::Scratch;

const FILE_NAME: &str = "pdfsets.index";

/// One directory's index, which may not exist yet.
pub(super) struct Index {
    path: PathBuf,
    text: Vec<u8>,
}

/// The ID and name on a line of the form `ID NAME version`.
fn entry(line: &[u8]) -> Option<(i64, &str)> {
    let mut words =
        std::str::from_utf8(line).ok()?.trim_start_matches('\u{feff}').split_whitespace();
    Some((words.next()?.parse().ok()?, words.next()?))
}

impl Index {
    pub fn read(directory: &Path) -> Result<Self> {
        let path = directory.join(FILE_NAME);
        match fs::read(&path) {
            Ok(text) => Ok(Self { path, text }),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Ok(Self { path, text: Vec::new() })
            }
            Err(error) => Err(Error::io("read", &path)(error)),
        }
    }

    pub fn is_new(&self) -> bool {
        !self.path.exists()
    }

    /// Starts from the first index in `directories`, which this one would hide from programs
    /// that read only one. Returns a warning if there is none, or if MadGraph will miss its sets.
    pub fn seed(&mut self, directories: &[PathBuf]) -> Result<Option<String>> {
        let Some(next) = directories.iter().find(|place| place.join(FILE_NAME).is_file()) else {
            return Ok(Some(format!(
                "{} starts without the standard IDs, as no other index is on LHAPDF's search \
                 path; for MadGraph and LHAPDF before 6.5, append LHAPDF's own to it",
                self.path.display()
            )));
        };
        self.text = Self::read(next)?.text;
        let here = self.path.with_file_name("");
        let is_missed = set_names(next).iter().any(|name| !here.join(name).exists());
        let source = std::path::absolute(next).map_err(Error::io("read", next))?;
        Ok(is_missed.then(|| {
            format!(
                "MadGraph looks for sets only beside the first pdfsets.index, which is now this \
                 one, and will download those of {source} again; to prevent that, run\n  \
                 ln -s '{source}'/*/ '{here}'",
                source = source.display(),
                here = here.display()
            )
        }))
    }

    fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.text.split_inclusive(|&byte| byte == b'\n')
    }

    pub fn id_of(&self, name: &str) -> Option<i64> {
        self.lines().filter_map(entry).find(|(_, other)| *other == name).map(|(id, _)| id)
    }

    /// Refuses `ids` if another set uses one of them. An index gives only first IDs, so a set's
    /// members count where it is installed in one of `directories`.
    fn check_free(&self, name: &str, ids: &Range<i64>, directories: &[PathBuf]) -> Result<()> {
        let entries =
            self.lines().zip(1..).filter_map(|(line, number)| Some((entry(line)?, number)));
        for ((first, other), line) in
            entries.filter(|((first, other), _)| *other != name && *first < ids.end)
        {
            let members = || {
                let installed =
                    directories.iter().map(|place| place.join(other)).filter(|set| set.is_dir());
                installed
                    .filter_map(|set| PdfSet::open(set).ok())
                    .map(|set| set.members() as i64)
                    .next()
            };
            let near = ids.start.saturating_sub(first) < super::MAX_MEMBERS as i64;
            if first >= ids.start || (near && first + members().unwrap_or(1) > ids.start) {
                return Err(Error::at_line(&self.path, line, overlap(ids, other, first)));
            }
        }
        Ok(())
    }

    /// Writes the index with this set's line beside the old one; none if nothing changes.
    pub fn prepare(&self, name: &str, (id, version): (i64, i64)) -> Result<Option<Update>> {
        let mut text: Vec<u8> = self
            .lines()
            .filter(|line| entry(line).is_none_or(|(_, other)| other != name))
            .flatten()
            .copied()
            .collect();
        if text.last().is_some_and(|&byte| byte != b'\n') {
            text.push(b'\n');
        }
        text.extend(format!("{id} {name} {version}\n").bytes());
        if text == self.text && !self.is_new() {
            return Ok(None);
        }
        // Write through a link, and keep the index readable by those who could read it.
        let path = self.path.canonicalize().unwrap_or_else(|_| self.path.clone());
        let is_read_only = path.metadata().is_ok_and(|old| old.permissions().readonly());
        if disk::is_reserved(&path) || (is_read_only && disk::is_protected(&path)) {
            let problem = "this is write-protected or another user's; install elsewhere";
            return Err(Error::file(&path, problem));
        }
        let hidden = Scratch::new(&path.with_file_name(""), ".pdfsets.index.partial-")?;
        let write = || {
            let mut file = fs::File::create_new(hidden.path().join(FILE_NAME))?;
            if let Ok(old) = path.metadata() {
                file.set_permissions(old.permissions())?;
            }
            file.write_all(&text)?;
            file.sync_all()
        };
        write().map_err(Error::io("write", &path))?;
        Ok(Some(Update { hidden, path }))
    }
}

/// A new index that is written but not yet in place.
pub(super) struct Update {
    hidden: Scratch,
    path: PathBuf,
}

impl Update {
    pub fn commit(self) -> Result<()> {
        fs::rename(self.hidden.path().join(FILE_NAME), &self.path)
            .map_err(Error::io("replace", &self.path))
    }
}

/// The IDs that are in use in some data directories.
pub(super) struct UsedIds<'a> {
    directories: &'a [PathBuf],
    indices: Vec<Index>,
    /// Installed sets whose `SetIndex` no index lists, as after `lhapdf update`, with their IDs.
    pub unlisted: Vec<(PdfSet, Range<i64>)>,
}

impl<'a> UsedIds<'a> {
    pub fn read(directories: &'a [PathBuf]) -> Result<Self> {
        let existing = || directories.iter().filter(|directory| directory.is_dir());
        let indices = existing().map(|place| Index::read(place)).collect::<Result<Vec<_>>>()?;
        let entries = indices.iter().flat_map(Index::lines).filter_map(entry);
        let listed: BTreeSet<_> = entries.collect();
        let listed_names: BTreeSet<_> = listed.iter().map(|(_, name)| *name).collect();
        let (mut seen, mut unlisted) = (BTreeSet::new(), Vec::new());
        for directory in existing() {
            // Of sets with one name, LHAPDF finds only the first.
            let names = set_names(directory).into_iter().filter(|name| seen.insert(name.clone()));
            // A site's read-only collection, often on the network, has over a thousand listed sets.
            let is_sites = disk::is_protected(directory);
            let names = names.filter(|name| !(is_sites && listed_names.contains(&**name)));
            let sets = names.filter_map(|name| PdfSet::open(directory.join(name)).ok());
            let claims = sets.filter_map(|set| claimed_ids(&set).map(|ids| (set, ids)));
            unlisted.extend(claims.filter(|(set, ids)| !listed.contains(&(ids.start, set.name()))));
        }
        Ok(Self { directories, indices, unlisted })
    }

    /// Refuses `ids` for the set `name` if another set uses one of them.
    pub fn check_free(&self, name: &str, ids: &Range<i64>) -> Result<()> {
        self.indices.iter().try_for_each(|index| index.check_free(name, ids, self.directories))?;
        let overlaps = |claimed: &Range<i64>| claimed.start < ids.end && ids.start < claimed.end;
        let taken =
            self.unlisted.iter().find(|(set, claimed)| set.name() != name && overlaps(claimed));
        taken.map_or(Ok(()), |(set, claimed)| {
            Err(Error::file(set.info().path(), overlap(ids, set.name(), claimed.start)))
        })
    }
}

/// The IDs of a set's members, if it has a `SetIndex`.
pub(super) fn claimed_ids(set: &PdfSet) -> Option<Range<i64>> {
    let first = set.info().integer("SetIndex").ok()?.filter(|&id| id > 0)?;
    Some(first..first.saturating_add(set.members() as i64))
}

/// The sets in a data directory.
fn set_names(directory: &Path) -> BTreeSet<String> {
    let entries = fs::read_dir(directory).into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    names.filter(|name| directory.join(name).join(info_name(name)).is_file()).collect()
}

fn overlap(ids: &Range<i64>, other: &str, first: i64) -> String {
    format!(
        "IDs {} to {} overlap those of {other}, which start at {first}; choose another set_index",
        ids.start,
        ids.end - 1
    )
}
