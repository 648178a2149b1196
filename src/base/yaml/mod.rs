//! Reading and quoting YAML. The only module that calls `serde_yaml`.

mod edit;

use std::fmt::{self, Write};
use std::marker::PhantomData;
use std::path::Path;

use serde::de::{
    self, Deserialize, DeserializeOwned, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor,
};

pub(crate) use edit::{key_and_problem, with_key};

use crate::base::error::{Error, Result};
use crate::base::text::{did_you_mean, number};

/// Parses `text`; errors name `path`, the line and the key.
pub(crate) fn parse<T: DeserializeOwned>(text: &str, path: &Path) -> Result<T> {
    check_nesting(text, path)?;
    serde_yaml::from_str(text).map_err(|error| {
        let line = error.location().map(|location| location.line());
        Error::File { path: path.into(), line, problem: reword(&error.to_string()), remedy: None }
    })
}

/// The parser takes quadratic time over deeply nested brackets.
fn check_nesting(text: &str, path: &Path) -> Result<()> {
    let mut depth = 0usize;
    for byte in text.bytes() {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > 1000 {
            return Err(Error::file(path, "brackets are nested deeper than the limit of 1000"));
        }
    }
    Ok(())
}

/// Speaks of keys, not fields, and adds a remedy where the parser's words hold none.
fn reword(message: &str) -> String {
    let message =
        message.replace("unknown field", "unknown key").replace("duplicate field", "repeated key");
    let message = message.replace("missing field", "add the missing key");
    let hint = if let Some((_, rest)) = message.split_once("unknown key") {
        let mut quoted = rest.split('`').skip(1).step_by(2);
        quoted.next().and_then(|unknown| did_you_mean(unknown, quoted))
    } else if message.contains("cannot start any token") || message.contains("tab character") {
        Some(
            "indent with spaces, not tabs, and put text that starts with a symbol in quotes".into(),
        )
    } else if message.contains("mapping values are not allowed")
        || message.contains("did not find expected")
    {
        Some("check the indentation and brackets, and put text that holds `: ` in quotes".into())
    } else {
        None
    };
    hint.map_or_else(|| message.clone(), |hint| format!("{message}; {hint}"))
}

/// `text` as a double-quoted YAML string on one line. It never holds `---`, which some readers
/// of sets take for a separator even inside quotes.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '-' if quoted.ends_with("--") => quoted.push_str("\\x2d"),
            '\0'..='\x1f'
            | '\x7f'..='\u{9f}'
            | '\u{2028}'
            | '\u{2029}'
            | '\u{feff}'
            | '\u{fffe}'
            | '\u{ffff}' => {
                let _ = write!(quoted, "\\u{:04x}", u32::from(character));
            }
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// A mapping in the order written, repeated keys included.
#[derive(Clone, Debug)]
pub(crate) struct Entries<V>(pub Vec<(String, V)>);

impl<V> Default for Entries<V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, V: Deserialize<'de>> Deserialize<'de> for Entries<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        struct EntriesVisitor<V>(PhantomData<V>);

        impl<'de, V: Deserialize<'de>> Visitor<'de> for EntriesVisitor<V> {
            type Value = Entries<V>;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("lines of the form `key: value`")
            }

            fn visit_map<A: MapAccess<'de>>(
                self,
                mut map: A,
            ) -> std::result::Result<Self::Value, A::Error> {
                let entries = std::iter::from_fn(|| map.next_entry().transpose());
                entries.collect::<std::result::Result<_, _>>().map(Entries)
            }
        }
        deserializer.deserialize_map(EntriesVisitor(PhantomData))
    }
}

/// Any value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Empty,
    Number(f64),
    Text(String),
    List(Vec<Value>),
    /// Its content is of no interest.
    Mapping,
}

impl Value {
    /// Also from text, such as `1.0d-3`.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(value) => Some(*value),
            Self::Text(text) => number(text),
            _ => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => formatter.write_str("nothing"),
            Self::Number(value) => write!(formatter, "{value}"),
            Self::Text(text) => formatter.write_str(text),
            Self::List(items) => {
                let items: Vec<_> = items.iter().map(Self::to_string).collect();
                formatter.write_str(&items.join(", "))
            }
            Self::Mapping => formatter.write_str("a mapping"),
        }
    }
}

struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number, text or a list")
    }

    fn visit_unit<E: de::Error>(self) -> std::result::Result<Value, E> {
        Ok(Value::Empty)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> std::result::Result<Value, E> {
        Ok(Value::Text(value.to_string()))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> std::result::Result<Value, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> std::result::Result<Value, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> std::result::Result<Value, E> {
        Ok(Value::Number(value))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Value, E> {
        Ok(Value::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<Value, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<std::result::Result<_, _>>().map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> std::result::Result<Value, A::Error> {
        IgnoredAny.visit_map(map).map(|_| Value::Mapping)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

/// Reads a scalar as it was typed and converts it, so that a refusal carries its key and line.
pub(crate) fn scalar<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    expected: &'static str,
    convert: fn(&str) -> Option<T>,
) -> std::result::Result<T, D::Error> {
    struct ScalarVisitor<T>(&'static str, fn(&str) -> Option<T>);

    impl<T> Visitor<'_> for ScalarVisitor<T> {
        type Value = T;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str(self.0)
        }

        fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<T, E> {
            self.1(text.trim())
                .ok_or_else(|| E::custom(format!("found `{text}`, expected {}", self.0)))
        }
    }
    deserializer.deserialize_str(ScalarVisitor(expected, convert))
}

/// Reads an `S` from a scalar or an `M` from a mapping, each with its own refusals.
pub(crate) fn scalar_or_map<
    'de,
    D: Deserializer<'de>,
    S: Deserialize<'de>,
    M: Deserialize<'de>,
    T,
>(
    deserializer: D,
    of_scalar: fn(S) -> T,
    of_map: fn(M) -> T,
) -> std::result::Result<T, D::Error> {
    struct Either<S, M, T>(fn(S) -> T, fn(M) -> T);

    impl<'de, S: Deserialize<'de>, M: Deserialize<'de>, T> Visitor<'de> for Either<S, M, T> {
        type Value = T;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("a value or a mapping")
        }

        fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<T, E> {
            S::deserialize(de::value::StrDeserializer::new(text)).map(self.0)
        }

        fn visit_bool<E: de::Error>(self, value: bool) -> std::result::Result<T, E> {
            self.visit_str(&value.to_string())
        }

        fn visit_i64<E: de::Error>(self, value: i64) -> std::result::Result<T, E> {
            self.visit_str(&value.to_string())
        }

        fn visit_u64<E: de::Error>(self, value: u64) -> std::result::Result<T, E> {
            self.visit_str(&value.to_string())
        }

        fn visit_f64<E: de::Error>(self, value: f64) -> std::result::Result<T, E> {
            self.visit_str(&format!("{value:?}"))
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> std::result::Result<T, A::Error> {
            M::deserialize(de::value::MapAccessDeserializer::new(map)).map(self.1)
        }
    }
    deserializer.deserialize_any(Either(of_scalar, of_map))
}

/// Reads text, or an `L` from a list.
pub(crate) fn scalar_or_list<'de, D: Deserializer<'de>, L: Deserialize<'de>, T>(
    deserializer: D,
    expected: &'static str,
    of_text: fn(String) -> T,
    of_list: fn(L) -> T,
) -> std::result::Result<T, D::Error> {
    struct Either<L, T>(&'static str, fn(String) -> T, fn(L) -> T);

    impl<'de, L: Deserialize<'de>, T> Visitor<'de> for Either<L, T> {
        type Value = T;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str(self.0)
        }

        fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<T, E> {
            Ok(self.1(text.into()))
        }

        fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> std::result::Result<T, A::Error> {
            L::deserialize(de::value::SeqAccessDeserializer::new(items)).map(self.2)
        }
    }
    deserializer.deserialize_any(Either(expected, of_text, of_list))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_text_reads_back_whole() {
        let text = "a: \"b\" \\n\n---\n------ # \t\r\u{85}\u{2028}\u{feff} é ✓ ";
        let quoted = quote(text);
        assert!(!quoted.contains("---") && !quoted.contains('\n'));
        assert_eq!(parse::<String>(&quoted, Path::new("test")).unwrap(), text);
    }
}
