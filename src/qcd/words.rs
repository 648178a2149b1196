//! The names of a theory's choices, which configs and the keys of sets share.

use super::word::{Word, words};
use super::{
    Leptons, MassScheme, Order, Running, Solution, TimelikeKernel, TimelikeMatching, Variation,
};

words! {
    Order: Lo => "lo", Nlo => "nlo", Nnlo => "nnlo", N3lo => "n3lo";
    Solution: Exact => "exact", Truncated => "truncated";
    Running: Exact => "exact", Expanded => "expanded";
    MassScheme: Pole => "pole", MsBar => "msbar";
    Leptons: Partons => "partons", Loops => "loops", Absent => "absent";
    Variation: Central => "0", First => "1", Second => "2";
    TimelikeKernel: Of2020 => "2020", Of2011 => "2011";
    TimelikeMatching: Full => "full", Half => "half";
}

/// Whether the three-loop splitting functions are the exact ones.
#[derive(Clone, Copy)]
pub(crate) struct ExactKernels(pub bool);

impl Word for ExactKernels {
    const ALL: &[Self] = &[Self(false), Self(true)];

    fn spellings(self) -> &'static [&'static str] {
        match self.0 {
            false => &["parametrised", "parametrized", "parameterised", "parameterized"],
            true => &["exact"],
        }
    }
}
