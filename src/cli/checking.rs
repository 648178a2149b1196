//! The options that `run`, `validate` and `compare` share.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use partongrid::{Reader, Report, Status};

use super::console::{to_stderr, to_stdout};
use super::{Console, Outcome};

#[derive(clap::Args)]
#[group(id = "checking")]
#[command(next_help_heading = "Checking")]
pub struct Checking {
    /// What reads the sets [default: lhapdf if this build has it]
    #[arg(long)]
    reader: Option<ReaderChoice>,

    /// Write the result as JSON; without a FILE, to standard output in place of the table
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    json: Option<PathBuf>,

    /// Write the result as JUnit XML; without a FILE, likewise
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    junit: Option<PathBuf>,

    /// Write a self-contained page with plots
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ReaderChoice {
    Lhapdf,
    BuiltIn,
}

type Render = fn(&Report) -> String;

impl Checking {
    fn outputs(&self) -> impl Iterator<Item = (&Path, Render)> {
        let all: [(_, Render); 3] = [
            (&self.json, Report::to_json),
            (&self.junit, Report::to_junit),
            (&self.report, Report::to_html),
        ];
        all.into_iter().filter_map(|(path, render)| Some((path.as_deref()?, render)))
    }

    /// Whether no document has plots.
    pub fn skips_plots(&self) -> bool {
        self.report.is_none()
    }

    /// Whether standard output is taken by a document.
    pub fn takes_stdout(&self) -> bool {
        self.outputs().any(|(path, _)| is_stdout(path))
    }

    /// Refuses to write over one of `inputs`, or two documents to one place.
    /// Every other file is cleared, so that no earlier verdict outlives an error.
    fn prepare_outputs(&self, inputs: &[&Path]) -> Outcome<()> {
        let real = |path: &Path| {
            path.canonicalize()
                .or_else(|_| std::path::absolute(path))
                .unwrap_or_else(|_| path.into())
        };
        let mut taken: Vec<_> = inputs.iter().copied().map(real).collect();
        let mut prepare = |path: &Path| {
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
        let results: Vec<_> = self.outputs().map(|(path, _)| prepare(path)).collect();
        Ok(results.into_iter().collect::<Result<(), _>>()?)
    }

    /// Checks these options against the command's `inputs` and starts the reader. No other
    /// thread may exist yet.
    pub fn start(&self, inputs: &[&Path]) -> Outcome<Reader> {
        self.prepare_outputs(inputs)?;
        match self.reader {
            Some(ReaderChoice::BuiltIn) => Ok(Reader::built_in()),
            #[cfg(feature = "lhapdf")]
            #[expect(unsafe_code, reason = "LHAPDF takes its search path from the environment")]
            // SAFETY: the thread pool is built only after this.
            _ => Ok(unsafe { Reader::lhapdf() }?),
            #[cfg(not(feature = "lhapdf"))]
            None => Ok(Reader::built_in()),
            #[cfg(not(feature = "lhapdf"))]
            Some(ReaderChoice::Lhapdf) => {
                Err("this build has no LHAPDF; install it with `--features lhapdf`".into())
            }
        }
    }

    pub fn deliver(&self, console: &Console, report: &Report) -> Outcome {
        if !self.takes_stdout() && (!console.quiet || !report.passed()) {
            to_stdout(|out| writeln!(out, "{report}"))?;
        } else if !self.takes_stdout() {
            // Nearly every set is slightly negative somewhere.
            let warned = report.checks().iter().filter(|check| check.status() == Status::Warn);
            warned.filter(|check| check.name() != "negative").for_each(to_stderr);
        }
        for (path, render) in self.outputs() {
            let document = render(report);
            if is_stdout(path) {
                to_stdout(|out| out.write_all(document.as_bytes()))?;
            } else {
                let written = path
                    .parent()
                    .map_or(Ok(()), fs::create_dir_all)
                    .and_then(|()| fs::write(path, document));
                written.map_err(|error| cannot_write(path, &error))?;
            }
        }
        Ok(report.passed().into())
    }
}

fn is_stdout(path: &Path) -> bool {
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
