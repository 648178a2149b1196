//! How a set was evolved, worked out from its alpha_s table and its own dependence on Q.

mod coupling;
mod keyed;
mod questions;
mod search;
mod survey;

use keyed::{Keyed, Pick};
use questions::Question;
use search::Search;
pub(crate) use survey::heavy_quarks_held;
use survey::{Survey, Trial};

use super::drift::{Drift, Obstacle};
use super::nature::Nature;
use crate::plan::theory::in_words;
use crate::qcd::{Choices, Kind, Running, Theory, Word};
use crate::sets::{Member, Metadata};

/// Two theories whose residuals lie within this factor cannot be told apart. Then the set's keys,
/// or the default, stand.
pub(crate) const MARGIN: f64 = 1.25;
/// The default tolerance of a mesh. A result that is this close to its set needs no advice.
pub(super) const CLOSE: f64 = 1e-3;
/// Advice has to gain this factor to be worth reading.
const WORTHWHILE: f64 = 2.0;

/// The theory that reproduces a member best.
pub(crate) struct Inference {
    pub best: Trial,
    /// How far the theory of the keys, for that kind, ends up from the set.
    pub by_keys: Option<Drift>,
    /// The largest relative difference between its coupling and the set's table.
    pub alphas_misfit: Option<f64>,
    /// Other couplings that fit the table as well, in the words of a config.
    pub alphas_rivals: Vec<String>,
    /// Each other choice in those words, and how many times further from the set it leads.
    pub others: Vec<(String, f64)>,
    pick: Pick,
    choices: Choices,
    /// What stood in for the set's keys.
    start: Choices,
}

impl Inference {
    /// `start` stands in for the member's keys. It is where the search begins, and binds nothing.
    pub fn of(member: &Member, start: &Choices) -> Result<Self, Obstacle> {
        if let Some(nature) = Nature::stated(member).filter(|nature| nature.kind().is_none()) {
            return Err(format!("it holds {}", nature.name()));
        }
        let mut search = Search::new(member, start, Survey::full(member)?)?;
        search.settle();
        if search.best.fits() {
            search.try_later_starts();
            search.start_above_thresholds();
            search.settle();
        }
        let others = Question::ALL.into_iter().flat_map(|question| search.others(question));
        let mut others: Vec<_> = others.map(|other| (other.words, other.ratio)).collect();
        others.sort_by(|a, b| a.1.total_cmp(&b.1));
        let pick = search.pick;
        let coupling = search.coupling(&pick).expect("the best was evolved with it");
        Ok(Self {
            choices: search.keyed.choices(&pick, coupling.alphas).expect("likewise"),
            by_keys: by_keys(member, pick.kind).map(|(_, drift)| drift),
            best: search.best,
            alphas_misfit: coupling.misfit,
            alphas_rivals: coupling.rivals,
            others,
            pick,
            start: start.clone(),
        })
    }

    /// An obstacle if even the best is too far from the set.
    pub fn fitting(self) -> Result<Self, Obstacle> {
        let Some(drift) = self.best.drift.filter(|_| !self.best.fits()) else { return Ok(self) };
        Err(format!("no theory fits; under the best the set still drifts by {drift}"))
    }

    /// The choices that cannot be told from the best.
    pub fn rivals(&self) -> Vec<String> {
        let close = self.others.iter().filter(|(_, ratio)| *ratio <= MARGIN);
        close.map(|(words, _)| words.clone()).chain(self.alphas_rivals.clone()).collect()
    }

    /// `given`, completed for the member with these `keys`, which keeps its own masses and the value
    /// of its own coupling. `first` is the member that was searched.
    pub(super) fn complete(&self, given: &Choices, first: &Member, keys: &Metadata) -> Choices {
        let filled = first.filled_flavours();
        let said = |keys: &Metadata| {
            (keys.complete(&self.start, filled).ok(), keys.numbers("AlphaS_Vals").ok())
        };
        let own = || {
            let keyed = Keyed::new(keys, &self.start, filled).ok()?;
            let couplings = coupling::candidates(&keyed, keys, first, self.pick.flavours);
            let coupling = couplings.get(self.pick.coupling).or(couplings.last())?;
            keyed.choices(&self.pick, coupling.alphas)
        };
        let own = (said(keys) != said(&first.metadata)).then(own).flatten();
        keyed::overlaid(given, own.unwrap_or_else(|| self.choices.clone()))
    }

    /// The lines of a `theory` section that gives the best theory for `member`. They name a default
    /// only where the member's keys would otherwise overrule it.
    pub fn lines(&self, member: &Member) -> Vec<String> {
        changes(&self.best.theory, member.theory().ok().flatten().as_ref(), false)
    }
}

/// The lines that turn the `keyed` theory into `theory`: all of its own, or `only` those that differ.
fn changes(theory: &Theory, keyed: Option<&Theory>, only: bool) -> Vec<String> {
    let words = |theory| in_words(theory, &Choices::default());
    let (mut lines, old) = (words(theory), keyed.map(words).unwrap_or_default());
    let has = |lines: &[String], default: &str| {
        lines.iter().any(|line| line.split(':').next() == default.split(':').next())
    };
    let defaults = [
        "solution: exact",
        "kernels: parametrised",
        "timelike_kernel: 2020",
        "timelike_matching: full",
        "mass_scheme: pole",
        "intrinsic: []",
        "qed: false",
    ];
    for default in defaults {
        if has(&old, default) && !has(&lines, default) {
            lines.push(default.into());
        }
    }
    if let Some(keyed) = keyed
        && let Some(line) = lines.iter_mut().find(|line| line.starts_with("alphas"))
    {
        let (own, old) = (theory.alphas, keyed.alphas);
        let running = (own.running == Running::Exact && old.running != Running::Exact)
            .then(|| ", running: exact".into());
        let order = (own.order.is_none() && old.order.is_some())
            .then(|| format!(", order: {}", theory.order.word()));
        line.insert_str(
            line.len() - 1,
            &[running, order].into_iter().flatten().collect::<String>(),
        );
    }
    lines.retain(|line| !only || !old.contains(line));
    lines
}

/// The theory of the member's keys for this `kind`, and how it does from the lowest Q to near 100 GeV.
fn by_keys(member: &Member, kind: Kind) -> Option<(Theory, Drift)> {
    let theory = member.theory().ok()??.with_kind(kind);
    let trial = Survey::quick(member).ok()?.trial(theory, member.grid.q.min())?;
    Some((trial.theory.clone(), *trial.departure()?))
}

/// Names the choices that reproduce `member` clearly better than its keys do. It tries only the
/// usual causes, once each, so that it costs a few evolutions of a few points.
pub(super) fn advice(member: &Member, kind: Kind) -> Option<String> {
    if member.metadata.is_generated() {
        return None;
    }
    let (keyed, before) =
        by_keys(member, kind).map(|(theory, drift)| (theory, drift.median.error))?;
    if before <= CLOSE {
        return None;
    }
    let given = Choices { kind: Some(kind), ..Choices::default() };
    let mut search = Search::new(member, &given, Survey::quick(member).ok()?).ok()?;
    search.ask(&[
        Question::Thresholds,
        Question::Solution,
        Question::TimelikeMatching,
        Question::TimelikeKernel,
        Question::MassScheme,
    ]);
    search.start_above_thresholds();
    let after = search.best.departure().filter(|own| WORTHWHILE * own.median.error < before)?;
    let mut lines = changes(&search.best.theory, Some(&keyed), true);
    lines.extend((after.from != member.grid.q.min()).then(|| format!("input.q: {}", after.from)));
    Some(format!(
        "`{}` reproduces the set to {:.1e}, and its keys only to {before:.1e}; `theory.infer: true` chooses for you",
        lines.join(", "),
        after.median.error
    ))
}
