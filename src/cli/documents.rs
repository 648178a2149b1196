//! The files that `--json`, `--junit` and `--report` name. Nothing but an earlier document of ours
//! is ever removed or replaced.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};

use super::Outcome;
use super::console::to_stdout;
use super::signals::wait_if_ending;

/// How each kind of document begins, where it names this program, and how it ends.
const SIGNATURES: [[&str; 3]; 3] = [
    ["{\n", "\n  \"program\": \"partongrid ", "\n}\n"],
    ["<?xml ", "\n<testsuites name=\"partongrid\" ", "\n</testsuites>\n"],
    ["<!DOCTYPE html>\n", "Checked by partongrid ", "\n</html>\n"],
];
/// Far more than any document has.
const MAX_BYTES: u64 = 256 << 20;
const REMEDY: &str = "give each of --json, --junit and --report a file of its own";

/// What lies at a document's path.
#[derive(PartialEq)]
enum Found {
    /// No file, or an empty one such as `mktemp` makes.
    Nothing,
    /// A pipe, a device, or the file that this program's output goes to.
    Stream,
    Document,
    /// Anything that is not ours to replace.
    Other,
}

/// Removes earlier documents, so that no verdict outlives an error. [`check`] reports any that stay.
pub fn remove_earlier<'a>(outputs: impl Iterator<Item = &'a Path>) {
    outputs.filter(|path| !is_stdout(path) && look_at(path) == Found::Document).for_each(remove);
}

/// Refuses `outputs` that cannot be written, would replace something, or overlap one another or the
/// `job`: the files and sets that the command reads or writes.
pub fn check<'a>(outputs: impl Iterator<Item = &'a Path>, job: &[PathBuf]) -> Outcome<()> {
    let mut earlier: Vec<PathBuf> = Vec::new();
    for path in outputs {
        let real = real_path(path);
        let overlaps = |other: &PathBuf| real.starts_with(other) || other.starts_with(&real);
        if earlier.iter().any(overlaps) {
            return Err(format!("{} is named twice; {REMEDY}", path.display()).into());
        }
        if !is_stdout(path) {
            // `new/../name` leads to `name` only once `new` has been made.
            let reached = if path.exists() { path } else { &real };
            check_writable(reached).map_err(|error| cannot_write(path, &error))?;
            if let Some(used) = job.iter().find(|used| overlaps(&real_path(used))) {
                let (path, used) = (path.display(), used.display());
                return Err(
                    format!("{path} would change {used}, which this job uses; {REMEDY}").into()
                );
            }
            check_replaceable(reached)?;
        }
        earlier.push(real);
    }
    Ok(())
}

pub fn write(path: &Path, document: &str) -> Outcome<()> {
    if is_stdout(path) {
        return to_stdout(|out| out.write_all(document.as_bytes()));
    }
    wait_if_ending();
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| cannot_write(path, &error))?;
    // A file may have been put there while the job ran.
    let is_stream = check_replaceable(path)? == Found::Stream;
    let file = if is_stream { File::options().append(true).open(path) } else { File::create(path) };
    let written = file.and_then(|mut file| {
        // The next run would not know half a document for ours.
        file.write_all(document.as_bytes()).inspect_err(|_| {
            if !is_stream {
                remove(path)
            }
        })
    });
    Ok(written.map_err(|error| cannot_write(path, &error))?)
}

pub fn is_stdout(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn look_at(path: &Path) -> Found {
    let Ok(found) = path.metadata() else { return Found::Nothing };
    let is_behind = |stream: BorrowedFd| {
        let target = stream.try_clone_to_owned().and_then(|stream| File::from(stream).metadata());
        target.is_ok_and(|target| (target.dev(), target.ino()) == (found.dev(), found.ino()))
    };
    match found.len() {
        _ if found.is_dir() => Found::Other,
        _ if !found.is_file() => Found::Stream,
        _ if is_behind(io::stdout().as_fd()) || is_behind(io::stderr().as_fd()) => Found::Stream,
        0 => Found::Nothing,
        ..=MAX_BYTES if is_document(path) => Found::Document,
        _ => Found::Other,
    }
}

/// Whether the file holds one document of ours, and nothing after it.
fn is_document(path: &Path) -> bool {
    let mut text = String::new();
    if File::open(path).and_then(|mut file| file.read_to_string(&mut text)).is_err() {
        return false;
    }
    // git may have changed the line ends.
    let text = text.replace("\r\n", "\n");
    SIGNATURES.iter().any(|[start, name, end]| {
        let is_whole = text.split_once(end).is_some_and(|(_, rest)| rest.trim().is_empty());
        text.starts_with(start) && text.contains(name) && is_whole
    })
}

/// Spares a file that is write-protected.
fn remove(path: &Path) {
    let Ok(file) = File::options().write(true).open(path) else { return };
    // A link has to stay, and a file in a directory of others may. These are emptied.
    if path.is_symlink() || fs::remove_file(path).is_err() {
        let _ = file.set_len(0);
    }
}

fn check_replaceable(path: &Path) -> Outcome<Found> {
    match look_at(path) {
        Found::Other => Err(format!(
            "{} exists and is not a report of partongrid's; move it away, or {REMEDY}",
            path.display()
        )
        .into()),
        found => Ok(found),
    }
}

/// Changes nothing.
fn check_writable(path: &Path) -> io::Result<()> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    if path.is_file() {
        File::options().write(true).open(path)?;
    } else if !path.exists() {
        let nearest = path.ancestors().find(|part| part.exists()).unwrap_or(path);
        // The error would name the probe.
        tempfile::tempfile_in(nearest).map_err(|error| error.kind())?;
    }
    Ok(())
}

/// Where `path` leads, even if it or the target of a link in it does not exist yet.
fn real_path(path: &Path) -> PathBuf {
    fn follow(mut real: PathBuf, path: &Path, links_left: &mut u8) -> PathBuf {
        for part in path.components() {
            match (part, real.join(part).read_link()) {
                (Component::ParentDir, _) => drop(real.pop()),
                (_, Ok(target)) if *links_left > 0 => {
                    *links_left -= 1;
                    real = follow(real, &target, links_left);
                }
                _ => real.push(part),
            }
        }
        real
    }
    // Linux follows as many links.
    follow(std::env::current_dir().unwrap_or_default(), path, &mut 40)
}

fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}
