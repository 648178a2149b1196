//! The thirteen partons, and a value for each.

use std::fmt;
use std::ops::{Index, IndexMut};

/// A quark, an antiquark or the gluon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Flavour {
    AntiTop,
    AntiBottom,
    AntiCharm,
    AntiStrange,
    AntiUp,
    AntiDown,
    Gluon,
    Down,
    Up,
    Strange,
    Charm,
    Bottom,
    Top,
}

const NAMES: [&str; 13] =
    ["tbar", "bbar", "cbar", "sbar", "ubar", "dbar", "g", "d", "u", "s", "c", "b", "t"];

impl Flavour {
    /// How many values a [`Partons`] holds.
    pub(crate) const COUNT: usize = 13;

    pub(crate) const ALL: [Self; Self::COUNT] = [
        Self::AntiTop,
        Self::AntiBottom,
        Self::AntiCharm,
        Self::AntiStrange,
        Self::AntiUp,
        Self::AntiDown,
        Self::Gluon,
        Self::Down,
        Self::Up,
        Self::Strange,
        Self::Charm,
        Self::Bottom,
        Self::Top,
    ];

    /// The gluon and the lightest `nf` quarks and antiquarks, from the heaviest antiquark up.
    pub(crate) fn active(nf: u8) -> &'static [Self] {
        let nf = usize::from(nf);
        &Self::ALL[6 - nf..=6 + nf]
    }

    /// The quark and antiquark of generation-ordered number 1 (down) to 6 (top).
    pub(crate) fn pair(number: u8) -> (Self, Self) {
        let number = usize::from(number);
        (Self::ALL[6 + number], Self::ALL[6 - number])
    }

    /// The PDG code; 21 for the gluon.
    pub fn pdg(self) -> i32 {
        match self {
            Self::Gluon => 21,
            quark => quark as i32 - 6,
        }
    }

    /// The flavour with this PDG code. Both 21 and 0 mean the gluon.
    pub fn from_pdg(code: i32) -> Option<Self> {
        match code {
            21 => Some(Self::Gluon),
            -6..=6 => Some(Self::ALL[(code + 6) as usize]),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|flavour| flavour.name() == name)
    }
}

/// The name used in configs: `g`, `u`, `ubar` and so on.
impl fmt::Display for Flavour {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// The value of x f(x) for every flavour at one point.
///
/// ```
/// use partongrid::{Flavour, Partons};
///
/// let partons = Partons::from([(Flavour::Up, 0.5), (Flavour::AntiUp, 0.25)]);
/// assert_eq!(partons[Flavour::Gluon], 0.0);
/// assert_eq!(partons.singlet(), 0.75);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Partons(pub(crate) [f64; Flavour::COUNT]);

impl Partons {
    /// Takes each flavour's value from a function.
    pub fn from_fn(value: impl FnMut(Flavour) -> f64) -> Self {
        Self(Flavour::ALL.map(value))
    }

    /// The sum of all quarks and antiquarks.
    pub fn singlet(&self) -> f64 {
        self.0[..6].iter().chain(&self.0[7..]).sum()
    }

    pub(crate) fn is_finite(&self) -> bool {
        // No early exit, so that this becomes vector code.
        self.0.iter().fold(true, |all, value| all & value.is_finite())
    }

    pub(crate) fn largest(&self) -> f64 {
        self.0
            .iter()
            .fold(0.0, |largest, value| if value.abs() > largest { value.abs() } else { largest })
    }
}

/// Flavours that are left out are zero.
impl<const N: usize> From<[(Flavour, f64); N]> for Partons {
    fn from(values: [(Flavour, f64); N]) -> Self {
        let mut partons = Self::default();
        for (flavour, value) in values {
            partons[flavour] = value;
        }
        partons
    }
}

impl Index<Flavour> for Partons {
    type Output = f64;

    fn index(&self, flavour: Flavour) -> &f64 {
        &self.0[flavour as usize]
    }
}

impl IndexMut<Flavour> for Partons {
    fn index_mut(&mut self, flavour: Flavour) -> &mut f64 {
        &mut self.0[flavour as usize]
    }
}
