//! The name that a choice has in configs and in the keys of sets.

/// One of a few choices.
pub(crate) trait Word: Copy + PartialEq + 'static {
    /// Each choice with its name. A later name for the same choice is another spelling.
    const NAMES: &[(Self, &str)];
    /// The names, for a message.
    const EXPECTED: &str;

    fn word(self) -> &'static str {
        Self::NAMES.iter().find(|(own, _)| *own == self).map_or("", |(_, name)| name)
    }

    /// In any letter case.
    fn from_word(word: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(word)).map(|(own, _)| *own)
    }
}
