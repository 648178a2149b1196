//! The sums of flavours that papers draw for each content of a set.

use crate::analysis::Content;
use crate::input::Hadron;
use crate::qcd::{Flavour, Partons};
use crate::sets::Member;

/// A sum of flavours, which is drawn as one curve.
#[derive(Clone)]
pub(super) struct FlavourSum {
    pub label: String,
    /// A place in the palette. A flavour has the same in every figure.
    pub colour: usize,
    terms: Vec<(f64, Flavour)>,
}

/// The order of legends, and of colours.
const FLAVOURS: [Flavour; 10] = [
    Flavour::Gluon,
    Flavour::Up,
    Flavour::Down,
    Flavour::AntiUp,
    Flavour::AntiDown,
    Flavour::Strange,
    Flavour::Charm,
    Flavour::Bottom,
    Flavour::Top,
    Flavour::Photon,
];
/// The PDG codes of the quarks, in the order of [`FLAVOURS`].
const QUARKS: [u8; 6] = [2, 1, 3, 4, 5, 6];

pub(super) fn colour(flavour: Flavour) -> usize {
    FLAVOURS.iter().position(|&listed| listed == flavour).unwrap_or(FLAVOURS.len())
}

impl FlavourSum {
    pub fn of(&self, partons: &Partons) -> f64 {
        self.terms.iter().map(|&(weight, flavour)| weight * partons[flavour]).sum()
    }

    fn coloured_as(self, flavour: Flavour) -> Self {
        Self { colour: colour(flavour), ..self }
    }
}

impl Content {
    /// Whether the member describes something that the LHC collides.
    pub(super) fn is_beam(self, member: &Member) -> bool {
        let is_nuclear = |code| Hadron::from_code(code).is_some_and(|hadron| hadron.is_nuclear());
        self.is_density() && member.particle().is_none_or(is_nuclear)
    }

    pub(super) fn variable(self) -> &'static str {
        if self.is_timelike() { "z" } else { "x" }
    }

    pub(super) fn function(self) -> String {
        if self.is_timelike() { "z D(z)".into() } else { format!("x {}(x)", self.name_of("f")) }
    }

    /// Valence and sea, or what stands for them in this kind of set.
    pub(super) fn distributions(self, member: &Member) -> Vec<FlavourSum> {
        if self.is_density() {
            return self.valence_and_sea(member);
        }
        let mut all = self.sums();
        if !self.is_timelike() {
            all.splice(3..3, [Flavour::AntiUp, Flavour::AntiDown].map(|f| self.one(f)));
        }
        all
    }

    /// The `chosen` flavours, or else all but the antiquarks that nearly equal their quarks.
    pub(super) fn flavours(self, chosen: Option<&[Flavour]>) -> Vec<FlavourSum> {
        chosen.unwrap_or(&FLAVOURS).iter().map(|&flavour| self.one(flavour)).collect()
    }

    /// The gluon, each quark with its antiquark, and the photon.
    pub(super) fn sums(self) -> Vec<FlavourSum> {
        let quarks = QUARKS.map(Flavour::pair).map(|(quark, anti)| self.two(quark, 1.0, anti));
        [&[self.one(Flavour::Gluon)][..], &quarks, &[self.one(Flavour::Photon)]].concat()
    }

    /// Each quark minus its antiquark.
    pub(super) fn differences(self) -> Vec<FlavourSum> {
        QUARKS.map(Flavour::pair).map(|(quark, anti)| self.two(quark, -1.0, anti)).into()
    }

    pub(super) fn singlet(self) -> FlavourSum {
        let quarks = QUARKS.into_iter().map(Flavour::pair).flat_map(<[_; 2]>::from);
        let terms = quarks.map(|flavour| (1.0, flavour)).collect();
        FlavourSum { label: self.name_of("Σ"), colour: FLAVOURS.len(), terms }
    }

    /// The valence parton may be an antiquark, as in a pion, and the sea is then the quark.
    fn valence_and_sea(self, member: &Member) -> Vec<FlavourSum> {
        // Valence quarks stand out here, and a sea's asymmetry is far below a tenth of them.
        let x = 0.3f64.min(member.max_x()).max(member.grid.x.min());
        let sample = member.at(x, member.grid.q.min()).unwrap_or_default();
        let light = || QUARKS[..3].iter().map(|&number| Flavour::pair(number));
        let largest = light().map(|(q, anti)| sample[q].max(sample[anti])).fold(0.0, f64::max);

        let mut all = vec![self.one(Flavour::Gluon)];
        let mut sea = Vec::new();
        for (quark, anti) in light() {
            let (more, less) =
                if sample[quark] >= sample[anti] { (quark, anti) } else { (anti, quark) };
            if sample[more] - sample[less] > 0.1 * largest {
                all.push(self.two(more, -1.0, less).coloured_as(quark));
                sea.push(self.one(less).coloured_as(anti));
            } else {
                sea.push(self.one(quark));
            }
        }
        all.extend(sea);
        all.extend(FLAVOURS[colour(Flavour::Charm)..].iter().map(|&flavour| self.one(flavour)));
        all
    }

    pub(super) fn name_of(self, flavour: &str) -> String {
        format!("{}{flavour}", self.kind().map_or("", |kind| kind.properties().prefix))
    }

    fn one(self, flavour: Flavour) -> FlavourSum {
        let label = self.name_of(flavour.name());
        FlavourSum { label, colour: colour(flavour), terms: vec![(1.0, flavour)] }
    }

    fn two(self, first: Flavour, sign: f64, second: Flavour) -> FlavourSum {
        let mut both = self.one(first);
        both.label +=
            &format!(" {} {}", if sign < 0.0 { '−' } else { '+' }, self.one(second).label);
        both.terms.push((sign, second));
        both
    }
}
