//! The name that a choice has in configs and in the keys of sets.

/// One of a few choices.
pub(crate) trait Word: Copy + 'static {
    /// Every choice, in the order in which messages list them.
    const ALL: &[Self];

    /// Its name, and then other spellings that are accepted.
    fn spellings(self) -> &'static [&'static str];

    fn word(self) -> &'static str {
        self.spellings()[0]
    }

    /// In any letter case.
    fn from_word(word: &str) -> Option<Self> {
        let is_meant = |name: &&str| name.eq_ignore_ascii_case(word);
        Self::ALL.iter().copied().find(|choice| choice.spellings().iter().any(is_meant))
    }

    /// All names for a message, as in "lo, nlo or nnlo".
    fn expected() -> String {
        let names: Vec<_> = Self::ALL.iter().map(|choice| choice.word()).collect();
        let (last, others) = names.split_last().expect("there are choices");
        format!("{} or {last}", others.join(", "))
    }
}

/// Implements [`Word`] for enums. One list gives both `ALL` and a match, so a variant that is left
/// out does not compile.
macro_rules! words {
    ($($type:ty: $($variant:ident => $($name:literal)|+),+;)+) => {$(
        impl Word for $type {
            const ALL: &[Self] = &[$(Self::$variant),+];

            fn spellings(self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant => &[$($name),+]),+
                }
            }
        }
    )+};
}
pub(crate) use words;
