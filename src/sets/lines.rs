//! Lines of numbers, as grid files have them.

use std::collections::BTreeSet;
use std::io::BufRead;
use std::path::Path;

use super::quirk::Quirk;
use super::scientific;
use crate::base::error::{Error, Result};
use crate::base::text::number_prefix;

/// Reads numbers line by line. Memory grows only with the text that has been read.
pub(super) struct Lines<'a> {
    pub text: &'a [u8],
    pub position: usize,
    path: &'a Path,
    /// The line last read, counted from 1.
    pub line: usize,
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
        self.pass_blanks(Quirk::BlankLine)
    }

    /// Notes `quirk` for a line that LHAPDF would count as a row: it trims only spaces.
    pub fn pass_blanks(&mut self, quirk: Quirk) -> bool {
        loop {
            let rest = &self.text[self.position..];
            match rest.iter().find(|byte| !matches!(byte, b' ' | b'\t' | b'\r')) {
                None => return false,
                Some(b'#') if rest.iter().find(|&&byte| byte != b' ') == Some(&b'#') => {}
                Some(b'\n' | b'#') => drop(self.quirks.insert(quirk)),
                Some(_) => return true,
            }
            self.next_line();
        }
    }

    /// Without its line feed.
    pub fn next_line(&mut self) -> &'a [u8] {
        let rest = &self.text[self.position..];
        let line = rest.split(|&byte| byte == b'\n').next().unwrap_or_default();
        self.position += rest.len().min(line.len() + 1);
        self.line += 1;
        line
    }

    pub fn at_separator(&self) -> bool {
        self.text[self.position..].trim_ascii_start().starts_with(b"---")
    }

    /// The line that ends at `position`.
    pub fn line_before(&self, position: usize) -> &'a [u8] {
        let text = &self.text[..position];
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        text.rsplit(|&byte| byte == b'\n').next().unwrap_or_default()
    }

    /// Appends the numbers on the next line, and says how many there were.
    pub fn numbers(&mut self, numbers: &mut Vec<f64>) -> Result<usize> {
        let before = numbers.len();
        self.line += 1;
        // A local position stays in a register.
        let (text, mut position) = (self.text, self.position);
        while let Some(&byte) = text.get(position) {
            if matches!(byte, b' ' | b'\t' | b'\r' | b'\n') {
                position += 1;
                if byte == b'\n' {
                    break;
                }
            } else if let Some((value, length)) = scientific::read(&text[position..]) {
                numbers.push(value);
                position += length;
            } else {
                self.position = position;
                numbers.push(self.number()?);
                position = self.position;
            }
        }
        self.position = position;
        Ok(numbers.len() - before)
    }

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
                // LHAPDF lets it, which does no harm only to a 0 that changes no exponent.
                let value = |text| number_prefix(text).map(|(value, _)| value);
                let is_safe =
                    end == length || (token[end] == b'0' && value(token) == value(&token[..end]));
                self.quirks.insert(if is_safe { Quirk::GluedNumbers } else { Quirk::GluedDigits });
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
                let problem = format!("the file ends after {row} of {rows} rows; it is truncated");
                return Err(self.fault(problem));
            }
            if self.at_separator() {
                self.next_line();
                let problem = format!("the subgrid has {row} rows but its knots call for {rows}");
                return Err(self.fault(problem));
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

    /// Passes a row unread, and appends a zero for each of its `columns`.
    pub fn skip_row(&mut self, values: &mut Vec<f64>, columns: usize) -> Result<()> {
        if !self.has_more() {
            return Err(self.fault("the file is truncated"));
        }
        self.position += (&self.text[self.position..]).skip_until(b'\n').unwrap_or_default();
        self.line += 1;
        values.extend(std::iter::repeat_n(0.0, columns));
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
}
