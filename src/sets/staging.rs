//! Making a set appear whole or not at all.
//!
//! Files go into a hidden directory beside the set, which then takes the set's place in one step.

use std::fs::{self, File};
use std::io;
use std::os::fd::IntoRawFd;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tempfile::TempDir;

use super::{Metadata, info_name};
use crate::base::error::{Error, Remedy, Result};

pub(crate) struct Staging {
    /// Removed when dropped; after the swap it holds the set that was replaced.
    hidden: TempDir,
    /// Held until then, to tell a running job's directory from one that a killed job left.
    _lock: Option<File>,
    /// The new set, under its own name inside the hidden directory.
    draft: PathBuf,
    target: PathBuf,
}

impl Staging {
    /// Without `force`, refuses to replace anything at `parent/name` but a generated set.
    pub fn check(parent: &Path, name: &str, force: bool) -> Result<()> {
        if force { Ok(()) } else { check_replaceable(&parent.join(name), name) }
    }

    /// Not even `force` may replace what a set is made from.
    pub fn check_spares<'a>(
        target: &Path,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<()> {
        let Ok(real_target) = target.canonicalize() else { return Ok(()) };
        let is_inside = |input: &&PathBuf| {
            // A member of an archive has a path that goes on inside it.
            let real = input.ancestors().find_map(|path| path.canonicalize().ok());
            real.is_some_and(|input| input.starts_with(&real_target))
        };
        let Some(input) = inputs.into_iter().find(is_inside) else { return Ok(()) };
        let problem = format!(
            "writing here would replace {}, which the set is made from; change the name or the directory",
            input.display()
        );
        Err(Error::file(target, problem))
    }

    /// Prepares to write `parent/name`.
    pub fn begin(parent: &Path, name: &str, force: bool) -> Result<Self> {
        let target = parent.join(name);
        Self::check(parent, name, force)?;
        fs::create_dir_all(parent).map_err(Error::io("create", parent))?;
        let prefix = format!(".{name}.partial-");
        remove_abandoned(parent, &prefix);
        let hidden = tempfile::Builder::new().prefix(&prefix).tempdir_in(parent);
        let hidden = hidden.map_err(Error::io("write into", parent))?;
        let lock = File::open(hidden.path()).ok().filter(|handle| handle.try_lock().is_ok());
        let draft = hidden.path().join(name);
        fs::create_dir(&draft).map_err(Error::io("write into", parent))?;
        Ok(Self { hidden, _lock: lock, draft, target })
    }

    pub fn draft(&self) -> &Path {
        &self.draft
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    /// Creates one file of the set, and returns its size.
    pub fn write(
        &self,
        name: &str,
        content: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<u64> {
        let write = || {
            let mut file = File::create(self.draft.join(name))?;
            content(&mut file)?;
            let size = file.metadata()?.len();
            close(file).map(|()| size)
        };
        write().map_err(Error::io("write", &self.target.join(name)))
    }

    /// Puts the set in place.
    pub fn commit(self) -> Result<PathBuf> {
        let (new, target) = (self.draft(), self.target());
        let result = if target.symlink_metadata().is_err() {
            fs::rename(new, target)
        } else {
            // Only now can a power cut cost more than this run's work.
            sync_directory(new).map_err(Error::io("write", target))?;
            exchange(new, target).or_else(|_| {
                let name = self.hidden.path().file_name().unwrap_or_default().to_string_lossy();
                let beside = |state| target.with_file_name(name.replace(".partial-", state));
                match replace_in_steps(new, target, &beside(".previous-")) {
                    Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {
                        replace_immovable(new, target, &beside(".next-"))
                    }
                    result => result,
                }
            })
        };
        result.map_err(Error::io("replace", target))?;
        Ok(self.target)
    }
}

/// A network file system reports a full disk only here, and `drop` would not pass that on.
#[expect(unsafe_code, reason = "the standard library has no close that can fail")]
fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is open, and nothing else owns it.
    Ok(unsafe { rustix::io::try_close(file.into_raw_fd()) }?)
}

/// Forces a directory's files to the disk, several at once so that their waits overlap.
fn sync_directory(directory: &Path) -> io::Result<()> {
    let files = fs::read_dir(directory)?.collect::<io::Result<Vec<_>>>()?;
    files.par_iter().try_for_each(|file| File::open(file.path())?.sync_data())?;
    // Not every file system can do this for a directory.
    let _ = File::open(directory).and_then(|handle| handle.sync_all());
    Ok(())
}

#[cfg(any(target_os = "linux", target_vendor = "apple"))]
fn exchange(a: &Path, b: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_vendor = "apple")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// For file systems that cannot swap, such as NFS. A kill between the steps leaves the old set
/// `aside`, where nothing cleans it up.
fn replace_in_steps(new: &Path, target: &Path, aside: &Path) -> io::Result<()> {
    fs::rename(target, aside)?;
    if let Err(error) = fs::rename(new, target) {
        return fs::rename(aside, target).and(Err(error));
    }
    fs::rename(aside, new)
}

/// For a set in a lower layer of an overlay, as in a container image, which can be removed but
/// not renamed. Meanwhile the new set is `waiting`, where nothing cleans it up.
fn replace_immovable(new: &Path, target: &Path, waiting: &Path) -> io::Result<()> {
    fs::rename(new, waiting)?;
    fs::remove_dir_all(target).and_then(|()| fs::rename(waiting, target)).map_err(|error| {
        io::Error::new(error.kind(), format!("{error}; the new set is in {}", waiting.display()))
    })
}

fn remove_abandoned(parent: &Path, prefix: &str) {
    for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(prefix)
            && File::open(entry.path()).is_ok_and(|handle| handle.try_lock().is_ok())
        {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// Refuses to replace anything but an empty directory or a generated set with nothing added.
fn check_replaceable(target: &Path, name: &str) -> Result<()> {
    let Ok(kind) = target.symlink_metadata() else { return Ok(()) };
    let refuse = |why: &str| {
        Err(Error::file(target, format!("{why}; move it away")).with_remedy(Remedy::Force))
    };
    if !kind.is_dir() {
        return refuse("this exists and is not a directory");
    }
    let files = fs::read_dir(target)
        .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let files: Vec<_> = files.map_err(Error::io("read", target))?;
    if files.is_empty() {
        return Ok(());
    }
    let info = target.join(info_name(name));
    if !Metadata::read(&info).is_ok_and(|info| info.is_generated()) {
        return refuse("this directory was not written by partongrid");
    }
    let belongs = |file: &str| {
        let number =
            file.strip_prefix(name).and_then(|rest| rest.strip_prefix('_')?.strip_suffix(".dat"));
        file == info_name(name)
            || number.is_some_and(|n| n.len() == 4 && n.bytes().all(|b| b.is_ascii_digit()))
    };
    match files.iter().map(|file| file.to_string_lossy()).find(|file| !belongs(file)) {
        Some(file) => refuse(&format!("this set also holds `{file}`, which would be lost")),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fallback_swaps_too() {
        let root = tempfile::tempdir().unwrap();
        let [new, target] = [".S.partial-1", "S"].map(|name| root.path().join(name));
        fs::create_dir_all(new.join("fresh")).unwrap();
        fs::create_dir_all(target.join("old")).unwrap();
        replace_in_steps(&new, &target, &root.path().join("aside")).unwrap();
        assert!(target.join("fresh").exists() && new.join("old").exists());
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 2);
    }

    #[test]
    fn an_immovable_set_is_removed_and_the_new_one_is_never_lost() {
        let root = tempfile::tempdir().unwrap();
        let [new, target, waiting] = ["new", "S", "next"].map(|name| root.path().join(name));
        fs::create_dir_all(new.join("fresh")).unwrap();
        fs::create_dir_all(target.join("old")).unwrap();
        replace_immovable(&new, &target, &waiting).unwrap();
        assert!(target.join("fresh").exists() && !target.join("old").exists());

        let error = replace_immovable(&target, &root.path().join("gone"), &waiting).unwrap_err();
        assert!(error.to_string().ends_with("/next") && waiting.join("fresh").exists());
    }
}
