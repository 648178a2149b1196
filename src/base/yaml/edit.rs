//! Setting a key in a YAML text.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_yaml::{Mapping, Value};

use super::parse;
use crate::base::error::{Error, Result};

/// The keys whose values are text even where they look like numbers, as 1.10 does.
#[derive(Deserialize)]
struct Texts {
    name: Option<String>,
    description: Option<String>,
    authors: Option<String>,
    reference: Option<String>,
}

/// `text` with the dotted `key` set to `value`. Comments are lost.
pub(crate) fn with_key(
    text: &str,
    path: &Path,
    key: &str,
    value: impl Serialize,
) -> Result<String> {
    let fault = |error: serde_yaml::Error| Error::setting(key, error.to_string());
    let mut root = Value::Mapping(parse(text).map_err(|fault| fault.in_file(path))?);
    if let Ok(Texts { name, description, authors, reference }) = parse(text) {
        let keys = ["name", "description", "authors", "reference"];
        for (key, typed) in keys.into_iter().zip([name, description, authors, reference]) {
            typed.into_iter().for_each(|typed| root[key] = typed.into());
        }
    }
    let mut place = &mut root;
    for part in key.split('.') {
        if !place.is_mapping() {
            *place = Mapping::new().into();
        }
        place = &mut place[part];
    }
    *place = serde_yaml::to_value(value).map_err(fault)?;
    serde_yaml::to_string(&root).map_err(fault)
}
