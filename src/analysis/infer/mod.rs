//! How a set was evolved, worked out from its alpha_s table and its own dependence on Q.

mod advice;
mod coupling;
mod hypothesis;
mod questions;
mod search;
mod trial;

pub(crate) use advice::Advice;
use hypothesis::{Hypothesis, StatedTheory, overlaid};
use questions::Question;
use search::Search;
use trial::{Scorer, Trial, by_keys};

use super::content::Content;
use super::drift::{Drift, MARGIN, Obstacle};
use super::heavy::thresholds_shown;
use super::words::overruling;
use crate::qcd::{Choices, Theory};
use crate::sets::{Member, Metadata};

/// The theory that reproduces a member best.
pub(crate) struct Inference {
    pub best: Trial,
    /// How far the theory of the keys, for the kind that was found, ends up from the set.
    pub by_keys: Option<Drift>,
    /// The largest relative difference between its coupling and the set's table.
    pub alphas_misfit: Option<f64>,
    /// Alternative couplings that fit the table as well, in the words of a config.
    alphas_rivals: Vec<String>,
    /// Each other choice in those words, and how many times further from the set it leads.
    pub others: Vec<(String, f64)>,
    hypothesis: Hypothesis,
    choices: Choices,
    /// What stood in for the set's keys.
    start: Choices,
    /// The theory of those and the keys.
    stated: Theory,
}

impl Inference {
    /// `start` stands in for the member's keys. It is where the search begins, and binds nothing.
    pub fn of(member: &Member, start: &Choices) -> Result<Self, Obstacle> {
        if let Some(content) = Content::without_equations(member) {
            return Err(format!("it holds {}", content.name()));
        }
        let mut start = start.clone();
        if !start.has_scheme() && !member.complete(&start).is_ok_and(|keys| keys.has_scheme()) {
            start.masses = thresholds_shown(member);
        }
        let mut search = Search::new(member, &start, Scorer::full(member)?)?;
        search.settle();
        if search.best.follows_equations() {
            search.try_later_starts();
            search.start_above_thresholds();
            search.settle();
        }
        let others = Question::ALL.into_iter().flat_map(|question| search.others(question));
        let mut others: Vec<_> = others.map(|other| (other.words, other.ratio)).collect();
        others.sort_by(|a, b| a.1.total_cmp(&b.1));
        let hypothesis = search.hypothesis;
        let coupling = search.coupling(&hypothesis).expect("the best was evolved with it");
        Ok(Self {
            choices: search.stated_theory.choices(&hypothesis, coupling.alphas).expect("likewise"),
            by_keys: by_keys(member, hypothesis.kind).map(|(_, drift)| drift),
            best: search.best,
            alphas_misfit: coupling.misfit,
            alphas_rivals: coupling.rivals,
            others,
            hypothesis,
            start,
            stated: search.stated_theory.theory,
        })
    }

    /// An obstacle if even the best is too far from the set.
    pub fn require_fit(self) -> Result<Self, Obstacle> {
        match self.best.drift {
            Some(drift) if !self.best.follows_equations() => {
                Err(format!("no theory fits; under the best the set still drifts by {drift}"))
            }
            _ => Ok(self),
        }
    }

    /// The choices that cannot be told from the best.
    pub fn rivals(&self) -> Vec<String> {
        let close = self.others.iter().filter(|(_, ratio)| *ratio <= MARGIN);
        close.map(|(words, _)| words.clone()).chain(self.alphas_rivals.clone()).collect()
    }

    /// `given`, completed for the member with these `keys`, which keeps its own masses, its
    /// variations and the value of its own coupling. `first` is the member that was searched.
    pub fn complete(&self, given: &Choices, first: &Member, keys: &Metadata) -> Choices {
        let filled = first.filled_flavours();
        let said = |keys: &Metadata| {
            (keys.complete(&self.start, filled).ok(), keys.numbers("AlphaS_Vals").ok())
        };
        let refit = || {
            let stated_theory = StatedTheory::new(keys, &self.start, filled).ok()?;
            let hypothesis = stated_theory.varied(self.hypothesis, &self.stated);
            let couplings = coupling::candidates(&stated_theory, keys, first, hypothesis.flavours);
            let coupling = couplings.get(hypothesis.coupling).or(couplings.last())?;
            stated_theory.choices(&hypothesis, coupling.alphas)
        };
        // The coupling is fitted anew only for a member whose keys differ from the searched one's.
        let refitted = (said(keys) != said(&first.metadata)).then(refit).flatten();
        overlaid(given, refitted.unwrap_or_else(|| self.choices.clone()))
    }

    /// The lines of a `theory` section that gives the best theory for `member`. They name a default
    /// only where the member's keys would otherwise overrule it.
    pub fn lines(&self, member: &Member) -> Vec<String> {
        overruling(&self.best.theory, member.theory().ok().flatten().as_ref())
    }
}
