//! `partongrid eval`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use partongrid::{ConfigBuilder, Flavour, Origin, PdfSet, Uncertainty, arithmetic};

use super::console::{to_stderr, to_stdout};
use super::{Console, Outcome, Verdict};

/// Print values as CSV: a config's solution itself, or a set as LHAPDF interpolates it
#[derive(clap::Args)]
#[command(after_help = "\
The columns are x, q, alphas, then x f(x) by PDG code. With --uncertainty, each is LHAPDF's central
value, followed by its errplus and errminus at 68 %, as in 21,21+,21-.

Examples:
  partongrid eval my.yaml --x 1e-5,0.01,0.5 --q 10,91.1876
  partongrid eval my.yaml --x 1e-3 --q 100 --from gluon
  partongrid eval CT18NNLO --member 3 --x 0.1 --q2 1.9,91.1876^2
  partongrid eval CT18NNLO --x 0.01 --q 125 --uncertainty")]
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

    /// Give the errors of a set too, from all its members
    #[arg(long, conflicts_with_all = ["member", "from"])]
    uncertainty: bool,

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
        if is_set(&self.source) { self.of_set(console) } else { self.of_config(console) }?;
        Ok(Verdict::Passed)
    }

    fn of_config(&self, console: &Console) -> Outcome<()> {
        if self.uncertainty {
            return Err("--uncertainty needs a set; make one of this config with `run`".into());
        }
        let whole = console.build(&ConfigBuilder::load(&self.source)?)?.evolution(self.member)?;
        let evolution = match self.from {
            None => whole,
            Some(Part::Gluon) => whole.part(Origin::Gluon)?,
            Some(Part::Photon) => whole.part(Origin::Photon)?,
            Some(Part::Quarks) => whole.part(Origin::Quarks)?,
        };
        let table = evolution.table(&self.x, &self.q)?;
        let alphas = self.q.iter().map(|&q| evolution.alphas(q)).collect::<Result<Vec<_>, _>>()?;
        self.print(evolution.flavours(), &alphas, |i, j, flavour| vec![table[(i, j)][flavour]])
    }

    fn of_set(&self, console: &Console) -> Outcome<()> {
        let set = PdfSet::open(&self.source)?;
        let member = set.member(self.member)?;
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
        let flavours = member.flavours();
        if self.uncertainty {
            let all = self.uncertainties(console, &set, &flavours)?;
            return self.print(&flavours, &alphas, |i, j, flavour| {
                let own = all[&flavour][i * self.q.len() + j];
                vec![own.central, own.errplus, own.errminus]
            });
        }
        self.print(&flavours, &alphas, |i, j, flavour| {
            vec![member.at(self.x[i], self.q[j]).expect("x and Q were checked")[flavour]]
        })
    }

    /// Each flavour's, by x and then by Q.
    fn uncertainties(
        &self,
        console: &Console,
        set: &PdfSet,
        flavours: &[Flavour],
    ) -> Outcome<BTreeMap<Flavour, Vec<Uncertainty>>> {
        let model = set.error_model()?;
        let loaded = console.with_progress(|progress| set.load(progress))?;
        let points: Vec<_> =
            self.x.iter().flat_map(|&x| self.q.iter().map(move |&q| (x, q))).collect();
        let of_flavour = |&flavour: &Flavour| {
            let values = loaded.xf(flavour.pdg(), &points)?;
            let at = |point| {
                model.uncertainty(&Vec::from_iter(
                    values[point..].iter().copied().step_by(points.len()),
                ))
            };
            Ok((flavour, (0..points.len()).map(at).collect::<Result<_, _>>()?))
        };
        flavours.iter().map(of_flavour).collect()
    }

    /// `at` takes the places of an x and a Q in their lists, and gives the columns of a flavour.
    fn print(
        &self,
        flavours: &[Flavour],
        alphas: &[f64],
        at: impl Fn(usize, usize, Flavour) -> Vec<f64>,
    ) -> Outcome<()> {
        to_stdout(|out| {
            let names = |code: i32| match self.uncertainty {
                true => format!(",{code},{code}+,{code}-"),
                false => format!(",{code}"),
            };
            let codes: String = flavours.iter().map(|flavour| names(flavour.pdg())).collect();
            writeln!(out, "x,q,alphas{codes}")?;
            for (i, x) in self.x.iter().enumerate() {
                for (j, (q, alphas)) in self.q.iter().zip(alphas).enumerate() {
                    write!(out, "{x:?},{q:?},{alphas:?}")?;
                    let mut values = flavours.iter().flat_map(|&flavour| at(i, j, flavour));
                    // Adding zero turns -0 into 0.
                    values.try_for_each(|value| write!(out, ",{:?}", value + 0.0))?;
                    writeln!(out)?;
                }
            }
            Ok(())
        })
    }
}
