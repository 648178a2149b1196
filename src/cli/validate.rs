//! `partongrid validate`

use std::path::PathBuf;

use partongrid::{ConfigBuilder, PdfSet, Reader, ValidateOptions};

use super::checking::Validating;
use super::{Console, Outcome};

/// Read a set back and check it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  partongrid validate grids/MyFit --config my.yaml
  partongrid validate CT18NNLO
  partongrid validate grids/MSTW2008lo_exact --reference mstw2008lo")]
pub struct Args {
    /// A directory, a file, or a name on LHAPDF's search path
    set: PathBuf,

    /// Also check the values against this config's exact solution
    #[arg(long)]
    config: Option<PathBuf>,

    /// Also compare with this set; `mstw2008lo` is built in
    #[arg(long, value_name = "SET")]
    reference: Option<PathBuf>,

    #[command(flatten)]
    pub validating: Validating,
}

impl Args {
    pub fn execute(self, console: &Console, reader: Reader) -> Outcome {
        let (checking, strict) = (&self.validating.checking, self.validating.strict()?);
        let config = self.config.map(ConfigBuilder::load).transpose()?;
        let mut job = config.as_ref().map_or(Ok(Vec::new()), ConfigBuilder::files)?;
        job.extend(PdfSet::find(&self.set)?);
        job.extend(self.reference.as_ref().map_or(Ok(None), PdfSet::find)?);
        checking.check_paths(&job)?;

        let config = config.map(|config| console.build(&config)).transpose()?;
        let reference = self.reference.map(PdfSet::open).transpose()?;
        let report = console.with_progress(|progress| {
            let mut options = ValidateOptions::default();
            (options.reader, options.progress) = (reader, Some(progress));
            (options.config, options.reference) = (config.as_ref(), reference);
            (options.strict, options.skip_plots) = (strict, checking.skips_plots());
            partongrid::validate(&self.set, &options)
        })?;
        checking.deliver(console, &report)
    }
}
