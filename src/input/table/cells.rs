//! The cells of one line of a table, and the numbers in them.

use crate::base::text;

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

/// The lines with their numbers, but for rules such as `-----` and lines of separators alone.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_filler = |mark: char| mark.is_whitespace() || ",;|\"-=+_:`{}\u{1a}".contains(mark);
    (1..).zip(text.lines()).filter(move |(_, line)| !line.chars().all(is_filler))
}

/// Also as Mathematica writes it, `1.*^-5`, or Fortran past an exponent of 99, `1.23-101`.
fn number(cell: &str) -> Option<f64> {
    let fortran = || {
        let (mantissa, exponent) = cell.split_at_checked(cell.len().checked_sub(4)?)?;
        (mantissa.contains('.') && exponent.starts_with(['+', '-'])).then_some((mantissa, exponent))
    };
    text::number(cell).or_else(|| {
        let marks = ["*^", "*10^", "×10^", "x10^"];
        let marked = marks.into_iter().find_map(|mark| cell.split_once(mark));
        let (mantissa, exponent) = marked.or_else(fortran)?;
        text::number(&format!("{mantissa}e{}", exponent.trim_matches(['(', ')'])))
    })
}

/// With a decimal point or comma.
pub(super) fn is_number(cell: &str) -> bool {
    number(&cell.replace(',', ".")).is_some()
}

/// Whether a line holds nothing but numbers, whatever separates them.
pub(super) fn is_numbers(line: &str) -> bool {
    let words =
        without_remark(line).split(|mark: char| mark.is_whitespace() || ",;|\"{}".contains(mark));
    words.filter(|word| !word.is_empty()).flat_map(unjoined).all(|word| number(word).is_some())
}

fn without_remark(line: &str) -> &str {
    let remark = [" #", "\t#"].iter().filter_map(|mark| line.find(mark)).min();
    &line[..remark.unwrap_or(line.len())]
}

/// The parts of a word in which Fortran's fixed columns touch, as in `1.0E-01-2.5E+00`.
fn unjoined(word: &str) -> impl Iterator<Item = &str> {
    let is_joint = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b'-', b'0'..=b'9', b'.']);
    let joints = word.as_bytes().windows(4).enumerate().filter(move |(_, bytes)| is_joint(bytes));
    let mut start = 0;
    let ends = joints.map(|(place, _)| place + 1).chain([word.len()]);
    ends.map(move |end| &word[std::mem::replace(&mut start, end)..end])
}

/// Without quotes, and without the braces of a Mathematica list.
fn clean(cell: &str) -> String {
    cell.trim().trim_matches(['"', '\'', '{', '}', '\u{1a}']).trim().to_owned()
}

/// The ways to cut a header into names, in order of preference, each with its separator.
pub(super) fn headers(line: &str) -> impl DoubleEndedIterator<Item = (u8, Vec<String>)> {
    // Blanks also stand inside names such as `x g(x)`, between which there are two or more.
    let wide = without_remark(line).split("  ").map(clean).filter(|cell| !cell.is_empty());
    let reading = |separator| (separator, rejoined(split(line, separator), separator));
    let mut readings = Vec::from(SEPARATORS.map(reading));
    readings.insert(readings.len() - 1, (b' ', wide.collect()));
    readings.into_iter()
}

/// Mends the names that were cut at their brackets, as `xg(x,Q)` and `Q [GeV]` are.
fn rejoined(pieces: Vec<String>, separator: u8) -> Vec<String> {
    let (mut names, mut depth) = (Vec::<String>::new(), 0);
    for piece in pieces {
        let continues = depth > 0 || separator == b' ' && piece.starts_with(['(', '[']);
        depth = (depth + piece.matches(['(', '[']).count())
            .saturating_sub(piece.matches([')', ']']).count());
        match names.last_mut().filter(|_| continues) {
            Some(name) => *name += &format!("{}{piece}", char::from(separator)),
            None => names.push(piece),
        }
    }
    names
}

/// Trimmed and unquoted, without the empty ones at the end.
pub(super) fn split(line: &str, separator: u8) -> Vec<String> {
    let line = without_remark(line);
    let mut cells: Vec<_> = if separator == b' ' {
        let mut is_quoted = false;
        let words = line.split(|mark: char| {
            is_quoted ^= mark == '"';
            mark.is_whitespace() && !is_quoted
        });
        words.filter(|word| !word.is_empty()).flat_map(unjoined).map(clean).collect()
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
        let (same_mark, other) = match cell.split_once(',') {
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
                "`{cell}` is ambiguous, since line {line} has `{other}`; use one decimal mark \
                 throughout, and no separators of thousands"
            ));
        }
        same_mark.get_or_insert_with(|| (line, cell.into()));
        Ok(value)
    }

    /// Once all is read: a line and its fault, if every comma could be separating thousands.
    pub fn ambiguity(self) -> Option<(usize, String)> {
        let (line, cell) = self.first_comma.filter(|_| !self.has_clear_comma)?;
        let remedy = "use a decimal point, and no separators of thousands";
        Some((line, format!("`{cell}` is ambiguous; {remedy}")))
    }
}
