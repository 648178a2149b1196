//! What the file system would allow, asked before the work that depends on it.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::fs::{Access, Mode};
use rustix::io::Errno;

use crate::base::error::{Error, Result};
use crate::base::text::rounded;

/// From this many bytes on, a job says its size before it starts.
pub(crate) const LARGE_BYTES: u64 = 1_000_000_000;

/// A size for people to read.
pub(crate) fn size(bytes: u64) -> String {
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (unit, name) =
        units.into_iter().find(|(unit, _)| bytes as f64 >= *unit).unwrap_or(units[2]);
    format!("{} {name}", rounded(bytes as f64 / unit, 2))
}

/// The bytes that may still be written into `directory`, if its file system tells.
pub(crate) fn free_bytes(directory: &Path) -> Option<u64> {
    let disk = rustix::fs::statvfs(Path::new(".").join(directory))
        .ok()
        .filter(|disk| disk.f_blocks > 0)?;
    Some(disk.f_bavail.saturating_mul(disk.f_frsize))
}

/// Refuses to write `bytes` into `directory` if they cannot fit.
pub(crate) fn check_room(directory: &Path, bytes: u64, remedy: &str) -> Result<()> {
    let Some(free) = free_bytes(directory).filter(|&free| free < bytes) else { return Ok(()) };
    let (needed, free) = (size(bytes), size(free));
    let problem = format!("the set takes about {needed}, but only {free} are free here; {remedy}");
    Err(Error::file(directory, problem))
}

/// Whether this user lacks the permission to write to `path`.
pub(crate) fn is_protected(path: &Path) -> bool {
    let refusals = [Errno::ACCESS, Errno::PERM, Errno::ROFS];
    rustix::fs::access(path, Access::WRITE_OK).is_err_and(|why| refusals.contains(&why))
}

/// Whether `path` is another user's in a directory such as /tmp, where only an entry's owner may
/// remove or replace it.
pub(crate) fn is_reserved(path: &Path) -> bool {
    let user = rustix::process::geteuid();
    let is_others = |found: &fs::Metadata| !user.is_root() && found.uid() != user.as_raw();
    let is_sticky =
        |found: &fs::Metadata| Mode::from_raw_mode(found.mode() as _).contains(Mode::SVTX);
    let directory = Path::new(".").join(path.with_file_name("")).metadata();
    directory.is_ok_and(|directory| is_sticky(&directory) && is_others(&directory))
        && path.symlink_metadata().is_ok_and(|entry| is_others(&entry))
}
