//! The kernels that lead from one flavour number to another, and what they connect.
//!
//! Quarks of a class are interchangeable, so the whole operator is a handful of kernels. With q_i
//! in a class, and the sources c being the sums over classes and all other partons,
//!
//! ```text
//! change of q_i = K_own * q_i + sum over c of K_c * c
//! ```
//!
//! The transform of each kernel is what one parton gains from a suitable *test input*. K_own is
//! what the first of two quarks of the class gains from their difference, and K_c is what a quark
//! gains from one unit of the source c, put into another parton.

use super::basis::{Basis, Component, Parity, may_hold};
use super::transfer::{GLUON, PHOTON, PartonIndex, Response};
use crate::qcd::{Order, Theory, Values};

/// One convolution: `target` gains kernel number `kernel`, convolved with `source`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Channel {
    pub kernel: usize,
    pub source: Component,
    pub target: Component,
}

/// A combination of partons whose evolution in s gives the transforms of some kernels.
pub(super) struct TestInput {
    pub input: Response,
    /// The number of each kernel, and the parton that shows it.
    pub kernels: Vec<(usize, PartonIndex)>,
}

/// How the flavours mix on the way from one flavour number to another.
pub(super) struct Mixing {
    pub basis: Basis,
    pub test_inputs: Vec<TestInput>,
    pub channels: Vec<Channel>,
    /// The number of kernels.
    pub kernels: usize,
    /// The [index](Component::index) of each target of the channels, and what each flavour gains
    /// from a unit of it.
    pub targets: Vec<usize>,
    pub shares: Vec<Values>,
    /// [`Basis::kept`].
    pub kept: Values,
}

impl Mixing {
    fn empty(basis: Basis) -> Self {
        let (test_inputs, channels, targets, shares) = Default::default();
        Self { kept: basis.kept(), basis, test_inputs, channels, kernels: 0, targets, shares }
    }

    pub fn new(theory: &Theory, from_nf: u8, to_nf: u8) -> Self {
        let basis = Basis::new(theory, from_nf, to_nf);
        let mut mixing = Self::empty(basis.clone());
        // A quark that is never active on the way stays as it is.
        let moves = |quark: u8| quark <= from_nf.max(to_nf);
        let in_result = |quark: u8| basis.quarks.iter().any(|(kept, _)| *kept == quark);
        let is_alone = |quark: u8| moves(quark) && !basis.classes.concat().contains(&quark);

        let has_gluon = theory.kind.properties().has_gluon;
        for parity in Parity::ALL {
            // Each component with the parton that stands for it. A class is put into its first quark
            // and read from its second, which keeps K_own out.
            let (mut sources, mut targets) = (Vec::new(), Vec::new());
            for (index, class) in basis.classes.iter().enumerate() {
                let (first, second) = (class[0].into(), class[1].into());
                let quarks = class.iter().map(|&quark| Component::Quark(parity, quark));
                mixing.add_test_input(Response::to(parity, &[(first, 1.0), (second, -1.0)]));
                mixing.add_kernel(first, quarks.map(|quark| (quark, quark)));
                sources.push((Component::Class(parity, index), first));
                targets.push((Component::Class(parity, index), second));
            }
            for quark in (1..=6).filter(|&quark| is_alone(quark)) {
                let alone = (Component::Quark(parity, quark), quark.into());
                sources.extend(may_hold(theory, from_nf, quark).then_some(alone));
                targets.extend(in_result(quark).then_some(alone));
            }
            if parity == Parity::Plus && has_gluon {
                let photon = theory.qed.map(|_| (Component::Photon, PHOTON));
                for list in [&mut sources, &mut targets] {
                    list.extend([(Component::Gluon, GLUON)].into_iter().chain(photon));
                }
            }

            // Flavours mix through gluons, and q - qbar first does so at three loops.
            let mixes = has_gluon && (parity == Parity::Plus || theory.order >= Order::Nnlo);
            for (source, from) in sources {
                let mut reached = targets.iter().filter(|&&(_, to)| mixes || to == from).peekable();
                if reached.peek().is_some() {
                    mixing.add_test_input(Response::to(parity, &[(from, 1.0)]));
                    reached.for_each(|&(target, to)| mixing.add_kernel(to, [(source, target)]));
                }
            }
        }
        mixing
    }

    /// This mixing without the kernels that lead to the gluon or the photon.
    pub fn to_quarks(&self) -> Self {
        let mut mixing = Self::empty(self.basis.clone());
        for test in &self.test_inputs {
            mixing.add_test_input(test.input);
            for &(kernel, parton) in &test.kernels {
                if ![GLUON, PHOTON].contains(&parton) {
                    let channels = self.channels.iter().filter(|channel| channel.kernel == kernel);
                    mixing.add_kernel(
                        parton,
                        channels.map(|channel| (channel.source, channel.target)),
                    );
                }
            }
        }
        mixing
    }

    fn add_test_input(&mut self, input: Response) {
        self.test_inputs.push(TestInput { input, kernels: Vec::new() });
    }

    /// Adds the kernel that `parton` gains from the latest test input, with a channel for each pair
    /// of a source and a target.
    fn add_kernel(
        &mut self,
        parton: PartonIndex,
        links: impl IntoIterator<Item = (Component, Component)>,
    ) {
        let (kernel, latest) = (self.kernels, self.test_inputs.len() - 1);
        self.kernels += 1;
        self.test_inputs[latest].kernels.push((kernel, parton));
        for (source, target) in links {
            self.channels.push(Channel { kernel, source, target });
            if !self.targets.contains(&target.index()) {
                self.targets.push(target.index());
                self.shares.push(self.basis.shares(target));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::qcd::{Alphas, Flavour, Qed, Scheme};

    fn theory(order: Order) -> Theory {
        Theory::new(order, Scheme::variable(&[1.5, 4.5]).unwrap(), Alphas::new(0.118, 91.0))
    }

    #[test]
    fn lo_needs_the_five_kernels_of_the_paper_with_the_non_singlet_for_each_parity() {
        let mixing = Mixing::new(&theory(Order::Lo), 4, 4);
        assert_eq!((mixing.kernels, mixing.channels.len()), (6, 12));
    }

    #[test]
    fn a_heavy_quark_is_a_source_only_if_the_input_may_hold_it() {
        let charm = Component::Quark(Parity::Plus, 4);
        let ends = |theory: &Theory, from, to| {
            let channels = Mixing::new(theory, from, to).channels;
            (
                channels.iter().any(|channel| channel.source == charm),
                channels.iter().any(|channel| channel.target == charm),
            )
        };
        let mut theory = theory(Order::Nnlo);
        assert_eq!([ends(&theory, 3, 5), ends(&theory, 5, 3)], [(false, true), (true, false)]);
        theory.scheme = theory.scheme.with_intrinsic(Flavour::Charm).unwrap();
        assert_eq!([ends(&theory, 3, 5), ends(&theory, 5, 3)], [(true, true); 2]);
        assert_eq!(ends(&theory, 3, 3), (false, false));
    }

    #[test]
    fn qed_tells_up_from_down() {
        let classes = |nf| Basis::new(&theory(Order::Lo).with_qed(Qed::default()), nf, 5).classes;
        assert_eq!(classes(3), [[1, 3]]);
        assert_eq!(classes(5), [vec![1, 3, 5], vec![2, 4]]);
    }
}
