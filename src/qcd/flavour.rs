//! The partons, and a value for each.

use std::fmt;
use std::ops::{Index, IndexMut};

pub(crate) const HEAVY_QUARKS: [&str; 3] = ["charm", "bottom", "top"];

/// The name of quark 4 (charm) to 6 (top).
pub(crate) fn heavy_quark_name(number: u8) -> &'static str {
    HEAVY_QUARKS[usize::from(number) - 4]
}

/// A quark, an antiquark, the gluon or the photon.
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
    Photon,
}

const NAMES: [&str; Flavour::COUNT] =
    ["tbar", "bbar", "cbar", "sbar", "ubar", "dbar", "g", "d", "u", "s", "c", "b", "t", "photon"];

impl Flavour {
    /// How many values a [`Partons`] holds.
    pub(crate) const COUNT: usize = 14;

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
        Self::Photon,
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

    /// The PDG code; 21 for the gluon and 22 for the photon.
    pub fn pdg(self) -> i32 {
        match self {
            Self::Gluon => 21,
            Self::Photon => 22,
            quark => quark as i32 - 6,
        }
    }

    /// The flavour with this PDG code. Both 21 and 0 mean the gluon.
    pub fn from_pdg(code: i32) -> Option<Self> {
        match code {
            21 => Some(Self::Gluon),
            22 => Some(Self::Photon),
            -6..=6 => Some(Self::ALL[(code + 6) as usize]),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    /// The quark, antiquark or gluon with this name.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::active(6).iter().copied().find(|flavour| flavour.name() == name)
    }

    /// "charm", "bottom" or "top", for the quark and for its antiquark.
    pub(crate) fn heavy_name(self) -> Option<&'static str> {
        HEAVY_QUARKS.get((self.pdg().unsigned_abs() as usize).checked_sub(4)?).copied()
    }
}

/// The two kinds of quark that QED tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Charge {
    Down,
    Up,
}

impl Charge {
    pub const ALL: [Self; 2] = [Self::Down, Self::Up];

    /// For quark 1 (down) to 6 (top).
    pub fn of(number: u8) -> Self {
        if number.is_multiple_of(2) { Self::Up } else { Self::Down }
    }

    pub fn squared(self) -> f64 {
        match self {
            Self::Down => 1.0 / 9.0,
            Self::Up => 4.0 / 9.0,
        }
    }

    /// Those of the lightest `nf` quarks that have this charge.
    pub fn quarks(self, nf: u8) -> impl Iterator<Item = u8> {
        (1..=nf).filter(move |&number| Self::of(number) == self)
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
    /// Takes the value of each quark, each antiquark and the gluon from a function. The photon
    /// is zero.
    pub fn from_fn(mut value: impl FnMut(Flavour) -> f64) -> Self {
        Self::from_all(|flavour| if flavour == Flavour::Photon { 0.0 } else { value(flavour) })
    }

    /// Takes the value of every flavour from a function, the photon included.
    #[inline]
    pub(crate) fn from_all(value: impl FnMut(Flavour) -> f64) -> Self {
        Self(Flavour::ALL.map(value))
    }

    /// Every flavour with its value, from the heaviest antiquark to the heaviest quark and then
    /// the photon.
    pub fn iter(&self) -> impl Iterator<Item = (Flavour, f64)> + use<> {
        Flavour::ALL.into_iter().zip(self.0)
    }

    /// The sum of all quarks and antiquarks.
    pub fn singlet(&self) -> f64 {
        self.0[..6].iter().chain(&self.0[7..13]).sum()
    }

    /// With quark `number` and its antiquark set to zero.
    pub(crate) fn without(mut self, number: u8) -> Self {
        let (quark, antiquark) = Flavour::pair(number);
        (self[quark], self[antiquark]) = (0.0, 0.0);
        self
    }

    /// The sum of quark `number` and its antiquark.
    pub(crate) fn plus(&self, number: u8) -> f64 {
        let (quark, antiquark) = Flavour::pair(number);
        self[quark] + self[antiquark]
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
