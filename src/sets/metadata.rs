//! The keys of an `.info` file or a member's header, as read.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::keys;
use super::spelling::{self, finite};
use crate::base::error::{Error, Result};
use crate::base::text;
use crate::base::yaml::{self, Entries, Value};

/// Keys from one file, over those of its set.
#[derive(Clone, Debug)]
pub(crate) struct Metadata {
    path: PathBuf,
    entries: Vec<(String, Value)>,
    /// Where LHAPDF takes this file to say something else.
    misreadings: Vec<String>,
    pub(super) set: Option<Arc<Metadata>>,
}

impl Metadata {
    pub fn empty(path: &Path) -> Self {
        Self { path: path.into(), entries: Vec::new(), misreadings: Vec::new(), set: None }
    }

    /// Reads what was meant: up to the first `---` that follows a key.
    pub fn parse(bytes: &[u8], path: &Path, set: Option<Arc<Self>>) -> Result<Self> {
        let utf8 = text::to_utf8(bytes);
        // Old sets spell their authors' names in Latin-1.
        let text =
            std::str::from_utf8(&utf8).map_or_else(|_| text::from_latin(&utf8).into(), Cow::from);
        let is_marker = |line: &&str| line.trim_end() == "---";
        let is_preamble = |line: &&str| {
            is_marker(line) || line.trim().is_empty() || line.trim_start().starts_with(['#', '%'])
        };
        let start = text.split_inclusive('\n').take_while(is_preamble).map(str::len).sum();
        let lines = text[start..].split_inclusive('\n').take_while(|line| !is_marker(line));
        let document = &text[..start + lines.map(str::len).sum::<usize>()];
        let entries = yaml::parse::<Option<Entries<Value>>>(document);
        let entries = entries.map_err(|fault| fault.in_file(path))?.unwrap_or_default().0;

        let layout = match utf8 {
            Cow::Owned(_) => Some("LHAPDF does not read UTF-16; save it as UTF-8"),
            Cow::Borrowed(_) => spelling::layout_fault(&text[..start], document),
        };
        let last_values: BTreeMap<_, _> = entries.iter().map(|(key, value)| (key, value)).collect();
        let misread =
            |(key, value): (&String, _)| spelling::misreading(&document[start..], key, value);
        let misreadings = match layout {
            Some(fault) => vec![fault.into()],
            None => last_values.into_iter().filter_map(misread).collect(),
        };
        Ok(Self { path: path.into(), entries, misreadings, set })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The value in this very file; of a repeated key, the last.
    pub fn own(&self, key: &str) -> Option<&Value> {
        let entry = self.entries.iter().rev().find(|(name, _)| name == key);
        entry.map(|(_, value)| value).filter(|value| **value != Value::Empty)
    }

    pub(super) fn own_keys(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|(key, _)| key.as_str())
    }

    pub(super) fn misreadings(&self) -> &[String] {
        &self.misreadings
    }

    /// This file's keys, then its set's.
    pub(super) fn files(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(self.set.as_deref())
    }

    /// The first file that has `key`, even with no value.
    fn file_with(&self, key: &str) -> Option<&Self> {
        self.files().find(|file| file.own_keys().any(|name| name == key))
    }

    pub(super) fn is_left_empty(&self, key: &str) -> bool {
        self.file_with(key).is_some_and(|file| file.own(key).is_none())
    }

    pub(super) fn check_not_empty(&self, key: &str) -> Result<()> {
        if !self.is_left_empty(key) {
            return Ok(());
        }
        self.refuse(key, format!("LHAPDF misreads the empty {key}; give a value or remove it"))
    }

    /// Blames the file that gives `key`, or else the set's.
    pub(super) fn refuse<T>(&self, key: &str, problem: impl Into<String>) -> Result<T> {
        self.file_with(key).or(self.set.as_deref()).unwrap_or(self).refuse_here(problem)
    }

    pub(super) fn refuse_here<T>(&self, problem: impl Into<String>) -> Result<T> {
        Err(Error::file(&self.path, problem))
    }

    pub fn repeated_key(&self) -> Option<&str> {
        let mut seen = std::collections::HashSet::new();
        self.own_keys().find(|key| !seen.insert(*key))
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
        self.typed(key, "a list of finite numbers", spelling::numbers)
    }

    /// Whether the members solve the equations as this program does. Most converted sets do not.
    pub fn is_generated(&self) -> bool {
        self.is_ours() && (self.has(keys::FORMAT) || !self.has(keys::CONVERSION))
    }

    /// Whether this program wrote the set.
    pub fn is_ours(&self) -> bool {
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
