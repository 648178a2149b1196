//! How a set was evolved, as numbers and in words.

use std::path::Path;

use serde::Serialize;

use crate::analysis::{Drift, Inference};
use crate::base::text::{rough, short};
use crate::plan::valence_differs;
use crate::qcd::{Theory, heavy_quark_name};
use crate::sets::Member;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Method {
    #[serde(skip)]
    pub theory: Theory,
    pub config: String,
    pub input_q: f64,
    pub residual: Option<f64>,
    /// The largest difference of those that `residual` is the median of.
    worst: Option<f64>,
    /// The drift from the lowest Q, with the theory of the set's keys.
    by_keys: Option<Comparison>,
    pub alphas_residual: Option<f64>,
    /// From the input scale, ascending; then between two high scales.
    comparisons: Vec<Comparison>,
    pub undecided: Vec<String>,
    worse: Vec<Worse>,
    /// What of the set is not reproduced, although it follows the equations.
    shortfall: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
struct Comparison {
    from: f64,
    to: f64,
    min_x: f64,
    max_x: f64,
    median: f64,
    /// The median for the gluon and each q + qbar.
    even: f64,
    worst: f64,
    worst_flavour: String,
    worst_x: f64,
    photon: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
struct Worse {
    choice: String,
    /// How many times further from the set it leads.
    ratio: f64,
}

impl Method {
    /// `named` is the set as the user named it.
    pub fn of(inference: &Inference, member: &Member, named: &Path) -> Self {
        let (best, undecided) = (&inference.best, inference.rivals());
        let mut drifts = best.from_input.clone().unwrap_or_default();
        drifts.sort_by(|a, b| a.to.total_cmp(&b.to));
        drifts.extend(best.drift.filter(|drift| drift.from != best.q));
        let others = inference.others.iter().filter(|(choice, _)| !undecided.contains(choice));
        let worse = others.map(|(choice, ratio)| Worse { choice: choice.clone(), ratio: *ratio });
        let min_q = member.grid.q.min();
        let shortfall = match &best.from_input {
            Err(obstacle) => Some(obstacle.clone()),
            Ok(_) if !best.reproduces_from_input() => Some(format!(
                "no choice reproduces the set from {} GeV, so it does something of its own at its \
                 thresholds or its lowest Q; start from a higher input.q",
                short(best.q)
            )),
            Ok(from_input) if !from_input[0].is_usual() => Some(valence_differs(&from_input[0])),
            Ok(_) => (best.q != min_q).then(|| {
                format!("no choice does as well from the set's lowest Q of {} GeV", short(min_q))
            }),
        };
        Self {
            theory: best.theory_as_run.clone(),
            config: config(inference, member, named),
            input_q: best.q,
            residual: best.departure().map(|drift| drift.median.error),
            worst: best.departure().map(|drift| drift.worst.error),
            by_keys: inference.by_keys.as_ref().map(Comparison::of),
            alphas_residual: inference.alphas_misfit,
            comparisons: drifts.iter().map(Comparison::of).collect(),
            worse: worse.collect(),
            undecided,
            shortfall,
        }
    }

    /// Names and texts, for people to read. A text without a name continues the one before.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let mut facts = Vec::new();
        let mut add = |name, texts: Vec<String>| {
            facts.extend([name].into_iter().chain(std::iter::repeat("")).zip(texts));
        };
        let alphas = self
            .alphas_residual
            .map(|misfit| format!("the set's table is reproduced to {misfit:.1e}"));
        add("alpha_s", vec![alphas.unwrap_or("no table; judged by the dependence on Q".into())]);
        add("drift", self.comparisons.iter().map(Comparison::in_words).collect());
        add("by its keys", self.by_keys.iter().map(Comparison::in_words).collect());
        add("but", Vec::from_iter(self.shortfall.clone()));
        let alike = |choice| format!("`{choice}` cannot be told apart from the choice below");
        add("undecided", self.undecided.iter().map(alike).collect());
        let worse = |Worse { choice, ratio }: &Worse| {
            format!("`{choice}` is {} times further off", rough(*ratio))
        };
        add("worse", self.worse.iter().map(worse).collect());
        facts
    }
}

impl Comparison {
    fn of(drift: &Drift) -> Self {
        Self {
            from: drift.from,
            to: drift.to,
            min_x: drift.x_range.0,
            max_x: drift.x_range.1,
            median: drift.median.error,
            even: drift.median_of_sums,
            worst: drift.worst.error,
            worst_flavour: drift.worst.flavour.to_string(),
            worst_x: drift.worst.x,
            photon: drift.photon.map(|photon| photon.error),
        }
    }

    fn in_words(&self) -> String {
        let Self { median, worst, worst_flavour, .. } = self;
        let (from, to, x) = (short(self.from), short(self.to), rough(self.worst_x));
        let photon = self.photon.map_or(String::new(), |error| format!("; photon {error:.1e}"));
        format!(
            "{median:.1e} from {from} to {to} GeV (at most {worst:.1e}, for {worst_flavour} at x = \
             {x}{photon})"
        )
    }
}

fn config(inference: &Inference, member: &Member, named: &Path) -> String {
    let best = &inference.best;
    // JSON's strings are YAML's too.
    let mut input = vec![format!("set: {}", serde_json::json!(named.to_string_lossy()))];
    input.extend((best.q != member.grid.q.min()).then(|| format!("q: {}", best.q)));
    let dropped: Vec<_> = best.drop.iter().copied().map(heavy_quark_name).collect();
    input.extend((!dropped.is_empty()).then(|| format!("drop: [{}]", dropped.join(", "))));
    let (theory, input) = (inference.lines(member).join("\n  "), input.join("\n  "));
    format!("theory:\n  {theory}\ninput:\n  {input}\n")
}
