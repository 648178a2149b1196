//! Sets with errors, made of the tabulated values of others. Nothing is evolved.
//!
//! | File | Step |
//! |---|---|
//! | `options` | what is asked for |
//! | `recipe` | what each new member is made of, and what cannot be meant |
//! | `agreement` | how several sets differ |
//! | `source` | a set that is read, and its mean and uncertainty |
//! | `points` | where uncertainties are measured |
//! | `layout`, `mesh` | the knots and columns that the new members share |
//! | `job` | all of these together |
//! | `sampling`, `components` | the coefficients of replicas, and of eigenvectors |
//! | `keys`, `files` | what is written |
//! | `check` | the result, read back and held against its sources |

mod agreement;
mod check;
mod components;
mod files;
mod job;
mod keys;
mod layout;
mod mesh;
mod options;
mod points;
mod recipe;
mod sampling;
mod source;

use std::fmt;
use std::path::{Path, PathBuf};

use job::Job;
pub use options::{Combination, Conversion, ConvertOptions};
use recipe::Recipe;

use crate::base::error::{Result, check_range};
use crate::base::text::rounded;
use crate::report::Report;
use crate::sets::{PdfSet, Staging, check_name};
use crate::validation::{ValidateOptions, validate_set};

/// What [`convert`] or [`combine`] did. Its `Display` is a one-line summary.
#[derive(Debug)]
#[non_exhaustive]
pub struct Converted {
    /// The set's directory.
    pub path: PathBuf,
    /// False if the set failed its checks and an earlier one was left at `path`.
    pub written: bool,
    /// The number of members, the central one included.
    pub members: usize,
    /// The numbers of knots in x and in Q, of member 0.
    pub knots: (usize, usize),
    /// The size of the set.
    pub bytes: u64,
    /// The checks of [`validate`](crate::validate), and `conversion`, which holds the set against
    /// its sources.
    pub report: Report,
    error_type: String,
}

impl fmt::Display for Converted {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { members, error_type, knots: (in_x, in_q), .. } = self;
        let (path, megabytes) = (self.path.display(), rounded(self.bytes as f64 / 1e6, 3));
        if !self.written {
            return write!(formatter, "Kept the earlier {path}, because the new set failed");
        }
        write!(
            formatter,
            "Wrote {path}: {members} members, {error_type}, {in_x} x by {in_q} Q knots, \
             {megabytes} MB"
        )
    }
}

/// Writes `directory/name`, a set with the errors of `set` in another form, and checks it.
///
/// The set is written whole or not at all, and one that fails does not replace an earlier one. Its
/// bytes do not depend on the number of threads.
///
/// ```no_run
/// use partongrid::{Conversion, ConvertOptions, PdfSet, convert};
///
/// let (set, options) = (PdfSet::open("CT18NNLO")?, ConvertOptions::default());
/// let replicas = convert(&set, &Conversion::Replicas(100), "CT18NNLO_mc", "grids", &options)?;
/// assert!(replicas.report.passed());
/// # Ok::<(), partongrid::Error>(())
/// ```
pub fn convert(
    set: &PdfSet,
    conversion: &Conversion,
    name: &str,
    directory: impl AsRef<Path>,
    options: &ConvertOptions,
) -> Result<Converted> {
    make(&Recipe::conversion(set, conversion, options.seed)?, name, directory.as_ref(), options)
}

/// Writes `directory/name`, a set made of the members of several, and checks it as [`convert`] does.
pub fn combine(
    sets: &[PdfSet],
    combination: &Combination,
    name: &str,
    directory: impl AsRef<Path>,
    options: &ConvertOptions,
) -> Result<Converted> {
    make(&Recipe::combination(sets, combination, options.seed)?, name, directory.as_ref(), options)
}

fn make(
    recipe: &Recipe,
    name: &str,
    directory: &Path,
    options: &ConvertOptions,
) -> Result<Converted> {
    check_name("name", name)?;
    options.tolerance.map(|share| check_range("tolerance", share, 1e-4, 0.5)).transpose()?;
    options.set_index.map(|id| check_range("set_index", id.into(), 1.0, 2e9)).transpose()?;
    let inputs: Vec<_> = recipe.sets().map(|set| set.member_path(0)).collect();
    let staging = Staging::begin(directory, name, &inputs, options.force)?;

    let job = Job::new(recipe, options)?;
    let bytes = files::write_set(&job, &staging, options)?;
    let report = validate(&job, &staging, options)?;

    let (members, mesh) = (recipe.members(), &job.layout.mesh);
    let (path, written) = staging.finish(report.passed(), members, job.progress)?;
    let report = Report { written: Some(written), ..report };
    let knots = (mesh.xs.len(), mesh.qs().len());
    Ok(Converted { path, written, members, knots, bytes, report, error_type: recipe.error_type() })
}

fn validate(job: &Job, staging: &Staging, options: &ConvertOptions) -> Result<Report> {
    let draft = PdfSet::open(staging.draft())?;
    let validation = ValidateOptions {
        reader: options.reader.clone(),
        skip_plots: options.skip_plots,
        progress: options.progress,
        ..ValidateOptions::default()
    };
    let mut report = validate_set(&draft, &validation)?;
    let (check, section) = check::against_sources(job, &draft)?;
    report.checks.push(check);
    report.sections.splice(..0, section.filter(|_| !options.skip_plots));
    options.strict.iter().for_each(|strict| strict.apply(&mut report));
    let report = report.of_run(staging.draft(), staging.target(), None);
    Ok(Report { command: job.recipe.command, ..report })
}
