//! The order of perturbation theory.

use std::fmt;

/// The perturbative order of the splitting functions, the coupling and the matching.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Order {
    /// Leading order, solved in closed form.
    Lo,
    /// Next-to-leading order.
    Nlo,
    /// Next-to-next-to-leading order.
    Nnlo,
    /// One order more, at which the singlet splitting functions are known only approximately.
    N3lo,
}

impl Order {
    /// Indexed by LHAPDF's `OrderQCD`.
    pub(crate) const ALL: [Self; 4] = [Self::Lo, Self::Nlo, Self::Nnlo, Self::N3lo];

    pub(crate) fn loops(self) -> usize {
        self as usize + 1
    }
}

/// `LO`, `NLO`, `NNLO` or `N3LO`.
impl fmt::Display for Order {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(["LO", "NLO", "NNLO", "N3LO"][*self as usize])
    }
}
