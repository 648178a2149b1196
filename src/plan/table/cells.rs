//! The cells of one line of a table, and the numbers in them.

use crate::base::text::number;

/// In order of preference. A blank stands for any run of white space.
pub(super) const SEPARATORS: [u8; 5] = *b";\t|, ";
const COMMENT_MARKS: [&str; 4] = ["#", "%", "!", "//"];

/// A line without its comment marks, and whether it had any.
pub(super) fn uncommented(line: &str) -> (&str, bool) {
    // A spreadsheet quotes a comment that holds its separator, and has errors such as `#N/A`.
    let start = line.trim_start().trim_start_matches('"');
    let is_error = ["#N/A", "#DIV/0!", "#NUM!", "#REF!", "#VALUE!", "#NAME?"];
    let is_comment = COMMENT_MARKS.iter().any(|mark| start.starts_with(mark))
        && !is_error.iter().any(|error| start.starts_with(error));
    if is_comment { (start.trim_start_matches(['#', '%', '!', '/']), true) } else { (line, false) }
}

/// Whether a line holds nothing but separators, or is a rule such as `-----`.
pub(super) fn is_empty(line: &str) -> bool {
    line.chars().all(|mark| mark.is_whitespace() || ",;|\"-=+_:`\u{1a}".contains(mark))
}

/// Whether a line holds nothing but numbers, whatever separates them.
pub(super) fn is_numbers(line: &str) -> bool {
    let words =
        without_remark(line).split(|mark: char| mark.is_whitespace() || ",;|\"".contains(mark));
    words.filter(|word| !word.is_empty()).all(|word| number(word).is_some())
}

fn without_remark(line: &str) -> &str {
    let remark = [" #", "\t#"].iter().filter_map(|mark| line.find(mark)).min();
    &line[..remark.unwrap_or(line.len())]
}

/// Trimmed and unquoted, without the empty ones at the end.
pub(super) fn split(line: &str, separator: u8) -> Vec<String> {
    let line = without_remark(line);
    let clean = |cell: &str| cell.trim().trim_matches(['"', '\'', '\u{1a}']).trim().to_owned();
    let mut cells: Vec<_> = if separator == b' ' {
        line.split_whitespace().map(clean).collect()
    } else if line.contains('"') {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).delimiter(separator);
        let record = builder.from_reader(line.as_bytes()).into_records().flatten().next();
        record.iter().flatten().map(clean).collect()
    } else {
        line.split(char::from(separator)).map(clean).collect()
    };
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// Reads numbers with a decimal point or comma, and refuses a file in which either could be
/// separating thousands. What is remembered is a line and the cell on it.
#[derive(Default)]
pub(super) struct Decimals {
    first_point: Option<(usize, String)>,
    first_comma: Option<(usize, String)>,
    has_clear_comma: bool,
}

impl Decimals {
    pub fn read(&mut self, line: usize, cell: &str) -> Result<f64, String> {
        if cell.is_empty() {
            return Err("the value is missing; fill the gap or remove the row".into());
        }
        let Some(value) = number(&cell.replace(',', ".")).filter(|value| value.is_finite()) else {
            let is_grouped = number(&cell.replace([',', '.', '\'', ' ', '\u{a0}', '\u{202f}'], ""));
            return Err(match is_grouped.filter(|value| value.is_finite()) {
                Some(_) => format!(
                    "`{cell}` is ambiguous; give one number, without separators of thousands"
                ),
                None => format!("`{cell}` is not a finite number"),
            });
        };
        let (own, other) = match cell.split_once(',') {
            Some((whole, fraction)) => {
                let whole = whole.trim_start_matches(['+', '-', '\u{2212}']);
                let is_group =
                    fraction.len() == 3 && fraction.bytes().all(|digit| digit.is_ascii_digit());
                self.has_clear_comma |= !is_group || whole.starts_with('0') || whole.len() > 3;
                (&mut self.first_comma, &self.first_point)
            }
            None if cell.contains('.') => (&mut self.first_point, &self.first_comma),
            None => return Ok(value),
        };
        if let Some((line, other)) = other {
            return Err(format!(
                "`{cell}` is ambiguous, since line {line} has `{other}`; use one decimal mark throughout, and no separators of thousands"
            ));
        }
        own.get_or_insert_with(|| (line, cell.into()));
        Ok(value)
    }

    /// Once all is read: a line and its fault, if every comma could be separating thousands.
    pub fn doubt(self) -> Option<(usize, String)> {
        let (line, cell) = self.first_comma.filter(|_| !self.has_clear_comma)?;
        Some((
            line,
            format!("`{cell}` is ambiguous; use a decimal point, and no separators of thousands"),
        ))
    }
}
