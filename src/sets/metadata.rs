//! The keys of an `.info` file or a member's header, as read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::keys;
use crate::error::{Error, Result};
use crate::qcd::{Alphas, HEAVY_QUARKS, MZ, Order, Scheme};
use crate::yaml::{self, Entries, Value};

/// Keys from one file, over those of its set.
#[derive(Clone, Debug)]
pub(crate) struct Metadata {
    path: PathBuf,
    entries: Vec<(String, Value)>,
    /// The keys whose value is a list with one dash to a line, which LHAPDF misreads.
    block_lists: Vec<String>,
    set: Option<Arc<Metadata>>,
}

impl Metadata {
    pub fn empty(path: &Path) -> Self {
        Self { path: path.into(), entries: Vec::new(), block_lists: Vec::new(), set: None }
    }

    /// Reads up to the first `---` that follows some text, as LHAPDF does.
    pub fn parse(bytes: &[u8], path: &Path, set: Option<Arc<Self>>) -> Result<Self> {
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

    fn typed<T>(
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

    /// The order under `key`.
    pub fn order(&self, key: &str) -> Result<Option<Order>> {
        self.typed(key, "0, 1 or 2 (LO to NNLO), unless the config gives theory.order", |value| {
            Order::ALL.into_iter().find(|order| finite(value) == Some(f64::from(*order as u8)))
        })
    }

    /// None unless the flavour number and all its masses are given.
    pub fn scheme(&self) -> Result<Option<Scheme>> {
        let masses = ["Charm", "Bottom", "Top"].map(|quark| {
            Ok(self.number(&format!("Threshold{quark}"))?.or(self.number(&format!("M{quark}"))?))
        });
        let masses = masses.into_iter().collect::<Result<Vec<_>>>()?;
        let listed = self.numbers("Flavors")?.and_then(|codes| {
            codes.iter().map(|code| code.abs() as i64).filter(|code| (3..=6).contains(code)).max()
        });
        let Some(nf) = self.integer("NumFlavors")?.or(listed) else { return Ok(None) };
        let nf = u8::try_from(nf).unwrap_or(0);

        let scheme =
            if self.text("FlavorScheme").is_some_and(|name| name.eq_ignore_ascii_case("fixed")) {
                Scheme::fixed(nf)
            } else {
                let heavy = usize::from(nf.saturating_sub(3)).min(HEAVY_QUARKS.len());
                let Some(masses) = masses[..heavy].iter().copied().collect::<Option<Vec<_>>>()
                else {
                    return Ok(None);
                };
                Scheme::fixed(nf).and(Scheme::variable(&masses))
            };
        let problem = |error| format!("NumFlavors and the masses make no flavour scheme ({error})");
        scheme.map(Some).map_err(|error| Error::file(&self.path, problem(error)))
    }

    /// The value that fixes the coupling.
    pub fn alphas(&self) -> Result<Option<Alphas>> {
        let Some(mut alphas) = self.stated_alphas()? else { return Ok(None) };
        // A generated set states its table's value, whose thresholds move with the scale ratio.
        if let (true, Ok(Some(scheme))) = (self.is_generated(), self.scheme()) {
            let ratio = self.number(keys::SCALE_RATIO)?.unwrap_or(1.0);
            let nf = scheme.scaled(ratio.sqrt()).above(alphas.q).nf;
            alphas.nf = Some(nf).filter(|&nf| nf != scheme.below(alphas.q).nf);
        }
        Ok(Some(alphas))
    }

    /// A member's own keys come before any of its set's.
    fn stated_alphas(&self) -> Result<Option<Alphas>> {
        let mz = self.number("MZ")?.unwrap_or(MZ);
        if self.own("AlphaS_Reference").is_some()
            && let (Some(value), Some(q)) =
                (self.number("AlphaS_Reference")?, self.number("AlphaS_MassReference")?)
        {
            return Ok(Some(Alphas::new(value, q)));
        }
        if self.own("AlphaS_MZ").is_some() {
            return Ok(self.number("AlphaS_MZ")?.map(|value| Alphas::new(value, mz)));
        }
        if self.own("AlphaS_Vals").is_some()
            && let Some(table) = self.alphas_table()?
        {
            let q = mz.clamp(table.axis().min(), table.axis().max());
            return Ok(Some(Alphas::new(table.at(q), q)));
        }
        self.set.as_ref().map_or(Ok(None), |set| set.stated_alphas())
    }
}

fn finite(value: &Value) -> Option<f64> {
    value.number().filter(|number| number.is_finite())
}
