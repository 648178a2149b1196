//! The commands that write and check sets.

use std::path::PathBuf;

use partongrid::{
    CompareOptions, GenerateOptions, InstallOptions, Measure, PdfSet, Reader, Strict,
    ValidateOptions,
};
use pyo3::prelude::*;

use crate::config::Config;
use crate::errors::guarded;
use crate::work::{abandonable, brief, watched};

#[pyclass(frozen)]
pub struct Report(pub partongrid::Report);

#[pymethods]
impl Report {
    fn text(&self) -> PyResult<String> {
        guarded(|| Ok(self.0.to_string()))
    }

    fn json(&self) -> PyResult<String> {
        guarded(|| Ok(self.0.to_json()))
    }

    fn junit(&self) -> PyResult<String> {
        guarded(|| Ok(self.0.to_junit()))
    }

    fn html(&self, py: Python<'_>) -> PyResult<String> {
        brief(py, || Ok(self.0.to_html()))
    }
}

#[pyclass(frozen)]
pub struct Inspection(partongrid::Inspection);

#[pymethods]
impl Inspection {
    fn text(&self) -> PyResult<String> {
        guarded(|| Ok(self.0.to_string()))
    }

    fn json(&self) -> PyResult<String> {
        guarded(|| Ok(self.0.to_json()))
    }

    fn html(&self, py: Python<'_>) -> PyResult<String> {
        brief(py, || Ok(self.0.to_html()?))
    }
}

/// In a strict check, the names of the checks that may warn.
pub type Allowed = Option<Vec<String>>;

/// Becomes a dict.
#[derive(IntoPyObject)]
pub struct Generated {
    summary: String,
    path: PathBuf,
    written: bool,
    shortfall: Option<String>,
    warnings: Vec<String>,
    knots: (usize, usize),
    error_bound: Option<f64>,
    bytes: u64,
    report: Option<Report>,
}

#[pyfunction]
pub fn generate(
    config: &Config,
    directory: PathBuf,
    force: bool,
    check: bool,
    allowed: Allowed,
    watcher: &Bound<'_, PyAny>,
) -> PyResult<Generated> {
    watched(watcher, |reporter| {
        let mut options = GenerateOptions::default();
        (options.force, options.validate) = (force, check.then(Reader::built_in));
        options.strict = allowed.map(Strict::allowing).transpose()?;
        (options.progress, options.notice) = (Some(reporter.progress), Some(reporter.notice));
        let set = partongrid::generate(&config.0, directory, &options)?;
        Ok(Generated {
            summary: set.to_string(),
            path: set.path,
            written: set.written,
            shortfall: set.shortfall,
            warnings: set.warnings,
            knots: set.knots,
            error_bound: set.error_bound,
            bytes: set.bytes,
            report: set.report.map(Report),
        })
    })
}

#[pyfunction]
pub fn validate(
    set: PathBuf,
    config: Option<&Config>,
    reference: Option<PathBuf>,
    allowed: Allowed,
    watcher: &Bound<'_, PyAny>,
) -> PyResult<Report> {
    watched(watcher, |reporter| {
        let mut options = ValidateOptions::default();
        (options.config, options.progress) =
            (config.map(|config| &config.0), Some(reporter.progress));
        options.strict = allowed.map(Strict::allowing).transpose()?;
        options.reference = reference.map(PdfSet::open).transpose()?;
        Ok(Report(partongrid::validate(set, &options)?))
    })
}

type Window = (Option<f64>, Option<f64>);

#[pyfunction]
pub fn compare(
    sets: [PathBuf; 2],
    tolerance: f64,
    measure: &str,
    windows: [Window; 2],
    flavours: Vec<i32>,
    verdict: bool,
    watcher: &Bound<'_, PyAny>,
) -> PyResult<Report> {
    watched(watcher, |reporter| {
        let measure: Measure = measure.parse()?;
        let mut options = CompareOptions::default();
        (options.tolerance, options.measure, options.flavours) = (tolerance, measure, flavours);
        [(options.min_x, options.max_x), (options.min_q, options.max_q)] = windows;
        (options.no_verdict, options.progress) = (!verdict, Some(reporter.progress));
        let [set, baseline] = sets.map(PdfSet::open);
        Ok(Report(partongrid::compare(&set?, &baseline?, &options)?))
    })
}

#[pyfunction]
pub fn inspect(py: Python<'_>, set: PathBuf) -> PyResult<Inspection> {
    abandonable(py, || partongrid::inspect(set).map(Inspection))
}

/// The installed set's path, its ID and any warnings.
#[pyfunction]
pub fn install(
    set: PathBuf,
    to: Option<PathBuf>,
    name: Option<String>,
    force: bool,
    watcher: &Bound<'_, PyAny>,
) -> PyResult<(PathBuf, Option<i64>, Vec<String>)> {
    let mut options = InstallOptions::default();
    (options.to, options.name, options.force) = (to, name, force);
    let installed = watched(watcher, |reporter| {
        let set = PdfSet::open(set)?;
        set.size_notice().inspect(|notice| (reporter.notice)(notice));
        Ok(partongrid::install_with_progress(&set, &options, reporter.progress)?)
    })?;
    Ok((installed.path, installed.id, installed.warnings))
}
