//! The combinations of flavours that kernels act on.

use super::span::AtPoints;
use crate::numerics::lanes::Lanes;
use crate::qcd::{Charge, Flavour, Heavy, Partons, Theory, Values, WIDTH};

/// Whether an input with `nf` active flavours may hold `quark`, numbered 1 (down) to 6 (top).
pub(super) fn may_hold(theory: &Theory, nf: u8, quark: u8) -> bool {
    quark <= nf || theory.scheme.heavy(quark) != Heavy::Generated
}

/// q + qbar, which mixes with the gluon, or q - qbar, which does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Parity {
    Plus,
    Minus,
}

impl Parity {
    pub const ALL: [Self; 2] = [Self::Plus, Self::Minus];
}

/// A function of x that a kernel reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Component {
    Gluon,
    Photon,
    /// Quark 1 (down) to 6 (top).
    Quark(Parity, u8),
    /// One of the [`Basis::classes`]. A kernel reads the sum of its quarks, and adds to each.
    Class(Parity, usize),
}

/// Quarks fall into no more classes than there are charges.
const MAX_CLASSES: usize = Charge::ALL.len();

impl Component {
    pub const COUNT: usize = Flavour::COUNT + 2 * MAX_CLASSES;

    #[inline]
    pub fn index(self) -> usize {
        match self {
            Self::Gluon => 0,
            Self::Quark(parity, number) => 6 * parity as usize + usize::from(number),
            Self::Photon => Flavour::COUNT - 1,
            Self::Class(parity, class) => Flavour::COUNT + 2 * class + parity as usize,
        }
    }
}

/// The value of each component but the classes, at its [index](Component::index).
pub(super) fn components(partons: &Partons) -> Lanes<WIDTH> {
    let mut components = Lanes::ZERO;
    components[Component::Gluon.index()] = partons[Flavour::Gluon];
    components[Component::Photon.index()] = partons[Flavour::Photon];
    for number in 1..=6 {
        let (quark, antiquark) = Flavour::pair(number);
        components[Component::Quark(Parity::Plus, number).index()] =
            partons[quark] + partons[antiquark];
        components[Component::Quark(Parity::Minus, number).index()] =
            partons[quark] - partons[antiquark];
    }
    components
}

/// The quarks on the way from one flavour number to another.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Basis {
    /// A *class* is two or more quarks that no step on the way tells apart: they are active all
    /// along and, with QED, have the same charge.
    pub classes: Vec<Vec<u8>>,
    /// Every quark of the result, with its class if it has one.
    pub quarks: Vec<(u8, Option<usize>)>,
}

impl Basis {
    pub fn new(theory: &Theory, from_nf: u8, to_nf: u8) -> Self {
        let light = from_nf.min(to_nf);
        let mut classes: Vec<Vec<_>> = match theory.qed {
            None => vec![(1..=light).collect()],
            Some(_) => Charge::ALL.map(|charge| charge.quarks(light).collect()).into(),
        };
        classes.retain(|class| class.len() > 1);
        let is_kept =
            |&quark: &u8| quark <= to_nf || theory.scheme.heavy(quark) == Heavy::Intrinsic;
        let with_class = |quark| (quark, classes.iter().position(|class| class.contains(&quark)));
        Self { quarks: (1..=6).filter(is_kept).map(with_class).collect(), classes }
    }

    /// What each flavour gains if `component` gains 1.
    pub fn shares(&self, component: Component) -> Values {
        let (zero, one) = (AtPoints::ZERO, Lanes([1.0; _]));
        let change = |other| if other == component { &one } else { &zero };
        let by_flavour = self.assemble(&Partons::default(), change);
        Values::from_fn(|flavour| by_flavour[flavour][0])
    }

    /// 1 for each flavour that the result has, and else 0.
    pub fn kept(&self) -> Values {
        let by_flavour = self.assemble(&Partons([1.0; _]), |_| &AtPoints::ZERO);
        Values::from_fn(|flavour| by_flavour[flavour][0])
    }

    /// By flavour, the input plus the `change` of each component.
    #[inline(always)]
    pub fn assemble<'a>(
        &self,
        input: &Partons,
        change: impl Fn(Component) -> &'a AtPoints,
    ) -> [AtPoints; WIDTH] {
        let mut values = [Lanes::ZERO; WIDTH];
        for (flavour, boson) in
            [(Flavour::Gluon, Component::Gluon), (Flavour::Photon, Component::Photon)]
        {
            values[flavour as usize] = Lanes::from_fn(|i| input[flavour] + change(boson)[i]);
        }
        for &(number, class) in &self.quarks {
            let (mut plus, mut minus) = (AtPoints::ZERO, AtPoints::ZERO);
            for (half, parity) in [(&mut plus, Parity::Plus), (&mut minus, Parity::Minus)] {
                half.add_scaled::<false>(0.5, change(Component::Quark(parity, number)));
                if let Some(class) = class {
                    half.add_scaled::<false>(0.5, change(Component::Class(parity, class)));
                }
            }
            let (quark, antiquark) = Flavour::pair(number);
            values[quark as usize] = Lanes::from_fn(|i| input[quark] + (plus[i] + minus[i]));
            values[antiquark as usize] =
                Lanes::from_fn(|i| input[antiquark] + (plus[i] - minus[i]));
        }
        values
    }
}
