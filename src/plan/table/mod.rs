//! An input from a table of x and x f.

mod cells;
mod curve;
mod sheet;

use std::path::{Path, PathBuf};

use curve::{Abscissa, Curve};
use sheet::Row;
pub(super) use sheet::Sheet;

use super::theory::settle;
use super::{Draft, Extrapolation, Note, Recipe, Request};
use crate::base::error::{Error, Result};
use crate::base::path::resolve;
use crate::base::text::{rounded, short};
use crate::evolution::Input;
use crate::qcd::{Flavour, Partons, Theory};

/// Real tables have a few hundred rows. The solver takes twice as many pieces as this.
const MAX_ROWS: usize = 10_000;
/// Enough for a cubic, below x = 1.
const MIN_ROWS: usize = 4;
/// Two x that agree to this are the same in the nine digits of a set's files.
const SAME_X: f64 = 1e-9;
/// A table that ends below this leaves the valence quarks' fall to the continuation.
const LEAST_LAST_X: f64 = 0.8;

/// What people call flavours, beside the names that formulas have.
const OTHER_NAMES: [(&str, &str); 10] = [
    ("gluon", "g"),
    ("glu", "g"),
    ("down", "d"),
    ("up", "u"),
    ("strange", "s"),
    ("charm", "c"),
    ("bottom", "b"),
    ("beauty", "b"),
    ("top", "t"),
    ("gamma", "photon"),
];

#[derive(Clone)]
pub(crate) struct TableRequest {
    pub path: PathBuf,
    pub extrapolation: Option<Extrapolation>,
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    X,
    Of(Flavour),
}

/// The numbers of a file, by ascending x.
struct Table {
    xs: Vec<f64>,
    columns: Vec<(Flavour, Vec<f64>)>,
}

impl TableRequest {
    pub(super) fn draft(&self, request: &Request) -> Result<Draft> {
        let (theory, q) = (settle(&request.theory, None)?, request.input.scale("table")?);
        let path = resolve(request.base(), &self.path);
        let table = Table::read(&path)?;
        let warnings = table.warnings(&theory, request).into_iter();
        let notes = warnings.map(|text| Note::warning(format!("{}: {text}", path.display())));
        let mut input = table.into_input(q, self.extrapolation);
        input.nf = request.input.nf;
        let recipes = vec![Recipe::new(theory, move || Ok(input.clone()))];
        Ok(Draft { recipes, notes: notes.collect(), ..Draft::default() })
    }
}

impl Input {
    /// The input at `q` GeV has these `values` at `xs`, and is interpolated as `input.table` is.
    /// There are 4 to 10,000 different x, in any order, and none lower can be evolved.
    pub fn from_table(q: f64, xs: &[f64], values: &[Partons]) -> Result<Self> {
        let fault = |problem: String| Error::setting("input", problem);
        if xs.len() != values.len() || xs.len() > MAX_ROWS {
            let (xs, values) = (xs.len(), values.len());
            let problem = format!("{xs} x have {values} values; give one each, up to {MAX_ROWS}");
            return Err(fault(problem));
        }
        if let Some((x, _)) = xs.iter().zip(values).find(|(x, own)| x.is_nan() || !own.is_finite())
        {
            return Err(fault(format!("the row with x = {x:?} is not finite; remove it")));
        }
        let mut rows: Vec<_> =
            (0..xs.len()).map(|i| Row { line: i, values: vec![xs[i]] }).collect();
        rows.sort_by(|a, b| a.values[0].total_cmp(&b.values[0]));
        check_xs(&rows, 0, "at index", |_, problem| fault(problem))?;
        let column =
            |flavour| (flavour, rows.iter().map(|row| values[row.line][flavour]).collect());
        let is_used = |flavour: &Flavour| values.iter().any(|own| own[*flavour] != 0.0);
        let columns = Flavour::ALL.into_iter().filter(is_used).map(column).collect();
        let table = Table { xs: rows.iter().map(|row| row.values[0]).collect(), columns };
        let mut input = table.into_input(q, None);
        input.key = "input";
        Ok(input)
    }
}

impl Column {
    /// A PDG code, or a name such as `ubar`, `U_bar`, `anti-up` or `x ubar(x)`.
    fn named(name: &str) -> Option<Self> {
        if let Ok(code) = name.replace('\u{2212}', "-").parse() {
            return Flavour::from_pdg(code).map(Self::Of);
        }
        let name = name.to_lowercase().replace([' ', '_', '*'], "").replace("anti-", "anti");
        if name == "x" {
            return Some(Self::X);
        }
        let name = name.strip_prefix('x').unwrap_or(&name);
        let name = name.strip_suffix("(x)").unwrap_or(name);
        let partner = name.strip_prefix("anti").or(name.strip_suffix("bar"));
        let stem = partner.unwrap_or(name);
        let stem = OTHER_NAMES.iter().find(|(other, _)| *other == stem).map_or(stem, |pair| pair.1);
        let name = format!("{stem}{}", if partner.is_some() { "bar" } else { "" });
        Flavour::ALL.into_iter().find(|flavour| flavour.name() == name).map(Self::Of)
    }
}

impl Table {
    fn read(path: &Path) -> Result<Self> {
        let count = |cells: &[String]| {
            let known: Vec<_> = cells.iter().filter_map(|cell| Column::named(cell)).collect();
            if known.contains(&Column::X) { known.len() } else { 0 }
        };
        let sheet = Sheet::open(path, count, "x and the flavours, as in `x,g,u,ubar`")?;
        let names = sheet.columns(|name| {
            Column::named(name).map(Some).ok_or_else(|| {
                "this is not a flavour; use g, u, ubar and so on, or PDG codes, and remove other columns".into()
            })
        })?;
        let Some(x) = names.iter().position(|name| *name == Some(Column::X) && names.len() > 1)
        else {
            return Err(sheet.fault("give a column x and at least one flavour"));
        };
        let mut rows = sheet.rows(MAX_ROWS)?;
        rows.sort_by(|a, b| a.values[x].total_cmp(&b.values[x]));
        let at = |line: Option<usize>, problem| match line {
            Some(line) => Error::at_line(path, line, problem),
            None => Error::file(path, problem),
        };
        check_xs(&rows, x, "on line", at)?;

        let values = |place: usize| rows.iter().map(|row| row.values[place]).collect();
        let columns = names.iter().enumerate().filter_map(|(place, name)| match name {
            Some(Column::Of(flavour)) => Some((*flavour, values(place))),
            _ => None,
        });
        Ok(Self { xs: values(x), columns: columns.collect() })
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

/// `rows` ascend in their column `x`. `fault` makes the error for a line, which `place` introduces.
fn check_xs(
    rows: &[Row],
    x: usize,
    place: &str,
    fault: impl Fn(Option<usize>, String) -> Error,
) -> Result<()> {
    if let Some(row) = rows.iter().find(|row| row.values[x] <= 0.0 || row.values[x] > 1.0) {
        let problem =
            format!("x is {}, but must be above 0 and at most 1; remove the row", row.values[x]);
        return Err(fault(Some(row.line), problem));
    }
    let is_repeated = |pair: &&[Row]| pair[1].values[x] < pair[0].values[x] * (1.0 + SAME_X);
    if let Some([a, b]) = rows.windows(2).find(is_repeated) {
        let problem = format!(
            "x = {} is {place} {} too; give each x once, all at the scale input.q",
            a.values[x],
            a.line.min(b.line)
        );
        return Err(fault(Some(a.line.max(b.line)), problem));
    }
    if rows.iter().filter(|row| row.values[x] < 1.0).count() < MIN_ROWS {
        return Err(fault(None, format!("give at least {MIN_ROWS} rows with x below 1")));
    }
    Ok(())
}
