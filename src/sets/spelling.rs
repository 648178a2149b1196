//! Spellings of keys that are good YAML, but that LHAPDF 6.5 takes for something else.
//!
//! LHAPDF reads up to the first line that is exactly `---`, and writes each value out as YAML
//! again. It splits a list of that text at the commas, and gives a number to a C++ stream, which
//! stops without a word at the first character that it does not expect.

use super::header::QUARKS;
use crate::base::yaml::Value;

/// The keys that LHAPDF reads as words.
pub(super) const WORDS: [&str; 4] = ["Format", "Interpolator", "Extrapolator", "AlphaS_Type"];
/// The keys that LHAPDF reads as integers. Each may also follow `AlphaS_`.
const INTEGERS: [&str; 9] = [
    "Flavors",
    "NumMembers",
    "NumFlavors",
    "OrderQCD",
    "ForcePositive",
    "SetIndex",
    "Particle",
    "DataVersion",
    "MinLHAPDFVersion",
];
/// The keys that LHAPDF reads as real numbers, but for masses. Each may also follow `AlphaS_`.
const REALS: [&str; 12] = [
    "XMin",
    "XMax",
    "QMin",
    "QMax",
    "MZ",
    "ErrorConfLevel",
    "Qs",
    "Vals",
    "MassReference",
    "Lambda3",
    "Lambda4",
    "Lambda5",
];

fn is_integer(key: &str) -> bool {
    INTEGERS.contains(&key.strip_prefix("AlphaS_").unwrap_or(key))
}

fn is_real(key: &str) -> bool {
    // Without the prefix, this one is free text.
    if key == "AlphaS_Reference" {
        return true;
    }
    let key = key.strip_prefix("AlphaS_").unwrap_or(key);
    let quark = key.strip_prefix('M').or(key.strip_prefix("Threshold"));
    REALS.contains(&key) || quark.is_some_and(|quark| QUARKS.contains(&quark))
}

/// What makes LHAPDF miss keys of `text`, whose `preamble` comes before the first of them.
pub(super) fn layout_fault(preamble: &str, text: &str) -> Option<&'static str> {
    if preamble.split('\n').any(|line| line == "---") {
        return Some("LHAPDF stops at the `---` before the first key; remove it");
    }
    let has_odd_end =
        |line: &str| line.trim_end_matches('\r').contains(['\r', '\u{85}', '\u{2028}', '\u{2029}']);
    text.split('\n').any(has_odd_end).then_some("LHAPDF knows only LF and CRLF as line ends")
}

/// Why LHAPDF does not get `value`, which `document` gives to `key`.
pub(super) fn misreading(document: &str, key: &str, value: &Value) -> Option<String> {
    let meant = match value {
        Value::Text(_) if WORDS.contains(&key) => None,
        // What is no number at all is for the key's user to judge.
        _ if is_integer(key) || is_real(key) => Some(numbers(value)?),
        _ => return None,
    };
    let Some(text) = spelling(document, key) else {
        return Some(format!("write {key} as `{key}: value` on a line of its own, for LHAPDF"));
    };
    let Some(meant) = meant else {
        let is_read = unquoted(&text) == value.to_string();
        return (!is_read).then(|| format!("LHAPDF misreads {key}; write it as a plain word"));
    };
    let list = text.strip_prefix('[');
    if matches!(value, Value::List(_)) && list.is_none() {
        return Some(format!("LHAPDF reads {key} only in the form [a, b, c]"));
    }
    let mut items = list.unwrap_or(unquoted(&text)).split(',').map(unquoted);
    meant.into_iter().find_map(|meant| {
        let item = items.next().unwrap_or_default();
        let read = streamed(item, is_integer(key));
        (read != meant).then(|| {
            let item: String = item.chars().take(40).collect();
            format!("LHAPDF reads `{item}` in {key} as {read:?}; write {meant:?}")
        })
    })
}

/// One number or several. LHAPDF takes a list with or without its brackets.
pub(super) fn numbers(value: &Value) -> Option<Vec<f64>> {
    match value {
        Value::List(items) => items.iter().map(finite).collect(),
        Value::Text(text) => {
            text.split_terminator(',').map(|item| finite(&Value::Text(item.into()))).collect()
        }
        _ => Some(vec![finite(value)?]),
    }
}

/// The last value of `key` as it is typed, without comments: a line, or a list up to its `]`.
fn spelling(document: &str, key: &str) -> Option<String> {
    let lines: Vec<_> = document.lines().map(without_comment).collect();
    let indent = |line: &str| line.len() - line.trim_start().len();
    let top = indent(lines.iter().find(|line| line.contains(':'))?);
    let (start, first) = lines.iter().enumerate().rev().find_map(|(number, line)| {
        let (name, rest) = line.split_once(':')?;
        (indent(line) == top && unquoted(name) == key).then_some((number, rest))
    })?;
    let mut parts = [first].into_iter().chain(lines[start + 1..].iter().copied()).map(str::trim);
    let mut text = parts.find(|part| !part.is_empty())?.to_owned();
    if text.starts_with('[') {
        let mut is_open = !text.contains(']');
        while let Some(part) = parts.next().filter(|_| is_open) {
            text.extend([" ", part]);
            is_open = !part.contains(']');
        }
        text.truncate(text.find(']')?);
    }
    Some(text)
}

fn without_comment(line: &str) -> &str {
    let starts_word = |&at: &usize| at == 0 || line[..at].ends_with([' ', '\t']);
    &line[..line.match_indices('#').map(|(at, _)| at).find(starts_word).unwrap_or(line.len())]
}

fn unquoted(text: &str) -> &str {
    let text = text.trim_matches([' ', '\t']);
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or(inside('\'')).unwrap_or(text)
}

/// What a C++ stream makes of `text`.
fn streamed(text: &str, as_integer: bool) -> f64 {
    let allowed = if as_integer { "+-" } else { "+-.eE" };
    let end = text.find(|c: char| !c.is_ascii_digit() && !allowed.contains(c));
    let number = text[..end.unwrap_or(text.len())].parse().unwrap_or(0.0f64);
    if as_integer { f64::from(number as i32) } else { number }
}

pub(super) fn finite(value: &Value) -> Option<f64> {
    value.number().filter(|number| number.is_finite())
}
