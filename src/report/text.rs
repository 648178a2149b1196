//! The report as tables of text, for the terminal and for the other formats to reuse.

use std::fmt;

use super::{Check, Report};
use crate::base::text::{percent, short};

/// A title and rows, of which the first is the heading.
pub(super) struct TextTable {
    pub title: String,
    pub rows: Vec<Vec<String>>,
}

impl Report {
    pub(super) fn tables(&self) -> Vec<TextTable> {
        let by_check = self.checks.iter().filter_map(|check| match check.name {
            "reference" => by_region(check),
            "values" => by_flavour(check),
            _ => None,
        });
        by_check.chain(self.sample_table()).collect()
    }

    fn sample_table(&self) -> Option<TextTable> {
        let cells = self.samples.iter().map(|sample| {
            let row = format!("{} at x = {}", sample.quantity, short(sample.x));
            let column = format!("Q^2 = {}", short(sample.q * sample.q));
            let percent = 100.0 * (sample.found / sample.expected - 1.0);
            (row, column, format!("{} ({percent:+.2})", short(sample.found)))
        });
        pivot(
            "x f, and in brackets its difference from the reference in percent (Q^2 in GeV^2)",
            cells,
        )
    }
}

fn by_region(check: &Check) -> Option<TextTable> {
    let cells = check.measurements.iter().map(|measurement| {
        let mark = if measurement.passed() { "" } else { "!" };
        let region = measurement.region.clone().unwrap_or_default();
        (region, measurement.quantity.clone(), format!("{mark}{}", percent(measurement.error)))
    });
    pivot("Largest difference from the reference in percent; ! marks one past its tolerance", cells)
}

fn by_flavour(check: &Check) -> Option<TextTable> {
    let mut rows = vec![
        ["flavour", "typical", "worst", "first set", "second set", "at"].map(String::from).to_vec(),
    ];
    for worst in check.measurements.iter().filter(|measurement| measurement.region.is_none()) {
        let error = format!("{}{:.2e}", if worst.passed() { "" } else { "!" }, worst.error);
        rows.push(vec![
            worst.quantity.clone(),
            worst.typical.map_or(String::new(), |typical| format!("{typical:.2e}")),
            error,
            format!("{:.6e}", worst.found),
            format!("{:.6e}", worst.expected),
            worst.place(),
        ]);
    }
    let mut title =
        "The typical (median) difference of each flavour and its worst point".to_owned();
    if check.measurements.iter().any(|worst| worst.limit.is_some()) {
        title += "; ! marks one past the tolerance";
    }
    (rows.len() > 1).then_some(TextTable { title, rows })
}

/// Arranges (row, column, text) cells, with rows and columns in the order they first appear.
fn pivot(title: &str, cells: impl Iterator<Item = (String, String, String)>) -> Option<TextTable> {
    let mut rows = vec![vec![String::new()]];
    for (row, column, text) in cells {
        if !rows[0][1..].contains(&column) {
            rows.iter_mut().for_each(|row| row.push(String::new()));
            *rows[0].last_mut()? = column.clone();
        }
        let place = rows[0].iter().rposition(|known| *known == column)?;
        let width = rows[0].len();
        let index = (1..rows.len())
            .find(|&i| rows[i][0] == row && rows[i][place].is_empty())
            .unwrap_or(rows.len());
        if index == rows.len() {
            rows.push([vec![row], vec![String::new(); width - 1]].concat());
        }
        rows[index][place] = text;
    }
    (rows.len() > 1).then(|| TextTable { title: title.into(), rows })
}

/// Breaks a paragraph into lines about as wide as the tables, but not inside `x = 1` or `7 %`.
fn wrapped(paragraph: &str) -> String {
    const WIDTH: usize = 92;
    let (mut text, mut line_start, mut previous) = (String::new(), 0, "");
    for word in paragraph.split(' ') {
        let may_break = previous != "=" && !word.starts_with(['=', '%']);
        if may_break && text.len() - line_start + word.len() > WIDTH {
            text.push('\n');
            line_start = text.len();
        } else if !text.is_empty() {
            text.push(' ');
        }
        text.push_str(word);
        previous = word;
    }
    text
}

impl fmt::Display for TextTable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}", self.title)?;
        let width =
            |column: usize| self.rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        for row in &self.rows {
            write!(formatter, "  {:<1$}", row[0], width(0))?;
            for (column, cell) in row.iter().enumerate().skip(1) {
                write!(formatter, " {cell:>0$}", width(column) + 1)?;
            }
            writeln!(formatter)?;
        }
        Ok(())
    }
}

/// The check's lines in a report's table.
impl fmt::Display for Check {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "  {:<14} {}  {}", self.name, self.status, self.summary)?;
        self.details.iter().try_for_each(|detail| write!(formatter, "\n{:23}{detail}", ""))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for set in &self.sets {
            writeln!(formatter, "Set {} (reader: {})", set.path, set.reader_name())?;
        }
        for paragraph in &self.conclusion {
            writeln!(formatter, "\n{}", wrapped(paragraph))?;
        }
        for table in self.tables() {
            write!(formatter, "\n{table}")?;
        }
        if !self.facts.is_empty() {
            let mut facts = self.facts.iter();
            return facts.try_for_each(|(name, text)| write!(formatter, "\n  {name:<14} {text}"));
        }
        writeln!(formatter)?;
        self.checks.iter().try_for_each(|check| writeln!(formatter, "{check}"))?;
        write!(formatter, "\nVerdict: {}", self.verdict())
    }
}
