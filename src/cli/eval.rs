//! `partongrid eval`

use std::path::PathBuf;

use clap::ValueEnum;
use partongrid::Origin;

use super::console::to_stdout;
use super::{Console, Outcome, Verdict};

/// Print the solution itself as CSV, with no mesh and no interpolation
#[derive(clap::Args)]
#[command(after_help = "\
The columns are x, q, alphas, then x f(x) by PDG code.

Examples:
  partongrid eval my.yaml --x 1e-5,0.01,0.5 --q 10,91.1876
  partongrid eval my.yaml --x 1e-3 --q 100 --from gluon")]
pub struct Args {
    /// The YAML file that describes the set
    config: PathBuf,

    /// Momentum fractions, separated by commas
    #[arg(long, value_name = "LIST", required = true, value_delimiter = ',', value_parser = number, allow_hyphen_values = true)]
    x: Vec<f64>,

    /// Scales in GeV, separated by commas
    #[arg(long, value_name = "LIST", required_unless_present = "q2", value_delimiter = ',', value_parser = number, allow_hyphen_values = true)]
    q: Vec<f64>,

    /// Squares of scales in GeV^2, instead of --q
    #[arg(long, value_name = "LIST", conflicts_with = "q", value_delimiter = ',', value_parser = root, allow_hyphen_values = true)]
    q2: Vec<f64>,

    /// The member to evaluate
    #[arg(long, value_name = "N", default_value_t = 0)]
    member: usize,

    /// Give only the part that descends from the starting gluon, quarks or photon
    #[arg(long)]
    from: Option<Part>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Gluon,
    Quarks,
    Photon,
}

/// Fortran's `1.0d-3` counts too.
pub fn number(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .replace(['d', 'D'], "e")
        .parse()
        .map_err(|_| "expected a number, such as 0.5 or 1e-3")
}

/// Q from Q^2. The square of a short decimal gives that decimal, so that it meets a threshold.
fn root(text: &str) -> Result<f64, &'static str> {
    let root =
        Some(number(text)?).filter(|q2| *q2 > 0.0).ok_or("expected a positive number")?.sqrt();
    let short = number(&format!("{root:.7e}"))?;
    Ok(if (root - short).abs() <= 2.0 * f64::EPSILON * root { short } else { root })
}

impl Args {
    pub fn execute(mut self, console: &Console) -> Outcome {
        self.q.append(&mut self.q2);
        let whole = console.load(&self.config)?.evolution(self.member)?;
        let evolution = match self.from {
            None => whole,
            Some(Part::Gluon) => whole.part(Origin::Gluon)?,
            Some(Part::Photon) => whole.part(Origin::Photon)?,
            Some(Part::Quarks) => whole.part(Origin::Quarks)?,
        };
        let table = evolution.table(&self.x, &self.q)?;
        let alphas = self.q.iter().map(|&q| evolution.alphas(q)).collect::<Result<Vec<_>, _>>()?;

        to_stdout(|out| {
            let codes: String =
                evolution.flavours().iter().map(|flavour| format!(",{}", flavour.pdg())).collect();
            writeln!(out, "x,q,alphas{codes}")?;
            for (i, x) in self.x.iter().enumerate() {
                for ((q, alphas), partons) in self.q.iter().zip(&alphas).zip(table.row(i)) {
                    write!(out, "{x:?},{q:?},{alphas:?}")?;
                    // Adding zero turns -0 into 0.
                    evolution
                        .flavours()
                        .iter()
                        .try_for_each(|&flavour| write!(out, ",{:?}", partons[flavour] + 0.0))?;
                    writeln!(out)?;
                }
            }
            Ok(())
        })?;
        Ok(Verdict::Passed)
    }
}
