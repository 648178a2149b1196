//! The search: one choice at a time is changed, for as long as that helps.

use rayon::prelude::*;

use super::super::drift::{Obstacle, scales};
use super::MARGIN;
use super::coupling::{self, Candidate};
use super::keyed::{Flavours, Keyed, Pick};
use super::questions::Question;
use super::survey::{Survey, Trial};
use crate::qcd::{Choices, Qed, Solution};
use crate::sets::Member;

/// The squares of the usual input scales, in GeV^2. The charm threshold is another.
const INPUT_SCALES: [f64; 6] = [1.0, 1.69, 1.9, 2.0, 1.65 * 1.65, 4.0];
/// A later start always leaves a little less to go wrong. The true one gains more than this factor.
const LATER_START: f64 = 3.0;

/// A wrong input scale leaves more than this, even at NNLO.
const SETTLED: f64 = 2e-4;

pub(super) struct Search<'a> {
    pub member: &'a Member,
    pub keyed: Keyed,
    pub survey: Survey<'a>,
    couplings: Vec<(Flavours, Vec<Candidate>)>,
    trials: Vec<(Pick, Option<Trial>)>,
    pub pick: Pick,
    pub best: Trial,
}

impl<'a> Search<'a> {
    /// Starts from the keys, under `given`, with the coupling of the table.
    pub fn new(member: &'a Member, given: &Choices, survey: Survey<'a>) -> Result<Self, Obstacle> {
        let keyed = Keyed::new(&member.metadata, given, member.filled_flavours())?;
        let mut pick = keyed.pick(member.grid.q.min());
        if survey.has_photon()
            && pick.solution == Solution::Exact
            && keyed.theory.mur2_over_muf2 == 1.0
        {
            pick = Pick { qed: pick.qed.or(Some(Qed::default())), ..pick }.pruned();
        }
        let candidates = coupling::candidates(&keyed, &member.metadata, member, pick.flavours);
        let best =
            keyed.theory_of(&pick, candidates[0].alphas).and_then(|own| survey.trial(own, pick.q));
        let best = best.ok_or("its keys give no theory that can be evolved with")?;
        let (couplings, trials) =
            (vec![(pick.flavours, candidates)], vec![(pick, Some(best.clone()))]);
        Ok(Self { member, keyed, survey, couplings, trials, pick, best })
    }

    /// Asks all questions until no answer changes.
    pub fn settle(&mut self) {
        // Two rounds are usual. The bound is for answers that differ in the photon alone.
        for _ in 0..5 {
            if !self.ask(&Question::ALL) {
                break;
            }
        }
    }

    /// Takes the best answer to each question in turn; true if that changed anything.
    pub fn ask(&mut self, questions: &[Question]) -> bool {
        let before = self.pick;
        for &question in questions {
            let others = self.others(question).into_iter();
            let best = others.min_by(|a, b| a.ratio.total_cmp(&b.ratio));
            if let Some(other) = best.filter(|other| other.ratio * MARGIN < 1.0) {
                (self.pick, self.best) = (other.pick, other.trial);
            }
        }
        self.pick != before
    }

    /// A truncated solution fits only from its own input scale, which may lie above the lowest knot.
    pub fn try_later_starts(&mut self) {
        if self.best.score < SETTLED {
            return;
        }
        let scales =
            INPUT_SCALES.map(f64::sqrt).into_iter().chain(self.keyed.masses.first().copied());
        let scales = scales.filter(|&q| q > self.pick.q && self.survey.can_start_at(q));
        let picks = scales.map(|q| Pick { q, solution: Solution::Truncated, ..self.pick }.pruned());
        let picks: Vec<_> = picks.filter(|pick| pick.solution == Solution::Truncated).collect();
        let trials = picks.iter().copied().zip(self.trials(&picks));
        let trials = trials.filter_map(|(pick, trial)| Some((pick, trial?)));
        // The solution starts anew on a threshold, so that fits whatever input lies below it.
        let rank = |(pick, trial): &(Pick, Trial)| {
            trial.score * if self.keyed.masses.contains(&pick.q) { LATER_START } else { 1.0 }
        };
        let Some((pick, trial)) = trials.min_by(|a, b| rank(a).total_cmp(&rank(b))) else {
            return;
        };
        if LATER_START * trial.score < self.best.score {
            let exact = self.trials(&[Pick { solution: Solution::Exact, ..pick }]).pop().flatten();
            if exact.is_none_or(|exact| MARGIN * trial.score < exact.score) {
                (self.pick, self.best) = (pick, trial);
            }
        }
    }

    /// Where nothing reproduces the set across its thresholds, starts above the lowest that helps.
    pub fn start_above_thresholds(&mut self) {
        let (knots, thresholds) =
            (self.member.grid.q.knots(), self.best.theory.scheme.thresholds());
        let above = thresholds.iter().filter_map(|own| knots.iter().copied().find(|q| q > own));
        let upper = scales(self.member).map_or(0.0, |(lower, _)| lower);
        for q in above.filter(|&q| q > self.pick.q && q <= upper).collect::<Vec<_>>() {
            let pick = Pick { q, ..self.pick };
            if !self.best.reproduces()
                && let Some(trial) = self.trials(&[pick]).pop().flatten().filter(Trial::reproduces)
            {
                (self.pick, self.best) = (pick, trial);
            }
        }
    }

    /// The other answers to `question` that can be evolved with.
    pub fn others(&mut self, question: Question) -> Vec<Other> {
        let mut answers = self.answers(question);
        answers.iter_mut().for_each(|(_, pick)| *pick = pick.pruned());
        answers.retain(|(_, pick)| *pick != self.pick);
        let trials = self.trials(&answers.iter().map(|(_, pick)| *pick).collect::<Vec<_>>());
        let photon = |trial: &Trial| Some(trial.departure()?.photon?.error);
        let other = |((words, pick), trial): ((String, Pick), Option<Trial>)| {
            let trial = trial?;
            // Leptons show in the photon alone.
            let photons =
                photon(&trial).zip(photon(&self.best)).filter(|_| question == Question::Qed);
            let (own, best) = photons.unwrap_or((trial.score, self.best.score));
            // Quarks that start from inputs of their own never meet the matching.
            let is_idle = question == Question::TimelikeMatching && own == best;
            (!is_idle).then_some(Other { words, ratio: own / best, pick, trial })
        };
        answers.into_iter().zip(trials).filter_map(other).collect()
    }

    pub fn coupling(&mut self, pick: &Pick) -> Option<Candidate> {
        self.candidates(pick.flavours).get(pick.coupling).cloned()
    }

    pub fn candidates(&mut self, flavours: Flavours) -> &[Candidate] {
        let known = self.couplings.iter().position(|(own, _)| *own == flavours);
        let place = known.unwrap_or_else(|| {
            let new =
                coupling::candidates(&self.keyed, &self.member.metadata, self.member, flavours);
            self.couplings.push((flavours, new));
            self.couplings.len() - 1
        });
        &self.couplings[place].1
    }

    fn trials(&mut self, picks: &[Pick]) -> Vec<Option<Trial>> {
        let mut new = Vec::new();
        for pick in picks {
            if self.trials.iter().all(|(known, _)| known != pick) {
                let alphas = self.coupling(pick).map(|own| own.alphas);
                new.push((*pick, alphas.and_then(|alphas| self.keyed.theory_of(pick, alphas))));
            }
        }
        let survey = &self.survey;
        let run = |(pick, theory): (Pick, Option<_>)| {
            (pick, theory.and_then(|own| survey.trial(own, pick.q)))
        };
        self.trials.par_extend(new.into_par_iter().map(run));
        let trial = |pick| self.trials.iter().find(|(known, _)| known == pick)?.1.clone();
        picks.iter().map(trial).collect()
    }
}

/// The best so far, with one choice changed.
pub(super) struct Other {
    pub words: String,
    /// How many times further from the set it lies.
    pub ratio: f64,
    pick: Pick,
    trial: Trial,
}
