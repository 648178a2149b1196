//! `partongrid run`

use partongrid::{ConfigBuilder, GenerateOptions, Reader};

use super::checking::{Checking, Strictness};
use super::{Console, Outcome, generate, to_stderr};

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
    checking: Checking,

    #[command(flatten)]
    strictness: Strictness,
}

impl Args {
    pub fn start(&self) -> Outcome<Reader> {
        self.checking.start()
    }

    pub fn execute(self, console: &Console, reader: Reader) -> Outcome {
        let config = ConfigBuilder::load(&self.generate.config)?;
        self.checking.check_paths(&self.generate.paths(&config)?)?;
        let mut options = GenerateOptions::default();
        (options.validate, options.strict) = (Some(reader), self.strictness.get()?);
        options.skip_plots = self.checking.skips_plots();
        let generated = self.generate.generate(console, &config, options)?;
        if generated.written && !self.checking.takes_stdout() {
            console.say(&generated)?;
        }
        let verdict = self
            .checking
            .deliver(console, generated.report.as_ref().expect("validation was asked for"));
        if !generated.written {
            to_stderr(&generated);
        }
        verdict
    }
}
