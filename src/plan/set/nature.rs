//! What a set holds, if not unpolarised parton distributions, and why that is not evolved.

use super::drift::bulk;
use super::integrals::Integrals;
use crate::base::error::{Error, Result};
use crate::plan::particle::PHOTON;
use crate::qcd::{Flavour, Partons};
use crate::sets::Member;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Nature {
    Polarised,
    Fragmentation,
    /// Quarks without a gluon.
    Transversity,
    /// No column is a parton.
    StructureFunctions,
    /// The partons in a photon.
    Photon,
}

impl Nature {
    /// What the keys and the columns say for certain.
    pub fn stated(member: &Member) -> Option<Self> {
        let says = |key: &str, words: &[&str]| {
            member
                .metadata
                .text(key)
                .is_some_and(|text| words.contains(&text.to_lowercase().as_str()))
        };
        if member
            .grid
            .codes
            .iter()
            .all(|&code| Flavour::from_pdg(code).is_none_or(|own| own == Flavour::Photon))
        {
            Some(Self::StructureFunctions)
        } else if says("SetType", &["fragfn", "timelike"]) {
            Some(Self::Fragmentation)
        } else {
            let is_marked = ["Polarized", "Polarised"].iter().any(|key| says(key, &["true", "1"]));
            is_marked.then_some(Self::Polarised)
        }
    }

    /// What the values suggest, at a scale where all light partons of a hadron are positive.
    pub fn guessed(member: &Member) -> Option<Self> {
        let q = 10f64.clamp(member.grid.q.min(), member.grid.q.max());
        let values: Vec<_> =
            bulk(member).ok()?.iter().filter_map(|&x| member.at(x, q).ok()).collect();
        let mostly = |holds: &dyn Fn(&Partons) -> bool| {
            2 * values.iter().filter(|partons| holds(partons)).count() > values.len()
        };
        let both = |partons: &Partons, number: u8| {
            let (quark, antiquark) = Flavour::pair(number);
            partons[quark] + partons[antiquark]
        };
        if member.metadata.integer("Particle").is_ok_and(|code| code == Some(PHOTON.into())) {
            Some(Self::Photon)
        } else if mostly(&|partons| partons[Flavour::Gluon] == 0.0) {
            Some(Self::Transversity)
        } else if (1..=2).any(|light| mostly(&|partons| both(partons, light) < 0.0)) {
            Some(Self::Polarised)
        } else {
            // Both heavy quarks fragment about as readily as light ones. The few hadrons with as
            // much of both differ in that the momenta of all partons add up to one.
            let partons = member.at(0.2f64.clamp(member.grid.x.min(), member.max_x()), q).ok()?;
            let heavy = both(&partons, 4).min(both(&partons, 5));
            let light = both(&partons, 1) + both(&partons, 2);
            let is_whole =
                Integrals::of(member, q).is_some_and(|sums| (sums.0[0].value - 1.0).abs() < 0.2);
            (heavy > 0.1 * light && !is_whole).then_some(Self::Fragmentation)
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Polarised => "polarised distributions",
            Self::Fragmentation => "fragmentation functions",
            Self::Transversity => "transversity or another distribution without a gluon",
            Self::StructureFunctions => {
                "structure functions or other quantities that are not partons"
            }
            Self::Photon => "the partons of a photon, with their point-like term",
        }
    }

    /// What to tell someone who asks for this to be evolved.
    pub(super) fn refusal(self) -> String {
        format!(
            "{}, which partongrid does not evolve; give a set of unpolarised parton distributions",
            self.name()
        )
    }

    /// Refuses a member that says it is something else.
    pub(super) fn check_stated(set: &str, member: &Member) -> Result<()> {
        Self::stated(member).map_or(Ok(()), |nature| {
            Err(Error::setting("input.set", format!("{set} holds {}", nature.refusal())))
        })
    }
}
