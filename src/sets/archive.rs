//! Unpacking a set's `.tar.gz`, as LHAPDF distributes them.
//!
//! Only `.info` and `.dat` files are taken, each by its last name into one private directory, so
//! no path or link in an archive can lead anywhere else.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use super::MAX_MEMBERS;
use crate::base::error::{Error, Result};
use crate::base::scratch::Scratch;

/// Twice the largest published sets, which have a thousand replicas.
const MAX_UNPACKED_BYTES: u64 = 4 << 30;
/// For what lies between two files. `tar` holds a long name in memory, however long it is.
const MAX_GAP_BYTES: u64 = 1 << 20;
const BLOCK_BYTES: u64 = 512;

pub(super) fn is_archive(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.ends_with(".tar.gz") || name.ends_with(".tgz")
}

/// A directory with the archive's files, and the name of its one `.info`.
pub(super) fn unpack(archive: &Path) -> Result<(Scratch, PathBuf)> {
    let directory = Scratch::new(&std::env::temp_dir(), "partongrid-")?;
    let file = File::open(archive).map_err(Error::io("read", archive))?;
    let mut infos = extract(file, directory.path()).map_err(|error| {
        if error.raw_os_error().is_some() {
            return Error::io("unpack", archive)(error);
        }
        Error::file(archive, format!("this cannot be unpacked as a set's .tar.gz: {error}"))
    })?;
    if infos.len() != 1 {
        let problem =
            format!("this holds {} .info files, but a set's archive has one", infos.len());
        return Err(Error::file(archive, problem));
    }
    Ok((directory, infos.remove(0)))
}

/// Returns the names of the `.info` files.
fn extract(file: File, directory: &Path) -> io::Result<Vec<PathBuf>> {
    let allowance = Cell::new(MAX_GAP_BYTES);
    let source = Rationed { source: MultiGzDecoder::new(file), allowance: &allowance };
    let mut archive = tar::Archive::new(source);
    let (mut infos, mut files, mut bytes) = (Vec::new(), 0, 0u64);
    for entry in archive.entries()? {
        let mut entry = entry?;
        let (size, gap) = (entry.size(), MAX_GAP_BYTES - allowance.get());
        bytes = bytes.saturating_add(size).saturating_add(gap);
        if bytes > MAX_UNPACKED_BYTES || files > MAX_MEMBERS + 1 {
            return Err(io::Error::other(format!(
                "it is past the limit of {} GiB and {MAX_MEMBERS} members; unpack it with tar",
                MAX_UNPACKED_BYTES >> 30
            )));
        }
        allowance.set(size + BLOCK_BYTES);
        let copied = match set_file(&entry.path()?) {
            Some(name) => {
                let refuse = |why| Err(io::Error::other(format!("{} {why}", name.display())));
                if !entry.header().entry_type().is_file() {
                    return refuse("is a link or a directory; pack the file itself");
                }
                if directory.join(&name).exists() {
                    return refuse("is in it twice");
                }
                let mut file = File::create_new(directory.join(&name))?;
                files += 1;
                infos.extend(Some(name).filter(|name| name.extension() == Some("info".as_ref())));
                io::copy(&mut entry, &mut file)?
            }
            None => io::copy(&mut entry, &mut io::sink())?,
        };
        if copied < size {
            return Err(io::Error::other("it is truncated"));
        }
        allowance.set(MAX_GAP_BYTES);
    }
    // gzip's checksum comes last.
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    Ok(infos)
}

/// The last name of a path that may be part of a set. macOS adds a hidden twin of each file.
fn set_file(path: &Path) -> Option<PathBuf> {
    let name = path.file_name()?.to_str()?;
    let belongs = !name.starts_with('.') && (name.ends_with(".info") || name.ends_with(".dat"));
    belongs.then(|| name.into())
}

/// Fails once it has given as many bytes as were allowed.
struct Rationed<'a, R> {
    source: R,
    allowance: &'a Cell<u64>,
}

impl<R: Read> Read for Rationed<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        let left = self.allowance.get().checked_sub(count as u64);
        self.allowance
            .set(left.ok_or_else(|| io::Error::other("it holds data that is part of no file"))?);
        Ok(count)
    }
}
