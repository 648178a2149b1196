//! Reading and quoting YAML. libyaml's `events` make a `tree`, which serde reads through `typed`.

mod edit;
mod events;
mod fault;
mod tree;
mod typed;

use std::fmt::{self, Write};
use std::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeOwned, Deserializer, MapAccess, SeqAccess, Visitor};

pub(crate) use edit::with_key;
pub(crate) use fault::Fault;

use crate::base::text::number;

/// Takes time and memory in proportion to the length of `text`, whatever its aliases repeat.
pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    let root = tree::read(text)?;
    T::deserialize(&*root).map_err(|fault| fault.at_line(root.line))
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
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct EntriesVisitor<V>(PhantomData<V>);

        impl<'de, V: Deserialize<'de>> Visitor<'de> for EntriesVisitor<V> {
            type Value = Entries<V>;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("lines of the form `key: value`")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                let entries = std::iter::from_fn(|| map.next_entry().transpose());
                entries.collect::<Result<_, _>>().map(Entries)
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

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        Ok(Value::Empty)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Text(value.to_string()))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Value, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Value, E> {
        Ok(Value::Number(value))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<Result<_, _>>().map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, _: A) -> Result<Value, A::Error> {
        Ok(Value::Mapping)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

/// Reads a scalar as it was typed and converts it, so that a refusal carries its key and line.
pub(crate) fn scalar<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    expected: &str,
    convert: fn(&str) -> Option<T>,
) -> Result<T, D::Error> {
    struct ScalarVisitor<'a, T>(&'a str, fn(&str) -> Option<T>);

    impl<T> Visitor<'_> for ScalarVisitor<'_, T> {
        type Value = T;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str(self.0)
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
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
) -> Result<T, D::Error> {
    struct Either<S, M, T>(fn(S) -> T, fn(M) -> T);

    impl<'de, S: Deserialize<'de>, M: Deserialize<'de>, T> Visitor<'de> for Either<S, M, T> {
        type Value = T;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("a value or a mapping")
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
            S::deserialize(de::value::StrDeserializer::new(text)).map(self.0)
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
            M::deserialize(de::value::MapAccessDeserializer::new(map)).map(self.1)
        }
    }
    deserializer.deserialize_str(Either(of_scalar, of_map))
}

/// Reads text, or an `L` from a list.
pub(crate) fn scalar_or_list<'de, D: Deserializer<'de>, L: Deserialize<'de>, T>(
    deserializer: D,
    expected: &'static str,
    of_text: fn(String) -> T,
    of_list: fn(L) -> T,
) -> Result<T, D::Error> {
    struct Either<L, T>(&'static str, fn(String) -> T, fn(L) -> T);

    impl<'de, L: Deserialize<'de>, T> Visitor<'de> for Either<L, T> {
        type Value = T;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str(self.0)
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
            Ok(self.1(text.into()))
        }

        fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<T, A::Error> {
            L::deserialize(de::value::SeqAccessDeserializer::new(items)).map(self.2)
        }
    }
    deserializer.deserialize_str(Either(expected, of_text, of_list))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_text_reads_back_whole() {
        let text = "a: \"b\" \\n\n---\n------ # \t\r\u{85}\u{2028}\u{feff} é ✓ ";
        let quoted = quote(text);
        assert!(!quoted.contains("---") && !quoted.contains('\n'));
        assert_eq!(parse::<String>(&quoted).unwrap(), text);
    }
}
