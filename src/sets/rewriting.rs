//! From keys that were read to keys that can be written.

use super::header::{Header, is_word};
use super::metadata::Metadata;
use super::spelling::finite;
use crate::base::text::exact;
use crate::base::yaml::{Value, quote};

impl Metadata {
    /// The keys of this file and of its set, with their values as they were meant. Nested maps,
    /// which LHAPDF does not read, are left out.
    pub fn to_header(&self) -> Header {
        let mut header = Header::default();
        for file in Vec::from_iter(self.files()).into_iter().rev() {
            for key in file.own_keys().filter(|key| is_word(key)) {
                if let Some(value) = file.own(key).and_then(spelled) {
                    header.plain(key, value);
                }
            }
        }
        header
    }
}

fn spelled(value: &Value) -> Option<String> {
    Some(match (value, finite(value)) {
        (_, Some(whole)) if whole.fract() == 0.0 && whole.abs() < 2e9 => whole.to_string(),
        (_, Some(number)) => exact(number),
        (Value::Text(text), _) if is_word(text) => text.clone(),
        (Value::Text(text), _) => quote(text),
        (Value::List(items), _) => {
            format!("[{}]", items.iter().filter_map(spelled).collect::<Vec<_>>().join(", "))
        }
        _ => return None,
    })
}
