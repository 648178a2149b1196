//! Serde's view of a tree. A fault gets its key and line on its way out.

use std::rc::Rc;
use std::slice;

use serde::de::{self, DeserializeSeed, Deserializer, Error, Unexpected, Visitor};

use super::Fault;
use super::tree::{Content, Node};

impl Node {
    fn plain(&self) -> Option<&str> {
        match &self.content {
            Content::Scalar { text, is_plain: true } => Some(text),
            _ => None,
        }
    }

    fn is_null(&self) -> bool {
        matches!(self.plain(), Some("" | "~" | "null" | "Null" | "NULL"))
    }

    /// How a fault's key spells this key.
    fn as_key(&self) -> &str {
        if let Content::Scalar { text, .. } = &self.content { text } else { "?" }
    }
}

impl<'de> Deserializer<'de> for &Node {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.plain() {
            _ if self.is_null() => visitor.visit_unit(),
            Some("true" | "True" | "TRUE") => visitor.visit_bool(true),
            Some("false" | "False" | "FALSE") => visitor.visit_bool(false),
            // Digits with a leading zero are octal to some readers, and so stay text.
            Some(text) if !has_leading_zero(text) => match (text.parse(), text.parse::<f64>()) {
                (Ok(whole), _) => visitor.visit_i64(whole),
                (_, Ok(number)) if number.is_finite() => visitor.visit_f64(number),
                _ => visitor.visit_str(text),
            },
            _ => self.deserialize_str(visitor),
        }
    }

    /// Gives a scalar as it was typed. The visitor may take or refuse a list or a mapping.
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match &self.content {
            Content::Scalar { text, .. } => visitor.visit_str(text),
            Content::List(items) => visitor.visit_seq(Items(items.iter().enumerate())),
            Content::Mapping(items) => visitor.visit_map(Pairs(items)),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.content {
            _ if self.plain() == Some("") => visitor.visit_map(Pairs(&[])),
            // A derived struct would take its fields from a list.
            Content::List(_) => Err(Fault::invalid_type(Unexpected::Seq, &visitor)),
            _ => self.deserialize_str(visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_map(visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct enum
    }
}

fn has_leading_zero(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-']);
    digits.len() > 1 && digits.starts_with('0') && digits.bytes().all(|byte| byte.is_ascii_digit())
}

struct Items<'a>(std::iter::Enumerate<slice::Iter<'a, Rc<Node>>>);

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some((place, item)) = self.0.next() else { return Ok(None) };
        let locate = |fault: Fault| fault.at_line(item.line).within(format_args!("[{place}]"));
        seed.deserialize(&**item).map(Some).map_err(locate)
    }
}

/// The keys and values that are still to be read, in turn.
struct Pairs<'a>(&'a [Rc<Node>]);

impl<'de> de::MapAccess<'de> for Pairs<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some(key) = self.0.first() else { return Ok(None) };
        seed.deserialize(&**key).map(Some).map_err(|fault| fault.at_line(key.line))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let ([key, value], rest) = self.0.split_first_chunk().expect("every key has a value");
        self.0 = rest;
        let locate =
            |fault: Fault| fault.at_line(value.line).within(format_args!(".{}", key.as_key()));
        seed.deserialize(&**value).map_err(locate)
    }
}
