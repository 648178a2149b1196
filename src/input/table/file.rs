//! A table from a file, and the input that a table gives.

use std::path::Path;

use super::columns::{InputTable, MAX_ROWS, Rows};
use super::curve::{Abscissa, Curve};
use super::names::{NO_FLAVOUR, NOT_A_FLAVOUR, Symbol, is_x};
use super::sheet::Sheet;
use crate::base::error::{Error, Result};
use crate::evolution::Input;
use crate::qcd::Partons;

impl InputTable {
    /// The rows at `q` GeV, or else at the lowest scale, and the names of the columns.
    pub fn read(path: &Path, q: Option<f64>) -> Result<(Self, Vec<String>)> {
        let count = |cells: &[String]| {
            let has_x = cells.iter().any(|cell| is_x(cell));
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

    /// The input at `q` GeV, whose faults are blamed on the config's `key`.
    pub fn input(&self, q: f64, key: &'static str) -> Input {
        let points: Vec<_> = self.xs.iter().copied().map(Abscissa::new).collect();
        let curve = |(flavour, values): &(_, Vec<_>)| (*flavour, Curve::new(&points, values));
        let (curves, xs): (Vec<_>, _) = (self.columns.iter().map(curve).collect(), self.xs.clone());
        let mut input = Input::tabulated(q, xs.clone(), move |asked, values| {
            for (x, partons) in asked.iter().map(|x| x.max(xs[0])).zip(values) {
                let (row, point) = (xs.partition_point(|&knot| knot <= x) - 1, Abscissa::new(x));
                *partons = Partons::default();
                curves.iter().for_each(|(flavour, curve)| partons[*flavour] = curve.at(row, point));
            }
        });
        input.key = key;
        input
    }
}
