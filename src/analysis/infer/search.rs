//! The search: one choice at a time is changed, for as long as that helps.

use rayon::prelude::*;

use super::coupling::{self, CouplingFit};
use super::hypothesis::{FlavourScheme, Hypothesis, StatedTheory};
use super::trial::{Scorer, Trial};
use crate::analysis::drift::{MARGIN, Obstacle, scales};
use crate::qcd::{Choices, Qed, Solution};
use crate::sets::Member;

/// The squares of the usual input scales, in GeV^2. The charm threshold is another.
const INPUT_SCALES: [f64; 6] = [1.0, 1.69, 1.9, 2.0, 1.65 * 1.65, 4.0];
/// A later start always leaves a little less to go wrong. The true one gains more than this factor.
const MIN_GAIN_OF_LATER_START: f64 = 3.0;

/// A wrong input scale or scale ratio leaves more than this, even at NNLO.
pub(super) const SETTLED_SCORE: f64 = 2e-4;

pub(super) struct Search<'a> {
    pub member: &'a Member,
    pub stated_theory: StatedTheory,
    pub scorer: Scorer<'a>,
    couplings: Vec<(FlavourScheme, Vec<CouplingFit>)>,
    trials: Vec<(Hypothesis, Option<Trial>)>,
    pub hypothesis: Hypothesis,
    pub best: Trial,
}

impl<'a> Search<'a> {
    /// Starts from the keys, under `given`, with the coupling of the table.
    pub fn new(member: &'a Member, given: &Choices, scorer: Scorer<'a>) -> Result<Self, Obstacle> {
        let stated_theory = StatedTheory::new(&member.metadata, given, member.filled_flavours())?;
        let mut hypothesis = stated_theory.hypothesis(member.grid.q.min());
        // A set with a photon starts with QED, unless its other choices cannot go with that.
        if scorer.has_photon()
            && hypothesis.solution == Solution::Exact
            && stated_theory.theory.mur2_over_muf2 == 1.0
        {
            hypothesis =
                Hypothesis { qed: hypothesis.qed.or(Some(Qed::default())), ..hypothesis }.pruned();
        }
        let candidates =
            coupling::candidates(&stated_theory, &member.metadata, member, hypothesis.flavours);
        let theory = stated_theory.theory_of(&hypothesis, candidates[0].alphas);
        let best = theory.and_then(|theory| scorer.trial(theory, hypothesis.q));
        let best = best.ok_or("its keys give no theory that can be evolved with")?;
        let (couplings, trials) =
            (vec![(hypothesis.flavours, candidates)], vec![(hypothesis, Some(best.clone()))]);
        Ok(Self { member, stated_theory, scorer, couplings, trials, hypothesis, best })
    }

    /// A truncated solution fits only from its own input scale, which may lie above the lowest knot.
    pub fn try_later_starts(&mut self) {
        if self.best.score < SETTLED_SCORE {
            return;
        }
        let masses = self.stated_theory.masses_in(&self.hypothesis.flavours);
        let scales = INPUT_SCALES.map(f64::sqrt).into_iter().chain(masses.first().copied());
        let scales = scales.filter(|&q| q > self.hypothesis.q && self.scorer.can_start_at(q));
        let hypotheses = scales
            .map(|q| Hypothesis { q, solution: Solution::Truncated, ..self.hypothesis }.pruned());
        let hypotheses: Vec<_> =
            hypotheses.filter(|hypothesis| hypothesis.solution == Solution::Truncated).collect();
        let trials = hypotheses.iter().copied().zip(self.trials(&hypotheses));
        let trials = trials.filter_map(|(hypothesis, trial)| Some((hypothesis, trial?)));
        // The truncated solution restarts at each threshold. So a start on the charm mass fits whenever
        // the true input lies below it, and gets a handicap.
        let rank = |(hypothesis, trial): &(Hypothesis, Trial)| {
            trial.score * if masses.contains(&hypothesis.q) { MIN_GAIN_OF_LATER_START } else { 1.0 }
        };
        let Some((hypothesis, trial)) = trials.min_by(|a, b| rank(a).total_cmp(&rank(b))) else {
            return;
        };
        if MIN_GAIN_OF_LATER_START * trial.score < self.best.score {
            let exact = self.trial(Hypothesis { solution: Solution::Exact, ..hypothesis });
            if exact.is_none_or(|exact| MARGIN * trial.score < exact.score) {
                (self.hypothesis, self.best) = (hypothesis, trial);
            }
        }
    }

    /// Where nothing reproduces the set across its thresholds, starts above the lowest that helps.
    pub fn start_above_thresholds(&mut self) {
        let (knots, thresholds) =
            (self.member.grid.q.knots(), self.best.theory.scheme.thresholds());
        let above =
            thresholds.iter().filter_map(|threshold| knots.iter().copied().find(|q| q > threshold));
        // A start must leave room for the evolution between the two high scales.
        let latest_start = scales(self.member).map_or(0.0, |(lower, _)| lower);
        for q in above.filter(|&q| q > self.hypothesis.q && q <= latest_start).collect::<Vec<_>>() {
            let hypothesis = Hypothesis { q, ..self.hypothesis };
            if !self.best.reproduces_from_input()
                && let Some(trial) = self.trial(hypothesis).filter(Trial::reproduces_from_input)
            {
                (self.hypothesis, self.best) = (hypothesis, trial);
            }
        }
    }

    pub fn coupling(&mut self, hypothesis: &Hypothesis) -> Option<CouplingFit> {
        self.candidates(hypothesis.flavours).get(hypothesis.coupling).cloned()
    }

    pub fn candidates(&mut self, flavours: FlavourScheme) -> &[CouplingFit] {
        let known = self.couplings.iter().position(|(fitted, _)| *fitted == flavours);
        let place = known.unwrap_or_else(|| {
            let keys = &self.member.metadata;
            let new = coupling::candidates(&self.stated_theory, keys, self.member, flavours);
            self.couplings.push((flavours, new));
            self.couplings.len() - 1
        });
        &self.couplings[place].1
    }

    fn trial(&mut self, hypothesis: Hypothesis) -> Option<Trial> {
        self.trials(&[hypothesis]).pop().flatten()
    }

    /// How each of `hypotheses` does; none for one that cannot be evolved with. None runs twice.
    pub fn trials(&mut self, hypotheses: &[Hypothesis]) -> Vec<Option<Trial>> {
        let mut new = Vec::new();
        for hypothesis in hypotheses {
            if self.trials.iter().all(|(known, _)| known != hypothesis) {
                let fit = self.coupling(hypothesis);
                let theory =
                    fit.and_then(|fit| self.stated_theory.theory_of(hypothesis, fit.alphas));
                new.push((*hypothesis, theory));
            }
        }
        let scorer = &self.scorer;
        let run = |(hypothesis, theory): (Hypothesis, Option<_>)| {
            (hypothesis, theory.and_then(|theory| scorer.trial(theory, hypothesis.q)))
        };
        self.trials.par_extend(new.into_par_iter().map(run));
        let trial =
            |hypothesis| self.trials.iter().find(|(known, _)| known == hypothesis)?.1.clone();
        hypotheses.iter().map(trial).collect()
    }
}
