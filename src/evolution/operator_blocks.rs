//! The flavour structure of an operator: which kernels lead from each flavour to each other.

use super::basis::{Component, components, may_hold};
use super::mixing::{Channel, Mixing};
use super::solution::Evolution;
use super::span::AtPoints;
use crate::qcd::{Flavour, Partons, Values};

/// The part of an operator between two flavours, given by their places in the evolution's list.
struct Block {
    to: usize,
    from: usize,
    /// Whether the input itself is in it.
    is_kept: bool,
    /// The number of each kernel that is in it, and its weight.
    kernels: Vec<(usize, f64)>,
}

/// All that are not zero.
pub(super) struct Blocks(Vec<Block>);

impl Blocks {
    pub fn new(evolution: &Evolution, mixing: &Mixing) -> Self {
        let (theory, flavours) = (evolution.theory(), evolution.flavours());
        let is_allowed = |flavour: Flavour| match flavour.heavy_name() {
            Some(_) => may_hold(theory, evolution.start().nf, flavour.pdg().unsigned_abs() as u8),
            None => flavour != Flavour::Gluon || theory.kind.properties().has_gluon,
        };
        let mut blocks = Vec::new();
        let allowed = flavours.iter().enumerate().filter(|(_, flavour)| is_allowed(**flavour));
        for (from, &source) in allowed {
            let gains = gains(mixing, source);
            for (to, &target) in flavours.iter().enumerate() {
                let weights = gains.iter().map(|gain| gain[target as usize]).enumerate();
                let kernels = weights.filter(|(_, weight)| *weight != 0.0).collect();
                let is_kept = to == from && mixing.kept[source as usize] != 0.0;
                blocks.push(Block { to, from, is_kept, kernels });
            }
        }
        blocks.retain(|block| block.is_kept || !block.kernels.is_empty());
        Self(blocks)
    }

    /// The flavour out, the flavour in and the values of each block, for functions that have the
    /// values `input`. `convolved` gives their convolution with a kernel, unless that is zero.
    pub fn values<'a>(
        &self,
        input: &AtPoints,
        convolved: impl Fn(usize) -> Option<&'a AtPoints>,
    ) -> impl Iterator<Item = (usize, usize, AtPoints)> {
        self.0.iter().map(move |block| {
            let mut values = if block.is_kept { *input } else { AtPoints::ZERO };
            for &(kernel, weight) in &block.kernels {
                values.add_scaled::<false>(weight, convolved(kernel).unwrap_or(&AtPoints::ZERO));
            }
            (block.to, block.from, values)
        })
    }
}

/// By kernel, what each flavour gains from a unit of `flavour` if that kernel is the identity and
/// all others are zero.
fn gains(mixing: &Mixing, flavour: Flavour) -> Vec<Values> {
    let (basis, amounts) = (&mixing.basis, components(&Partons::from([(flavour, 1.0)])));
    let amount = |source| match source {
        Component::Class(parity, class) => {
            let quarks = basis.classes[class].iter();
            quarks.map(|&quark| amounts[Component::Quark(parity, quark).index()]).sum()
        }
        _ => amounts[source.index()],
    };
    let mut gains = vec![Values::ZERO; mixing.kernels];
    for &Channel { kernel, source, target } in &mixing.channels {
        if amount(source) != 0.0 {
            gains[kernel].add_scaled::<false>(amount(source), &basis.shares(target));
        }
    }
    gains
}
