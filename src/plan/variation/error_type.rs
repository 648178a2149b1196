//! The `ErrorType` of a set to which variations are appended.

use super::changes::Variation;
use crate::plan::labels::Labels;
use crate::plan::members::Draft;
use crate::plan::note::Note;

/// What published sets call these in their `ErrorType`.
const CUSTOMARY: [(&str, &str); 4] =
    [("alphas", "as"), ("masses.charm", "mc"), ("masses.bottom", "mb"), ("masses.top", "mt")];

impl Draft {
    /// Makes the source's error type true of its members followed by `variations`.
    pub(super) fn label_variations(&mut self, variations: &[Variation], given: &Labels) {
        let (labels, first) = (&mut self.labels, self.recipes.len());
        if first == 1 {
            // Only the user knows what the variations of a lone member stand for.
            (labels.error_type, labels.error_conf_level) = (None, None);
            return;
        }
        let mut message = format!("the variations are those of member 0, from member {first} on");
        let inherited = labels.error_type.as_mut().filter(|_| given.error_type.is_none());
        if let Some(kind) = inherited.filter(|kind| !kind.eq_ignore_ascii_case("unknown")) {
            kind.extend(variations.chunk_by(|a, b| a.names().eq(b.names())).map(suffix));
            message += &format!("; ErrorType becomes `{kind}`");
        }
        self.notes.push(Note::info(message));
    }
}

/// LHAPDF adds the parts after each `+` in quadrature and takes the envelope of those joined by
/// `*`. A name stands for two members, and `#name` for one.
fn suffix(run: &[Variation]) -> String {
    let short = |name: &str| match CUSTOMARY.iter().find(|(long, _)| *long == name) {
        Some((_, short)) => (*short).to_owned(),
        None => name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_"),
    };
    let name = run[0].names().next().map_or("same".into(), short);
    let part = |pair: &[Variation]| if pair.len() == 2 { name.clone() } else { format!("#{name}") };
    format!("+{}", run.chunks(2).map(part).collect::<Vec<_>>().join("*"))
}

impl Variation {
    fn names(&self) -> impl Iterator<Item = &str> {
        self.changes.iter().map(|(name, _)| name.as_str())
    }
}
