//! The combinations of flavours that kernels act on, one per lane.

use crate::numerics::laplace::{LANES, Lanes};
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

/// All quarks count as light.
pub(super) fn to_lanes(partons: &Partons) -> Lanes {
    let mut lanes = Lanes::ZERO;
    lanes[GLUON] = partons[Flavour::Gluon];
    for number in 1..=6 {
        let (quark, antiquark) = Flavour::pair(number);
        lanes[Parity::Plus.quark(number)] = partons[quark] + partons[antiquark];
        lanes[Parity::Minus.quark(number)] = partons[quark] - partons[antiquark];
        for parity in [Parity::Plus, Parity::Minus] {
            lanes[parity.light()] += lanes[parity.quark(number)];
        }
    }
    lanes
}

/// By flavour, the input plus the changes by lane, for `nf` active quarks of which `light` were
/// active all along.
#[inline(always)]
pub(super) fn assemble<'a>(
    input: &Partons,
    change: impl Fn(usize) -> &'a Lanes,
    light: u8,
    nf: u8,
) -> [Lanes; LANES] {
    let mut values = [Lanes::ZERO; LANES];
    values[Flavour::Gluon as usize] = Lanes::from_fn(|i| input[Flavour::Gluon] + change(GLUON)[i]);
    for number in 1..=nf {
        let (mut plus, mut minus) = (Lanes::ZERO, Lanes::ZERO);
        for (half, parity) in [(&mut plus, Parity::Plus), (&mut minus, Parity::Minus)] {
            half.add_scaled::<false>(0.5, change(parity.quark(number)));
            if number <= light {
                half.add_scaled::<false>(0.5, change(parity.light()));
            }
        }
        let (quark, antiquark) = Flavour::pair(number);
        values[quark as usize] = Lanes::from_fn(|i| input[quark] + (plus[i] + minus[i]));
        values[antiquark as usize] = Lanes::from_fn(|i| input[antiquark] + (plus[i] - minus[i]));
    }
    values
}
