//! Named columns of numbers, from CSV or plain text as people save it.

use std::path::{Path, PathBuf};

use super::cells::{self, Decimals, SEPARATORS};
use crate::base::error::{Error, Result};
use crate::base::text;

/// Holds the most rows that a table may have, with 60 columns of full precision.
const MAX_BYTES: u64 = 16 << 20;
/// The header is looked for in this many lines, and no line may have more bytes than the second.
const MAX_PREAMBLE: usize = 1_000;
const MAX_LINE: usize = 100_000;

pub(in crate::plan) struct Sheet {
    path: PathBuf,
    text: String,
    header: Header,
}

struct Header {
    line: usize,
    separator: u8,
    /// Empty where a column has no name.
    cells: Vec<String>,
}

pub(in crate::plan) struct Row {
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
            return Err(Error::file(
                path,
                "this is a workbook or an archive; save the table as CSV",
            ));
        }
        let text =
            std::str::from_utf8(&bytes).map_or_else(|_| text::from_latin(&bytes), Into::into);
        let text = text.replace('\u{feff}', "").replace("\r\n", "\n").replace('\r', "\n");
        if let Some((line, _)) = lines(&text).find(|(_, line)| line.len() > MAX_LINE) {
            let problem = format!("the line is longer than the limit of {MAX_LINE} bytes");
            return Err(Error::at_line(path, line, problem));
        }
        let header = Header::find(&text, known).ok_or_else(|| {
            Error::file(
                path,
                format!("there is no header; add a line above the numbers that names {wanted}"),
            )
        })?;
        Ok(Self { path: path.into(), text, header })
    }

    /// A fault of the header.
    pub fn fault(&self, problem: &str) -> Error {
        Error::at_line(&self.path, self.header.line, problem)
    }

    /// The `meaning` of each named column, which is none for one to pass over. No two may agree.
    pub fn columns<T: PartialEq>(
        &self,
        meaning: impl Fn(&str) -> std::result::Result<Option<T>, String>,
    ) -> Result<Vec<Option<T>>> {
        let mut columns = Vec::new();
        for name in self.header.names() {
            let fault = |problem: &str| self.fault(&format!("column `{name}`: {problem}"));
            let column = meaning(name).map_err(|problem| fault(&problem))?;
            if column.is_some() && columns.contains(&column) {
                return Err(fault("an earlier column holds the same; keep one"));
            }
            columns.push(column);
        }
        Ok(columns)
    }

    /// From one to `limit` rows.
    pub fn rows(&self, limit: usize) -> Result<Vec<Row>> {
        let body = || {
            let below = lines(&self.text).skip_while(|(line, _)| *line <= self.header.line);
            below.filter(|(_, text)| !cells::uncommented(text).1)
        };
        if let Some((line, _)) = body().nth(limit) {
            let problem = format!("the table is past the limit of {limit} rows");
            return Err(Error::at_line(&self.path, line, problem));
        }
        let (mut rows, mut decimals) = (Vec::new(), Decimals::default());
        for (line, text) in body() {
            let fault = |problem| Error::at_line(&self.path, line, problem);
            let cells = self.header.cells_of(text).map_err(fault)?;
            let values = self.header.names().zip(cells).map(|(name, cell)| {
                decimals.read(line, &cell).map_err(|why| fault(format!("column `{name}`: {why}")))
            });
            rows.push(Row { line, values: values.collect::<Result<_>>()? });
        }
        match decimals.doubt() {
            Some((line, problem)) => Err(Error::at_line(&self.path, line, problem)),
            None if rows.is_empty() => Err(self.fault("no rows follow this header; add some")),
            None => Ok(rows),
        }
    }
}

/// Those that are not empty, with their numbers.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).filter(|(_, line)| !cells::is_empty(line))
}

impl Header {
    /// A title may mention a column, and NumPy writes the header as a comment. So of the lines
    /// above the numbers, this is the last that is mostly names, and a comment only if need be.
    fn find(text: &str, known: impl Fn(&[String]) -> usize) -> Option<Self> {
        let mut best = None;
        for (line, text) in lines(text).take(MAX_PREAMBLE) {
            let (text, is_comment) = cells::uncommented(text);
            if best.is_some() && !is_comment && cells::is_numbers(text) {
                break;
            }
            let header = |separator| Self { line, separator, cells: cells::split(text, separator) };
            let counted = SEPARATORS.map(header).map(|header| (known(&header.cells), header));
            let (count, header) = counted.into_iter().rev().max_by_key(|(count, _)| *count)?;
            let rank = (2 * count > header.names().count(), !is_comment);
            if count > 0 && best.as_ref().is_none_or(|(other, _)| rank >= *other) {
                best = Some((rank, header));
            }
        }
        best.map(|(_, header)| header)
    }

    fn names(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|name| !name.is_empty())
    }

    /// The cells of a row that stand under a name.
    fn cells_of(&self, line: &str) -> std::result::Result<Vec<String>, String> {
        let (mut cells, names) = (cells::split(line, self.separator), self.names().count());
        // Tabs may be there only to align, in any number or mixed with blanks.
        if self.separator == b'\t' {
            let words = cells::split(line, b' ');
            let is_numbered =
                self.cells[0].is_empty() && !cells.first().is_some_and(String::is_empty);
            if words.len() == names && !is_numbered {
                return Ok(words);
            }
        }
        // pandas and R number the rows in a first column without a name.
        let is_stray = |(place, cell): (usize, &String)| {
            place > 0 && !cell.is_empty() && self.cells.get(place).is_none_or(String::is_empty)
        };
        if cells.iter().enumerate().any(is_stray) || self.separator == b' ' && cells.len() < names {
            let found = cells.iter().filter(|cell| !cell.is_empty()).count();
            let hint = match self.separator {
                b',' => "; with decimal commas, separate the columns by semicolons",
                _ => "",
            };
            return Err(format!(
                "the row has {found} values, but the header on line {} names {names} columns; give one value under each name{hint}",
                self.line
            ));
        }
        cells.resize(self.cells.len(), String::new());
        let named = cells.into_iter().zip(&self.cells).filter(|(_, name)| !name.is_empty());
        Ok(named.map(|(cell, _)| cell).collect())
    }
}
