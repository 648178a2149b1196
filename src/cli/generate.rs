//! `partongrid generate`

use std::path::PathBuf;

use partongrid::{GenerateOptions, Generated};

use super::{Console, Outcome, to_stderr};

/// Write a set without checking it
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  partongrid generate my.yaml -o ~/lhapdf")]
pub struct Args {
    /// The YAML file that describes the set
    pub config: PathBuf,

    /// The set is written to DIR/NAME
    #[arg(short, long, value_name = "DIR", default_value = "grids")]
    output: PathBuf,

    /// Replace DIR/NAME even if partongrid did not write it
    #[arg(long)]
    force: bool,
}

impl Args {
    pub fn execute(self, console: &Console) -> Outcome {
        let generated = self.generate(console, GenerateOptions::default())?;
        console.say(&generated)?;
        for warning in generated.warnings.iter().chain(&generated.shortfall) {
            to_stderr(format_args!("warning: {warning}"));
        }
        Ok(generated.shortfall.is_none().into())
    }

    pub fn generate(&self, console: &Console, options: GenerateOptions) -> Outcome<Generated> {
        let config = console.load(&self.config)?;
        Ok(console.with_progress(|progress| {
            let mut options = options;
            (options.force, options.progress) = (self.force, Some(progress));
            partongrid::generate(&config, &self.output, &options)
        })?)
    }
}
