//! What a set holds, if not unpolarised parton distributions.

use super::drift::bulk;
use super::integrals::Integrals;
use crate::base::error::{Error, Result};
use crate::plan::particle::PHOTON;
use crate::qcd::{Flavour, Kind, Partons};
use crate::sets::Member;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Nature {
    Polarised,
    Fragmentation,
    /// Quarks without a gluon.
    Transversity,
    /// No column is a parton.
    StructureFunctions,
    /// Beside a gluon, columns that are not partons stand where the quarks should.
    Combinations,
    /// The partons in a photon.
    Photon,
}

impl Nature {
    /// None for unpolarised distributions.
    pub fn of(kind: Kind) -> Option<Self> {
        match kind {
            Kind::Unpolarised => None,
            Kind::Polarised => Some(Self::Polarised),
            Kind::Fragmentation => Some(Self::Fragmentation),
        }
    }

    /// None if we do not have its equations.
    pub fn kind(self) -> Option<Kind> {
        [Kind::Polarised, Kind::Fragmentation]
            .into_iter()
            .find(|&kind| Self::of(kind) == Some(self))
    }

    /// What the keys and the columns say for certain.
    pub fn stated(member: &Member) -> Option<Self> {
        let is_parton =
            |&code: &i32| Flavour::from_pdg(code).is_some_and(|own| own != Flavour::Photon);
        let is_quark = |code: i32| (1..=6).contains(&code.abs());
        if !member.grid.codes.iter().any(is_parton) {
            Some(Self::StructureFunctions)
        } else if member.other_columns().any(|(column, _)| is_filled(member, column))
            && !(member.grid.codes.iter().enumerate())
                .any(|(column, &code)| is_quark(code) && is_filled(member, column))
        {
            Some(Self::Combinations)
        } else {
            member.metadata.kind().and_then(Self::of)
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
            Self::Combinations => "other quantities, such as q + qbar, in place of quarks",
            Self::Photon => "the partons of a photon, with their point-like term",
        }
    }

    /// The same for any kind that we evolve.
    pub fn name_of(kind: Kind) -> &'static str {
        Self::of(kind).map_or("unpolarised parton distributions", Self::name)
    }

    /// The name, and what to do about a set of these that fits none of the equations tried.
    pub(super) fn with_remedy(self) -> String {
        let remedy = match self.kind() {
            Some(_) => "; give theory.kind and whatever else its keys have wrong",
            None => {
                ", which partongrid does not evolve; give a set of parton distributions or fragmentation functions"
            }
        };
        format!("{}{remedy}", self.name())
    }

    /// Refuses a member that says it is something without equations here.
    pub(super) fn check_stated(set: &str, member: &Member) -> Result<()> {
        Self::stated(member).filter(|nature| nature.kind().is_none()).map_or(Ok(()), |nature| {
            let codes: Vec<_> = member.other_columns().map(|(_, code)| code.to_string()).collect();
            let columns = match &codes[..] {
                [] => String::new(),
                _ => format!("; no parton has the code of its columns {}", codes.join(", ")),
            };
            Err(Error::setting(
                "input.set",
                format!("{set} holds {}{columns}", nature.with_remedy()),
            ))
        })
    }
}

/// Whether a column holds anything at the highest Q.
fn is_filled(member: &Member, column: usize) -> bool {
    let (grid, top) = (&member.grid, member.grid.q.knots().len() - 1);
    (0..grid.x.knots().len()).any(|i| grid.row(i, top)[column] != 0.0)
}
