//! A table that a program hands over.

use super::columns::{InputTable, MAX_ROWS, Rows};
use super::names::{Column, NO_FLAVOUR, NOT_A_FLAVOUR, Symbol, halved};
use super::sheet::Row;
use crate::base::error::{Error, Result};
use crate::evolution::Input;
use crate::qcd::{Flavour, Partons};

impl Input {
    /// The input at `q` GeV has these `values` at `xs`, and is interpolated as `input.table` is.
    /// There are 4 to 10,000 different x, in any order, and none lower can be evolved.
    pub fn from_table(q: f64, xs: &[f64], values: &[Partons]) -> Result<Self> {
        if xs.len() != values.len() || xs.len() > MAX_ROWS {
            let (xs, values) = (xs.len(), values.len());
            let problem = format!("{xs} x have {values} values; give one each, up to {MAX_ROWS}");
            return Err(fault(problem));
        }
        let is_used = |flavour: &Flavour| values.iter().any(|at_x| at_x[*flavour] != 0.0);
        let flavours: Vec<_> = Flavour::ALL.into_iter().filter(is_used).collect();
        let columns: Vec<_> =
            [Column::X].into_iter().chain(flavours.iter().copied().map(Column::Of)).collect();
        let row = |(&x, partons): (_, &Partons)| {
            [x].into_iter().chain(flavours.iter().map(|&flavour| partons[flavour])).collect()
        };
        Ok(table(q, &columns, xs.iter().zip(values).map(row))?.input(q, "input"))
    }

    /// The input at `q` GeV from columns of equal length, which are named as those of
    /// `input.table` may be. The limits are those of [`from_table`](Self::from_table).
    ///
    /// ```
    /// let x = vec![1e-3, 0.01, 0.1, 0.5, 1.0];
    /// let valence = x.iter().map(|x: &f64| 5.1 * x.powf(0.8) * (1.0 - x).powi(3)).collect();
    /// let input = partongrid::Input::from_columns(1.3, &[("x", x), ("xuv", valence)])?;
    /// # Ok::<(), partongrid::Error>(())
    /// ```
    pub fn from_columns(q: f64, named: &[(impl AsRef<str>, Vec<f64>)]) -> Result<Self> {
        let names: Vec<_> = named.iter().map(|(name, _)| name.as_ref().to_owned()).collect();
        let columns = meanings(&names)?;
        let count = named[0].1.len();
        if count > MAX_ROWS || named.iter().any(|(_, values)| values.len() != count) {
            return Err(fault(format!("give columns of one length, up to {MAX_ROWS}")));
        }
        let row = |row: usize| named.iter().map(|(_, values)| values[row]).collect();
        let table = table(q, &columns, (0..count).map(row))?;
        match table.lone.iter().find_map(|&column| halved(column)) {
            Some(quark) => Err(fault(format!(
                "{quark} + {quark}bar does not say how much each has; give {quark} and {quark}bar"
            ))),
            None => Ok(table.input(q, "input")),
        }
    }
}

fn fault(problem: String) -> Error {
    Error::setting("input", problem)
}

fn meanings(names: &[String]) -> Result<Vec<Column>> {
    let (symbol, mut columns) = (Symbol::of(names).0, Vec::new());
    for name in names {
        let problem = match symbol.column(name) {
            None => NOT_A_FLAVOUR,
            Some(Column::Of(flavour)) if columns.contains(&Column::Of(flavour)) => {
                &format!("{flavour} is given twice; keep one")
            }
            Some(column) if columns.contains(&column) => "this is given twice; keep one",
            Some(_) if symbol.lacks_x(name) => {
                "this names f, but the values must be x f; once they are, start the name with x"
            }
            Some(column) => {
                columns.push(column);
                continue;
            }
        };
        return Err(Error::setting(format!("input['{name}']"), problem));
    }
    if !columns.contains(&Column::X) {
        return Err(fault("add the key 'x', with the x of the arrays".into()));
    }
    if !columns.iter().any(|column| column.holds_partons()) {
        return Err(fault(NO_FLAVOUR.into()));
    }
    Ok(columns)
}

fn table(q: f64, columns: &[Column], rows: impl Iterator<Item = Vec<f64>>) -> Result<InputTable> {
    let rows: Vec<_> = rows.enumerate().map(|(line, values)| Row { line, values }).collect();
    for row in &rows {
        let cells = || columns.iter().zip(&row.values);
        if cells().any(|(column, value)| column.is_needed() && !value.is_finite()) {
            let x = cells().find(|(column, _)| **column == Column::X).map_or(f64::NAN, |(_, x)| *x);
            return Err(fault(format!("the row with x = {x:?} is not finite; remove it")));
        }
    }
    Rows { columns, rows, place: "at index", fault: &|_, problem| fault(problem) }.table(Some(q))
}
