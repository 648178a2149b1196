//! Text as people save and type it: encodings, numbers and near misses.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::base::error::{Error, Result};

/// Reads a file of at most `limit` bytes.
pub(crate) fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let too_large =
        || Error::file(path, format!("the file is past the limit of {} MiB", limit >> 20));
    let file = File::open(path).map_err(Error::io("read", path))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes).map_err(Error::io("read", path))?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// The bytes as UTF-8 without a byte-order mark, if they were UTF-8 or UTF-16.
pub(crate) fn to_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    // Unmarked UTF-16 shows by the zero byte of its first, ASCII, character.
    let (text, unit): (_, fn([u8; 2]) -> u16) = match bytes {
        [0xff, 0xfe, rest @ ..] | rest @ [1..=127, 0, ..] => (rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=127, ..] => (rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => return Cow::Borrowed(rest),
    };
    // Half a unit at the end becomes the replacement character, like any other damage.
    let units: Vec<_> = text.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit)).collect();
    Cow::Owned(String::from_utf16_lossy(&units).into_bytes())
}

/// Latin-1 as Windows extends it, with punctuation and letters in place of control codes.
pub(crate) fn from_latin(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
    let extended = |byte: u8| FROM_0X80.chars().nth(byte.checked_sub(0x80)?.into());
    bytes.iter().map(|&byte| extended(byte).unwrap_or(byte.into())).collect()
}

/// The number that starts `text` and its length. Fortran's `1.0d-3` counts.
#[inline]
pub(crate) fn number_prefix(text: &[u8]) -> Option<(f64, usize)> {
    let (value, length) = fast_float2::parse_partial(text).ok()?;
    if matches!(text.get(length), Some(b'd' | b'D')) {
        return fortran_prefix(text, length).or(Some((value, length)));
    }
    Some((value, length))
}

#[cold]
fn fortran_prefix(text: &[u8], letter: usize) -> Option<(f64, usize)> {
    let mut respelled = text[..text.len().min(letter + 8)].to_vec();
    respelled[letter] = b'e';
    fast_float2::parse_partial(respelled).ok()
}

/// The whole of `text` as a number.
pub(crate) fn number(text: &str) -> Option<f64> {
    let text = text.trim().replace('\u{2212}', "-");
    number_prefix(text.as_bytes())
        .filter(|&(_, length)| length == text.len())
        .map(|(value, _)| value)
}

/// A number with enough digits to read back exactly, in a form that every YAML reader takes
/// for a float: with a decimal point and a signed exponent.
pub(crate) fn exact(value: f64) -> String {
    let text = format!("{value:?}");
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    let point = if mantissa.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    format!("{mantissa}{point}e{sign}{exponent}")
}

/// `value` rounded to `digits` significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The short decimal that `value` is within rounding of, if any: a scale that is computed must not
/// miss a threshold by a bit.
pub(crate) fn snapped(value: f64) -> f64 {
    let short = rounded(value, 8);
    if (value - short).abs() <= 2.0 * f64::EPSILON * value.abs() { short } else { value }
}

/// A number for people to read: four significant digits at most.
pub(crate) fn short(value: f64) -> String {
    let value = rounded(value, 4);
    if value == 0.0 || (1e-3..1e5).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// An estimate for people to read: two significant digits.
pub(crate) fn rough(value: f64) -> String {
    short(rounded(value, 2))
}

/// A range in x and one in Q, for people to read.
pub(crate) fn rectangle(x: [f64; 2], q: [f64; 2]) -> String {
    let ([x0, x1], [q0, q1]) = (x.map(short), q.map(short));
    format!("x = {x0} to {x1}, Q = {q0} to {q1} GeV")
}

/// Some numbers as `1-10,15`.
pub(crate) fn ranges(numbers: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|a, b| a.checked_add(1) == Some(*b)).map(range).collect::<Vec<_>>().join(",")
}

/// A `share` in percent, to two digits and without the sign %.
pub(crate) fn percent(share: f64) -> String {
    short(rounded(100.0 * share, 2))
}

/// Such as "1 member" or "3 members".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `word` as one argument for a shell.
pub(crate) fn shell_word(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "_-+./".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// "did you mean ...?" if one of `candidates` is near `word`.
pub(crate) fn did_you_mean<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let word = word.to_lowercase();
    let likeness = |candidate: &str| strsim::jaro_winkler(&word, &candidate.to_lowercase());
    let nearest = candidates.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))?;
    (likeness(nearest) >= 0.72).then(|| format!("did you mean `{nearest}`?"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_numbers_in_every_spelling() {
        for text in ["1e-3", "1.0d-3", "1.D-03", "+.001", " 0.1E-2 "] {
            assert_eq!(number(text), Some(1e-3), "{text}");
        }
        for text in ["", "1,5", "1d", "1e-3x", "1 2"] {
            assert_eq!(number(text), None, "{text}");
        }
    }

    #[test]
    fn decodes_what_editors_save() {
        let text = "a: é 𝛼";
        for mark in ["", "\u{feff}"] {
            let marked = format!("{mark}{text}");
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<_> = marked.encode_utf16().flat_map(order).collect();
                assert_eq!(to_utf8(&bytes), text.as_bytes());
            }
            assert_eq!(to_utf8(marked.as_bytes()), text.as_bytes());
        }
        assert_eq!(from_latin(b"\x80 \x93Schr\xf6der\x94 \x9f\xa0"), "€ “Schröder” Ÿ\u{a0}");
    }

    #[test]
    fn writes_floats_that_yaml_1_1_accepts() {
        assert_eq!(
            [1e-9, 1e5, 1.502, 2.5e17].map(exact),
            ["1.0e-9", "100000.0", "1.502", "2.5e+17"]
        );
    }
}
