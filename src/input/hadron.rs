//! What a PDG code says of a hadron's valence quarks.

use super::sum_rules::SumRule;
use crate::base::error::{Error, Result};
use crate::base::text::rounded;
use crate::qcd::{Flavour, PROTON, Partons};

pub(crate) const PHOTON: i32 = 22;
pub(crate) const NEUTRON: i32 = 2112;
/// A nucleus has the code 100ZZZAAAI, where I counts its excited states.
const NUCLEI: i32 = 1_000_000_000;

/// The code, the name of it and of its antiparticle, and its u, d and s quarks less antiquarks.
const HADRONS: [(i32, [&str; 2], [f64; 3]); 5] = [
    (PROTON, ["a proton", "an antiproton"], [2.0, 1.0, 0.0]),
    (NEUTRON, ["a neutron", "an antineutron"], [1.0, 2.0, 0.0]),
    (211, ["a pi+", "a pi-"], [1.0, -1.0, 0.0]),
    (321, ["a K+", "a K-"], [1.0, 0.0, -1.0]),
    (311, ["a K0", "an anti-K0"], [0.0, 1.0, -1.0]),
];
/// The pi0, K_L, K_S, the photon and the pomeron, which have as many antiquarks as quarks.
const SELF_CONJUGATE: [i32; 5] = [111, 130, 310, PHOTON, 990];

/// Something with known valence numbers; in a nucleus they are per nucleon.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hadron {
    /// None if the numbers leave it open.
    pub code: Option<i32>,
    /// With its article.
    pub name: String,
    valence: [f64; 3],
}

impl Hadron {
    pub fn from_code(code: i32) -> Option<Self> {
        let (size, sign) = (code.checked_abs()?, f64::from(code.signum()));
        let (name, valence) = if SELF_CONJUGATE.contains(&size) {
            (format!("particle {code}"), [0.0; 3])
        } else if let Some(Nucleus { z, a }) = Nucleus::from_code(size) {
            let name = format!("a nucleus with Z = {z} and A = {a}");
            (name, per_nucleon(f64::from(z) / f64::from(a)))
        } else {
            let (_, names, valence) = HADRONS.iter().find(|(known, ..)| *known == size)?;
            (names[usize::from(code < 0)].into(), *valence)
        };
        Some(Self { code: Some(code), name, valence: valence.map(|number| sign * number + 0.0) })
    }

    /// The hadrons with a name, their antiparticles, and the nucleus that is nearest to having
    /// `u` and `d` valence quarks.
    pub fn candidates(u: f64, d: f64) -> impl Iterator<Item = Self> {
        let protons = (0.5 * (1.0 + u - d)).clamp(0.0, 1.0);
        let name = format!("a nucleus with Z/A = {}", rounded(protons, 2));
        let named =
            HADRONS.iter().flat_map(|(code, ..)| [*code, -code]).filter_map(Self::from_code);
        named.chain([Self { code: None, name, valence: per_nucleon(protons) }])
    }

    /// The cosine between its valence numbers and the q - qbar of fragmentation functions with
    /// these `values`. None if either vanishes, as for a sum over charges.
    pub fn likeness_of_fragments(&self, values: &Partons) -> Option<f64> {
        let excess = [2, 1, 3].map(Flavour::pair).map(|(quark, anti)| values[quark] - values[anti]);
        let length = |vector: [f64; 3]| vector.iter().map(|part| part * part).sum::<f64>().sqrt();
        let product: f64 = excess.iter().zip(self.valence).map(|(a, b)| a * b).sum();
        let is_clear = length(excess) > 0.01 * values.largest() && length(self.valence) > 0.0;
        is_clear.then(|| product / (length(excess) * length(self.valence)))
    }

    pub fn is_nucleon(&self) -> bool {
        self.code.is_some_and(|code| [PROTON, NEUTRON].contains(&code.abs()))
    }

    /// Whether it is a nucleon or a nucleus.
    pub fn is_nuclear(&self) -> bool {
        self.is_nucleon() || self.code.is_some_and(|code| code.abs() >= NUCLEI)
    }

    /// The value of a sum rule. A photon's partons carry only a part of its momentum.
    pub fn value(&self, rule: SumRule) -> Option<f64> {
        match rule {
            SumRule::Momentum => (self.code != Some(PHOTON)).then_some(1.0),
            SumRule::Valence(2) => Some(self.valence[0]),
            SumRule::Valence(1) => Some(self.valence[1]),
            SumRule::Valence(_) => Some(self.valence[2]),
        }
    }
}

impl SumRule {
    /// The rule's value for the particle with this code. Any hadron has a momentum of 1.
    pub fn value_for(self, particle: i32) -> Option<f64> {
        let of_any = (self == Self::Momentum).then_some(1.0);
        Hadron::from_code(particle).map_or(of_any, |hadron| hadron.value(self))
    }
}

fn per_nucleon(protons: f64) -> [f64; 3] {
    [1.0 + protons, 2.0 - protons, 0.0]
}

/// `z` protons among `a` nucleons.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nucleus {
    z: i32,
    a: i32,
}

impl Nucleus {
    pub fn new(z: i32, a: i32) -> Result<Self> {
        if (1..=999).contains(&a) && (0..=a).contains(&z) {
            return Ok(Self { z, a });
        }
        let problem = "give a from 1 to 999 nucleons, and z from 0 to a protons among them";
        Err(Error::setting("input.nucleus", problem))
    }

    fn from_code(code: i32) -> Option<Self> {
        Self::new((code - NUCLEI) / 10_000, (code - NUCLEI) / 10 % 1000).ok()
    }

    pub fn code(self) -> i32 {
        match (self.z, self.a) {
            (0, 1) => NEUTRON,
            (1, 1) => PROTON,
            (z, a) => NUCLEI + 10_000 * z + 10 * a,
        }
    }

    pub fn nucleons(self) -> i32 {
        self.a
    }

    /// The share of protons.
    pub fn protons(self) -> f64 {
        f64::from(self.z) / f64::from(self.a)
    }

    /// Its average nucleon. By isospin, a neutron is a proton with u and d exchanged.
    pub fn per_nucleon(self, proton: Partons) -> Partons {
        let (mut mixed, share) = (proton, self.protons());
        for (up, down) in [(Flavour::Up, Flavour::Down), (Flavour::AntiUp, Flavour::AntiDown)] {
            mixed[up] = share * proton[up] + (1.0 - share) * proton[down];
            mixed[down] = share * proton[down] + (1.0 - share) * proton[up];
        }
        mixed
    }

    /// What to write in a config to get the particle with this code from a proton, if anything.
    pub fn recipe_for(code: i32) -> Option<String> {
        let Self { z, a } = match code {
            NEUTRON => Self { z: 0, a: 1 },
            NUCLEI.. => Self::from_code(code)?,
            _ => return None,
        };
        Some(format!("`input.nucleus: {{z: {z}, a: {a}}}`"))
    }
}
