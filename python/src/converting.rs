//! `convert` and `combine`.

use std::path::{Path, PathBuf};

use partongrid::{Combination, Conversion, ConvertOptions, PdfSet, Strict};
use pyo3::prelude::*;

use crate::sets::{Allowed, Report};
use crate::work::watched;

/// The options that `convert` and `combine` share, from a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Output {
    name: String,
    directory: PathBuf,
    seed: u64,
    tolerance: Option<f64>,
    set_index: Option<u32>,
    force: bool,
    allowed: Allowed,
}

/// Becomes a dict.
#[derive(IntoPyObject)]
pub struct Converted {
    summary: String,
    path: PathBuf,
    written: bool,
    members: usize,
    knots: (usize, usize),
    bytes: u64,
    report: Report,
}

impl Output {
    /// Runs a `job`, which gets the name, the directory and the options.
    fn write(
        self,
        watcher: &Bound<'_, PyAny>,
        job: impl FnOnce(&str, &Path, &ConvertOptions) -> partongrid::Result<partongrid::Converted>
        + Send,
    ) -> PyResult<Converted> {
        watched(watcher, |reporter| {
            let mut options = ConvertOptions::default();
            (options.seed, options.tolerance) = (self.seed, self.tolerance);
            (options.set_index, options.force) = (self.set_index, self.force);
            options.strict = self.allowed.map(Strict::allowing).transpose()?;
            (options.progress, options.notice) = (Some(reporter.progress), Some(reporter.notice));
            let set = job(&self.name, &self.directory, &options)?;
            Ok(Converted {
                summary: set.to_string(),
                path: set.path,
                written: set.written,
                members: set.members,
                knots: set.knots,
                bytes: set.bytes,
                report: Report(set.report),
            })
        })
    }
}

/// The first of `replicas`, `hessian` and `members` that is given counts.
#[pyfunction]
pub fn convert(
    set: PathBuf,
    replicas: Option<usize>,
    hessian: Option<usize>,
    members: Vec<usize>,
    output: Output,
    watcher: &Bound<'_, PyAny>,
) -> PyResult<Converted> {
    let counted = replicas.map(Conversion::Replicas).or(hessian.map(Conversion::Hessian));
    let conversion = counted.unwrap_or(Conversion::Members(members));
    output.write(watcher, |name, directory, options| {
        partongrid::convert(&PdfSet::open(set)?, &conversion, name, directory, options)
    })
}

/// `replicas` counts only without `append`.
#[pyfunction]
pub fn combine(
    sets: Vec<PathBuf>,
    replicas: usize,
    append: Option<(String, PathBuf, PathBuf)>,
    output: Output,
    watcher: &Bound<'_, PyAny>,
) -> PyResult<Converted> {
    output.write(watcher, |name, directory, options| {
        let sets = sets.iter().map(PdfSet::open).collect::<Result<Vec<_>, _>>()?;
        let combination = match append {
            Some((variation, low, high)) => Combination::Append {
                variation,
                sets: [PdfSet::open(low)?, PdfSet::open(high)?].into(),
            },
            None => Combination::Replicas(replicas),
        };
        partongrid::combine(&sets, &combination, name, directory, options)
    })
}
