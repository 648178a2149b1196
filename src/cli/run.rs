//! `partongrid run`

use partongrid::{ConfigBuilder, GenerateOptions, Reader};

use super::checking::Validating;
use super::{Console, Outcome, generate};

/// Write a set and check it: `generate`, then `validate`
#[derive(clap::Args)]
#[group(id = "run")]
#[command(after_help = "\
A set that fails does not replace an earlier one.

Examples:
  partongrid run my.yaml
  partongrid run my.yaml --report my.html --junit my.xml
  partongrid run my.yaml --strict --allow negative")]
pub struct Args {
    #[command(flatten)]
    generate: generate::Args,

    #[command(flatten)]
    pub validating: Validating,
}

impl Args {
    pub fn execute(self, console: &Console, reader: Reader) -> Outcome {
        let config = ConfigBuilder::load(&self.generate.config)?;
        let checking = &self.validating.checking;
        checking.check_paths(&self.generate.paths(&config)?)?;
        let mut options = GenerateOptions::default();
        (options.validate, options.strict) = (Some(reader), self.validating.strict()?);
        options.skip_plots = checking.skips_plots();
        let generated = self.generate.generate(console, &config, options)?;
        let report = generated.report.as_ref().expect("validation was asked for");
        checking.deliver_new_set(console, &generated, generated.written, report)
    }
}
