//! The options of the commands that check a set.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use partongrid::{PdfSet, Reader, Report, Status, Strict};

use super::console::{to_stderr, to_stdout};
use super::documents::{self, is_stdout};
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

/// The options of the commands that validate a set, where a warning can be made to fail it.
#[derive(clap::Args)]
#[command(next_help_heading = "Checking")]
pub struct Validating {
    #[command(flatten)]
    pub checking: Checking,

    /// Fail on any warning, with exit status 1
    #[arg(long)]
    strict: bool,

    /// With --strict: the checks that may warn, with commas, as in negative,source
    #[arg(long, value_name = "CHECKS", value_delimiter = ',', requires = "strict")]
    allow: Vec<String>,
}

impl Validating {
    pub fn strict(&self) -> Outcome<Option<Strict>> {
        Ok(self.strict.then(|| Strict::allowing(&self.allow)).transpose()?)
    }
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
    fn takes_stdout(&self) -> bool {
        self.outputs().any(|(path, _)| is_stdout(path))
    }

    /// Refuses documents that would harm the `job`'s files and sets, or any other file.
    pub fn check_paths(&self, job: &[PathBuf]) -> Outcome<()> {
        documents::check(self.outputs().map(|(path, _)| path), job)
    }

    /// Opens `sets`, after making sure that no document would harm them or the set to be `written`.
    pub fn open(&self, sets: &[PathBuf], written: Option<PathBuf>) -> Outcome<Vec<PdfSet>> {
        let mut job = Vec::from_iter(written);
        for set in sets {
            job.extend(PdfSet::find(set)?);
        }
        self.check_paths(&job)?;
        Ok(sets.iter().map(PdfSet::open).collect::<Result<_, _>>()?)
    }

    /// Removes earlier documents and starts the reader. No other thread may exist yet.
    pub fn start(&self) -> Outcome<Reader> {
        documents::remove_earlier(self.outputs().map(|(path, _)| path));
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
                Err("this build has no LHAPDF; cargo builds one with `--features lhapdf`".into())
            }
        }
    }

    pub fn deliver(&self, console: &Console, report: &Report) -> Outcome {
        if !self.takes_stdout() && (!console.quiet || !report.passed()) {
            to_stdout(|out| writeln!(out, "{report}"))?;
        } else if !self.takes_stdout() {
            // Nearly every set is slightly negative somewhere, and the config's warnings have been printed.
            let warned = report.checks().iter().filter(|check| check.status() == Status::Warn);
            warned
                .filter(|check| !["negative", "input"].contains(&check.name()))
                .for_each(to_stderr);
        }
        for (path, render) in self.outputs() {
            documents::write(path, &render(report))?;
        }
        Ok(report.passed().into())
    }

    /// Delivers the `report` on a new set. The `summary` comes first if the set was `written`, and
    /// else last, on standard error.
    pub fn deliver_new_set(
        &self,
        console: &Console,
        summary: impl Display,
        written: bool,
        report: &Report,
    ) -> Outcome {
        if written && !self.takes_stdout() {
            console.say(&summary)?;
        }
        let verdict = self.deliver(console, report);
        if !written {
            to_stderr(summary);
        }
        verdict
    }
}
