//! The options that `convert` and `combine` share.

use std::path::{Path, PathBuf};

use partongrid::{ConvertOptions, Converted, PdfSet, Reader};

use super::checking::Validating;
use super::generate::Destination;
use super::{Console, Outcome, eval};

#[derive(clap::Args)]
#[group(id = "converting")]
pub struct Converting {
    /// The name of the new set
    #[arg(long)]
    name: String,

    /// With --replicas: the same seed gives the same set [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// For members on different meshes: the share of the uncertainty by which a common mesh may
    /// move the mean or the uncertainty [default: 5e-3]
    #[arg(long, value_name = "SHARE", value_parser = eval::number)]
    tolerance: Option<f64>,

    /// LHAPDF's ID for the new set [default: none]
    #[arg(long, value_name = "ID")]
    set_index: Option<u32>,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    pub validating: Validating,
}

impl Converting {
    /// Opens the sets that the job reads.
    pub fn open(&self, sets: &[PathBuf]) -> Outcome<Vec<PdfSet>> {
        self.validating.checking.open(sets, Some(self.destination.output.join(&self.name)))
    }

    /// Runs a `job`, which gets the name, the directory and the options, and delivers its report.
    pub fn execute(
        &self,
        console: &Console,
        reader: Reader,
        draws_replicas: bool,
        job: impl FnOnce(&str, &Path, &ConvertOptions) -> partongrid::Result<Converted>,
    ) -> Outcome {
        if self.seed.is_some() && !draws_replicas {
            return Err("--seed goes with --replicas; nothing else is random".into());
        }
        let (checking, strict) = (&self.validating.checking, self.validating.strict()?);
        let notice = &|text: &str| console.note(text);
        let converted = console.with_progress(|progress| {
            let mut options = ConvertOptions::default();
            (options.seed, options.tolerance) = (self.seed.unwrap_or_default(), self.tolerance);
            (options.set_index, options.force) = (self.set_index, self.destination.force);
            (options.reader, options.strict) = (reader, strict);
            options.skip_plots = checking.skips_plots();
            options.progress = Some(progress);
            options.notice = Some(notice);
            job(&self.name, &self.destination.output, &options)
        })?;
        checking.deliver_new_set(console, &converted, converted.written, &converted.report)
    }
}
