//! From a config to a set on disk.

mod files;
mod meshes;
mod size;
mod watch;

use std::fmt;
use std::path::{Path, PathBuf};

use files::write_set;
use meshes::Meshes;
use size::Forecast;
use watch::Watch;

use crate::base::error::Result;
use crate::base::members::Progress;
use crate::base::text::counted;
use crate::config::Config;
use crate::plan::{Topic, mesh_shortfall};
use crate::report::{Report, Strict};
use crate::sets::{PdfSet, Reader, Staging};
use crate::validation::{ValidateOptions, validate_set};

/// Options for [`generate`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct GenerateOptions<'a> {
    /// Whether to replace a directory that partongrid did not write.
    pub force: bool,
    /// Validates the set with this reader before it is put in place. One that fails does not
    /// replace an earlier set.
    pub validate: Option<Reader>,
    /// Makes a warning fail that validation.
    pub strict: Option<Strict>,
    /// Spares the work for the plots of [`Report::to_html`], which then has none.
    pub skip_plots: bool,
    /// Called from any thread as members finish.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
    /// Called from any thread with a sentence on the size of a set of 1 GB or more, before most of
    /// the work. A set that the disk cannot hold is refused at that point.
    pub notice: Option<&'a (dyn Fn(&str) + Sync)>,
}

/// What [`generate`] did. Its `Display` is a one-line summary.
#[derive(Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The set's directory.
    pub path: PathBuf,
    /// False if the set failed validation and an earlier one was left at `path`.
    pub written: bool,
    /// What was reached and where, if the search for a mesh did not reach the tolerance.
    pub shortfall: Option<String>,
    /// What only the members showed, beyond the warnings among [`Config::notes`]: how they differ
    /// from the input set, and the sum rules that they break.
    pub warnings: Vec<String>,
    /// The result of validation, if that was asked for.
    pub report: Option<Report>,
    /// The numbers of knots in x and in Q; if members have meshes of their own, on the least accurate.
    pub knots: (usize, usize),
    /// The estimated interpolation error, unless all knots were counted or given.
    pub error_bound: Option<f64>,
    /// The size of the set.
    pub bytes: u64,
    summary: String,
}

impl fmt::Display for Generated {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.path.display();
        if self.written {
            write!(formatter, "Wrote {path}: {}", self.summary)
        } else {
            write!(
                formatter,
                "Kept the earlier {path}, because the new set failed; `generate` writes it \
                 regardless"
            )
        }
    }
}

/// Writes the set `directory/NAME`, whole or not at all. The bytes do not depend on the number
/// of threads.
pub fn generate(
    config: &Config,
    directory: impl AsRef<Path>,
    options: &GenerateOptions,
) -> Result<Generated> {
    let progress = options.progress.unwrap_or(&|_| {});
    let (plan, directory) = (&config.plan, directory.as_ref());
    let staging = Staging::begin(directory, &plan.name, &plan.files, options.force)?;

    let forecast = Forecast::new(plan, directory, options.notice.unwrap_or(&|_| {}));
    let (groups, blame) = (plan.mesh_groups(), |error| plan.blame(error));
    let meshes = Meshes::choose(plan, &groups, &forecast, progress).map_err(blame)?;
    let watch = options.validate.is_none().then(|| Watch::new(plan));
    let bytes = write_set(plan, &meshes, &staging, watch.as_ref(), progress).map_err(blame)?;

    let choice = meshes.worst();
    let shortfall = mesh_shortfall(choice);
    let report = options.validate.clone().map(|reader| {
        let options = ValidateOptions {
            reader,
            config: Some(config),
            reference: None,
            strict: options.strict.clone(),
            skip_plots: options.skip_plots,
            progress: options.progress,
        };
        let report = validate_set(&PdfSet::open(staging.draft())?, &options)?;
        Ok(report.of_run(staging.draft(), staging.target(), shortfall.clone()))
    });
    let report = report.transpose()?;
    let mut warnings = match watch {
        Some(watch) => watch.warnings(&PdfSet::open(staging.draft())?),
        None => report.iter().flat_map(warnings_on_members).collect(),
    };
    warnings.retain(|warning| plan.notes.iter().all(|note| note.message != *warning));
    let passed = report.as_ref().is_none_or(Report::passed);
    let (path, written) = staging.finish(passed, plan.members(), progress)?;
    let report = report.map(|report| Report { written: Some(written), ..report });

    let summary = format!("{}, {}", counted(plan.members(), "member"), choice.summary(bytes));
    let (knots, error_bound) = ((choice.mesh.xs.len(), choice.mesh.qs().len()), choice.bound());
    Ok(Generated { path, written, shortfall, warnings, report, knots, error_bound, bytes, summary })
}

/// Those that a [`Watch`] gives without a report.
fn warnings_on_members(report: &Report) -> Vec<String> {
    let names = [Topic::SumRules, Topic::Source].map(Topic::check);
    let checks = report.checks().iter().filter(|check| names.contains(&check.name));
    checks.flat_map(|check| check.warnings.clone()).collect()
}
