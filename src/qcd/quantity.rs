//! Flavours and the combinations of them that comparisons look at.

use std::fmt;

use super::{Flavour, Partons};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Flavour(Flavour),
    Singlet,
    UpValence,
    DownValence,
}

impl Quantity {
    pub const GLUON: Self = Self::Flavour(Flavour::Gluon);

    /// Without the photon, which a set may have dropped on purpose.
    pub fn flavours_and_singlet() -> impl Iterator<Item = Self> {
        Flavour::active(6).iter().copied().map(Self::Flavour).chain([Self::Singlet])
    }

    pub fn from_name(name: &str) -> Option<Self> {
        let mut all = Self::flavours_and_singlet().chain([
            Self::UpValence,
            Self::DownValence,
            Self::Flavour(Flavour::Photon),
        ]);
        all.find(|quantity| quantity.to_string() == name)
    }

    pub fn of(self, partons: &Partons) -> f64 {
        match self {
            Self::Flavour(flavour) => partons[flavour],
            Self::Singlet => partons.singlet(),
            Self::UpValence => partons[Flavour::Up] - partons[Flavour::AntiUp],
            Self::DownValence => partons[Flavour::Down] - partons[Flavour::AntiDown],
        }
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Flavour(flavour) => flavour.name(),
            Self::Singlet => "singlet",
            Self::UpValence => "uv",
            Self::DownValence => "dv",
        })
    }
}
