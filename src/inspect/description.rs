//! What a set holds.

use serde::Serialize;

use crate::analysis::{Content, Inference, Integrals, heavy_quarks_held, photon_momentum};
use crate::base::text::{rounded, short};
use crate::input::Hadron;
use crate::qcd::{Flavour, Heavy, Kind, Word, column_name, heavy_quark_name};
use crate::sets::keys::CONVERSION;
use crate::sets::{Member, PdfSet};

#[derive(Clone, Debug, Serialize)]
pub(super) struct Description {
    name: String,
    pub path: String,
    /// As `theory.kind`; none if it is unknown or not ours to evolve.
    kind: Option<&'static str>,
    holds: String,
    #[serde(skip)]
    pub stated_kind: Option<Kind>,
    particle: Option<i32>,
    /// By its label and by its valence numbers.
    #[serde(skip)]
    hadrons: [Option<Hadron>; 2],
    members: usize,
    error_type: Option<String>,
    error_conf_level: Option<f64>,
    /// The commands that made it of other sets.
    #[serde(skip_serializing_if = "Option::is_none")]
    made_by: Option<String>,
    x: Range,
    q: Range,
    /// The PDG codes of the columns.
    flavours: Vec<i32>,
    /// The codes of the columns that hold only zeros at the highest Q.
    empty_flavours: Vec<i32>,
    /// The momentum fraction at the lowest Q.
    photon_momentum: Option<f64>,
    below_threshold: Vec<HeavyQuark>,
}

#[derive(Clone, Debug, Serialize)]
struct Range {
    min: f64,
    max: f64,
    knots: usize,
}

/// One that the set holds although it is not active.
#[derive(Clone, Debug, Serialize)]
struct HeavyQuark {
    quark: &'static str,
    /// Whether the set's evolution carries it across its threshold.
    intrinsic: bool,
}

impl Description {
    /// Without an `inference`, a `content` that the set does not state is a guess from its values.
    pub fn of(
        set: &PdfSet,
        member: &Member,
        content: Content,
        inference: Option<&Inference>,
    ) -> Self {
        let (grid, keys) = (&member.grid, &member.metadata);
        let name = content.name();
        let basis = match (Content::stated(member), inference) {
            (Some(_), _) => "",
            (None, Some(_)) => ", by its dependence on Q",
            (None, None) => ", by the look of its values",
        };
        let kind = inference.map(|found| found.best.theory.kind).or(keys.kind());
        let labelled = member.particle().and_then(Hadron::from_code);
        let integrals = Integrals::of(member, grid.q.min())
            .filter(|sums| content == Content::default() && sums.can_identify_hadron());
        let recognised = integrals.and_then(|sums| sums.recognise(labelled.as_ref()));
        let range = |min, max, knots: &[f64]| Range { min, max, knots: knots.len() };
        let empty = grid.codes.iter().enumerate().filter(|(column, _)| !grid.is_filled(*column));
        let empty_flavours: Vec<_> = empty.map(|(_, code)| *code).collect();
        let photon = Flavour::Photon.pdg();
        let has_photon = grid.codes.contains(&photon) && !empty_flavours.contains(&photon);
        Self {
            name: set.name().into(),
            path: set
                .directory()
                .map_or_else(|| set.member_path(0), Into::into)
                .display()
                .to_string(),
            kind: kind.map(Word::word),
            holds: format!("{name}{basis}"),
            stated_kind: keys.kind(),
            particle: member.particle(),
            hadrons: [labelled, recognised],
            members: set.members(),
            error_type: keys.text("ErrorType"),
            error_conf_level: keys.number("ErrorConfLevel").ok().flatten(),
            made_by: keys.text(CONVERSION),
            x: range(grid.x.min(), member.max_x(), grid.x.knots()),
            q: range(grid.q.min(), grid.q.max(), grid.q.knots()),
            flavours: grid.codes.clone(),
            empty_flavours,
            photon_momentum: photon_momentum(member, grid.q.min()).filter(|_| has_photon),
            below_threshold: inference.map_or(Vec::new(), |found| below_threshold(member, found)),
        }
    }

    /// Names and texts, for people to read.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let range = |Range { min, max, knots }: &Range, unit| {
            format!("{} to {}{unit}, on {knots} knots", short(*min), short(*max))
        };
        let names = |codes: &[i32]| {
            let name = |&code| column_name(code).replace("pdg ", "");
            codes.iter().map(name).collect::<Vec<_>>().join(" ")
        };
        let mut members = self.members.to_string();
        members.extend(self.error_type.iter().map(|name| format!(", ErrorType {name}")));
        members.extend(self.error_conf_level.map(|level| format!(" at {} %", short(level))));
        let mut flavours = names(&self.flavours);
        if !self.empty_flavours.is_empty() {
            flavours += &format!("; empty: {}", names(&self.empty_flavours));
        }
        let mut facts = vec![
            ("holds", self.holds.clone()),
            ("particle", self.particle_in_words()),
            ("members", members),
            ("x", range(&self.x, "")),
            ("Q", range(&self.q, " GeV")),
            ("flavours", flavours),
        ];
        facts.extend(self.made_by.clone().map(|commands| ("made by", commands)));
        if let Some(share) = self.photon_momentum {
            let percent = short(rounded(100.0 * share, 3));
            facts.push(("photon", format!("{percent} % of the momentum at the lowest Q")));
        }
        for &HeavyQuark { quark, intrinsic } in &self.below_threshold {
            let text = match intrinsic {
                true => "intrinsic: present below its threshold, and carried across it",
                false => "frozen below its threshold, where it starts afresh",
            };
            facts.push((quark, text.into()));
        }
        facts
    }

    fn particle_in_words(&self) -> String {
        let [labelled, recognised] = &self.hadrons;
        let mut text = self.particle.map_or("not stated".into(), |code| code.to_string());
        text.extend(labelled.iter().map(|hadron| format!(", {}", hadron.name)));
        if let Some(other) = recognised.as_ref().filter(|_| recognised != labelled) {
            text += &format!("; its valence numbers are those of {}", other.name);
        }
        text
    }
}

fn below_threshold(member: &Member, inference: &Inference) -> Vec<HeavyQuark> {
    let (scheme, q) = (&inference.best.theory.scheme, member.grid.q.min());
    let inactive =
        heavy_quarks_held(member, q).into_iter().filter(|&quark| quark > scheme.above(q).nf);
    let quark = |number: u8| HeavyQuark {
        quark: heavy_quark_name(number),
        intrinsic: inference.best.theory_as_run.scheme.heavy(number) == Heavy::Intrinsic,
    };
    inactive.map(quark).collect()
}
