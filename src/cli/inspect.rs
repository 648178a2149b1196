//! `partongrid inspect`

use std::path::PathBuf;

use partongrid::PdfSet;

use super::console::to_stdout;
use super::documents::{self, is_stdout};
use super::{Console, Outcome, Verdict};

/// Say what a set is, and work out how it was evolved
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  partongrid inspect NNPDF40_nnlo_as_01180
  partongrid inspect CT18NNLO/3 --report ct18.html")]
pub struct Args {
    /// A directory, a file, or a name on LHAPDF's search path
    set: PathBuf,

    /// Write the result as JSON; without a FILE, to standard output in place of the text
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    json: Option<PathBuf>,

    /// Write a self-contained page with plots
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

impl Args {
    pub fn execute(self, console: &Console) -> Outcome {
        let outputs = || self.json.as_deref().into_iter().chain(self.report.as_deref());
        documents::remove_earlier(outputs());
        documents::check(outputs(), PdfSet::find(&self.set)?.as_slice())?;
        let inspection = partongrid::inspect(&self.set)?;
        // Without a document, the text is the result that was asked for.
        if outputs().next().is_none() || !(console.quiet || outputs().any(is_stdout)) {
            to_stdout(|out| writeln!(out, "{inspection}"))?;
        }
        if let Some(path) = &self.json {
            documents::write(path, &inspection.to_json())?;
        }
        if let Some(path) = &self.report {
            documents::write(path, &inspection.to_html()?)?;
        }
        Ok(Verdict::Passed)
    }
}
