//! `partongrid generate`

use std::path::PathBuf;

use partongrid::{ConfigBuilder, GenerateOptions, Generated};

use super::console::warn;
use super::{Console, Outcome};

/// Write a set without checking it
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  partongrid generate my.yaml -o ~/lhapdf")]
pub struct Args {
    /// The YAML file that describes the set
    pub config: PathBuf,

    #[command(flatten)]
    destination: Destination,
}

/// The options of all commands that write a set.
#[derive(clap::Args)]
pub struct Destination {
    /// The set is written to DIR/NAME
    #[arg(short, long, value_name = "DIR", default_value = "grids")]
    pub output: PathBuf,

    /// Replace DIR/NAME even if partongrid did not write it
    #[arg(long)]
    pub force: bool,
}

impl Args {
    pub fn execute(self, console: &Console) -> Outcome {
        let config = ConfigBuilder::load(&self.config)?;
        let generated = self.generate(console, &config, GenerateOptions::default())?;
        console.say(&generated)?;
        generated.warnings.iter().chain(&generated.shortfall).for_each(warn);
        Ok(generated.shortfall.is_none().into())
    }

    /// The files and sets that the job reads, and the set that it writes.
    pub fn paths(&self, config: &ConfigBuilder) -> Outcome<Vec<PathBuf>> {
        Ok([config.files()?, vec![self.destination.output.join(config.name()?)]].concat())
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
            (options.force, options.progress) = (self.destination.force, Some(progress));
            options.notice = Some(notice);
            partongrid::generate(&config, &self.destination.output, &options)
        })?)
    }
}
