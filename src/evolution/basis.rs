//! The combinations of flavours that kernels act on, one per lane.

use crate::laplace::Lanes;
use crate::qcd::{Flavour, Partons};

pub(super) const GLUON: usize = 0;

/// q + qbar, which mixes with the gluon, or q - qbar, which does not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Parity {
    Plus,
    Minus,
}

impl Parity {
    /// The lane of quark 1 (down) to 6 (top).
    pub fn quark(self, number: u8) -> usize {
        6 * self as usize + usize::from(number)
    }

    /// The lane that stands for all light quarks: their sum as a source, each of them as a target.
    pub fn light(self) -> usize {
        13 + self as usize
    }
}

pub(super) fn to_lanes(partons: &Partons) -> Lanes {
    let mut lanes = Lanes::ZERO;
    lanes[GLUON] = partons[Flavour::Gluon];
    for number in 1..=6 {
        let (quark, antiquark) = Flavour::pair(number);
        lanes[Parity::Plus.quark(number)] = partons[quark] + partons[antiquark];
        lanes[Parity::Minus.quark(number)] = partons[quark] - partons[antiquark];
    }
    lanes
}

/// The input plus the change by lane, for `nf` active quarks of which `light` were active all along.
#[inline(always)]
pub(super) fn assemble(
    input: &Partons,
    change: impl Fn(usize) -> f64,
    light: u8,
    nf: u8,
) -> Partons {
    let mut partons = Partons::default();
    partons[Flavour::Gluon] = input[Flavour::Gluon] + change(GLUON);
    for number in 1..=nf.min(6) {
        let [plus, minus] = [Parity::Plus, Parity::Minus].map(|parity| {
            let shared = if number <= light { change(parity.light()) } else { 0.0 };
            0.5 * (change(parity.quark(number)) + shared)
        });
        let (quark, antiquark) = Flavour::pair(number);
        partons[quark] = input[quark] + (plus + minus);
        partons[antiquark] = input[antiquark] + (plus - minus);
    }
    partons
}
