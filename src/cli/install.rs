//! `partongrid install`

use std::path::PathBuf;

use partongrid::{InstallOptions, PdfSet};

use super::console::warn;
use super::{Console, Outcome, Verdict};

/// Put a set where LHAPDF finds it, by name and by number
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  partongrid install grids/MyFit
  partongrid install mstw2008nlo.00.dat --name MSTW2008nlo --to ~/lhapdf")]
pub struct Args {
    /// A set's directory, archive or name, or a native MSTW grid to convert
    set: PathBuf,

    /// The data directory [default: the first writable one on LHAPDF's search path]
    #[arg(long, value_name = "DIR")]
    to: Option<PathBuf>,

    /// Install under this name
    #[arg(long)]
    name: Option<String>,

    /// Replace a directory of that name even if partongrid did not write it
    #[arg(long)]
    force: bool,
}

impl Args {
    pub fn execute(self, console: &Console) -> Outcome {
        let mut options = InstallOptions::default();
        (options.to, options.name, options.force) = (self.to, self.name, self.force);
        let set = PdfSet::open(&self.set)?;
        set.size_notice().inspect(|notice| console.note(notice));
        let installed = console.with_progress(|progress| {
            partongrid::install_with_progress(&set, &options, progress)
        })?;
        installed.warnings.iter().for_each(warn);
        let id = installed.id.map_or(String::new(), |id| format!(" with ID {id}"));
        console.say(format_args!("Installed {}{id}", installed.path.display()))?;
        Ok(Verdict::Passed)
    }
}
