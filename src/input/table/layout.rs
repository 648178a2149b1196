//! Where a table's header is, and how its rows line up with it.

use super::cells::{self, SEPARATORS};

/// The header is looked for in this many lines.
pub(super) const MAX_PREAMBLE: usize = 100_000;

pub(super) struct Layout {
    /// The number of the header's line.
    pub line: usize,
    /// The header's cells, which are empty where a column has no name.
    cells: Vec<String>,
    /// What separates the cells of the rows.
    separator: u8,
    is_indented: bool,
}

impl Layout {
    /// A title may mention a column, and NumPy writes the header as a comment. So of the lines
    /// above the numbers, this is the last that is mostly names, and a comment only if need be.
    pub fn find(text: &str, known: impl Fn(&[String]) -> usize) -> Option<Self> {
        let mut best = None;
        for (line, whole) in cells::lines(text).take(MAX_PREAMBLE) {
            let (text, is_comment) = cells::uncommented(whole);
            if !is_comment && cells::is_numbers(text) {
                if best.is_some() {
                    break;
                }
                continue;
            }
            let readings = cells::headers(text).map(|reading| (known(&reading.1), reading));
            let (count, (separator, cells)) = readings.rev().max_by_key(|(count, _)| *count)?;
            let layout = Self { line, cells, separator, is_indented: whole.starts_with(' ') };
            let rank = (2 * count > layout.names().count(), !is_comment);
            if count > 0 && best.as_ref().is_none_or(|(other, _)| rank >= *other) {
                best = Some((rank, layout));
            }
        }
        best.map(|(_, layout)| layout)
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|name| !name.is_empty())
    }

    /// Fits the layout to `rows`, which may have another separator than the header, as NumPy's
    /// have, and a label before their values, as those of R and pandas have.
    pub fn fitted(mut self, rows: &[&str]) -> Self {
        let Some(first) = rows.first() else { return self };
        let (of_header, names) = (self.separator, self.names().count());
        for separator in [of_header].into_iter().chain(SEPARATORS) {
            let cells = cells::split(first, separator);
            let numbers = cells.iter().filter(|cell| cells::is_number(cell)).count();
            if separator == of_header && cells.len() == self.cells.len() && numbers > 0 {
                break;
            } else if cells.len() == self.cells.len() + 1 && self.has_labels(rows, separator) {
                self.cells.insert(0, String::new());
            } else if separator != of_header && cells.len() == names && numbers == names {
                self.cells.retain(|name| !name.is_empty());
            } else {
                continue;
            }
            self.separator = separator;
            break;
        }
        self
    }

    /// Whether the first cells of `rows` are labels, and not values whose name is missing.
    fn has_labels(&self, rows: &[&str], separator: u8) -> bool {
        let label = |row: &&str| cells::split(row, separator).first()?.parse::<usize>().ok();
        let Some(mut labels) = rows.iter().map(label).collect::<Option<Vec<_>>>() else {
            return false;
        };
        labels.sort_unstable();
        let is_quoted = |row: &str| row.trim_start().starts_with('"') && !row.ends_with('"');
        // A stray comma is more likely a decimal one.
        let is_plausible = separator != b',' && (labels[0] <= 1 || self.is_indented);
        labels.is_sorted_by(|a, b| a < b) && (is_plausible || is_quoted(rows[0]))
    }

    /// The cells of a row that stand under a name.
    pub fn cells_of(&self, line: &str) -> Result<Vec<String>, String> {
        let (mut cells, names) = (cells::split(line, self.separator), self.names().count());
        let unnamed = self.cells.iter().take_while(|name| name.is_empty()).count();
        // Tabs may be there only to align, in any number or mixed with blanks.
        if self.separator == b'\t' {
            let words = cells::split(line, b' ');
            let is_numbered = unnamed > 0 && !cells.first().is_some_and(String::is_empty);
            if words.len() == names && !is_numbered {
                return Ok(words);
            }
        }
        // The columns before the first name number the rows.
        let is_stray = |(place, cell): (usize, &String)| {
            place >= unnamed
                && !cell.is_empty()
                && self.cells.get(place).is_none_or(String::is_empty)
        };
        let is_short = self.separator == b' ' && cells.len() < self.cells.len();
        if is_short || cells.iter().enumerate().any(is_stray) {
            let found = cells.iter().skip(unnamed).filter(|cell| !cell.is_empty()).count();
            let hint = match self.separator {
                b',' => "; with decimal commas, separate the columns by semicolons",
                _ => "",
            };
            return Err(format!(
                "the row has {found} values, but the header on line {} names {names} columns; give \
                 one value under each name{hint}",
                self.line
            ));
        }
        cells.resize(self.cells.len(), String::new());
        let named = cells.into_iter().zip(&self.cells).filter(|(_, name)| !name.is_empty());
        Ok(named.map(|(cell, _)| cell).collect())
    }
}
