//! The files that `--json`, `--junit` and `--report` name.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::path::Path;

use super::Outcome;
use super::console::to_stdout;

/// Refuses to write over one of `inputs`, or two documents to one place.
/// Every other file is cleared, so that no earlier verdict outlives an error.
pub fn prepare<'a>(outputs: impl Iterator<Item = &'a Path>, inputs: &[&Path]) -> Outcome<()> {
    let real = |path: &Path| {
        path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into())
    };
    let mut taken: Vec<_> = inputs.iter().copied().map(real).collect();
    let prepare = |path: &Path| {
        // As from `run --json *.yaml`.
        let is_data =
            |end| ["yaml", "yml", "info", "dat", "gz", "tgz"].map(OsStr::new).contains(&end);
        let problem = if path.is_dir() {
            "is a directory"
        } else if path.exists() && path.extension().is_some_and(is_data) {
            "is a config or part of a set"
        } else if path.is_file() && inputs.iter().any(|config| mentions(config, path)) {
            "is named in the config"
        } else if taken.contains(&real(path)) {
            "is named twice"
        } else {
            taken.push(real(path));
            return clear(path).map_err(|error| cannot_write(path, &error));
        };
        let remedy = "give each of --json, --junit and --report a file of its own";
        Err(format!("{} {problem}; {remedy}", path.display()))
    };
    let results: Vec<_> = outputs.map(prepare).collect();
    Ok(results.into_iter().collect::<Result<(), _>>()?)
}

pub fn write(path: &Path, document: &str) -> Outcome<()> {
    if is_stdout(path) {
        return to_stdout(|out| out.write_all(document.as_bytes()));
    }
    let written =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, document));
    Ok(written.map_err(|error| cannot_write(path, &error))?)
}

pub fn is_stdout(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether `config` may read `file` as a table. Outputs are cleared before a config is parsed, so
/// its text has to tell, and a name that is plainly a report's does not count.
fn mentions(config: &Path, file: &Path) -> bool {
    let is_report = |end| ["json", "xml", "html"].map(OsStr::new).contains(&end);
    let is_small = config.metadata().is_ok_and(|found| found.is_file() && found.len() <= 4 << 20);
    if !is_small || file.extension().is_some_and(is_report) {
        return false;
    }
    // Without its zero bytes, UTF-16 shows a plain name too.
    let text = String::from_utf8_lossy(&fs::read(config).unwrap_or_default()).replace('\0', "");
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let is_read = |line: &str| ["table", "variations"].iter().any(|key| line.contains(key));
    text.lines().any(|line| is_read(line) && line.contains(&*name))
}

/// Removes an earlier document, and finds out whether a new one can be written.
fn clear(path: &Path) -> io::Result<()> {
    if path.is_file() && !is_stdout(path) {
        File::create(path)?;
        // A link has to stay, and so may a file in a directory of others. They are now empty.
        if !path.is_symlink() {
            let _ = fs::remove_file(path);
        }
    } else if !path.exists() && !is_stdout(path) {
        let path = std::path::absolute(path)?;
        let nearest = path.ancestors().find(|part| part.exists()).unwrap_or(&path);
        // The error would name the probe.
        tempfile::tempfile_in(nearest).map_err(|error| error.kind())?;
    }
    Ok(())
}

fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}
