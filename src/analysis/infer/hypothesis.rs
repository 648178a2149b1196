//! The choices that a search makes, and the theory that they give together with a set's keys.

use crate::analysis::drift::Obstacle;
use crate::qcd::{
    Alphas, Choices, Heavy, Kind, MassScheme, N3loVariation, Order, Qed, Solution, Theory,
    TimelikeKernel, TimelikeMatching,
};
use crate::sets::{HEAVY_MASS_KEYS, Metadata};

/// Sets give a larger mass to a quark that never becomes active.
const MAX_MASS: f64 = 1e8;

/// Where the flavours change, for the distributions and for the coupling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FlavourScheme {
    /// The most that become active.
    pub nf: u8,
    pub is_fixed: bool,
    pub mass_scheme: MassScheme,
    /// The matching scales that do not lie on their masses.
    pub thresholds: [Option<f64>; 3],
    /// For each mass that the keys have wrong, theirs and the right one.
    pub corrected_masses: [Option<(f64, f64)>; 3],
    /// The scale ratio belongs here since it moves the coupling's thresholds.
    pub mur2_over_muf2: f64,
}

/// One candidate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Hypothesis {
    pub kind: Kind,
    pub order: Order,
    pub solution: Solution,
    pub exact_kernels: bool,
    pub n3lo_variation: N3loVariation,
    pub timelike_kernel: TimelikeKernel,
    pub timelike_matching: TimelikeMatching,
    pub qed: Option<Qed>,
    pub flavours: FlavourScheme,
    pub heavy: [Heavy; 3],
    /// An index into the [candidates](super::coupling::candidates) for these `flavours`. 0 is the best
    /// fit to the set's alpha_s table, and a change of `flavours` goes back to that.
    pub coupling: usize,
    /// The input scale in GeV.
    pub q: f64,
}

impl Hypothesis {
    /// Without the choices that have no effect or no meaning at its order and for its kind.
    pub fn pruned(mut self) -> Self {
        let kind = self.kind.properties();
        self.qed = self.qed.filter(|_| kind.has_qed);
        self.exact_kernels &= kind.has_exact_kernels && self.order >= Order::Nnlo;
        if self.order < Order::N3lo {
            self.n3lo_variation = N3loVariation::default();
        }
        self.flavours.is_fixed |= self.flavours.nf == 3;
        if !kind.is_timelike || self.order < Order::Nnlo {
            self.timelike_kernel = TimelikeKernel::default();
        }
        if !kind.is_timelike || self.order == Order::Lo || self.flavours.is_fixed {
            self.timelike_matching = TimelikeMatching::default();
        }
        if self.order == Order::Lo || self.qed.is_some() {
            self.solution = Solution::Exact;
        }
        if self.order != Order::Nnlo || self.flavours.is_fixed {
            self.flavours.mass_scheme = MassScheme::Pole;
        }
        for (quark, heavy) in (4..).zip(&mut self.heavy) {
            if self.flavours.is_fixed || quark > self.flavours.nf {
                *heavy = Heavy::Generated;
            }
        }
        self
    }
}

/// What one member's keys say.
pub(super) struct StatedTheory {
    pub theory: Theory,
    pub thresholds: [Option<f64>; 3],
    /// From charm up, also of quarks that the keys do not make active.
    pub masses: Vec<f64>,
}

impl StatedTheory {
    /// `given` and `filled` are as for [`Metadata::complete`].
    pub fn new(keys: &Metadata, given: &Choices, filled: Option<u8>) -> Result<Self, Obstacle> {
        let mut choices = keys.complete(given, filled).map_err(|error| error.to_string())?;
        // The search tries every order, and this one is near to all.
        choices.order.get_or_insert(Order::Nlo);
        let theory = choices.theory().map_err(|error| error.to_string())?;
        let theory = theory.ok_or("its keys do not give both alpha_s and the masses")?;
        let mut masses = theory.scheme.masses();
        for key in &HEAVY_MASS_KEYS[masses.len()..] {
            let is_next = |mass: &f64| *mass > *masses.last().unwrap_or(&0.0) && *mass < MAX_MASS;
            let Some(mass) = keys.number(key).ok().flatten().filter(is_next) else { break };
            masses.push(mass);
        }
        Ok(Self { theory, thresholds: choices.thresholds, masses })
    }

    /// The keys' own choices from `q` GeV, with the coupling that fits the table best.
    pub fn hypothesis(&self, q: f64) -> Hypothesis {
        let (theory, scheme) = (&self.theory, &self.theory.scheme);
        Hypothesis {
            kind: theory.kind,
            order: theory.order,
            solution: theory.solution,
            exact_kernels: theory.exact_kernels,
            n3lo_variation: theory.n3lo_variation,
            timelike_kernel: theory.timelike_kernel,
            timelike_matching: theory.timelike_matching,
            qed: theory.qed,
            flavours: FlavourScheme {
                nf: scheme.max_nf(),
                is_fixed: scheme.is_fixed(),
                mass_scheme: scheme.mass_scheme(),
                thresholds: self.thresholds,
                corrected_masses: [None; 3],
                mur2_over_muf2: theory.mur2_over_muf2,
            },
            heavy: [4, 5, 6].map(|quark| scheme.heavy(quark)),
            coupling: 0,
            q,
        }
        .pruned()
    }

    /// From charm up. A member with another mass than the one that was corrected keeps its own.
    pub fn masses_in(&self, flavours: &FlavourScheme) -> Vec<f64> {
        let mass = |(&stated, correction): (&f64, Option<(f64, f64)>)| {
            correction.filter(|(wrong, _)| *wrong == stated).map_or(stated, |(_, right)| right)
        };
        self.masses.iter().zip(flavours.corrected_masses).map(mass).collect()
    }

    /// None if a mass is missing.
    pub fn choices(&self, hypothesis: &Hypothesis, alphas: Alphas) -> Option<Choices> {
        let FlavourScheme { nf, is_fixed, mass_scheme, thresholds, .. } = hypothesis.flavours;
        let limit = alphas.max_flavours;
        // A coupling that is given for more flavours needs their masses, even if none is ever active.
        let most = [limit, alphas.nf].into_iter().flatten().fold(nf, u8::max);
        let reached = if is_fixed && limit.is_none() && most == nf { 3 } else { most };
        let masses = self.masses_in(&hypothesis.flavours);
        let masses = masses.get(..usize::from(reached) - 3)?;
        Some(Choices {
            kind: Some(hypothesis.kind),
            order: Some(hypothesis.order),
            solution: Some(hypothesis.solution),
            exact_kernels: Some(hypothesis.exact_kernels),
            n3lo_variation: (hypothesis.order == Order::N3lo).then_some(hypothesis.n3lo_variation),
            timelike_kernel: Some(hypothesis.timelike_kernel),
            timelike_matching: Some(hypothesis.timelike_matching),
            mur2_over_muf2: Some(hypothesis.flavours.mur2_over_muf2),
            qed: Some(hypothesis.qed),
            masses: (!masses.is_empty()).then(|| masses.to_vec()),
            fixed_flavours: is_fixed.then_some(nf),
            max_flavours: (!is_fixed && reached > nf).then_some(nf),
            mass_scheme: Some(mass_scheme),
            thresholds: std::array::from_fn(|i| thresholds[i].filter(|_| i < masses.len())),
            heavy: Some(hypothesis.heavy),
            reference: Some((alphas.reference, alphas.nf)),
            running: Some(alphas.running),
            coupling_order: alphas.order.filter(|&order| order != hypothesis.order),
            coupling_max_flavours: limit,
        })
    }

    /// `hypothesis`, which was found for the member with the keys `first`, with the variations that
    /// these keys have of their own.
    pub fn varied(&self, mut hypothesis: Hypothesis, first: &Theory) -> Hypothesis {
        if self.theory.mur2_over_muf2 != first.mur2_over_muf2 {
            hypothesis.flavours.mur2_over_muf2 = self.theory.mur2_over_muf2;
        }
        if self.theory.n3lo_variation != first.n3lo_variation {
            hypothesis.n3lo_variation = self.theory.n3lo_variation;
        }
        hypothesis
    }

    pub fn theory_of(&self, hypothesis: &Hypothesis, alphas: Alphas) -> Option<Theory> {
        self.choices(hypothesis, alphas)?.theory().ok()?
    }
}

/// `given`, with what it leaves open taken from `found`, as far as that goes with it.
pub(super) fn overlaid(given: &Choices, found: Choices) -> Choices {
    let (kind, order) = (given.kind.or(found.kind), given.order.or(found.order));
    let properties = kind.unwrap_or_default().properties();
    let scheme = if given.has_scheme() { given } else { &found };
    let heavy_quarks = scheme.masses.as_ref().map_or(0, Vec::len);
    let found_heavy = found.heavy.map(|heavy| {
        std::array::from_fn(|i| if i < heavy_quarks { heavy[i] } else { Heavy::Generated })
    });
    let mut choices = Choices {
        kind,
        order,
        solution: given.solution.or(found.solution),
        n3lo_variation: given
            .n3lo_variation
            .or(found.n3lo_variation.filter(|_| order == found.order)),
        mur2_over_muf2: given.mur2_over_muf2.or(found.mur2_over_muf2),
        qed: given.qed.or(found.qed.filter(|_| properties.has_qed)),
        masses: scheme.masses.clone(),
        fixed_flavours: scheme.fixed_flavours,
        max_flavours: given.max_flavours.or(scheme.max_flavours),
        mass_scheme: given.mass_scheme.or(found.mass_scheme.filter(|_| heavy_quarks > 0)),
        thresholds: std::array::from_fn(|i| given.thresholds[i].or(scheme.thresholds[i])),
        heavy: given.heavy.or(found_heavy),
        reference: given.reference.or(found.reference),
        running: given.running.or(found.running),
        coupling_order: given.coupling_order.or(found.coupling_order),
        coupling_max_flavours: given.coupling_max_flavours.or(scheme.coupling_max_flavours),
        ..given.clone()
    };
    if choices.uses_exact_kernels() {
        choices.exact_kernels = given.exact_kernels.or(found.exact_kernels);
    }
    if choices.uses_timelike_kernel() {
        choices.timelike_kernel = given.timelike_kernel.or(found.timelike_kernel);
    }
    if choices.uses_timelike_matching() {
        choices.timelike_matching = given.timelike_matching.or(found.timelike_matching);
    }
    choices
}
