//! Parsing a member file in the `lhagrid1` format, as tolerantly as real files require.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Grid, Mesh};
use crate::base::error::{Error, Result};
use crate::base::text::number_prefix;
use crate::numerics::interpolation::{MIN_KNOTS, disorder};

/// More than partons, photon, leptons and bosons together.
const MAX_COLUMNS: usize = 64;

/// A departure from the format that this parser forgives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quirk {
    Encoding,
    CarriageReturn,
    BlankLine,
    GluonZero,
    FortranExponent,
    Unterminated,
    GluedNumbers,
    RepeatedKnot,
    UnusedZero,
}

impl Quirk {
    /// Whether LHAPDF 6.5 refuses or misreads such a file.
    pub fn breaks_lhapdf(self) -> bool {
        !matches!(self, Self::GluedNumbers | Self::RepeatedKnot | Self::UnusedZero)
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Encoding => "is UTF-16 or starts with a byte-order mark",
            Self::CarriageReturn => "has CRLF line ends",
            Self::BlankLine => "has blank lines after the header",
            Self::GluonZero => "gives the gluon the code 0, not 21",
            Self::FortranExponent => "writes exponents with D",
            Self::Unterminated => "does not end with a `---` line",
            Self::GluedNumbers => "has numbers with no blank between them",
            Self::RepeatedKnot => "repeats its first x knot",
            Self::UnusedZero => "has a column 0 beside the gluon's 21, which LHAPDF ignores",
        }
    }
}

/// The header, and the offset of what follows its `---`.
pub(super) fn split_header(text: &[u8]) -> Option<(&[u8], usize)> {
    let mut start = 0;
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        if line.trim_ascii() == b"---" {
            return Some((&text[..start], start + line.len()));
        }
        start += line.len();
    }
    None
}

/// Reads numbers line by line. Memory grows only with the text that has been read.
pub(super) struct Lines<'a> {
    text: &'a [u8],
    position: usize,
    path: &'a Path,
    /// The line last read, counted from 1.
    line: usize,
    pub quirks: BTreeSet<Quirk>,
}

impl<'a> Lines<'a> {
    /// Starts at `position`, which begins a line.
    pub fn new(text: &'a [u8], position: usize, path: &'a Path) -> Self {
        let line = text[..position].iter().filter(|&&byte| byte == b'\n').count();
        Self { text, position, path, line, quirks: BTreeSet::new() }
    }

    pub fn fault(&self, problem: impl Into<String>) -> Error {
        Error::at_line(self.path, self.line.max(1), problem)
    }

    /// Passes blank and comment lines; false at the end of the text.
    pub fn has_more(&mut self) -> bool {
        loop {
            let rest = &self.text[self.position..];
            match rest.iter().find(|byte| !matches!(byte, b' ' | b'\t' | b'\r')) {
                None => return false,
                Some(b'\n') => drop(self.quirks.insert(Quirk::BlankLine)),
                Some(b'#') => {}
                Some(_) => return true,
            }
            self.skip_line();
        }
    }

    fn skip_line(&mut self) {
        let rest = &self.text[self.position..];
        self.position +=
            rest.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |end| end + 1);
        self.line += 1;
    }

    fn at_separator(&self) -> bool {
        self.text[self.position..].trim_ascii_start().starts_with(b"---")
    }

    /// Appends the numbers on the next line, and says how many there were.
    pub fn numbers(&mut self, numbers: &mut Vec<f64>) -> Result<usize> {
        let before = numbers.len();
        self.line += 1;
        while let Some(&byte) = self.text.get(self.position) {
            match byte {
                b' ' | b'\t' => self.position += 1,
                b'\n' => {
                    self.position += 1;
                    break;
                }
                b'\r' => {
                    self.quirks.insert(Quirk::CarriageReturn);
                    self.position += 1;
                }
                _ => numbers.push(self.number()?),
            }
        }
        Ok(numbers.len() - before)
    }

    #[inline]
    fn number(&mut self) -> Result<f64> {
        let rest = &self.text[self.position..];
        if let Ok((value, length)) = fast_float2::parse_partial::<f64, _>(rest)
            && value.is_finite()
            && rest.get(length).is_none_or(u8::is_ascii_whitespace)
        {
            self.position += length;
            return Ok(value);
        }
        self.odd_number()
    }

    #[cold]
    fn odd_number(&mut self) -> Result<f64> {
        let rest = &self.text[self.position..];
        let mut token =
            &rest[..rest.iter().take(80).take_while(|byte| !byte.is_ascii_whitespace()).count()];
        let word = String::from_utf8_lossy(token).escape_debug().collect::<String>();
        if let Some((_, length)) = number_prefix(token)
            && let Some(letter) = token[..length].iter().position(u8::is_ascii_alphabetic)
        {
            if token[letter].eq_ignore_ascii_case(&b'd') {
                self.quirks.insert(Quirk::FortranExponent);
            }
            // In 1.0e+002.5e+00 the exponent has swallowed the first digit of the next number.
            let end = match token.get(length) {
                Some(b'.') if length == letter + 5 => length - 1,
                Some(b'-') => length,
                _ => token.len(),
            };
            if end < token.len() {
                self.quirks.insert(Quirk::GluedNumbers);
                token = &token[..end];
            }
        }
        match number_prefix(token) {
            Some((value, length)) if length == token.len() && value.is_finite() => {
                self.position += length;
                Ok(value)
            }
            _ if token.len() == rest.len() => {
                Err(self.fault(format!("`{word}` is not a number; the file is truncated")))
            }
            _ => Err(self.fault(format!("`{word}` is not a finite number"))),
        }
    }

    /// Appends `rows` lines of `columns` numbers.
    pub fn rows(&mut self, values: &mut Vec<f64>, rows: usize, columns: usize) -> Result<()> {
        for row in 0..rows {
            if !self.has_more() {
                return Err(self
                    .fault(format!("the file ends after {row} of {rows} rows; it is truncated")));
            }
            if self.at_separator() {
                self.skip_line();
                return Err(
                    self.fault(format!("the subgrid has {row} rows but its knots call for {rows}"))
                );
            }
            let found = self.numbers(values)?;
            if found != columns {
                let hint =
                    if self.position == self.text.len() { "; the file is truncated" } else { "" };
                return Err(self.fault(format!("the row has {found} values, not {columns}{hint}")));
            }
        }
        Ok(())
    }

    /// Refuses a text whose last number may have been cut short.
    pub fn check_complete(&self) -> Result<()> {
        // Without a line end, only a number as long as the one above it is surely whole.
        let last_width = |line: &[u8]| {
            let word =
                line.trim_ascii_end().rsplit(u8::is_ascii_whitespace).next().unwrap_or_default();
            word.strip_prefix(b"-").unwrap_or(word).len()
        };
        let mut widths = self.text.rsplit(|&byte| byte == b'\n').map(last_width);
        if self.text.last().is_some_and(u8::is_ascii_whitespace) || widths.next() == widths.next() {
            return Ok(());
        }
        Err(self.fault("the file ends in the middle of a line; it may be truncated"))
    }

    fn list(&mut self, what: &str) -> Result<Vec<f64>> {
        if !self.has_more() || self.at_separator() {
            self.line += 1;
            return Err(
                self.fault(format!("expected the line of {what}; the file may be truncated"))
            );
        }
        let mut list = Vec::new();
        self.numbers(&mut list)?;
        Ok(list)
    }

    fn knots(
        &mut self,
        axis: &str,
        least: usize,
        may_repeat: fn(usize) -> bool,
    ) -> Result<Vec<f64>> {
        let knots = self.list(&format!("{axis} knots"))?;
        if knots.len() < least {
            return Err(
                self.fault(format!("{} {axis} knots are too few; {least} are needed", knots.len()))
            );
        }
        if let Some(knot) = knots.iter().find(|knot| !(1e-100..=1e100).contains(*knot)) {
            return Err(self.fault(format!("the {axis} knot {knot:?} is out of range")));
        }
        if let Some((a, b)) = disorder(&knots, may_repeat) {
            return Err(self.fault(format!("{axis} knots must ascend, but {b:?} follows {a:?}")));
        }
        Ok(knots)
    }

    fn codes(&mut self) -> Result<Vec<i32>> {
        let mut codes = Vec::new();
        for number in self.list("PDG codes")? {
            let code = number as i32;
            if f64::from(code) != number || codes.contains(&code) || codes.len() == MAX_COLUMNS {
                return Err(self.fault(format!(
                    "expected up to {MAX_COLUMNS} different PDG codes, but found {number:?}"
                )));
            }
            codes.push(code);
        }
        Ok(codes)
    }

    /// All subgrids.
    pub fn grid(&mut self) -> Result<Grid> {
        let mut mesh = Mesh { xs: Vec::new(), subgrids: Vec::new() };
        let (mut codes, mut values) = (Vec::new(), Vec::with_capacity(self.text.len() / 10));
        let mut last_q = None;
        while mesh.subgrids.is_empty() || self.has_more() {
            let xs = self.knots("x", MIN_KNOTS, |knot| knot == 1)?;
            if xs[0] >= 1.0 {
                return Err(self.fault("no x knot lies below 1"));
            }
            if last_q.is_some() && xs != mesh.xs {
                return Err(self.fault("the x knots differ from those of the first subgrid"));
            }
            // HOPPET starts with a subgrid of one knot when its range starts on a threshold.
            let least = if last_q.is_some() { 2 } else { 1 };
            let mut qs = self.knots("Q", least, |knot| knot == 1)?;
            if let Some(end) = last_q.filter(|&end| end != qs[0])
                && (mesh.subgrids.is_empty() || disorder(&[end, qs[0]], |_| false).is_some())
            {
                return Err(self.fault(format!(
                    "the subgrid starts at Q = {}, but the one before ends at {end}",
                    qs[0]
                )));
            }
            let columns = self.codes()?;
            if last_q.is_some() && columns != codes {
                return Err(self.fault("the PDG codes differ from those of the first subgrid"));
            }
            let rows = xs.len().saturating_mul(qs.len());
            self.rows(&mut values, rows, columns.len())?;
            self.end_subgrid(rows)?;
            if qs.len() > 1 && qs[0] == qs[1] {
                if qs.len() == 2 {
                    return Err(self.fault("the subgrid that ends here has no extent in Q"));
                }
                // xFitter repeats a subgrid's first knot, and LHAPDF goes by the second.
                let subgrid = values.split_off(values.len() - rows * columns.len());
                let at_each_x = subgrid.chunks(qs.len() * columns.len());
                values.extend(at_each_x.flat_map(|rows| &rows[columns.len()..]));
                qs.remove(0);
            }
            if qs.len() == 1 && !self.has_more() {
                return Err(self.fault(format!(
                    "the grid has the one Q knot {}, but interpolation needs two, in LHAPDF too",
                    qs[0]
                )));
            }
            (mesh.xs, codes, last_q) = (xs, columns, qs.last().copied());
            // LHAPDF never returns that knot's values.
            if qs.len() == 1 { values.clear() } else { mesh.subgrids.push(qs) }
        }
        if mesh.xs[0] == mesh.xs[1] {
            self.quirks.insert(Quirk::RepeatedKnot);
        }
        self.settle_gluon(&mut codes, &mut values);
        Ok(Grid::new(mesh, codes, values))
    }

    /// Leaves the gluon with the code 21, and no column with 0.
    fn settle_gluon(&mut self, codes: &mut Vec<i32>, values: &mut Vec<f64>) {
        let Some(zero) = codes.iter().position(|&code| code == 0) else { return };
        if codes.contains(&21) {
            self.quirks.insert(Quirk::UnusedZero);
            let mut columns = (0..codes.len()).cycle();
            values.retain(|_| columns.next() != Some(zero));
            codes.remove(zero);
        } else {
            self.quirks.insert(Quirk::GluonZero);
            codes[zero] = 21;
        }
    }

    fn end_subgrid(&mut self, rows: usize) -> Result<()> {
        if !self.has_more() {
            self.quirks.insert(Quirk::Unterminated);
            return self.check_complete();
        }
        let separated = self.at_separator();
        self.skip_line();
        if separated {
            Ok(())
        } else {
            Err(self.fault(format!(
                "expected `---`: the subgrid has more than the {rows} rows its knots call for"
            )))
        }
    }
}
