//! `partongrid compare`

use std::path::PathBuf;

use partongrid::{CompareOptions, Measure, Reader};

use super::checking::Checking;
use super::eval::{number, pdg_code};
use super::{Console, Outcome, to_stderr};

/// Check that two sets agree, in all members and in alpha_s
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  partongrid compare grids/MyFit baseline/MyFit --tolerance 1e-4 --junit compare.xml
  partongrid compare grids/MyCT18 CT18NNLO --x 1e-4:0.5 --q 10: --flavours g,u,d
  partongrid compare MSHT20nnlo_as118 CT18NNLO --no-verdict --report fits.html")]
pub struct Args {
    /// A directory, a file, or a name on LHAPDF's search path
    set: PathBuf,

    /// The set that differences are relative to
    baseline: PathBuf,

    /// The largest relative difference allowed
    #[arg(long, value_name = "T", default_value = "1e-3", value_parser = number)]
    tolerance: f64,

    /// Compare only within this range of x; either end may be left out
    #[arg(long, value_name = "MIN:MAX", value_parser = window)]
    x: Option<Window>,

    /// Compare only within this range of Q, in GeV; either end may be left out
    #[arg(long, value_name = "MIN:MAX", value_parser = window)]
    q: Option<Window>,

    /// Compare only these flavours: names such as g, u and ubar, or PDG codes, with commas
    #[arg(long, alias = "flavors", value_name = "LIST", value_delimiter = ',', value_parser = pdg_code, allow_hyphen_values = true)]
    flavours: Vec<i32>,

    /// `standard` eases the tolerance where a flavour is steep, as at a zero crossing;
    /// `pointwise` does not
    #[arg(long, default_value_t)]
    measure: Measure,

    /// For two different fits: compare member 0 alone, draw each set's band, and judge nothing
    #[arg(long, conflicts_with = "tolerance")]
    no_verdict: bool,

    #[command(flatten)]
    pub checking: Checking,
}

type Window = (Option<f64>, Option<f64>);

fn window(text: &str) -> Result<Window, String> {
    let (min, max) =
        text.split_once(':').ok_or("expected MIN:MAX, such as 1e-4:0.5, 10: or :0.5")?;
    let end = |end: &str| (!end.trim().is_empty()).then(|| number(end)).transpose();
    Ok((end(min)?, end(max)?))
}

impl Args {
    pub fn execute(self, console: &Console, reader: Reader) -> Outcome {
        let sets = self.checking.open(&[self.set, self.baseline], None)?;
        let (set, baseline) = (&sets[0], &sets[1]);
        let report = console.with_progress(|progress| {
            let mut options = CompareOptions::default();
            (options.reader, options.tolerance, options.progress) =
                (reader, self.tolerance, Some(progress));
            (options.min_x, options.max_x) = self.x.unwrap_or_default();
            (options.min_q, options.max_q) = self.q.unwrap_or_default();
            (options.flavours, options.measure) = (self.flavours, self.measure);
            (options.no_verdict, options.skip_plots) =
                (self.no_verdict, self.checking.skips_plots());
            partongrid::compare(set, baseline, &options)
        })?;
        let verdict = self.checking.deliver(console, &report);
        if !report.passed() && set.name() != baseline.name() && !console.quiet {
            to_stderr("note: if these are different fits, --no-verdict shows them side by side");
        }
        verdict
    }
}
