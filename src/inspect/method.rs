//! How a set was evolved, as numbers and in words.

use std::path::Path;

use serde::Serialize;

use crate::analysis::{Drift, Inference};
use crate::base::text::{rounded, short};
use crate::plan::valence_differs;
use crate::qcd::{HEAVY_QUARKS, Theory};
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
    /// The same from the lowest Q, with the theory of the set's keys.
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
    /// The same for the gluon and each q + qbar.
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
        drifts.extend(best.drift.filter(|own| own.from != best.q));
        let others = inference.others.iter().filter(|(choice, _)| !undecided.contains(choice));
        let worse = others.map(|(choice, ratio)| Worse { choice: choice.clone(), ratio: *ratio });
        let shortfall = match &best.from_input {
            Err(obstacle) => Some(obstacle.clone()),
            Ok(from_input) if from_input[0].is_usual() && best.reproduces_from_input() => {
                (best.q != member.grid.q.min()).then(|| {
                    format!(
                        "no choice does as well from the set's lowest Q of {} GeV",
                        short(member.grid.q.min())
                    )
                })
            }
            Ok(from_input) if best.reproduces_from_input() => Some(valence_differs(&from_input[0])),
            Ok(_) => Some(format!(
                "no choice reproduces the set from {} GeV, so it does something of its own at its thresholds or its lowest Q; start from a higher input.q",
                short(best.q)
            )),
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
        let alphas =
            self.alphas_residual.map(|own| format!("the set's table is reproduced to {own:.1e}"));
        add("alpha_s", vec![alphas.unwrap_or("no table; judged by the dependence on Q".into())]);
        add("drift", self.comparisons.iter().map(Comparison::in_words).collect());
        add("by its keys", self.by_keys.iter().map(Comparison::in_words).collect());
        add("but", Vec::from_iter(self.shortfall.clone()));
        let alike = |choice| format!("`{choice}` cannot be told apart from the choice below");
        add("undecided", self.undecided.iter().map(alike).collect());
        let worse = |own: &Worse| {
            format!("`{}` is {} times further off", own.choice, short(rounded(own.ratio, 2)))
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
            photon: drift.photon.map(|own| own.error),
        }
    }

    fn in_words(&self) -> String {
        let Self { median, worst, worst_flavour, .. } = self;
        let [from, to, x] = [self.from, self.to, rounded(self.worst_x, 2)].map(short);
        let photon = self.photon.map_or(String::new(), |own| format!("; photon {own:.1e}"));
        format!(
            "{median:.1e} from {from} to {to} GeV (at most {worst:.1e}, for {worst_flavour} at x = {x}{photon})"
        )
    }
}

fn config(inference: &Inference, member: &Member, named: &Path) -> String {
    let best = &inference.best;
    // JSON's strings are YAML's too.
    let mut input = vec![format!("set: {}", serde_json::json!(named.to_string_lossy()))];
    input.extend((best.q != member.grid.q.min()).then(|| format!("q: {}", best.q)));
    let dropped: Vec<_> = best.drop.iter().map(|&own| HEAVY_QUARKS[usize::from(own) - 4]).collect();
    input.extend((!dropped.is_empty()).then(|| format!("drop: [{}]", dropped.join(", "))));
    format!(
        "theory:\n  {}\ninput:\n  {}\n",
        inference.lines(member).join("\n  "),
        input.join("\n  ")
    )
}
