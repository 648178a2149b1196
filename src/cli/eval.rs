//! `partongrid eval`

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use partongrid::{
    ConfigBuilder, Flavour, Origin, PdfSet, StructureFunction, Uncertainty, arithmetic,
};

use super::console::{to_stdout, warn};
use super::{Console, Outcome, Verdict};

/// Print values as CSV: a config's solution itself, or a set as LHAPDF interpolates it
#[derive(clap::Args)]
#[command(after_help = "\
The columns are x, q, alphas, then x f(x) by PDG code, or structure functions by theirs. With
--uncertainty, each is LHAPDF's central value, followed by its errplus and errminus at 68 %,
as in 21,21+,21-.

Examples:
  partongrid eval my.yaml --x 1e-5,0.01,0.5 --q 10,91.1876
  partongrid eval my.yaml --x 1e-3 --q 100 --from gluon
  partongrid eval CT18NNLO --member 3 --x 0.1 --q2 1.9,91.1876^2
  partongrid eval CT18NNLO --x 0.01 --q 125 --uncertainty --flavours g,u")]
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

    /// Print only these columns: names such as g, u and ubar, or codes, with commas
    #[arg(long, alias = "flavors", value_name = "LIST", value_delimiter = ',', value_parser = pdg_code, allow_hyphen_values = true)]
    flavours: Vec<i32>,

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

/// A number or arithmetic, as in a config. What is not finite is left to the range checks.
pub fn number(text: &str) -> Result<f64, String> {
    text.trim().parse().or_else(|_| {
        arithmetic(text)
            .map_err(|error| format!("expected a number, such as 0.5, 1e-3 or sqrt(2); {error}"))
    })
}

pub fn pdg_code(text: &str) -> Result<i32, &'static str> {
    let text = text.trim();
    let mut flavours = (-6..=22).filter_map(Flavour::from_pdg);
    let named = flavours.find(|flavour| flavour.to_string() == text).map(Flavour::pdg);
    let code = named.or(text.parse().ok());
    let code = code.ok_or("expected a flavour such as g, u, ubar or photon, or a PDG code")?;
    Ok(Flavour::from_pdg(code).map_or(code, Flavour::pdg))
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
        let config = console.build(&ConfigBuilder::load(&self.source)?)?;
        let whole = config.evolution(self.member)?;
        let evolution = match self.from {
            None => whole,
            Some(Part::Gluon) => whole.part(Origin::Gluon)?,
            Some(Part::Photon) => whole.part(Origin::Photon)?,
            Some(Part::Quarks) => whole.part(Origin::Quarks)?,
        };
        let alphas = || self.q.iter().map(|&q| evolution.alphas(q)).collect::<Result<Vec<_>, _>>();
        if let Some(options) = config.structure_options() {
            let (codes, functions) =
                self.chosen(StructureFunction::IN_SETS, StructureFunction::code)?;
            let values =
                evolution.structure_functions(options)?.scattered(&functions, &self.points())?;
            let at = |i, j, column| vec![values[(i * self.q.len() + j) * codes.len() + column]];
            return self.print(&codes, &alphas()?, at);
        }
        let (codes, flavours) = self.chosen(evolution.flavours(), Flavour::pdg)?;
        let table = evolution.table(&self.x, &self.q)?;
        self.print(&codes, &alphas()?, |i, j, column| vec![table[(i, j)][flavours[column]]])
    }

    fn of_set(&self, console: &Console) -> Outcome<()> {
        let set = PdfSet::open(&self.source)?;
        let member = set.member(self.member)?;
        if self.from.is_some() {
            return Err("--from needs a config; write one that has this set as `input.set`".into());
        }
        let mut codes: Vec<_> = member.flavours().iter().map(|flavour| flavour.pdg()).collect();
        codes.extend(member.structure_functions().iter().map(|function| function.code()));
        if codes.is_empty() {
            let problem = "has no column of a quark, gluon or photon, nor of a structure function";
            return Err(format!("{} {problem}", self.source.display()).into());
        }
        // Every point is checked before any is printed.
        self.x.iter().try_for_each(|&x| member.at(x, self.q[0]).map(drop))?;
        self.q.iter().try_for_each(|&q| member.at(self.x[0], q).map(drop))?;
        let alphas = self.q.iter().map(|&q| member.alphas(q)).collect::<Result<Vec<_>, _>>();
        let alphas = alphas.unwrap_or_else(|error| {
            warn(format_args!("{error}, so that column is NaN"));
            vec![f64::NAN; self.q.len()]
        });
        let (codes, _) = self.chosen(&codes, |code| code)?;
        if self.uncertainty {
            let all = self.uncertainties(console, &set, &codes)?;
            return self.print(&codes, &alphas, |i, j, column| {
                let value = all[column][i * self.q.len() + j];
                vec![value.central, value.errplus, value.errminus]
            });
        }
        self.print(&codes, &alphas, |i, j, column| {
            vec![member.column(codes[column], self.x[i], self.q[j]).expect("x and Q were checked")]
        })
    }

    /// The codes that `--flavours` asks for, in its order, and the `columns` that have them.
    fn chosen<T: Copy>(&self, columns: &[T], code: fn(T) -> i32) -> Outcome<(Vec<i32>, Vec<T>)> {
        let codes: Vec<_> = columns.iter().copied().map(code).collect();
        let asked = if self.flavours.is_empty() { &codes } else { &self.flavours };
        let find = |code: &i32| match codes.iter().position(|held| held == code) {
            Some(place) => Ok((*code, columns[place])),
            None => Err(format!("--flavours: there is no column {code}, only {codes:?}").into()),
        };
        asked.iter().map(find).collect()
    }

    /// All pairs of x and Q, by x and then by Q.
    fn points(&self) -> Vec<(f64, f64)> {
        self.x.iter().flat_map(|&x| self.q.iter().map(move |&q| (x, q))).collect()
    }

    /// The uncertainty of each code, at each of the [`points`](Self::points).
    fn uncertainties(
        &self,
        console: &Console,
        set: &PdfSet,
        codes: &[i32],
    ) -> Outcome<Vec<Vec<Uncertainty>>> {
        let (model, points) = (set.error_model()?, self.points());
        let loaded = console.with_progress(|progress| set.load(progress))?;
        let of_column = |&code: &i32| {
            let values = loaded.xf(code, &points)?;
            let at = |point| {
                model.uncertainty(&Vec::from_iter(
                    values[point..].iter().copied().step_by(points.len()),
                ))
            };
            Ok((0..points.len()).map(at).collect::<Result<_, _>>()?)
        };
        codes.iter().map(of_column).collect()
    }

    /// `at` takes the places of an x, a Q and a code in their lists, and gives what is printed of it.
    fn print(
        &self,
        codes: &[i32],
        alphas: &[f64],
        at: impl Fn(usize, usize, usize) -> Vec<f64>,
    ) -> Outcome<()> {
        to_stdout(|out| {
            let names = |code: i32| match self.uncertainty {
                true => format!(",{code},{code}+,{code}-"),
                false => format!(",{code}"),
            };
            writeln!(out, "x,q,alphas{}", String::from_iter(codes.iter().copied().map(names)))?;
            for (i, x) in self.x.iter().enumerate() {
                for (j, (q, alphas)) in self.q.iter().zip(alphas).enumerate() {
                    write!(out, "{x:?},{q:?},{alphas:?}")?;
                    let mut values = (0..codes.len()).flat_map(|column| at(i, j, column));
                    // Adding zero turns -0 into 0.
                    values.try_for_each(|value| write!(out, ",{:?}", value + 0.0))?;
                    writeln!(out)?;
                }
            }
            Ok(())
        })
    }
}
