//! The flavour structure of an operator: which kernels lead from each flavour to each other.

use super::basis::{Component, components, may_hold};
use super::mixing::Mixing;
use super::solution::Evolution;
use super::span::AtPoints;
use crate::qcd::{Flavour, Partons};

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
        for (from, &source) in flavours.iter().enumerate().filter(|(_, own)| is_allowed(**own)) {
            let unit = Partons::from([(source, 1.0)]);
            let kept = mixing.basis.assemble(&unit, |_| &AtPoints::ZERO);
            let gains: Vec<_> = (0..mixing.kernels).map(|own| gain(mixing, own, &unit)).collect();
            for (to, &target) in flavours.iter().enumerate() {
                let weights = gains.iter().map(|gain| gain[target]).enumerate();
                let kernels = weights.filter(|(_, weight)| *weight != 0.0).collect();
                blocks.push(Block { to, from, is_kept: kept[target as usize][0] != 0.0, kernels });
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

/// What each flavour gains from `input` if `kernel` is the identity, and all others are zero.
fn gain(mixing: &Mixing, kernel: usize, input: &Partons) -> Partons {
    let (basis, amounts) = (&mixing.basis, components(input));
    let amount = |source| match source {
        Component::Class(parity, class) => {
            let quarks = basis.classes[class].iter();
            quarks.map(|&quark| amounts[Component::Quark(parity, quark).index()]).sum()
        }
        _ => amounts[source.index()],
    };
    let mut changes = [AtPoints::ZERO; Component::COUNT];
    for channel in mixing.channels.iter().filter(|channel| channel.kernel == kernel) {
        changes[channel.target.index()][0] += amount(channel.source);
    }
    let values = basis.assemble(&Partons::default(), |target| &changes[target.index()]);
    Partons::from_all(|flavour| values[flavour as usize][0])
}
