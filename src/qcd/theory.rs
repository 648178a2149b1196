//! The choices that define an evolution.

use std::fmt;

use super::Scheme;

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
}

impl Order {
    /// Indexed by LHAPDF's `OrderQCD`.
    pub(crate) const ALL: [Self; 3] = [Self::Lo, Self::Nlo, Self::Nnlo];

    pub(crate) fn loops(self) -> usize {
        self as usize + 1
    }
}

/// `LO`, `NLO` or `NNLO`.
impl fmt::Display for Order {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(["LO", "NLO", "NNLO"][*self as usize])
    }
}

/// The value of the strong coupling at one scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alphas {
    pub(crate) value: f64,
    pub(crate) q: f64,
    pub(crate) nf: Option<u8>,
}

impl Alphas {
    /// alpha_s is `value` at `q` GeV. A `q` that equals a mass lies below that threshold.
    pub fn new(value: f64, q: f64) -> Self {
        Self { value, q, nf: None }
    }

    /// Says how many flavours the value is meant for, whatever the masses imply.
    #[must_use]
    pub fn with_nf(self, nf: u8) -> Self {
        Self { nf: Some(nf), ..self }
    }
}

/// Order, flavour scheme and coupling. [`Evolution::new`](crate::Evolution::new) checks the numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Theory {
    pub(crate) order: Order,
    pub(crate) scheme: Scheme,
    pub(crate) alphas: Alphas,
    pub(crate) mur2_over_muf2: f64,
}

impl Theory {
    /// A theory whose renormalisation and factorisation scales are equal.
    pub fn new(order: Order, scheme: Scheme, alphas: Alphas) -> Self {
        Self { order, scheme, alphas, mur2_over_muf2: 1.0 }
    }

    /// Evolves with muR^2 = `ratio` muF^2. Distributions are still matched where muF is a
    /// mass m; the coupling is matched at muR^2 = `ratio` m^2.
    #[must_use]
    pub fn with_mur2_over_muf2(self, ratio: f64) -> Self {
        Self { mur2_over_muf2: ratio, ..self }
    }
}
