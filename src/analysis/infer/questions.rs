//! What the search varies, and the answers that are worth trying.

use super::coupling::CouplingFit;
use super::hypothesis::{FlavourScheme, Hypothesis};
use super::search::{SETTLED_SCORE, Search};
use super::trial::Trial;
use crate::analysis::content::possible_kinds;
use crate::analysis::drift::MARGIN;
use crate::analysis::heavy::{Onset, heavy_quarks_held};
use crate::analysis::words::alphas_in_words;
use crate::base::text::rounded;
use crate::qcd::{
    Choices, ExactKernels, Flavour, HEAVY_QUARKS, Heavy, Leptons, MassScheme, N3loVariation, Order,
    Solution, Variation, Word,
};

/// Matching scales are chosen as round multiples of the mass, in steps of this.
const THRESHOLD_STEP: f64 = 0.25;
/// The values of muR^2 / muF^2 that scale variations use.
const SCALE_RATIOS: [f64; 5] = [0.25, 0.5, 1.0, 2.0, 4.0];
/// Of several variations, one often makes up for a little of a set's own error by chance. The true
/// one gains more than this factor.
const VARIATION_GAIN: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Question {
    Kind,
    FlavourScheme,
    Thresholds,
    ScaleRatio,
    Order,
    Coupling,
    Solution,
    TimelikeMatching,
    TimelikeKernel,
    MassScheme,
    Intrinsic,
    Qed,
    Kernels,
    N3loVariation,
}

impl Question {
    /// Those that matter most come first.
    pub const ALL: [Self; 14] = [
        Self::Kind,
        Self::FlavourScheme,
        Self::Thresholds,
        Self::ScaleRatio,
        Self::Order,
        Self::Coupling,
        Self::Solution,
        Self::TimelikeMatching,
        Self::TimelikeKernel,
        Self::MassScheme,
        Self::Intrinsic,
        Self::Qed,
        Self::Kernels,
        Self::N3loVariation,
    ];

    /// The factor by which another answer has to come closer to the set.
    fn least_gain(self) -> f64 {
        if matches!(self, Self::ScaleRatio | Self::N3loVariation) { VARIATION_GAIN } else { MARGIN }
    }
}

/// A choice in the words of a config, and the hypothesis that makes it.
type Answer = (String, Hypothesis);

/// The best so far, with one choice changed.
pub(super) struct Alternative {
    pub words: String,
    /// How many times further from the set it lies.
    pub ratio: f64,
    hypothesis: Hypothesis,
    trial: Trial,
}

impl Search<'_> {
    /// Asks all questions until no answer changes.
    pub fn settle(&mut self) {
        // Two rounds are usual. Answers on QED are judged by the photon, and others by the score, so
        // without a bound they could undo each other for ever.
        for _ in 0..5 {
            if !self.ask(&Question::ALL) {
                break;
            }
        }
    }

    /// Takes the best answer to each question in turn; true if that changed anything.
    pub fn ask(&mut self, questions: &[Question]) -> bool {
        let before = self.hypothesis;
        for &question in questions {
            let others = self.others(question).into_iter();
            let best = others.min_by(|a, b| a.ratio.total_cmp(&b.ratio));
            if let Some(other) = best.filter(|other| other.ratio * question.least_gain() < 1.0) {
                (self.hypothesis, self.best) = (other.hypothesis, other.trial);
            }
        }
        self.hypothesis != before
    }

    /// The other answers to `question` that can be evolved with.
    pub fn others(&mut self, question: Question) -> Vec<Alternative> {
        let mut answers = self.answers(question);
        answers.iter_mut().for_each(|(_, hypothesis)| *hypothesis = hypothesis.pruned());
        answers.retain(|(_, hypothesis)| *hypothesis != self.hypothesis);
        let trials =
            self.trials(&answers.iter().map(|(_, hypothesis)| *hypothesis).collect::<Vec<_>>());
        let photon = |trial: &Trial| Some(trial.departure()?.photon?.error);
        let other = |((words, hypothesis), trial): (Answer, Option<Trial>)| {
            let trial = trial?;
            // Leptons show in the photon alone.
            let photons =
                photon(&trial).zip(photon(&self.best)).filter(|_| question == Question::Qed);
            let (new, best) = photons.unwrap_or((trial.score, self.best.score));
            // Quarks that start from inputs of their own never meet the matching.
            let is_idle = question == Question::TimelikeMatching && new == best;
            (!is_idle).then_some(Alternative { words, ratio: new / best, hypothesis, trial })
        };
        answers.into_iter().zip(trials).filter_map(other).collect()
    }

    fn answers(&mut self, question: Question) -> Vec<Answer> {
        let now = self.hypothesis;
        match question {
            // Under the equations of another kind, no set comes near to fitting.
            Question::Kind if self.best.follows_equations() => Vec::new(),
            Question::Kind => {
                each("kind", &possible_kinds(self.member), now, |new, kind| new.kind = kind)
            }
            Question::FlavourScheme => self.flavour_numbers(),
            Question::Thresholds => self.thresholds(),
            Question::ScaleRatio if self.best.score < SETTLED_SCORE => Vec::new(),
            Question::ScaleRatio => scale_ratios(now),
            Question::N3loVariation => n3lo_variations(now),
            Question::Order => each("order", &Order::ALL, now, |new, order| new.order = order),
            Question::Coupling => self.other_couplings(),
            Question::Solution if now.order == Order::Lo => Vec::new(),
            Question::Solution => each("solution", Solution::ALL, now, |new, solution| {
                new.solution = solution;
                new.qed = now.qed.filter(|_| solution == Solution::Exact);
            }),
            Question::TimelikeMatching => {
                each("timelike_matching", Word::ALL, now, |new, size| new.timelike_matching = size)
            }
            Question::TimelikeKernel => {
                each("timelike_kernel", Word::ALL, now, |new, year| new.timelike_kernel = year)
            }
            Question::MassScheme => each("mass_scheme", MassScheme::ALL, now, |new, scheme| {
                (new.flavours.mass_scheme, new.coupling) = (scheme, 0);
            }),
            Question::Intrinsic => self.intrinsic_quarks(),
            Question::Qed if !self.scorer.has_photon() => Vec::new(),
            Question::Qed => {
                let with = |&leptons: &Leptons| {
                    let qed = Some(now.qed.unwrap_or_default().with_leptons(leptons));
                    (format!("qed: {{leptons: {}}}", leptons.word()), Hypothesis { qed, ..now })
                };
                let off = ("qed: false".into(), Hypothesis { qed: None, ..now });
                Leptons::ALL.iter().map(with).chain([off]).collect()
            }
            Question::Kernels => each("kernels", ExactKernels::ALL, now, |new, kernels| {
                new.exact_kernels = kernels.0;
            }),
        }
    }

    /// The heaviest quark in the grid gives the number; whether that is fixed has to be tried.
    /// Without a gluon to make heavy quarks, so has the number.
    fn flavour_numbers(&self) -> Vec<Answer> {
        let (now, max_q) = (self.hypothesis, self.member.grid.q.max());
        let held = heavy_quarks_held(self.member, max_q).last().copied().unwrap_or(3);
        let agrees_with_grid = self.best.theory.scheme.below(max_q).nf == held;
        let with = |nf, is_fixed| {
            let key = if is_fixed { "fixed_flavours" } else { "max_flavours" };
            let flavours = FlavourScheme { nf, is_fixed, ..now.flavours };
            (format!("{key}: {nf}"), Hypothesis { flavours, coupling: 0, ..now })
        };
        if !now.kind.properties().has_gluon {
            return (3..=6).flat_map(|nf| [with(nf, false), with(nf, true)]).collect();
        }
        let nf = if agrees_with_grid { now.flavours.nf } else { held };
        let mut answers = vec![with(nf, false), with(held, true)];
        let lacks_top = !self.member.grid.codes.contains(&Flavour::Top.pdg());
        let reaches_top = self.stated_theory.masses.get(2).is_some_and(|&mass| mass < max_q);
        if held == 5 && lacks_top && reaches_top {
            answers.push(with(6, false));
        }
        answers
    }

    /// If quarks first appear elsewhere than the keys say, either their masses lie there or only
    /// their matching scales. The logarithms of the matching tell which, from NLO on.
    fn thresholds(&self) -> Vec<Answer> {
        let (now, stated) = (self.hypothesis, &self.stated_theory);
        let as_stated = FlavourScheme {
            thresholds: stated.thresholds,
            corrected_masses: [None; 3],
            ..now.flavours
        };
        let mut answers =
            [("masses", as_stated, Vec::new()), ("thresholds", as_stated, Vec::new())];
        let [(_, corrected, masses), (_, moved, thresholds)] = &mut answers;
        let crossed = self.best.theory.scheme.all_thresholds().len();
        let quarks = stated.masses.iter().take(crossed).filter(|_| !now.flavours.is_fixed);
        for (index, (&mass, name)) in quarks.zip(HEAVY_QUARKS).enumerate() {
            let Some(onset) = Onset::of(self.member, index as u8 + 4) else { continue };
            if onset.admits(stated.thresholds[index].unwrap_or(mass)) {
                continue;
            }
            let q = onset.border.unwrap_or_else(|| round_threshold(onset, mass));
            moved.thresholds[index] = Some(q);
            thresholds.push(format!("{name}: {q}"));
            // Knots that are not a border give a mass only as well as they are spaced.
            if let Some(border) = onset.border {
                corrected.corrected_masses[index] = Some((mass, border));
                corrected.thresholds[index] = None;
                masses.push(format!("{name}: {border}"));
            }
        }
        let answer = |(key, flavours, words): (&str, FlavourScheme, Vec<String>)| {
            let hypothesis = Hypothesis { flavours, coupling: 0, ..now };
            (!words.is_empty()).then(|| (format!("{key}: {{{}}}", words.join(", ")), hypothesis))
        };
        answers.into_iter().filter_map(answer).collect()
    }

    fn other_couplings(&mut self) -> Vec<Answer> {
        let now = self.hypothesis;
        let candidates = self.candidates(now.flavours).to_vec();
        let answer = |(coupling, fit): (usize, CouplingFit)| {
            let theory = self.stated_theory.theory_of(&now, fit.alphas)?;
            let words = format!("alphas: {}", alphas_in_words(&theory, &Choices::default())?);
            Some((words, Hypothesis { coupling, ..now }))
        };
        candidates.into_iter().enumerate().filter_map(answer).collect()
    }

    /// A quark that the set holds below its threshold is either kept or only fills the grid.
    fn intrinsic_quarks(&self) -> Vec<Answer> {
        let (now, scheme) = (self.hypothesis, &self.best.theory.scheme);
        let mut quarks = heavy_quarks_held(self.member, now.q);
        quarks.retain(|&quark| quark > scheme.above(now.q).nf && !now.kind.is_timelike());
        let changed = |quark: u8| {
            let (mut heavy, index) = (now.heavy, usize::from(quark) - 4);
            let (key, other) = match heavy[index] {
                Heavy::Intrinsic => ("input.drop", Heavy::Generated),
                _ => ("intrinsic", Heavy::Intrinsic),
            };
            heavy[index] = other;
            (format!("{key}: [{}]", HEAVY_QUARKS[index]), Hypothesis { heavy, ..now })
        };
        quarks.into_iter().map(changed).collect()
    }
}

/// `now` with each of the `choices` for a config's `key`, which `choose` puts in.
fn each<T: Word>(
    key: &str,
    choices: &[T],
    now: Hypothesis,
    choose: impl Fn(&mut Hypothesis, T),
) -> Vec<Answer> {
    let answer = |&choice: &T| {
        let mut new = now;
        choose(&mut new, choice);
        (format!("{key}: {}", choice.word()), new)
    };
    choices.iter().map(answer).collect()
}

/// A matching scale for a quark of this `mass` between the knots of its `onset`.
fn round_threshold(Onset { low, high, .. }: Onset, mass: f64) -> f64 {
    let round = rounded(mass * THRESHOLD_STEP * (high / mass / THRESHOLD_STEP).floor(), 6);
    if round >= low { round } else { rounded((low * high).sqrt(), 3) }
}

/// Each with either solution, since under the wrong one even the right ratio gains little.
fn scale_ratios(now: Hypothesis) -> Vec<Answer> {
    let mut answers = Vec::new();
    for ratio in SCALE_RATIOS.into_iter().filter(|&ratio| ratio != now.flavours.mur2_over_muf2) {
        let flavours = FlavourScheme { mur2_over_muf2: ratio, ..now.flavours };
        let words = format!("mur2_over_muf2: {ratio}");
        answers.push((words.clone(), Hypothesis { flavours, ..now }));
        let is_exact = now.solution == Solution::Exact;
        let solution = if is_exact { Solution::Truncated } else { Solution::Exact };
        if now.order > Order::Lo {
            let words = format!("{words}, solution: {}", solution.word());
            answers.push((words, Hypothesis { flavours, solution, ..now }));
        }
    }
    answers
}

/// None, each singlet kernel alone, or all seven together. Those of one kernel leave traces so like
/// another's that any mixture would be a guess.
fn n3lo_variations(now: Hypothesis) -> Vec<Answer> {
    let with = |kernels: &[&str], edge: Variation| {
        let mut n3lo_variation = N3loVariation::default();
        let all = N3loVariation::NAMES.into_iter().zip(n3lo_variation.each_mut());
        all.filter(|(name, _)| kernels.contains(name)).for_each(|(_, kernel)| *kernel = edge);
        let words: Vec<_> = kernels.iter().map(|name| format!("{name}: {}", edge.word())).collect();
        (format!("n3lo_variation: {{{}}}", words.join(", ")), Hypothesis { n3lo_variation, ..now })
    };
    let groups = N3loVariation::NAMES[..4].chunks(1).chain([&N3loVariation::NAMES[..]]);
    let edges = groups
        .flat_map(|group| [Variation::First, Variation::Second].map(|edge| with(group, edge)));
    edges.chain([with(&[], Variation::Central)]).collect()
}
