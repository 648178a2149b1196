//! `partongrid eval`

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use partongrid::{ConfigBuilder, Flavour, Origin, Partons, PdfSet, arithmetic};

use super::console::{to_stderr, to_stdout};
use super::{Console, Outcome, Verdict};

/// Print values as CSV: a config's solution itself, or a set as LHAPDF interpolates it
#[derive(clap::Args)]
#[command(after_help = "\
The columns are x, q, alphas, then x f(x) by PDG code.

Examples:
  partongrid eval my.yaml --x 1e-5,0.01,0.5 --q 10,91.1876
  partongrid eval my.yaml --x 1e-3 --q 100 --from gluon
  partongrid eval CT18NNLO --member 3 --x 0.1 --q2 1.9,91.1876^2")]
pub struct Args {
    /// A YAML config, or a set
    #[arg(value_name = "CONFIG|SET")]
    source: PathBuf,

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

/// As in a config. What is not finite is left to the range checks, which know the range.
pub fn number(text: &str) -> Result<f64, String> {
    text.trim().parse().or_else(|_| {
        arithmetic(text)
            .map_err(|error| format!("expected a number, such as 0.5, 1e-3 or sqrt(2); {error}"))
    })
}

/// Q from Q^2. The square of a short decimal gives that decimal, so that it meets a threshold.
fn root(text: &str) -> Result<f64, String> {
    let q2 = Some(number(text)?).filter(|q2| *q2 > 0.0 && q2.is_finite());
    number(&format!("sqrt({:?})", q2.ok_or("expected a positive number")?))
}

/// A config may have any name, so one that is named like a set's file is told by parsing it.
fn is_set(path: &Path) -> bool {
    match path.extension().and_then(|end| end.to_str()).map(str::to_lowercase).as_deref() {
        _ if path.is_dir() => true,
        Some("yaml" | "yml") => false,
        Some("info" | "dat" | "gz" | "tgz" | "tar" | "zip" | "bz2" | "xz" | "zst") => {
            ConfigBuilder::load(path).and_then(|config| config.name()).is_err()
        }
        _ => !path.exists(),
    }
}

impl Args {
    pub fn execute(mut self, console: &Console) -> Outcome {
        self.q.append(&mut self.q2);
        if is_set(&self.source) { self.of_set() } else { self.of_config(console) }?;
        Ok(Verdict::Passed)
    }

    fn of_config(&self, console: &Console) -> Outcome<()> {
        let whole = console.build(&ConfigBuilder::load(&self.source)?)?.evolution(self.member)?;
        let evolution = match self.from {
            None => whole,
            Some(Part::Gluon) => whole.part(Origin::Gluon)?,
            Some(Part::Photon) => whole.part(Origin::Photon)?,
            Some(Part::Quarks) => whole.part(Origin::Quarks)?,
        };
        let table = evolution.table(&self.x, &self.q)?;
        let alphas = self.q.iter().map(|&q| evolution.alphas(q)).collect::<Result<Vec<_>, _>>()?;
        self.print(evolution.flavours(), &alphas, |i, j| table[(i, j)])
    }

    fn of_set(&self) -> Outcome<()> {
        let member = PdfSet::open(&self.source)?.member(self.member)?;
        if self.from.is_some() {
            return Err("--from needs a config; write one that has this set as `input.set`".into());
        }
        if member.flavours().is_empty() {
            return Err(format!(
                "{} has no column of a quark, gluon or photon",
                self.source.display()
            )
            .into());
        }
        // Every point is checked before any is printed.
        self.x.iter().try_for_each(|&x| member.at(x, self.q[0]).map(drop))?;
        self.q.iter().try_for_each(|&q| member.at(self.x[0], q).map(drop))?;
        let alphas = self.q.iter().map(|&q| member.alphas(q)).collect::<Result<Vec<_>, _>>();
        let alphas = alphas.unwrap_or_else(|error| {
            to_stderr(format_args!("warning: {error}, so that column is NaN"));
            vec![f64::NAN; self.q.len()]
        });
        let at =
            |i: usize, j: usize| member.at(self.x[i], self.q[j]).expect("x and Q were checked");
        self.print(&member.flavours(), &alphas, at)
    }

    /// `at` takes the places of an x and a Q in their lists.
    fn print(
        &self,
        flavours: &[Flavour],
        alphas: &[f64],
        at: impl Fn(usize, usize) -> Partons,
    ) -> Outcome<()> {
        to_stdout(|out| {
            let codes: String =
                flavours.iter().map(|flavour| format!(",{}", flavour.pdg())).collect();
            writeln!(out, "x,q,alphas{codes}")?;
            for (i, x) in self.x.iter().enumerate() {
                for (j, (q, alphas)) in self.q.iter().zip(alphas).enumerate() {
                    write!(out, "{x:?},{q:?},{alphas:?}")?;
                    let partons = at(i, j);
                    // Adding zero turns -0 into 0.
                    flavours
                        .iter()
                        .try_for_each(|&flavour| write!(out, ",{:?}", partons[flavour] + 0.0))?;
                    writeln!(out)?;
                }
            }
            Ok(())
        })
    }
}
