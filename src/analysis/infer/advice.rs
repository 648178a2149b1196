//! A quick search for the usual reasons why a set is not what its keys say.

use super::questions::Question;
use super::search::Search;
use super::trial::{Scorer, by_keys};
use crate::analysis::drift::Drift;
use crate::analysis::words::{in_words, overruling};
use crate::qcd::{Choices, Kind};
use crate::sets::Member;

/// The default tolerance of a mesh. A result that is this close to its set needs no advice.
const CLOSE: f64 = 1e-3;
/// Advice has to gain this factor to be worth reading.
const WORTHWHILE: f64 = 2.0;

/// Choices that reproduce a member clearly better than its keys do.
#[derive(Clone, Debug)]
pub(crate) struct Advice {
    /// In the words of a config.
    pub lines: Vec<String>,
    /// How far the evolution ends up from the member with the keys, and with these choices.
    pub before: f64,
    pub after: f64,
}

impl Advice {
    /// None if the result's `departure` from `member` is too small to matter.
    pub fn for_result(member: &Member, kind: Kind, departure: &Drift) -> Option<Self> {
        (departure.median.error > CLOSE).then(|| Self::of(member, kind))?
    }

    /// Tries each usual cause once, which costs a few evolutions of a few points.
    pub fn of(member: &Member, kind: Kind) -> Option<Self> {
        if member.metadata.is_generated() {
            return None;
        }
        let (stated_theory, drift) = by_keys(member, kind)?;
        let before = drift.median.error;
        if before <= CLOSE {
            return None;
        }
        let given = Choices { kind: Some(kind), ..Choices::default() };
        let mut search = Search::new(member, &given, Scorer::quick(member).ok()?).ok()?;
        search.ask(&[
            Question::Thresholds,
            Question::Solution,
            Question::TimelikeMatching,
            Question::TimelikeKernel,
            Question::MassScheme,
        ]);
        search.start_above_thresholds();
        let after =
            search.best.departure().filter(|drift| WORTHWHILE * drift.median.error < before)?;
        let mut lines = overruling(&search.best.theory, Some(&stated_theory));
        let stated_lines = in_words(&stated_theory, &Choices::default());
        lines.retain(|line| !stated_lines.contains(line));
        if after.from != member.grid.q.min() {
            lines.push(format!("input.q: {}", after.from));
        }
        Some(Self { lines, before, after: after.median.error })
    }
}
