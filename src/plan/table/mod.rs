//! An input from a table of x and x f.

mod arrays;
mod cells;
mod columns;
mod curve;
mod layout;
mod names;
mod sheet;

use std::path::{Path, PathBuf};

use columns::{Rows, Table};
use curve::{Abscissa, Curve};
use names::{Column, Symbol};
pub(super) use sheet::{Row, Sheet};

use super::given::without_noise;
use super::theory::settle;
use super::{Draft, Extrapolation, Note, Recipe, Request};
use crate::base::error::{Error, Result};
use crate::base::path::resolve;
use crate::base::text::{rounded, short};
use crate::evolution::Input;
use crate::numerics::laplace::gauss_rule;
use crate::qcd::{Coupling, Flavour, Kind, Partons, Theory};

/// Real tables have a few hundred rows. The solver takes twice as many pieces as this.
const MAX_ROWS: usize = 10_000;
/// A table that ends below this leaves the valence quarks' fall to the continuation.
const LEAST_LAST_X: f64 = 0.8;
/// Programs that solve for the same coupling in different ways stay closer than this.
const SAME_ALPHAS: f64 = 1e-2;

const NOT_A_FLAVOUR: &str =
    "this is not a flavour; use g, u, ubar, uv and so on, or PDG codes, and remove other columns";
const NO_FLAVOUR: &str = "give at least one flavour beside x";

#[derive(Clone)]
pub(crate) struct TableRequest {
    pub path: PathBuf,
    pub extrapolation: Option<Extrapolation>,
}

impl TableRequest {
    pub(super) fn draft(&self, request: &Request) -> Result<Draft> {
        let theory = settle(&request.theory, None)?;
        let path = resolve(request.base(), &self.path);
        let (table, names) = Table::read(&path, request.input.q)?;
        let q = table.q.map_or_else(|| request.input.scale("table"), Ok)?;

        let of_names = warnings_on_names(&names, &theory, request).into_iter();
        let warnings = of_names
            .chain(table.warnings(&theory, request))
            .chain(table.warnings_on_lone_columns(request))
            .chain(table.warning_on_alphas(&theory, q));
        let mut notes: Vec<_> =
            warnings.map(|text| Note::warning(format!("{}: {text}", path.display()))).collect();
        if request.input.q.is_none() {
            notes.push(Note::info(format!("the table's lowest scale, {q} GeV, is input.q")));
        }
        let mut input = table.into_input(q, self.extrapolation);
        input.nf = request.input.nf;
        let input = without_noise(input, &theory, &gauss_rule(32));
        let recipes = vec![Recipe::new(theory, move || Ok(input.clone()))];
        Ok(Draft { recipes, notes, ..Draft::default() })
    }
}

/// The light quark whose `lone` column is its sum with an antiquark that is seldom equal to it.
fn halved(lone: Column) -> Option<Flavour> {
    match lone {
        Column::Plus(number @ (1 | 2)) => Some(Flavour::pair(number).0),
        _ => None,
    }
}

/// Where the `names` of the columns say that they hold something else than the theory needs.
fn warnings_on_names(names: &[String], theory: &Theory, request: &Request) -> Option<String> {
    let symbol = Symbol::of(names).0;
    if theory.kind == Kind::Unpolarised {
        // The sum rules tell f from x f here, whatever the names.
        return symbol.is_of_another_kind().then(|| {
            "the columns are named as polarised distributions or fragmentation functions are, but \
             are evolved as unpolarised distributions; set theory.kind"
                .into()
        });
    }
    let is_edited = |name: &str| match symbol.column(name) {
        Some(Column::Of(flavour)) => request.input.has_formula(flavour),
        Some(Column::Plus(number) | Column::Valence(number)) => {
            request.input.has_formula(Flavour::pair(number).0)
        }
        _ => false,
    };
    let bare: Vec<_> =
        names.iter().filter(|name| symbol.lacks_x(name) && !is_edited(name)).collect();
    bare.first().map(|first| {
        format!(
            "the columns `{}` are named as f, but are read as x f; if they hold f, add formulas such as \
             {{g: x * table.g}}, and otherwise start their names with x, as in `x{first}`",
            bare.iter().map(|name| name.as_str()).collect::<Vec<_>>().join("`, `")
        )
    })
}

impl Table {
    /// The rows at `q` GeV, or else at the lowest scale, and the names of the columns.
    fn read(path: &Path, q: Option<f64>) -> Result<(Self, Vec<String>)> {
        let count = |cells: &[String]| {
            let has_x = cells.iter().any(|cell| names::is_x(cell));
            if has_x { Symbol::of(cells).1.len() } else { 0 }
        };
        let mut sheet = Sheet::open(path, count, "x and the flavours, as in `x,g,u,ubar`")?;
        let names: Vec<_> = sheet.names().cloned().collect();
        let symbol = Symbol::of(&names).0;
        let columns = sheet.columns(|name| symbol.column(name).ok_or(NOT_A_FLAVOUR.into()))?;
        if !columns.iter().any(|column| column.holds_partons()) {
            return Err(sheet.fault(NO_FLAVOUR));
        }
        let rows = sheet.rows(MAX_ROWS, |place| columns[place].is_needed())?;
        let fault = |line: Option<usize>, problem| match line {
            Some(line) => Error::at_line(path, line, problem),
            None => Error::file(path, problem),
        };
        Ok((Rows { columns: &columns, rows, place: "on line", fault: &fault }.table(q)?, names))
    }

    fn row(&self, row: usize) -> Partons {
        let mut partons = Partons::default();
        self.columns.iter().for_each(|(flavour, values)| partons[*flavour] = values[row]);
        partons
    }

    /// The integral over the table's range in ln x, by the trapezoidal rule.
    fn integral(&self, density: impl Fn(f64, &Partons) -> f64) -> f64 {
        let at = |row: usize| density(self.xs[row], &self.row(row));
        let part =
            |row: usize| 0.5 * (self.xs[row] / self.xs[row - 1]).ln() * (at(row) + at(row - 1));
        (1..self.xs.len()).map(part).sum()
    }

    fn warnings(&self, theory: &Theory, request: &Request) -> Vec<String> {
        let mut warnings = Vec::new();
        let has = |flavour: Flavour| self.columns.iter().any(|(own, _)| *own == flavour);
        let is_edited = |flavour| request.input.has_formula(flavour);

        if has(Flavour::Photon) && theory.qed.is_none() {
            warnings.push(Note::dropped_photon(rounded(
                self.integral(|x, partons| x * partons[Flavour::Photon]),
                2,
            )));
        }
        let is_expected = |flavour: Flavour| match flavour {
            Flavour::Photon => theory.qed.is_some(),
            _ => {
                flavour.heavy_name().is_none() || Flavour::from_pdg(-flavour.pdg()).is_some_and(has)
            }
        };
        let missing =
            Flavour::ALL.into_iter().filter(|&f| is_expected(f) && !has(f) && !is_edited(f));
        let missing: Vec<_> = missing.map(Flavour::name).collect();
        if !missing.is_empty() {
            warnings.push(format!(
                "flavours without a column are zero: {}; input.formulas can supply them, as in {{sbar: table.s}}",
                missing.join(", ")
            ));
        }
        let last = self.xs[self.xs.len() - 1];
        if last < LEAST_LAST_X {
            warnings.push(format!(
                "the table ends at x = {}; above, each column is continued to zero at x = 1",
                short(last)
            ));
        }
        warnings
    }

    fn warnings_on_lone_columns(&self, request: &Request) -> Vec<String> {
        let is_edited = |flavour| request.input.has_formula(flavour);
        let warning = |&column: &Column| {
            match column {
            Column::Valence(number) => {
                let (quark, antiquark) = Flavour::pair(number);
                (is_edited(antiquark) && !is_edited(quark)).then(|| {
                    format!("{quark} holds its valence alone; add the formula {{{quark}: table.{quark} + {antiquark}}}")
                })
            }
            _ => halved(column).filter(|&quark| !is_edited(quark)).map(|quark| {
                format!("{quark} and {quark}bar each get half of their sum; a column {quark}v would tell them apart")
            }),
        }
        };
        self.lone.iter().filter_map(warning).collect()
    }

    fn warning_on_alphas(&self, theory: &Theory, q: f64) -> Option<String> {
        let (stated, own) = (self.alphas?, Coupling::new(theory).ok()?.alphas(q).ok()?);
        ((stated / own - 1.0).abs() > SAME_ALPHAS).then(|| {
            format!(
                "the table has alpha_s = {} at {} GeV, but theory.alphas gives {}, which is used",
                short(stated),
                short(q),
                short(own)
            )
        })
    }

    fn into_input(self, q: f64, extrapolation: Option<Extrapolation>) -> Input {
        let points: Vec<_> = self.xs.iter().copied().map(Abscissa::new).collect();
        let curve = |(flavour, values): &(_, Vec<_>)| (*flavour, Curve::new(&points, values));
        let curves: Vec<_> = self.columns.iter().map(curve).collect();
        let (lowest, knots) = ([0, 1].map(|row| (self.xs[row], self.row(row))), self.xs.clone());
        let mut input = Input::new(q, move |x| {
            if x < self.xs[0] {
                return extrapolation.unwrap_or(Extrapolation::Freeze).below(x, lowest);
            }
            let row = self.xs.partition_point(|&own| own <= x) - 1;
            let (point, mut partons) = (Abscissa::new(x), Partons::default());
            curves.iter().for_each(|(flavour, curve)| partons[*flavour] = curve.at(row, point));
            partons
        });
        input.min_x = extrapolation.map_or(knots[0], |_| 0.0).max(Input::MIN_X);
        (input.knots, input.key) = (knots, "input.table");
        input
    }
}
