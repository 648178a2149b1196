//! The names of a theory's choices, which configs and the keys of sets share.

use super::{
    Leptons, MassScheme, Order, Running, Solution, TimelikeKernel, TimelikeMatching, Variation,
    Word,
};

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
