//! What a chain of evolutions and matchings does to each parton, at a batch of points s.
//!
//! Every step sorts the partons into groups, and acts alike on all in a group. For parton i of the
//! n_r in group r, with F_c the sum over group c, it adds
//!
//! ```text
//! ns_r f_i + (sum over c of S_rc F_c - ns_r F_r) / n_r
//! ```
//!
//! to f_i. For q + qbar, S is the step's singlet matrix and ns its "plus" entries; for q - qbar,
//! they are the valence matrix and the "minus" entries. A parton in no group stays as it is.
//! In a step's [`Sectors`], `G` and `V` are the sizes of those two matrices, and `C` is the number of
//! "plus" entries and of "minus" entries.

use super::basis::Parity;
use crate::numerics::batch::Batch;
use crate::numerics::matrix::Algebra;
use crate::qcd::{Charge, Sectors};

/// An index into the partons of one parity. Quarks have their numbers, 1 (down) to 6 (top).
pub(super) type PartonIndex = usize;
pub(super) const GLUON: PartonIndex = 0;
pub(super) const PHOTON: PartonIndex = 7;
/// All charged leptons together.
const LEPTONS: PartonIndex = 8;
const PARTONS: usize = 9;

/// How a step sorts the partons into `G` groups, in the order of the rows of its singlet matrix.
#[derive(Clone, Copy)]
pub(super) struct Groups<const G: usize> {
    /// The group of each parton.
    of: [Option<u8>; PARTONS],
    inverse_sizes: [f64; G],
}

impl<const G: usize> Groups<G> {
    fn new(group_of: impl Fn(PartonIndex) -> Option<u8>) -> Self {
        let of = std::array::from_fn(group_of);
        let size = |group: usize| of.iter().filter(|&&found| found == Some(group as u8)).count();
        Self { of, inverse_sizes: std::array::from_fn(|group| 1.0 / size(group) as f64) }
    }
}

impl Groups<2> {
    /// The gluon and the quarks, for QCD with `nf` flavours.
    pub fn qcd(nf: u8) -> Self {
        Self::new(|parton| (parton <= nf.into()).then_some(u8::from(parton != GLUON)))
    }
}

impl Groups<3> {
    /// The gluon, the light quarks and the heavy one, for the threshold above `light` flavours.
    pub fn threshold(light: u8) -> Self {
        let (groups, heavy) = (Groups::qcd(light), usize::from(light) + 1);
        Self::new(|parton| if parton == heavy { Some(2) } else { groups.of[parton] })
    }
}

impl Groups<5> {
    /// The gluon, the quarks of each charge, the photon and the leptons, for `nf` flavours.
    pub fn qed(nf: u8) -> Self {
        Self::new(|parton| match parton {
            GLUON => Some(0),
            PHOTON => Some(3),
            LEPTONS => Some(4),
            quark => (quark <= nf.into()).then_some(1 + Charge::of(quark as u8) as u8),
        })
    }
}

/// An input, and what the steps so far have added to it. Keeping the two apart keeps the digits
/// of a small change.
#[derive(Clone, Copy, Debug)]
pub(super) struct Response {
    parity: Parity,
    input: [f64; PARTONS],
    added: [Batch; PARTONS],
}

impl Response {
    /// The input that has these amounts of these partons, before the first step.
    pub fn to(parity: Parity, amounts: &[(PartonIndex, f64)]) -> Self {
        let mut input = [0.0; PARTONS];
        amounts.iter().for_each(|&(parton, amount)| input[parton] = amount);
        Self { parity, input, added: [Batch::default(); PARTONS] }
    }

    #[inline]
    fn whole(&self, parton: PartonIndex) -> Batch {
        Batch::identity() * self.input[parton] + self.added[parton]
    }

    /// Prepares for any number of steps that have these `groups`.
    #[inline]
    pub fn grouped<'a, const G: usize>(&'a self, groups: &'a Groups<G>) -> Grouped<'a, G> {
        let mut sums = [Batch::default(); G];
        for (parton, group) in groups.of.iter().enumerate() {
            if let Some(group) = group {
                sums[usize::from(*group)] = sums[usize::from(*group)] + self.whole(parton);
            }
        }
        Grouped { response: self, groups, sums }
    }
}

/// A response with its sum over each group.
pub(super) struct Grouped<'a, const G: usize> {
    response: &'a Response,
    groups: &'a Groups<G>,
    sums: [Batch; G],
}

impl<const G: usize> Grouped<'_, G> {
    /// All that has been added to `parton` after one more step, whose operator is 1 + `k`.
    #[inline]
    pub fn after<const V: usize, const C: usize>(
        &self,
        k: &Sectors<G, V, C, Batch>,
        parton: PartonIndex,
    ) -> Batch {
        self.response.added[parton] + self.gain(k, parton)
    }

    /// The response after that step.
    pub fn then<const V: usize, const C: usize>(&self, k: &Sectors<G, V, C, Batch>) -> Response {
        Response { added: std::array::from_fn(|parton| self.after(k, parton)), ..*self.response }
    }

    /// What that step alone adds to `parton`.
    #[inline]
    pub fn gain<const V: usize, const C: usize>(
        &self,
        k: &Sectors<G, V, C, Batch>,
        parton: PartonIndex,
    ) -> Batch {
        let Some(group) = self.groups.of[parton].map(usize::from) else { return Batch::default() };
        // The blocks of quarks start at group 1.
        let (row, first, non_singlets) = match self.response.parity {
            Parity::Plus => (&k.singlet.0[group][..], 0, &k.plus),
            Parity::Minus if (1..=V).contains(&group) => (&k.valence.0[group - 1][..], 1, &k.minus),
            Parity::Minus => return Batch::default(),
        };
        let non_singlet = non_singlets.get(group.wrapping_sub(1)).copied().unwrap_or_default();
        let mut shared = Batch::default();
        for (source, &entry) in (first..).zip(row) {
            let entry = if source == group { entry + non_singlet * -1.0 } else { entry };
            shared.add_product::<false>(&entry, &self.sums[source]);
        }
        non_singlet * self.response.whole(parton) + shared * self.groups.inverse_sizes[group]
    }
}

/// A stretch of evolution or a threshold.
pub(super) trait Step {
    fn apply(&self, response: &Response) -> Response;
}

/// The operator minus one, and the groups that it acts on.
impl<const G: usize, const V: usize, const C: usize> Step for (Sectors<G, V, C, Batch>, Groups<G>) {
    fn apply(&self, response: &Response) -> Response {
        response.grouped(&self.1).then(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::numerics::batch::BATCH;
    use crate::qcd::{Entries, Matching, Splitting};

    fn step(nf: u8) -> (Splitting<Batch>, Groups<2>) {
        let [qq, qg, gq, gg, plus, minus, valence] =
            [9.0, 8.0, 3.0, 2.0, 1.0, 5.0, 13.0].map(Complex64::from);
        let k = Entries { qq, qg, gq, gg, plus, minus, valence }.into();
        (Sectors::batch([&k; BATCH]), Groups::qcd(nf))
    }

    fn added(response: Response) -> [f64; 7] {
        std::array::from_fn(|parton| response.added[parton].re[0])
    }

    #[test]
    fn active_quarks_share_what_the_singlet_makes_and_the_others_are_frozen() {
        let quarks = Response::to(Parity::Plus, &[(1, 1.0), (5, 7.0)]);
        assert_eq!(added(step(4).apply(&quarks)), [3.0, 3.0, 2.0, 2.0, 2.0, 0.0, 0.0]);
        let gluon = Response::to(Parity::Plus, &[(GLUON, 1.0)]);
        assert_eq!(added(step(4).apply(&gluon)), [2.0, 2.0, 2.0, 2.0, 2.0, 0.0, 0.0]);
        let valence = Response::to(Parity::Minus, &[(1, 1.0)]);
        assert_eq!(added(step(4).apply(&valence)), [0.0, 7.0, 2.0, 2.0, 2.0, 0.0, 0.0]);
    }

    #[test]
    fn a_difference_of_quarks_is_a_non_singlet() {
        let difference = Response::to(Parity::Minus, &[(1, 1.0), (2, -1.0)]);
        let twice = step(5).apply(&step(3).apply(&difference));
        assert_eq!(added(twice), [0.0, 35.0, -35.0, 0.0, 0.0, 0.0, 0.0]);
    }

    #[test]
    fn two_steps_are_their_product() {
        let ((k, groups), input) = (step(4), Response::to(Parity::Plus, &[(GLUON, 2.0), (3, 1.0)]));
        let both = (k * k + k * 2.0, groups);
        assert_eq!(added(step(4).apply(&step(4).apply(&input))), added(both.apply(&input)));
    }

    #[test]
    fn a_threshold_feeds_the_next_quark_only() {
        let mut jump = Matching::default();
        jump.singlet.0[2] = [2.0, 3.0, 5.0].map(Complex64::from);
        let input = Response::to(Parity::Plus, &[(GLUON, 1.0), (2, 10.0), (4, 100.0), (5, 1000.0)]);
        assert_eq!(
            added((Sectors::batch([&jump; BATCH]), Groups::threshold(3)).apply(&input)),
            [0.0, 0.0, 0.0, 0.0, 532.0, 0.0, 0.0]
        );
    }
}
