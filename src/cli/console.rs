//! Results to standard output; progress and warnings to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use partongrid::{Config, ConfigBuilder, Error, Progress, Remedy};

use super::Outcome;
use super::signals::wait_if_ending;

/// A reader that has left, such as `head`, is no error and does not change the exit status.
pub fn to_stdout(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    wait_if_ending();
    let mut out = BufWriter::new(io::stdout().lock());
    match content(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

pub fn to_stderr(line: impl Display) {
    wait_if_ending();
    // There is nowhere left to report a failure.
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn warn(warning: impl Display) {
    to_stderr(format_args!("warning: {warning}"));
}

/// Prints an error, with the flag that would get past it.
pub fn complain(error: &(dyn std::error::Error + 'static)) {
    let hint = match error.downcast_ref().and_then(Error::remedy) {
        Some(Remedy::Force) => ", or pass --force to replace it",
        Some(Remedy::Destination) => "\nor name one with --to",
        _ => "",
    };
    to_stderr(format_args!("error: {error}{hint}"));
}

pub struct Console {
    pub quiet: bool,
    /// The progress bar, while there is one.
    bars: MultiProgress,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { quiet, bars: MultiProgress::new() }
    }

    /// Says what was done, unless asked to be quiet.
    pub fn say(&self, line: impl Display) -> Outcome<()> {
        if self.quiet { Ok(()) } else { to_stdout(|out| writeln!(out, "{line}")) }
    }

    /// Remarks on the job, unless asked to be quiet.
    pub fn note(&self, remark: &str) {
        if !self.quiet {
            self.bars.suspend(|| to_stderr(format_args!("note: {remark}")));
        }
    }

    /// Opens and checks what a config names, and passes on its notes.
    pub fn build(&self, config: &ConfigBuilder) -> Outcome<Config> {
        let config = config.build()?;
        config.notes().iter().filter(|note| note.is_warning() || !self.quiet).for_each(to_stderr);
        Ok(config)
    }

    /// Runs `work` with a progress bar, which draws only on a terminal and leaves no trace.
    pub fn with_progress<T>(&self, work: impl FnOnce(&(dyn Fn(Progress) + Sync)) -> T) -> T {
        let bar = if self.quiet {
            ProgressBar::hidden()
        } else {
            self.bars.add(ProgressBar::no_length())
        };
        let style = ProgressStyle::with_template("{msg:18} {wide_bar} {pos}/{len} members")
            .expect("a fixed template");
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        work(&|progress| {
            bar.update(|state| {
                state.set_len(progress.total as u64);
                state.set_pos(progress.done as u64);
            });
            bar.set_message(progress.stage);
        })
    }
}
