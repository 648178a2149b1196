//! Making a set appear whole or not at all.
//!
//! Files go into a hidden directory beside the set, which then takes the set's place in one step.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::IntoRawFd;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::occupant::{Occupant, check_removable};
use super::{Grid, Header, info_name, member_name, write_member};
use crate::base::error::{Error, Result};
use crate::base::members::Progress;
use crate::base::scratch::{Scratch, uninterrupted};

pub(crate) struct Staging {
    /// After the swap it holds the set that was replaced.
    hidden: Scratch,
    /// Held as long as that exists, to tell a running job's directory from one that a killed job left.
    _lock: Option<File>,
    _new_parents: Vec<Scratch>,
    name: String,
    /// The new set, under its own name inside the hidden directory.
    draft: PathBuf,
    target: PathBuf,
    /// What lay at the target when the job began, which is all that `force` gave up.
    earlier: Occupant,
}

impl Staging {
    /// Prepares to write `parent/name`, which is made from the files `inputs`. Without `force`,
    /// refuses to replace anything there but a generated set.
    pub fn begin(parent: &Path, name: &str, inputs: &[PathBuf], force: bool) -> Result<Self> {
        let target = parent.join(name);
        check_spares(&target, inputs)?;
        check_removable(&target)?;
        let earlier = Occupant::of(&target, name)?;
        if !force {
            earlier.check_is_ours(&target)?;
        }
        let _new_parents = Scratch::path_to(parent)?;
        let prefix = format!(".{name}.partial-");
        remove_abandoned(parent, &prefix);
        let hidden = Scratch::new(parent, &prefix)?;
        let _lock = File::open(hidden.path()).ok().filter(|handle| handle.try_lock().is_ok());
        let draft = hidden.path().join(name);
        fs::create_dir(&draft).map_err(Error::io("write into", parent))?;
        Ok(Self { hidden, _lock, _new_parents, name: name.into(), draft, target, earlier })
    }

    pub fn draft(&self) -> &Path {
        &self.draft
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Creates the `.info` with these keys, and returns its size.
    pub fn write_info(&self, info: &Header) -> Result<u64> {
        self.write(&info_name(&self.name), |out| out.write_all(info.to_string().as_bytes()))
    }

    /// Creates the file of member `index`, and returns its size.
    pub fn write_member(
        &self,
        index: usize,
        content: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<u64> {
        self.write(&member_name(&self.name, index), content)
    }

    /// Creates member `index` with the values of `grid` on its own knots, and returns its size.
    pub fn write_grid(&self, index: usize, header: &Header, grid: &Grid) -> Result<u64> {
        let row = |i, j| grid.row(i, j);
        self.write_member(index, |out| write_member(out, header, &grid.mesh, &grid.codes, row))
    }

    /// Creates one file of the set, and returns its size.
    pub(super) fn write(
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

    /// Puts a set of so many `members` in place, unless it has not `passed` its checks and would
    /// replace an earlier one. Returns its path, and whether it was put there.
    pub fn finish(
        self,
        passed: bool,
        members: usize,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<(PathBuf, bool)> {
        let is_placed = passed || !self.target.exists();
        // The last chance for a caller to unwind, which leaves an earlier set as it was.
        progress(Progress { stage: "finishing", done: members, total: members });
        if is_placed {
            self.commit_and(|| Ok(()))?;
        }
        Ok((self.target, is_placed))
    }

    /// Puts the set in place and takes a `last_step`, with no signal coming between the two. Files
    /// that were added there since the job began stay.
    pub(super) fn commit_and(&self, last_step: impl FnOnce() -> Result<()>) -> Result<()> {
        let is_taken = || self.target.symlink_metadata().is_ok();
        if is_taken() {
            // Only now can a power cut cost more than this run's work.
            sync_directory(&self.draft).map_err(Error::io("write", &self.target))?;
        }
        uninterrupted(|| {
            let placed = if is_taken() {
                check_removable(&self.target)?;
                self.replace(&self.additions()?)
            } else {
                fs::rename(&self.draft, &self.target)
            };
            placed.map_err(Error::io("replace", &self.target)).and_then(|()| last_step())
        })
    }

    /// The names that others added to the target since the job began. Refuses those that cannot
    /// stay beside the new set.
    fn additions(&self) -> Result<Vec<OsString>> {
        let now = Occupant::of(&self.target, &self.name)?;
        let added = Vec::from_iter(now.foreign.difference(&self.earlier.foreign).cloned());
        let clash = added.iter().find(|name| self.draft.join(name).exists());
        let obstacle = match clash {
            Some(name) => self.target.join(name),
            None if now.is_no_directory && !self.earlier.is_no_directory => self.target.clone(),
            None => return Ok(added),
        };
        let problem = "this was written while the job ran, and would be lost; move it away";
        Err(Error::file(&obstacle, problem))
    }

    /// Swaps the draft for the target, whose `additions` move over to the new set.
    fn replace(&self, additions: &[OsString]) -> io::Result<()> {
        let (new, target) = (self.draft(), self.target());
        let name = self.hidden.path().file_name().unwrap_or_default().to_string_lossy();
        let beside = |state| target.with_file_name(name.replace(".partial-", state));
        let aside = beside(".previous-");
        match exchange(new, target).or_else(|_| replace_in_steps(new, target, &aside)) {
            Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {
                replace_immovable(new, target, &beside(".next-"), additions)
            }
            Err(error) => Err(error),
            Ok(()) => move_over(additions, new, target).map_err(|error| {
                let kept = fs::rename(new, &aside).map_or(new, |()| &aside);
                with_remark(&error, format!("the earlier set is in {}", kept.display()))
            }),
        }
    }
}

/// Not even `force` may replace what a set is made from.
fn check_spares(target: &Path, inputs: &[PathBuf]) -> Result<()> {
    let Ok(real_target) = target.canonicalize() else { return Ok(()) };
    let is_inside = |input: &&PathBuf| {
        // A member of an archive has a path that goes on inside it.
        let real = input.ancestors().find_map(|path| path.canonicalize().ok());
        real.is_some_and(|input| input.starts_with(&real_target))
    };
    let Some(input) = inputs.iter().find(is_inside) else { return Ok(()) };
    let problem = format!(
        "writing here would replace {}, which the set is made from; change the name or the \
         directory",
        input.display()
    );
    Err(Error::file(target, problem))
}

/// Passes over a name that has gone meanwhile, as an editor's lock file may.
fn move_over(names: &[OsString], from: &Path, to: &Path) -> io::Result<()> {
    let mut present = names.iter().filter(|name| from.join(name).symlink_metadata().is_ok());
    present.try_for_each(|name| fs::rename(from.join(name), to.join(name)))
}

fn with_remark(error: &io::Error, remark: String) -> io::Error {
    io::Error::new(error.kind(), format!("{error}; {remark}"))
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
    fs::rename(aside, new).or_else(|error| {
        fs::rename(target, new).and_then(|()| fs::rename(aside, target)).and(Err(error))
    })
}

/// For a set in a lower layer of an overlay, as in a container image, which can be removed but
/// not renamed. Meanwhile the new set is `waiting`, where nothing cleans it up.
fn replace_immovable(
    new: &Path,
    target: &Path,
    waiting: &Path,
    additions: &[OsString],
) -> io::Result<()> {
    fs::rename(new, waiting)?;
    move_over(additions, target, waiting)
        .and_then(|()| fs::remove_dir_all(target))
        .and_then(|()| fs::rename(waiting, target))
        .map_err(|error| with_remark(&error, format!("the new set is in {}", waiting.display())))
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
        fs::write(target.join("notes"), "mine").unwrap();
        replace_immovable(&new, &target, &waiting, &["notes".into()]).unwrap();
        assert!(target.join("notes").exists());
        assert!(target.join("fresh").exists() && !target.join("old").exists());

        let error =
            replace_immovable(&target, &root.path().join("gone"), &waiting, &[]).unwrap_err();
        assert!(error.to_string().ends_with("/next") && waiting.join("fresh").exists());
    }
}
