//! The outcome of a validation or comparison, as text, JSON, JUnit XML and HTML.

mod check;
mod clip;
mod escape;
mod figure;
mod html;
mod junit;
mod plot;
mod strict;
mod subject;
mod text;

use std::path::Path;

use serde::Serialize;

pub use check::{Check, Measurement, Status};
pub(crate) use figure::{AxisScale, Chart, ErrorMap, Figure, Section, Series};
pub use strict::Strict;
pub(crate) use subject::Subject;

/// Raised only for a change that could break a program that reads the JSON.
const JSON_VERSION: u32 = 1;

/// The checks on a set and their verdict. `Display` gives a table for the terminal.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub(crate) command: &'static str,
    /// For a run, whether its set was put in place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) written: Option<bool>,
    pub(crate) sets: Vec<Subject>,
    pub(crate) checks: Vec<Check>,
    pub(crate) samples: Vec<Sample>,
    /// Paragraphs that go before the numbers and say what they mean.
    #[serde(skip)]
    pub(crate) conclusion: Vec<String>,
    /// Names and texts, for a report that describes sets and gives no verdict.
    #[serde(skip)]
    pub(crate) facts: Vec<(&'static str, String)>,
    #[serde(skip)]
    pub(crate) sections: Vec<Section>,
    #[serde(skip)]
    pub(crate) config: Option<String>,
}

/// One value beside the reference's.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Sample {
    pub quantity: String,
    pub x: f64,
    pub q: f64,
    pub found: f64,
    pub expected: f64,
}

impl Report {
    pub(crate) fn new(command: &'static str, sets: Vec<Subject>, checks: Vec<Check>) -> Self {
        Self {
            command,
            written: None,
            sets,
            checks,
            samples: Vec::new(),
            conclusion: Vec::new(),
            facts: Vec::new(),
            sections: Vec::new(),
            config: None,
        }
    }

    /// Turns the report on a draft into that of a whole run, whose set belongs at `path`.
    pub(crate) fn of_run(
        mut self,
        draft: &Path,
        path: &Path,
        mesh_shortfall: Option<String>,
    ) -> Self {
        let [draft, path] = [draft, path].map(|path| path.display().to_string());
        for check in &mut self.checks {
            let lines = check.details.iter_mut().chain(&mut check.warnings);
            for text in lines.chain([&mut check.summary]) {
                *text = text.replace(&draft, &path);
            }
        }
        (self.command, self.sets[0].path) = ("run", path);
        self.checks.extend(mesh_shortfall.map(|shortfall| Check::fail("mesh", shortfall)));
        self
    }

    /// Turns the checks into facts about the sets, which pass no judgement.
    pub(crate) fn drop_verdict(&mut self) {
        for check in &mut self.checks {
            check.status = Status::Skip;
            self.facts.push((check.name, check.summary.clone()));
            self.facts.extend(check.details.iter().map(|detail| ("", detail.clone())));
        }
    }

    /// Whether no check failed. Warnings and skipped checks do not count against it.
    pub fn passed(&self) -> bool {
        self.count(Status::Fail) == 0
    }

    /// The checks in the order they were made.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    fn count(&self, status: Status) -> usize {
        self.checks.iter().filter(|check| check.status == status).count()
    }

    fn verdict(&self) -> String {
        let counts = [
            (Status::Pass, "passed"),
            (Status::Fail, "failed"),
            (Status::Warn, "warned"),
            (Status::Skip, "skipped"),
        ];
        let counts = counts.iter().filter(|(status, _)| self.count(*status) > 0);
        let counts: Vec<_> =
            counts.map(|(status, word)| format!("{} {word}", self.count(*status))).collect();
        let verdict =
            format!("{} ({})", if self.passed() { "PASS" } else { "FAIL" }, counts.join(", "));
        let warned = self.checks.iter().filter(|check| !check.warnings.is_empty());
        match warned.map(Check::name).collect::<Vec<_>>().join(", ") {
            names if names.is_empty() => verdict,
            names => format!("{verdict}, with warnings in: {names}"),
        }
    }

    /// The report as JSON with a `version` key.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Warning<'a> {
            check: &'a str,
            message: &'a str,
        }
        #[derive(Serialize)]
        struct Judged<'a> {
            passed: bool,
            warnings: Vec<Warning<'a>>,
            #[serde(flatten)]
            report: &'a Report,
        }
        let warnings = self.checks.iter().flat_map(|check| {
            check.warnings.iter().map(|message| Warning { check: check.name, message })
        });
        json(&Judged { passed: self.passed(), warnings: warnings.collect(), report: self })
    }
}

/// A document with the keys of `content`, after those that name its version and the program.
pub(crate) fn json(content: &impl Serialize) -> String {
    #[derive(Serialize)]
    struct Document<T> {
        version: u32,
        program: &'static str,
        #[serde(flatten)]
        content: T,
    }
    let document = Document { version: JSON_VERSION, program: crate::base::PROGRAM, content };
    serde_json::to_string_pretty(&document).expect("all keys are strings") + "\n"
}
