//! What a set holds.

use super::drift::bulk;
use super::integrals::Integrals;
use crate::input::PHOTON;
use crate::qcd::{Flavour, Kind, Partons, Word};
use crate::sets::Member;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content {
    /// Something whose equations we have.
    Evolved(Kind),
    /// The partons in a photon.
    Photon,
    /// No column is a parton.
    StructureFunctions,
    /// Beside a gluon, columns that are not partons stand where the quarks should.
    Combinations,
}

impl Default for Content {
    fn default() -> Self {
        Self::Evolved(Kind::default())
    }
}

/// The kinds that `member` may hold: the one that it states, or else all that have a gluon if it
/// has one, and none otherwise.
pub(super) fn possible_kinds(member: &Member) -> Vec<Kind> {
    let (stated, has_gluon) = (member.metadata.kind(), member.has_gluon());
    let could_be = |kind: &Kind| kind.properties().has_gluon == has_gluon;
    stated.map_or_else(|| Kind::ALL.iter().copied().filter(could_be).collect(), |kind| vec![kind])
}

impl Content {
    /// What the keys and the columns say for certain.
    pub fn stated(member: &Member) -> Option<Self> {
        let grid = &member.grid;
        let is_parton =
            |&code: &i32| Flavour::from_pdg(code).is_some_and(|flavour| flavour != Flavour::Photon);
        let is_filled_quark =
            |(column, code): (usize, &i32)| (1..=6).contains(&code.abs()) && grid.is_filled(column);
        if !grid.codes.iter().any(is_parton) {
            Some(Self::StructureFunctions)
        } else if member.other_columns().any(|(column, _)| grid.is_filled(column))
            && !grid.codes.iter().enumerate().any(is_filled_quark)
        {
            Some(Self::Combinations)
        } else {
            member.metadata.kind().map(Self::Evolved)
        }
    }

    /// What the keys and the columns say, if that is something that we do not evolve.
    pub fn without_equations(member: &Member) -> Option<Self> {
        Self::stated(member).filter(|content| content.kind().is_none())
    }

    /// What the values suggest, at a scale where all light partons of a hadron are positive.
    /// None if nothing speaks against unpolarised distributions.
    pub fn guessed(member: &Member) -> Option<Self> {
        let q = 10f64.clamp(member.grid.q.min(), member.grid.q.max());
        let values: Vec<_> =
            bulk(member).ok()?.iter().filter_map(|&x| member.at(x, q).ok()).collect();
        let mostly = |holds: &dyn Fn(&Partons) -> bool| {
            2 * values.iter().filter(|partons| holds(partons)).count() > values.len()
        };
        if member.particle() == Some(PHOTON) {
            Some(Self::Photon)
        } else if mostly(&|partons| partons[Flavour::Gluon] == 0.0) {
            Some(Self::Evolved(Kind::Transversity))
        } else if (1..=2).any(|light| mostly(&|partons| partons.plus(light) < 0.0)) {
            Some(Self::Evolved(Kind::Polarised))
        } else {
            // Both heavy quarks fragment about as readily as light ones. The few hadrons with as
            // much of both differ in that the momenta of all partons add up to one.
            let partons = member.at(0.2f64.clamp(member.grid.x.min(), member.max_x()), q).ok()?;
            let heavy = partons.plus(4).min(partons.plus(5));
            let light = partons.plus(1) + partons.plus(2);
            let is_whole =
                Integrals::of(member, q).is_some_and(|sums| (sums.0[0].value - 1.0).abs() < 0.2);
            (heavy > 0.1 * light && !is_whole).then_some(Self::Evolved(Kind::Fragmentation))
        }
    }

    /// None if we do not have its equations.
    pub fn kind(self) -> Option<Kind> {
        if let Self::Evolved(kind) = self { Some(kind) } else { None }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Evolved(kind) => kind.properties().name,
            Self::Photon => "the partons of a photon, with their point-like term",
            Self::StructureFunctions => {
                "structure functions or other quantities that are not partons"
            }
            Self::Combinations => "other quantities, such as q + qbar, in place of quarks",
        }
    }

    pub fn has_partons(self) -> bool {
        match self {
            Self::StructureFunctions => false,
            Self::Evolved(_) | Self::Photon | Self::Combinations => true,
        }
    }

    /// Whether negative values are as natural as positive ones.
    pub fn is_signed(self) -> bool {
        match self {
            Self::Evolved(kind) => kind.is_spin_dependent(),
            Self::Photon | Self::StructureFunctions | Self::Combinations => false,
        }
    }

    /// Whether the columns are numbers of partons in a particle.
    pub fn is_density(self) -> bool {
        match self {
            Self::Evolved(kind) => kind.is_density(),
            Self::Photon => true,
            Self::StructureFunctions | Self::Combinations => false,
        }
    }

    pub fn is_timelike(self) -> bool {
        self.kind().is_some_and(Kind::is_timelike)
    }
}
