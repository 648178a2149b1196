//! The command line: one file for each subcommand, and the pieces they share.

mod checking;
mod combine;
mod compare;
mod completions;
mod console;
mod convert;
mod converting;
mod documents;
mod eval;
mod generate;
mod init;
mod inspect;
mod install;
mod outcome;
mod run;
mod signals;
mod validate;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

pub use console::{Console, complain, to_stderr};
pub use outcome::{Outcome, Verdict};

/// Evolve parton distributions and write LHAPDF sets of checked accuracy
#[derive(Parser)]
#[command(
    name = "partongrid",
    version,
    after_help = "\
Examples:
  partongrid init > my.yaml         start from a commented config
  partongrid run my.yaml            write grids/NAME and check it
  partongrid install grids/NAME     put it where LHAPDF finds it

A SET is a directory, an archive, a file, or a name on LHAPDF's search path; SET/3 is its member 3.
The exit status is 0 for success, 1 for a failed check, and 2 for bad input or I/O."
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "General")]
    threads: Option<u16>,

    /// Print only results that were asked for, failures and warnings
    #[arg(long, global = true, help_heading = "General")]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Generate(generate::Args),
    Validate(validate::Args),
    Inspect(inspect::Args),
    Eval(eval::Args),
    Compare(compare::Args),
    Convert(convert::Args),
    Combine(combine::Args),
    Install(install::Args),
    Init(init::Args),
    Completions(completions::Args),
}

/// Runs the command and gives its exit status. The Python package has it too.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = Cli::parse_from(arguments).execute();
    signals::wait_if_ending();
    match outcome {
        Ok(Verdict::Passed) => 0,
        Ok(Verdict::Failed) => 1,
        Err(error) => {
            complain(&*error);
            2
        }
    }
}

impl Cli {
    fn execute(self) -> Outcome {
        let signals = signals::catch()?;
        // LHAPDF is started first, while this is still the only thread.
        let reader = match &self.command {
            Command::Run(args) => args.validating.checking.start(),
            Command::Validate(args) => args.validating.checking.start(),
            Command::Compare(args) => args.checking.start(),
            Command::Convert(args) => args.converting.validating.checking.start(),
            Command::Combine(args) => args.converting.validating.checking.start(),
            _ => Ok(partongrid::Reader::built_in()),
        };
        signals.handle()?;
        let reader = reader?;
        // Zero leaves the choice to rayon.
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .use_current_thread()
            .build_global()?;

        let console = Console::new(self.quiet);
        match self.command {
            Command::Run(args) => args.execute(&console, reader),
            Command::Generate(args) => args.execute(&console),
            Command::Validate(args) => args.execute(&console, reader),
            Command::Inspect(args) => args.execute(&console),
            Command::Eval(args) => args.execute(&console),
            Command::Compare(args) => args.execute(&console, reader),
            Command::Convert(args) => args.execute(&console, reader),
            Command::Combine(args) => args.execute(&console, reader),
            Command::Install(args) => args.execute(&console),
            Command::Init(args) => args.execute(),
            Command::Completions(args) => args.execute(Self::command()),
        }
    }
}
