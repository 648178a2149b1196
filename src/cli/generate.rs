//! `partongrid generate`

use std::path::PathBuf;

use partongrid::{ConfigBuilder, GenerateOptions, Generated};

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
        let config = ConfigBuilder::load(&self.config)?;
        let generated = self.generate(console, &config, GenerateOptions::default())?;
        console.say(&generated)?;
        for warning in generated.warnings.iter().chain(&generated.shortfall) {
            to_stderr(format_args!("warning: {warning}"));
        }
        Ok(generated.shortfall.is_none().into())
    }

    /// The files and sets that the job reads, and the set that it writes.
    pub fn paths(&self, config: &ConfigBuilder) -> Outcome<Vec<PathBuf>> {
        Ok([config.files()?, vec![self.output.join(config.name()?)]].concat())
    }

    pub fn generate(
        &self,
        console: &Console,
        config: &ConfigBuilder,
        options: GenerateOptions,
    ) -> Outcome<Generated> {
        let config = console.build(config)?;
        let notice = &|text: &str| console.note(text);
        Ok(console.with_progress(|progress| {
            let mut options = options;
            (options.force, options.progress) = (self.force, Some(progress));
            options.notice = Some(notice);
            partongrid::generate(&config, &self.output, &options)
        })?)
    }
}
