//! `partongrid compare`

use std::path::PathBuf;

use partongrid::{CompareOptions, PdfSet, Reader};

use super::checking::Checking;
use super::eval::number;
use super::{Console, Outcome};

/// Check that two sets agree, in all members and in alpha_s
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  partongrid compare grids/MyFit baseline/MyFit --tolerance 1e-4 --junit compare.xml")]
pub struct Args {
    /// A directory, a file, or a name on LHAPDF's search path
    set: PathBuf,

    /// The set that differences are relative to
    baseline: PathBuf,

    /// The largest relative difference allowed
    #[arg(long, value_name = "T", default_value = "1e-3", value_parser = number)]
    tolerance: f64,

    #[command(flatten)]
    checking: Checking,
}

impl Args {
    pub fn start(&self) -> Outcome<Reader> {
        self.checking.start(&[&self.set, &self.baseline])
    }

    pub fn execute(self, console: &Console, reader: Reader) -> Outcome {
        let (set, baseline) = (PdfSet::open(&self.set)?, PdfSet::open(&self.baseline)?);
        let report = console.with_progress(|progress| {
            let mut options = CompareOptions::default();
            (options.reader, options.tolerance, options.progress) =
                (reader, self.tolerance, Some(progress));
            partongrid::compare(&set, &baseline, &options)
        })?;
        self.checking.deliver(console, &report)
    }
}
