//! An input as the convolutions read it: as polynomials in v, for each component that is not zero.

use super::basis::{Basis, Component, Parity, components};
use super::input::Input;
use crate::base::error::Result;
use crate::numerics::lanes::Lanes;
use crate::numerics::laplace::{AtNodes, Moments, PanelTree, Piecewise, Precision};
use crate::qcd::WIDTH;

/// The components in one tree. Three quarks of both parities, the gluon and one more fit.
const LANES: usize = 8;

pub(super) struct SampledInput {
    pub input: Input,
    /// At least one. All have the same panels.
    trees: Vec<PanelTree<LANES>>,
    /// The index of the component in each lane, tree after tree.
    present: Vec<usize>,
}

impl SampledInput {
    pub fn new(input: Input) -> Result<Self> {
        input.check_end_point()?;
        let kinks: Vec<_> = input.knots.iter().rev().map(|x| -x.ln()).collect();
        let in_v = |vs: &AtNodes| input.at_each(&vs.map(|v| (-v).exp())).each_ref().map(components);
        let all = Piecewise::sample(in_v, &kinks, -input.min_x.ln())
            .map_err(|why| input.unresolved(why, |x| input.as_given(&[x])[0]))?;
        let present: Vec<_> = (0..WIDTH).filter(|&index| !all.vanishes(index)).collect();
        let by_tree = present.chunks(LANES).chain(present.is_empty().then_some(&[][..]));
        let trees = by_tree.map(|lanes| PanelTree::new(all.select(lanes))).collect();
        Ok(Self { input, trees, present })
    }

    pub fn holds(&self, component: Component) -> bool {
        self.present.contains(&component.index())
    }

    /// Some of the components, for the sake of the panels that all have in common.
    pub fn panels(&self) -> &Piecewise<LANES> {
        &self.trees[0].functions
    }
}

/// The Legendre moments of each component of an input, for one chunk of v.
#[derive(Default)]
pub(super) struct InputMoments {
    of_tree: Moments<Lanes<LANES>>,
    by_component: [Moments<f64>; Component::COUNT],
    is_present: [bool; Component::COUNT],
}

impl InputMoments {
    pub fn compute(&mut self, input: &SampledInput, vs: &[f64], precision: Precision) {
        for (tree, indices) in input.trees.iter().zip(input.present.chunks(LANES)) {
            self.of_tree.compute(tree, vs, precision);
            for (lane, &index) in indices.iter().enumerate() {
                self.of_tree.extract(lane, &mut self.by_component[index]);
                self.is_present[index] = true;
            }
        }
    }

    /// Sets the moments of each class of `basis` to the sum over its quarks.
    pub fn sum_classes(&mut self, basis: &Basis) {
        for (class, quarks) in basis.classes.iter().enumerate() {
            for parity in Parity::ALL {
                let index = Component::Class(parity, class).index();
                let mut sum = std::mem::take(&mut self.by_component[index]);
                let terms =
                    quarks.iter().filter_map(|&quark| self.of(Component::Quark(parity, quark)));
                self.is_present[index] = sum.set_to_sum(terms).is_some();
                self.by_component[index] = sum;
            }
        }
    }

    /// None if the component is zero.
    #[inline(always)]
    pub fn of(&self, component: Component) -> Option<&Moments<f64>> {
        self.is_present[component.index()].then(|| &self.by_component[component.index()])
    }
}
