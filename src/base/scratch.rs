//! Directories that last only as long as a job.
//!
//! Each is removed when it is dropped. A process that a signal ends drops nothing, so all are also
//! listed, for [`remove_temporary_files`].

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock};
use std::{fs, io, process};

use crate::base::error::{Error, Result};

/// In the order of their creation, so that a directory comes before those within it.
static LISTED: Mutex<Vec<Entry>> = Mutex::new(Vec::new());
/// Held for reading by steps that must not be cut short.
static STEPS: RwLock<()> = RwLock::new(());

/// A directory that is removed when this is dropped.
#[derive(Debug)]
pub(crate) struct Scratch(Entry);

#[derive(Clone, Debug, PartialEq)]
struct Entry {
    path: PathBuf,
    /// If not, the directory is removed only while it is empty.
    owns_contents: bool,
    /// A forked child must leave its parent's directories alone.
    process: u32,
}

impl Scratch {
    /// A new directory in `parent`, named by `prefix` and some random letters.
    pub fn new(parent: &Path, prefix: &str) -> Result<Self> {
        let mut listed = listed();
        let made = tempfile::Builder::new().prefix(prefix).tempdir_in(parent);
        let path = made.map_err(Error::io("write into", parent))?.keep();
        Ok(Self::list(path, true, &mut listed))
    }

    /// Creates what is missing of the path to `directory`. Those parts that are still empty are
    /// removed again when the result is dropped.
    pub fn path_to(directory: &Path) -> Result<Vec<Self>> {
        let absolute = std::path::absolute(Path::new(".").join(directory));
        let absolute = absolute.map_err(Error::io("create", directory))?;
        let missing = absolute.ancestors().take_while(|part| part.symlink_metadata().is_err());
        let (missing, mut listed) = (Vec::from_iter(missing), listed());
        let created = fs::create_dir_all(&absolute);
        let list = |part: &&Path| Self::list(part.into(), false, &mut listed);
        let mut parts: Vec<_> = missing.iter().rev().map(list).collect();
        drop(listed);
        // A vector drops its items from first to last, and the innermost has to go first.
        parts.reverse();
        created.map(|()| parts).map_err(Error::io("create", directory))
    }

    fn list(path: PathBuf, owns_contents: bool, listed: &mut Vec<Entry>) -> Self {
        let entry = Entry { path, owns_contents, process: process::id() };
        listed.push(entry.clone());
        Self(entry)
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        self.0.remove();
        listed().retain(|entry| *entry != self.0);
    }
}

impl Entry {
    fn remove(&self) {
        if self.process != process::id() {
            return;
        }
        if self.owns_contents {
            // Other threads may still be adding files.
            let has_grown = |error: io::Error| error.kind() == io::ErrorKind::DirectoryNotEmpty;
            (0..100).find(|_| !fs::remove_dir_all(&self.path).is_err_and(has_grown));
        } else {
            let _ = fs::remove_dir(&self.path);
        }
    }
}

fn listed() -> MutexGuard<'static, Vec<Entry>> {
    LISTED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `steps` wholly before or wholly after [`remove_temporary_files`]. Calls must not nest.
pub(crate) fn uninterrupted<T>(steps: impl FnOnce() -> T) -> T {
    let _running = STEPS.read().unwrap_or_else(PoisonError::into_inner);
    steps()
}

/// For a program that is about to end while jobs still run, as after Ctrl-C: removes the drafts of
/// sets, unpacked archives and all other temporary files of this process, and then calls `end`.
///
/// A set that is just being put in place gets there first. Until `end` returns, no job can put a
/// set in place or make a temporary directory. Call this from a thread, not from a signal handler.
pub fn remove_temporary_files<T>(end: impl FnOnce() -> T) -> T {
    let _no_steps = STEPS.write().unwrap_or_else(PoisonError::into_inner);
    let listed = listed();
    listed.iter().rev().for_each(Entry::remove);
    end()
}
