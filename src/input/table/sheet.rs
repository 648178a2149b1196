//! Named columns of numbers, from CSV or plain text as people save it.

use std::path::{Path, PathBuf};

use super::cells::{self, Decimals, lines};
use super::layout::{Layout, MAX_PREAMBLE};
use crate::base::error::{Error, Result};
use crate::base::text;

/// Holds the most rows that a table may have, with 60 columns of full precision.
const MAX_BYTES: u64 = 16 << 20;
const MAX_LINE: usize = 100_000;
/// No table may have more rows than this, so the layout is fitted to all of them.
const MAX_FITTED: usize = 10_000;

pub(crate) struct Sheet {
    path: PathBuf,
    text: String,
    layout: Layout,
    /// The places of the named columns that hold only words.
    remarks: Vec<usize>,
}

pub(crate) struct Row {
    pub line: usize,
    /// One for each named column.
    pub values: Vec<f64>,
}

impl Sheet {
    /// `known` counts the cells of a line that name a column, and `wanted` says what those are.
    pub fn open(path: &Path, known: impl Fn(&[String]) -> usize, wanted: &str) -> Result<Self> {
        let bytes = text::read(path, MAX_BYTES)?;
        let bytes = text::to_utf8(&bytes);
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            let problem = "this is a workbook or an archive; save the table as CSV";
            return Err(Error::file(path, problem));
        }
        let text =
            std::str::from_utf8(&bytes).map_or_else(|_| text::from_latin(&bytes), Into::into);
        let text = text.replace('\u{feff}', "").replace("\r\n", "\n").replace('\r', "\n");
        if let Some((line, _)) = lines(&text).find(|(_, line)| line.len() > MAX_LINE) {
            let problem = format!("the line is longer than the limit of {MAX_LINE} bytes");
            return Err(Error::at_line(path, line, problem));
        }
        let Some(layout) = Layout::find(&text, known) else {
            let is_long = lines(&text).nth(MAX_PREAMBLE).is_some();
            let within = if is_long { &format!(" in the first {MAX_PREAMBLE} lines") } else { "" };
            let problem = format!(
                "there is no header{within}; add a line above the numbers that names {wanted}"
            );
            return Err(Error::file(path, problem));
        };
        let rows = body(&text, layout.line).map(|(_, row)| row);
        let layout = layout.fitted(&rows.take(MAX_FITTED).collect::<Vec<_>>());
        Ok(Self { path: path.into(), text, layout, remarks: Vec::new() })
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.without_remarks(self.layout.names())
    }

    fn without_remarks<T>(&self, cells: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        let placed = cells.into_iter().enumerate();
        placed.filter(|(place, _)| self.remarks.binary_search(place).is_err()).map(|(_, cell)| cell)
    }

    /// A fault of the header.
    pub fn fault(&self, problem: &str) -> Error {
        Error::at_line(&self.path, self.layout.line, problem)
    }

    /// The `meaning` of each named column. No two may agree. A column that has none is refused,
    /// unless it holds only words, in which case the sheet forgets it.
    pub fn columns<T: PartialEq>(
        &mut self,
        meaning: impl Fn(&str) -> std::result::Result<T, String>,
    ) -> Result<Vec<T>> {
        let (mut columns, mut remarks, mut has_numbers) = (Vec::new(), Vec::new(), None);
        for (place, name) in self.layout.names().enumerate() {
            let fault = |problem: &str| Err(self.fault(&format!("column `{name}`: {problem}")));
            match meaning(name) {
                Ok(column) if columns.contains(&column) => {
                    return fault("an earlier column holds the same; keep one");
                }
                Ok(column) => columns.push(column),
                Err(problem) if has_numbers.get_or_insert_with(|| self.has_numbers())[place] => {
                    return fault(&problem);
                }
                Err(_) => remarks.push(place),
            }
        }
        self.remarks = remarks;
        Ok(columns)
    }

    /// For each named column, whether a cell starts as a number does, or this cannot be told.
    fn has_numbers(&self) -> Vec<bool> {
        let mut found = vec![false; self.layout.names().count()];
        for (_, row) in body(&self.text, self.layout.line).take(MAX_FITTED) {
            let Ok(cells) = self.layout.cells_of(row) else { return vec![true; found.len()] };
            for (found, cell) in found.iter_mut().zip(cells) {
                *found |=
                    cell.chars().find(|mark| mark.is_alphanumeric()).is_some_and(char::is_numeric);
            }
        }
        found
    }

    /// From one to `limit` rows. In a column whose place `is_needed` denies, anything but a number
    /// is read as NaN.
    pub fn rows(&self, limit: usize, is_needed: impl Fn(usize) -> bool) -> Result<Vec<Row>> {
        let body = || body(&self.text, self.layout.line);
        if let Some((line, _)) = body().nth(limit) {
            let problem = format!("the table is past the limit of {limit} rows");
            return Err(Error::at_line(&self.path, line, problem));
        }
        let (mut rows, mut decimals) = (Vec::new(), Decimals::default());
        for (line, text) in body() {
            let fault = |problem| Error::at_line(&self.path, line, problem);
            let cells = self.without_remarks(self.layout.cells_of(text).map_err(fault)?);
            let values = self.names().zip(cells).enumerate().map(|(place, (name, cell))| {
                match decimals.read(line, &cell) {
                    Err(_) if !is_needed(place) => Ok(f64::NAN),
                    read => read.map_err(|why| fault(format!("column `{name}`: {why}"))),
                }
            });
            rows.push(Row { line, values: values.collect::<Result<_>>()? });
        }
        match decimals.ambiguity() {
            Some((line, problem)) => Err(Error::at_line(&self.path, line, problem)),
            None if rows.is_empty() => Err(self.fault("no rows follow this header; add some")),
            None => Ok(rows),
        }
    }
}

/// The rows below the `header` line, with their numbers.
fn body(text: &str, header: usize) -> impl Iterator<Item = (usize, &str)> {
    let below = lines(text).skip_while(move |(line, _)| *line <= header);
    below.filter(|(_, text)| !cells::uncommented(text).1)
}
