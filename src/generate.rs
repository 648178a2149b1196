//! From a config to a set on disk.

use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::base::text::{rounded, short};
use crate::config::Config;
use crate::evolution::Evolution;
use crate::mesh::{self, Peak};
use crate::plan::SumRule;
use crate::qcd::{Flavour, PROTON};
use crate::report::Report;
use crate::sets::{
    Header, Mesh, PdfSet, Reader, Staging, info_name, keys, member_name, write_member,
};
use crate::validation::{self, ValidateOptions};

/// The layout of this program's own keys in a set.
const FORMAT_VERSION: u32 = 1;

/// Options for [`generate`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct GenerateOptions<'a> {
    /// Whether to replace a directory that partongrid did not write.
    pub force: bool,
    /// Validates the set with this reader before it is put in place. One that fails does not
    /// replace an earlier set.
    pub validate: Option<Reader>,
    /// Called from any thread as members finish.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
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
    /// The result of validation, if that was asked for.
    pub report: Option<Report>,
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
                "Kept the earlier {path}, because the new set failed; `generate` writes it regardless"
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
    let directory = directory.as_ref();
    let inputs = config.inputs.iter().chain(config.source.as_ref().map(|(path, _)| path));
    Staging::check_spares(&directory.join(config.name()), inputs)?;
    Staging::check(directory, config.name(), options.force)?;

    let chosen =
        mesh::choose(&config.mesh, config.members(), &|index| config.evolution(index), progress);
    let (mesh, bound) = chosen.map_err(|error| config.blame(error))?;
    let staging = Staging::begin(directory, config.name(), options.force)?;
    let bytes =
        write_set(config, &mesh, bound, &staging, progress).map_err(|error| config.blame(error))?;

    let shortfall = bound
        .filter(|peak| peak.error > config.mesh.tolerance)
        .map(|peak| describe_shortfall(config, &peak));
    let report = options.validate.clone().map(|reader| {
        let options = ValidateOptions {
            reader,
            config: Some(config),
            reference: None,
            progress: options.progress,
        };
        let report = validation::validate_set(&PdfSet::open(staging.draft())?, &options)?;
        Ok(report.of_run(staging.draft(), staging.target(), shortfall.clone()))
    });
    let report = report.transpose()?;
    let written = report.as_ref().is_none_or(Report::passed) || !staging.target().exists();
    let report = report.map(|report| Report { written: Some(written), ..report });
    let path = if written { staging.commit()? } else { staging.target().into() };

    let summary = format!(
        "{} member{}, {} x by {} Q knots, {} MB{}",
        config.members(),
        if config.members() == 1 { "" } else { "s" },
        mesh.xs.len(),
        mesh.qs().len(),
        rounded(bytes as f64 / 1e6, 3),
        bound.map_or(String::new(), |peak| format!(
            ", interpolation error under {:.1e}",
            rounded_up(peak.error)
        ))
    );
    Ok(Generated { path, written, shortfall, report, summary })
}

/// To two digits, so that a bound stays a bound.
fn rounded_up(value: f64) -> f64 {
    let unit = 10f64.powf(value.max(1e-99).log10().floor() - 1.0);
    rounded((value / unit).ceil() * unit, 2)
}

fn describe_shortfall(config: &Config, peak: &Peak) -> String {
    let is_free = config.mesh.x.is_free() && config.mesh.q.is_free();
    let other_remedy = if is_free { "" } else { ", or drop points and knots" };
    format!(
        "mesh.tolerance of {:e} was not reached by a search of up to {} points: the error may be \
         up to {:.1e}, for {} in member {} near x = {}, Q = {} GeV; raise the tolerance, or narrow \
         mesh.x or mesh.q to leave that point out{other_remedy}",
        config.mesh.tolerance,
        mesh::SEARCH_LIMIT,
        rounded_up(peak.error),
        peak.flavour,
        peak.member,
        short(peak.x),
        short(peak.q)
    )
}

/// Returns the bytes written.
fn write_set(
    config: &Config,
    mesh: &Mesh,
    bound: Option<Peak>,
    staging: &Staging,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<u64> {
    let max_nf = config.plans().iter().map(|plan| plan.theory.scheme.max_nf()).max().unwrap_or(3);
    let flavours = Flavour::active(max_nf);
    let codes: Vec<_> = flavours.iter().map(|flavour| flavour.pdg()).collect();
    let columns = flavours[0] as usize..=flavours[flavours.len() - 1] as usize;

    members::fold(
        config.members(),
        "writing",
        progress,
        || 0,
        |a, b| a + b,
        |index| {
            let evolution = config.evolution(index)?;
            let evolve = || evolution.table_at(&mesh.xs, &mesh.scales(&evolution.theory().scheme));
            let label = || -> Result<_> {
                let info = (index == 0)
                    .then(|| info(config, &evolution, mesh, &codes, bound))
                    .transpose()?;
                let info = info.map(|info| {
                    staging.write(&info_name(config.name()), |out| {
                        out.write_all(info.to_string().as_bytes())
                    })
                });
                Ok((
                    member_header(config, index, &evolution, mesh)?,
                    info.transpose()?.unwrap_or(0),
                ))
            };
            let (table, labelled) = rayon::join(evolve, label);
            let (table, (header, info_bytes)) =
                (table.map_err(|error| error.in_member(index))?, labelled?);
            let row = |i, j| &table[(i, j)].0[columns.clone()];
            Ok(info_bytes
                + staging.write(&member_name(config.name(), index), |out| {
                    write_member(out, &header, mesh, &codes, row)
                })?)
        },
    )
}

fn info(
    config: &Config,
    central: &Evolution,
    mesh: &Mesh,
    codes: &[i32],
    bound: Option<Peak>,
) -> Result<Header> {
    let labels = config.labels();
    let mut info = Header::default();
    let described =
        format!("{} at {}, generated by partongrid", config.name(), central.theory().order);
    info.text("SetDesc", labels.description.as_ref().unwrap_or(&described));
    info.text("Authors", labels.authors.as_deref().unwrap_or("not stated"));
    if let Some(reference) = &labels.reference {
        info.text("Reference", reference);
    }
    // LHAPDF refuses to compute an uncertainty for `unknown`; a lone member has none.
    let error_type = labels.error_type.as_deref().unwrap_or(if config.members() == 1 {
        "replicas"
    } else {
        "unknown"
    });
    info.contents(
        config.members(),
        labels.set_index.unwrap_or(0),
        labels.particle.unwrap_or(PROTON),
        error_type,
    );
    if let Some(level) = labels.error_conf_level {
        info.number("ErrorConfLevel", level);
    }
    info.ranges(mesh, codes);
    info.theory(central.coupling(), mesh)?;

    info.text(keys::GENERATOR, crate::base::PROGRAM);
    info.plain(keys::FORMAT, FORMAT_VERSION);
    info.number(keys::TOLERANCE, config.mesh.tolerance);
    if let Some(peak) = bound {
        // Rounding must not turn a tolerance that was met into a miss.
        let (bound, tolerance) = (rounded_up(peak.error), config.mesh.tolerance);
        let is_met = peak.error <= tolerance;
        info.number(keys::ERROR_BOUND, if is_met { bound.min(tolerance) } else { bound });
    }
    if let Some((_, text)) = &config.source {
        info.text(keys::CONFIG, text);
    }
    Ok(info)
}

fn member_header(
    config: &Config,
    index: usize,
    evolution: &Evolution,
    mesh: &Mesh,
) -> Result<Header> {
    let plans = config.plans();
    let mut header = Header::for_member(&plans[index].kind);
    if plans[index].theory != plans[0].theory {
        header.theory(evolution.coupling(), mesh)?;
    }
    header.plain(keys::INPUT_NF, evolution.start().nf);
    for (rule, value) in SumRule::ALL.into_iter().zip(SumRule::of_input(evolution.input())) {
        if let Some(value) = value {
            header.number(
                &format!("{}{}", keys::INPUT_SUM, rule.name()),
                (value * 1e9).round() / 1e9 + 0.0,
            );
        }
    }
    Ok(header)
}
