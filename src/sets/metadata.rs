//! The keys of an `.info` file or a member's header, as read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::keys;
use crate::base::error::{Error, Result};
use crate::base::text;
use crate::base::yaml::{self, Entries, Value};

/// Keys from one file, over those of its set.
#[derive(Clone, Debug)]
pub(crate) struct Metadata {
    path: PathBuf,
    entries: Vec<(String, Value)>,
    /// The keys whose value is a list with one dash to a line, which LHAPDF misreads.
    block_lists: Vec<String>,
    pub(super) set: Option<Arc<Metadata>>,
}

impl Metadata {
    pub fn empty(path: &Path) -> Self {
        Self { path: path.into(), entries: Vec::new(), block_lists: Vec::new(), set: None }
    }

    /// Reads up to the first `---` that follows some text, as LHAPDF does.
    pub fn parse(bytes: &[u8], path: &Path, set: Option<Arc<Self>>) -> Result<Self> {
        let bytes = &*text::to_utf8(bytes);
        // Old sets spell their authors' names in Latin-1.
        let text = std::str::from_utf8(bytes).map_or_else(
            |_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
            Into::into,
        );
        let mut lines = text.lines();
        let mut document = lines.next().unwrap_or_default().to_owned();
        for line in lines.take_while(|line| line.trim_end() != "---") {
            document.extend(["\n", line]);
        }
        let entries: Option<Entries<Value>> = yaml::parse(&document, path)?;
        let line_pairs = document.lines().zip(document.lines().skip(1));
        let before_dash = line_pairs.filter(|(_, next)| next.trim_start().starts_with("- "));
        let block_lists = before_dash
            .filter_map(|(line, _)| line.trim_end().strip_suffix(':'))
            .map(Into::into)
            .collect();
        Ok(Self { path: path.into(), entries: entries.unwrap_or_default().0, block_lists, set })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The value in this very file; of a repeated key, the last.
    pub fn own(&self, key: &str) -> Option<&Value> {
        let entry = self.entries.iter().rev().find(|(name, _)| name == key);
        entry.map(|(_, value)| value).filter(|value| **value != Value::Empty)
    }

    pub fn has_block_list(&self, key: &str) -> bool {
        self.block_lists.iter().any(|known| known == key)
    }

    pub fn repeated_key(&self) -> Option<&str> {
        let mut seen = std::collections::HashSet::new();
        self.entries.iter().map(|(key, _)| key.as_str()).find(|key| !seen.insert(*key))
    }

    /// The value, and the file that gives it.
    fn find(&self, key: &str) -> Option<(&Value, &Path)> {
        self.own(key).map(|value| (value, self.path())).or_else(|| self.set.as_ref()?.find(key))
    }

    pub fn has(&self, key: &str) -> bool {
        self.find(key).is_some()
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.find(key).map(|(value, _)| value.to_string())
    }

    pub(super) fn typed<T>(
        &self,
        key: &str,
        expected: &str,
        convert: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let Some((value, path)) = self.find(key) else { return Ok(None) };
        let problem = || {
            let found: String = value.to_string().chars().take(60).collect();
            Error::file(path, format!("{key} must be {expected}, not `{found}`"))
        };
        convert(value).map(Some).ok_or_else(problem)
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        self.typed(key, "a finite number", finite)
    }

    pub fn integer(&self, key: &str) -> Result<Option<i64>> {
        self.typed(key, "a whole number", |value| {
            finite(value).filter(|n| n.fract() == 0.0).map(|n| n as i64)
        })
    }

    pub fn numbers(&self, key: &str) -> Result<Option<Vec<f64>>> {
        self.typed(key, "a list of finite numbers", |value| match value {
            Value::List(items) => items.iter().map(finite).collect(),
            _ => None,
        })
    }

    /// Whether this program generated the set.
    pub fn is_generated(&self) -> bool {
        self.text(keys::GENERATOR).is_some_and(|name| name.starts_with(env!("CARGO_PKG_NAME")))
    }

    /// A warning if the search for this set's mesh did not reach its tolerance.
    pub fn shortfall(&self) -> Option<String> {
        let [bound, tolerance] = [keys::ERROR_BOUND, keys::TOLERANCE].map(|key| self.number(key));
        let (bound, tolerance) = (bound.ok()??, tolerance.ok()??);
        (bound > tolerance).then(|| {
            format!("the mesh missed its tolerance of {tolerance:e}; errors may reach {bound:e}")
        })
    }
}

pub(super) fn finite(value: &Value) -> Option<f64> {
    value.number().filter(|number| number.is_finite())
}
