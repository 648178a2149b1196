//! From named columns to x f of each flavour at one scale.

use super::names::Column;
use super::sheet::Row;
use crate::base::error::{Error, Result};
use crate::base::text::{short, snapped};
use crate::qcd::Flavour;

/// Real tables have a few hundred rows. The solver takes twice as many pieces as this.
pub(super) const MAX_ROWS: usize = 10_000;
/// Enough for a cubic, below x = 1.
const MIN_ROWS: usize = 4;
/// Two x that agree to this are the same in the nine digits of a set's files.
const SAME_X: f64 = 1e-9;
/// A scale that is given to four digits is within this of the true one.
const SAME_Q: f64 = 5e-4;
/// A column that follows from two others may miss them by this much of the largest value.
const ROUNDING: f64 = 1e-2;

/// The numbers of a table at one scale, by ascending x.
pub(crate) struct InputTable {
    pub xs: Vec<f64>,
    pub columns: Vec<(Flavour, Vec<f64>)>,
    /// In GeV, if it was asked for or the table gives it.
    pub q: Option<f64>,
    pub alphas: Option<f64>,
    /// The sums and differences that are all that is known of their quarks.
    pub lone: Vec<Column>,
}

/// Rows with a value for each of `columns`, of which one is x.
pub(super) struct Rows<'a> {
    pub columns: &'a [Column],
    pub rows: Vec<Row>,
    /// What introduces a row's number in a message.
    pub place: &'a str,
    /// Makes the error for a row's number, or for the whole table.
    pub fault: &'a dyn Fn(Option<usize>, String) -> Error,
}

impl Rows<'_> {
    /// The table at `q` GeV, or else at its lowest scale.
    pub fn table(mut self, q: Option<f64>) -> Result<InputTable> {
        let q = self.keep_scale(q)?;
        let x = self.find(Column::X).expect("the caller has seen a column x");
        self.rows.sort_by(|a, b| a.values[x].total_cmp(&b.values[x]));
        self.check_xs(x)?;
        let alphas = self.find(Column::Alphas).map(|place| self.rows[0].values[place]);
        let xs = self.combined(&[(x, 1.0)]);
        let mut table = InputTable { xs, columns: Vec::new(), q, alphas, lone: Vec::new() };
        for boson in [Flavour::Gluon, Flavour::Photon] {
            let place = self.find(Column::Of(boson));
            table.columns.extend(place.map(|place| (boson, self.combined(&[(place, 1.0)]))));
        }
        (1..=6).try_for_each(|number| self.add_quark(number, &mut table))?;
        Ok(table)
    }

    fn find(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|found| *found == column)
    }

    /// The sum of the columns in these places, each times its weight.
    fn combined(&self, terms: &[(usize, f64)]) -> Vec<f64> {
        let sum = |row: &Row| terms.iter().map(|&(place, weight)| weight * row.values[place]).sum();
        self.rows.iter().map(sum).collect()
    }

    /// Drops the rows of other scales, and returns the one that is left.
    fn keep_scale(&mut self, asked: Option<f64>) -> Result<Option<f64>> {
        let (place, is_squared) = match (self.find(Column::Q), self.find(Column::Q2)) {
            (Some(place), _) => (place, false),
            (_, Some(place)) => (place, true),
            _ => return Ok(asked),
        };
        if let Some(row) = self.rows.iter().find(|row| row.values[place] <= 0.0) {
            return Err((self.fault)(Some(row.line), "the scale must be positive".into()));
        }
        let scale =
            |row: &Row| if is_squared { row.values[place].sqrt() } else { row.values[place] };
        let distance = |q: &f64| (q - asked.unwrap_or(0.0)).abs();
        let nearest =
            self.rows.iter().map(scale).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let Some(nearest) = nearest else { return Ok(asked) };
        if let Some(q) = asked.filter(|q| (nearest / q - 1.0).abs() > SAME_Q) {
            let problem = format!(
                "no row is at input.q = {q} GeV; the nearest are at {nearest} GeV, so give that"
            );
            return Err((self.fault)(None, problem));
        }
        self.rows.retain(|row| (scale(row) / nearest - 1.0).abs() < SAME_X);
        Ok(asked.or(Some(snapped(nearest))))
    }

    /// The rows ascend in their column `x`.
    fn check_xs(&self, x: usize) -> Result<()> {
        let Self { rows, place, fault, .. } = self;
        if let Some(row) = rows.iter().find(|row| row.values[x] <= 0.0 || row.values[x] > 1.0) {
            let x = row.values[x];
            let problem = format!("x is {x}, but must be above 0 and at most 1; remove the row");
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

    /// Any two of a quark, its antiquark, their sum and their difference give the first two.
    fn add_quark(&self, number: u8, table: &mut InputTable) -> Result<()> {
        let (quark, antiquark) = Flavour::pair(number);
        let forms = [
            (Column::Of(quark), [1.0, 0.0]),
            (Column::Of(antiquark), [0.0, 1.0]),
            (Column::Plus(number), [1.0, 1.0]),
            (Column::Valence(number), [1.0, -1.0]),
        ];
        let given = forms.map(|(column, weights)| Some((self.find(column)?, weights)));
        match given.into_iter().flatten().collect::<Vec<_>>()[..] {
            [] => {}
            [(place, _)] => {
                let only = self.columns[place];
                let (flavours, share) = match only {
                    Column::Of(flavour) => (vec![flavour], 1.0),
                    Column::Plus(_) => (vec![quark, antiquark], 0.5),
                    _ => (vec![quark], 1.0),
                };
                table.lone.extend((!matches!(only, Column::Of(_))).then_some(only));
                let column = |flavour| (flavour, self.combined(&[(place, share)]));
                table.columns.extend(flavours.into_iter().map(column));
            }
            [(first, [a, b]), (second, [c, d]), ref others @ ..] => {
                let determinant: f64 = a * d - b * c;
                let inverse = [[d, -b], [-c, a]].map(|row| row.map(|entry| entry / determinant));
                let solved = inverse.map(|row| self.combined(&[(first, row[0]), (second, row[1])]));
                others.iter().try_for_each(|&other| self.check_follows(quark, other, &solved))?;
                table.columns.extend([quark, antiquark].into_iter().zip(solved));
            }
        }
        Ok(())
    }

    /// Refuses a column that is not the `pair` of a quark and its antiquark, with these weights.
    fn check_follows(
        &self,
        quark: Flavour,
        (place, [a, b]): (usize, [f64; 2]),
        pair: &[Vec<f64>; 2],
    ) -> Result<()> {
        let largest = pair.iter().flatten().fold(0.0, |largest, value| value.abs().max(largest));
        let expected = pair[0].iter().zip(&pair[1]).map(|(quark, anti)| a * quark + b * anti);
        let mut rows = self.rows.iter().zip(expected);
        let is_off =
            |(row, value): &(&Row, f64)| (row.values[place] - value).abs() > ROUNDING * largest;
        let Some((row, expected)) = rows.find(is_off) else { return Ok(()) };
        let [found, expected] = [row.values[place], expected].map(short);
        let sign = if b > 0.0 { '+' } else { '-' };
        let problem = format!(
            "{quark} {sign} {quark}bar is {found}, but the other columns make it {expected}; keep \
             two columns for this quark"
        );
        Err((self.fault)(Some(row.line), problem))
    }
}
