//! The options that `convert` and `combine` share.

use std::path::{Path, PathBuf};

use partongrid::{ConvertOptions, Converted, PdfSet, Reader};

use super::checking::{Checking, Strictness};
use super::{Console, Outcome, eval, to_stderr};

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

    /// The set is written to DIR/NAME
    #[arg(short, long, value_name = "DIR", default_value = "grids")]
    output: PathBuf,

    /// Replace DIR/NAME even if partongrid did not write it
    #[arg(long)]
    force: bool,

    #[command(flatten)]
    checking: Checking,

    #[command(flatten)]
    strictness: Strictness,
}

impl Converting {
    pub fn start(&self) -> Outcome<Reader> {
        self.checking.start()
    }

    /// Opens the sets that the job reads, after making sure that no report would harm them.
    pub fn open(&self, sets: &[PathBuf]) -> Outcome<Vec<PdfSet>> {
        let mut paths = vec![self.output.join(&self.name)];
        for set in sets {
            paths.extend(PdfSet::find(set)?);
        }
        self.checking.check_paths(&paths)?;
        Ok(sets.iter().map(PdfSet::open).collect::<Result<_, _>>()?)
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
        let (strict, notice) = (self.strictness.get()?, &|text: &str| console.note(text));
        let converted = console.with_progress(|progress| {
            let mut options = ConvertOptions::default();
            (options.seed, options.tolerance) = (self.seed.unwrap_or_default(), self.tolerance);
            (options.set_index, options.force) = (self.set_index, self.force);
            (options.reader, options.strict) = (reader, strict);
            options.skip_plots = self.checking.skips_plots();
            options.progress = Some(progress);
            options.notice = Some(notice);
            job(&self.name, &self.output, &options)
        })?;
        if converted.written && !self.checking.takes_stdout() {
            console.say(&converted)?;
        }
        let verdict = self.checking.deliver(console, &converted.report);
        if !converted.written {
            to_stderr(&converted);
        }
        verdict
    }
}
