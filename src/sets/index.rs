//! `pdfsets.index`, through which LHAPDF finds a set by number.

use std::fs;
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::PdfSet;
use crate::base::error::{Error, Result};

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
    /// that read only one. Returns a warning if there is none.
    pub fn seed(&mut self, directories: &[PathBuf]) -> Result<Option<String>> {
        let Some(next) = directories.iter().find(|place| place.join(FILE_NAME).is_file()) else {
            return Ok(Some(format!(
                "{} starts without the standard IDs, as no other index is on LHAPDF's search \
                 path; for MadGraph and LHAPDF before 6.5, append LHAPDF's own to it",
                self.path.display()
            )));
        };
        self.text = Self::read(next)?.text;
        Ok(None)
    }

    fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.text.split_inclusive(|&byte| byte == b'\n')
    }

    pub fn id_of(&self, name: &str) -> Option<i64> {
        self.lines().filter_map(entry).find(|(_, other)| *other == name).map(|(id, _)| id)
    }

    /// Refuses `ids` if another set uses one of them. An index gives only first IDs, so a set's
    /// members count where it is installed in one of `directories`.
    pub fn check_free(&self, name: &str, ids: &Range<i64>, directories: &[PathBuf]) -> Result<()> {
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
                let problem = format!(
                    "IDs {} to {} overlap those of {other}, which start at {first}; choose another set_index",
                    ids.start,
                    ids.end - 1
                );
                return Err(Error::at_line(&self.path, line, problem));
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
        let write = || {
            let directory = path.parent().unwrap_or(Path::new("."));
            let mut file =
                tempfile::Builder::new().make_in(directory, |path| fs::File::create_new(path))?;
            if let Ok(old) = path.metadata() {
                file.as_file().set_permissions(old.permissions())?;
            }
            file.write_all(&text)?;
            file.as_file().sync_all().map(|()| file)
        };
        let file = write().map_err(Error::io("write", &path))?;
        Ok(Some(Update { file, path }))
    }
}

/// A new index that is written but not yet in place.
pub(super) struct Update {
    file: tempfile::NamedTempFile,
    path: PathBuf,
}

impl Update {
    pub fn commit(self) -> Result<()> {
        self.file
            .persist(&self.path)
            .map(drop)
            .map_err(|error| Error::io("replace", &self.path)(error.error))
    }
}
