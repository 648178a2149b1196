//! The input as the convolutions read it: by component, without those that vanish.

use super::basis::{Basis, Component, Parity, WIDTH};
use crate::numerics::laplace::{Detail, Panels, Pieces, Window, Windows};

/// Components that are handled together. Three quarks, the gluon and one more fit in one bank.
const BANK: usize = 8;

/// A sampled input.
pub(super) struct Sampled {
    /// At least one. All have the same panels.
    banks: Vec<Panels<BANK>>,
    /// The index of the component in each lane, bank after bank.
    present: Vec<usize>,
}

impl Sampled {
    pub fn new(pieces: &Pieces<WIDTH>) -> Self {
        let present: Vec<_> = (0..WIDTH).filter(|&index| !pieces.vanishes(index)).collect();
        let banks = present.chunks(BANK).chain(present.is_empty().then_some(&[][..]));
        Self { banks: banks.map(|lanes| Panels::new(pieces, lanes)).collect(), present }
    }

    pub fn holds(&self, component: Component) -> bool {
        self.present.contains(&component.index())
    }

    pub fn panels(&self) -> &Panels<BANK> {
        &self.banks[0]
    }
}

/// A sampled input as one group of v sees it.
#[derive(Default)]
pub(super) struct Sources {
    bank: Windows<BANK>,
    /// By component.
    windows: [Window; Component::COUNT],
    is_present: [bool; Component::COUNT],
}

impl Sources {
    pub fn look(&mut self, input: &Sampled, vs: &[f64], detail: Detail) {
        for (panels, components) in input.banks.iter().zip(input.present.chunks(BANK)) {
            self.bank.fill(panels, vs, detail);
            for (lane, &index) in components.iter().enumerate() {
                self.bank.pick(lane, &mut self.windows[index]);
                self.is_present[index] = true;
            }
        }
    }

    /// Makes the classes those of `basis`.
    pub fn sum_classes(&mut self, basis: &Basis) {
        for (class, quarks) in basis.classes.iter().enumerate() {
            for parity in Parity::ALL {
                let index = Component::Class(parity, class).index();
                let mut sum = std::mem::take(&mut self.windows[index]);
                let terms = quarks.iter().filter_map(|&own| self.of(Component::Quark(parity, own)));
                self.is_present[index] = sum.sum(terms).is_some();
                self.windows[index] = sum;
            }
        }
    }

    /// None if the component vanishes.
    #[inline(always)]
    pub fn of(&self, component: Component) -> Option<&Window> {
        self.is_present[component.index()].then(|| &self.windows[component.index()])
    }
}
