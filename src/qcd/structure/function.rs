//! The structure functions, with their names and codes.

use std::fmt;
use std::ops::Index;

/// F2, FL or F3 of one current, normalised as by the Particle Data Group. F3 is not x F3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum StructureFunction {
    /// F2 by photon exchange.
    F2Photon,
    /// FL by photon exchange.
    FlPhoton,
    /// The interference of photon and Z in F2, without propagators or the lepton's couplings.
    F2PhotonZ,
    /// That interference in FL.
    FlPhotonZ,
    /// That interference in F3.
    F3PhotonZ,
    /// F2 by Z exchange, without propagators or the lepton's couplings.
    F2Z,
    /// FL by Z exchange, likewise.
    FlZ,
    /// F3 by Z exchange, likewise.
    F3Z,
    /// F2 of the whole neutral current, for an unpolarised electron.
    F2Neutral,
    /// FL of the whole neutral current.
    FlNeutral,
    /// F3 of the whole neutral current.
    F3Neutral,
    /// F2 by W- exchange, which is for an electron or antineutrino.
    F2WMinus,
    /// FL by W- exchange.
    FlWMinus,
    /// F3 by W- exchange.
    F3WMinus,
    /// F2 by W+ exchange, which is for a positron or neutrino.
    F2WPlus,
    /// FL by W+ exchange.
    FlWPlus,
    /// F3 by W+ exchange.
    F3WPlus,
}

use StructureFunction::*;

/// In the order of the variants. The codes are those of the JAM collaboration's grids.
const TABLE: [(StructureFunction, i32, &str); 17] = [
    (F2Photon, 900, "F2(photon)"),
    (FlPhoton, 901, "FL(photon)"),
    (F2PhotonZ, 902, "F2(photon Z)"),
    (FlPhotonZ, 903, "FL(photon Z)"),
    (F3PhotonZ, 904, "F3(photon Z)"),
    (F2Z, 905, "F2(Z)"),
    (FlZ, 906, "FL(Z)"),
    (F3Z, 907, "F3(Z)"),
    (F2Neutral, 908, "F2(NC)"),
    (FlNeutral, 909, "FL(NC)"),
    (F3Neutral, 910, "F3(NC)"),
    (F2WMinus, 930, "F2(W-)"),
    (FlWMinus, 931, "FL(W-)"),
    (F3WMinus, 932, "F3(W-)"),
    (F2WPlus, 940, "F2(W+)"),
    (FlWPlus, 941, "FL(W+)"),
    (F3WPlus, 942, "F3(W+)"),
];

impl StructureFunction {
    /// Those that a set holds, in the order of its columns.
    pub const IN_SETS: &[Self] = &[
        F2Photon, FlPhoton, F2Neutral, FlNeutral, F3Neutral, F2WMinus, FlWMinus, F3WMinus, F2WPlus,
        FlWPlus, F3WPlus,
    ];

    /// The number that stands in place of a PDG code.
    pub fn code(self) -> i32 {
        TABLE[self as usize].1
    }

    /// The function with this [code](Self::code).
    pub fn from_code(code: i32) -> Option<Self> {
        TABLE.iter().find(|entry| entry.1 == code).map(|entry| entry.0)
    }

    /// `F2`, `FL` or `F3`.
    pub(crate) fn symbol(self) -> &'static str {
        &TABLE[self as usize].2[..2]
    }

    pub(crate) fn is_f3(self) -> bool {
        self.symbol() == "F3"
    }

    /// The number of its current, from 0. Only the first, the photon, has no F3.
    pub(crate) fn current(self) -> usize {
        (self as usize + 1) / 3
    }
}

/// Such as `F2(NC)`.
impl fmt::Display for StructureFunction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(TABLE[*self as usize].2)
    }
}

/// Every [`StructureFunction`] at one x and Q.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StructureValues(pub(super) [f64; TABLE.len()]);

impl StructureValues {
    pub(crate) fn is_finite(&self) -> bool {
        self.0.iter().all(|value| value.is_finite())
    }
}

impl Index<StructureFunction> for StructureValues {
    type Output = f64;

    fn index(&self, function: StructureFunction) -> &f64 {
        &self.0[function as usize]
    }
}
