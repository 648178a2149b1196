//! The keys that say what a set holds.

use super::KIND;
use crate::qcd::{Kind, Word};
use crate::sets::{Header, Metadata};

impl Header {
    /// NeoPDF reads these two keys, and refuses the `fragfn` of older sets.
    pub(super) fn kind(&mut self, kind: Kind) {
        let (set_type, is_polarised) = match kind {
            Kind::Unpolarised => return,
            Kind::Polarised => ("spacelike", true),
            Kind::Fragmentation => ("timelike", false),
            // With `Polarized`, other readers would take it for helicities.
            Kind::Transversity => return self.plain(KIND, kind.word()),
        };
        self.plain("SetType", set_type);
        self.plain("Polarized", is_polarised);
    }
}

impl Metadata {
    /// What the set says that it holds, unless that is the usual.
    pub fn kind(&self) -> Option<Kind> {
        let says = |key: &str, words: [&str; 2]| {
            self.text(key).is_some_and(|text| words.contains(&text.to_lowercase().as_str()))
        };
        if let Some(kind) = self.text(KIND).and_then(|word| Kind::from_word(&word)) {
            return Some(kind);
        }
        if says("SetType", ["fragfn", "timelike"]) {
            return Some(Kind::Fragmentation);
        }
        ["Polarized", "Polarised"]
            .iter()
            .any(|key| says(key, ["true", "1"]))
            .then_some(Kind::Polarised)
    }
}
