//! The keys of an `.info` file or a member's header, to be written.

use std::fmt;

use super::Mesh;
use crate::base::text::exact;
use crate::base::yaml::quote;

/// LHAPDF's keys for the charm, bottom and top masses.
pub(crate) const HEAVY_MASS_KEYS: [&str; 3] = ["MCharm", "MBottom", "MTop"];

/// The quarks as LHAPDF's keys spell them, as in `MDown` and `ThresholdTop`.
pub(super) const QUARKS: [&str; 6] = ["Down", "Up", "Strange", "Charm", "Bottom", "Top"];

/// This program's own keys.
pub(crate) mod keys {
    /// The program and its version.
    pub const GENERATOR: &str = "Generator";
    /// The version of these keys' layout.
    pub const FORMAT: &str = "PartongridFormat";
    pub const CONFIG: &str = "PartongridConfig";
    /// The commands that made the set of others. Such a set has `FORMAT` only if its members still
    /// solve the equations that this program solved.
    pub const CONVERSION: &str = "PartongridConversion";
    /// The measure of the tolerance and the bound; `pointwise` in a set without it.
    pub const MEASURE: &str = "PartongridMeasure";
    pub const TOLERANCE: &str = "PartongridTolerance";
    pub const ERROR_BOUND: &str = "PartongridErrorBound";
    pub const INPUT_NF: &str = "PartongridInputFlavors";
    /// Followed by the name of a sum rule: its value for a member's input.
    pub const INPUT_SUM: &str = "PartongridInput_";
}

/// Keys and their values as YAML, one to a line.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header(Vec<(String, String)>);

impl Header {
    /// The value as it would be written.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    pub fn retain(&mut self, keeps: impl Fn(&str, &str) -> bool) {
        self.0.retain(|(key, value)| keeps(key, value));
    }

    pub fn extend(&mut self, other: &Self) {
        other.0.iter().for_each(|(key, value)| self.plain(key, value));
    }

    /// Sets an integer or a fixed word. A key that is set again keeps its place.
    pub fn plain(&mut self, key: &str, value: impl fmt::Display) {
        match self.0.iter_mut().find(|(known, _)| known == key) {
            Some((_, old)) => *old = value.to_string(),
            None => self.0.push((key.into(), value.to_string())),
        }
    }

    pub fn text(&mut self, key: &str, text: &str) {
        self.plain(key, quote(text));
    }

    /// Quoted only where it has to be, since LHAPDF hands quotes on to its callers.
    pub fn word(&mut self, key: &str, word: &str) {
        if is_word(word) { self.plain(key, word) } else { self.text(key, word) }
    }

    pub fn number(&mut self, key: &str, value: f64) {
        self.plain(key, exact(value));
    }

    pub fn list(&mut self, key: &str, items: impl Iterator<Item = String>) {
        self.plain(key, format!("[{}]", items.collect::<Vec<_>>().join(", ")));
    }

    /// The first keys of a member.
    pub fn for_member(kind: &str) -> Self {
        let mut header = Self::default();
        header.word("PdfType", kind);
        header.plain("Format", "lhagrid1");
        header
    }

    /// The first keys of a set, which say what it is and whose.
    pub fn for_set(description: &str, authors: Option<&str>, reference: Option<&str>) -> Self {
        let mut info = Self::default();
        info.text("SetDesc", description);
        info.text("Authors", authors.unwrap_or("not stated"));
        reference.inspect(|reference| info.text("Reference", reference));
        info.plain("Format", "lhagrid1");
        info.plain("DataVersion", 1);
        info
    }

    /// NeoPDF refuses a set without an index, so 0 stands for none.
    pub fn numbering(&mut self, index: Option<u32>, members: usize) {
        self.plain("SetIndex", index.unwrap_or(0));
        self.plain("NumMembers", members);
    }

    /// What the members hold, and LHAPDF's defaults for how they are read.
    pub fn contents(&mut self, particle: i32, error_type: &str) {
        self.plain("Particle", particle);
        self.word("ErrorType", error_type);
        self.plain("Interpolator", "logcubic");
        self.plain("ForcePositive", 0);
    }

    pub fn ranges(&mut self, mesh: &Mesh, codes: &[i32]) {
        self.list("Flavors", codes.iter().map(i32::to_string));
        for (min, max, knots) in [("XMin", "XMax", &mesh.xs), ("QMin", "QMax", &mesh.qs())] {
            self.number(min, knots[0]);
            self.number(max, knots[knots.len() - 1]);
        }
    }
}

/// Whether YAML takes `text` for text without quotes.
pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "+#$_*".contains(c))
}

impl fmt::Display for Header {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(key, value)| writeln!(formatter, "{key}: {value}"))
    }
}
