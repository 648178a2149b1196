//! The names of a theory's choices, which configs and the keys of sets share.

use super::{
    Kind, Leptons, MassScheme, Order, Running, Solution, TimelikeKernel, TimelikeMatching,
    Variation,
};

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

macro_rules! words {
    ($($type:ty, $expected:literal: $($name:literal => $choice:expr),+;)+) => {$(
        impl Word for $type {
            const NAMES: &[(Self, &str)] = &[$(($choice, $name)),+];
            const EXPECTED: &str = $expected;
        }
    )+};
}

words! {
    Order, "lo, nlo, nnlo or n3lo":
        "lo" => Self::Lo, "nlo" => Self::Nlo, "nnlo" => Self::Nnlo, "n3lo" => Self::N3lo;
    Kind, "unpolarised, polarised or fragmentation":
        "unpolarised" => Self::Unpolarised, "unpolarized" => Self::Unpolarised,
        "polarised" => Self::Polarised, "polarized" => Self::Polarised,
        "fragmentation" => Self::Fragmentation;
    Solution, "exact or truncated": "exact" => Self::Exact, "truncated" => Self::Truncated;
    Running, "exact or expanded": "exact" => Self::Exact, "expanded" => Self::Expanded;
    MassScheme, "pole or msbar": "pole" => Self::Pole, "msbar" => Self::MsBar;
    Leptons, "partons, loops or absent":
        "partons" => Self::Partons, "loops" => Self::Loops, "absent" => Self::Absent;
    Variation, "0, 1 or 2": "0" => Self::Central, "1" => Self::First, "2" => Self::Second;
    TimelikeKernel, "2020 or 2011": "2020" => Self::Of2020, "2011" => Self::Of2011;
    TimelikeMatching, "full or half": "full" => Self::Full, "half" => Self::Half;
    ExactKernels, "parametrised or exact":
        "parametrised" => Self(false), "parametrized" => Self(false),
        "parameterised" => Self(false), "parameterized" => Self(false), "exact" => Self(true);
}

/// Whether the three-loop splitting functions are the exact ones.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ExactKernels(pub bool);
