//! `partongrid completions`

use clap_complete::Shell;

use super::console::to_stdout;
use super::{Outcome, Verdict};

/// Print a script that completes commands and options in your shell
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  partongrid completions bash > ~/.local/share/bash-completion/completions/partongrid")]
pub struct Args {
    /// The shell to write for
    shell: Shell,
}

impl Args {
    pub fn execute(self, mut command: clap::Command) -> Outcome {
        // clap_complete panics on a failed write, so it gets a buffer.
        let mut script = Vec::new();
        let name = command.get_name().to_owned();
        clap_complete::generate(self.shell, &mut command, name, &mut script);
        to_stdout(|out| out.write_all(&script))?;
        Ok(Verdict::Passed)
    }
}
