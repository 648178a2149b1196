//! Whether members from several sets belong in one, and how they differ.

use std::collections::BTreeSet;

use super::points::Domain;
use crate::analysis::{Conformity, Content, Integrals};
use crate::base::error::{Error, Result};
use crate::base::text::{rounded, short};
use crate::input::{Hadron, SumRule};
use crate::qcd::{MZ, column_name};
use crate::sets::Member;

/// A member, and the name of its set.
type Named<'a> = (&'a str, &'a Member);

/// The valence numbers of one hadron, judged from two sets, differ by less than this.
const SAME_VALENCE: f64 = 0.05;

/// The notes and the warnings on a combination of these central members.
pub(super) fn of_fits(members: &[Named]) -> Result<(Vec<String>, Vec<String>)> {
    let mut warnings = of_any(members)?;
    let coupling = |member: &Member| Some(short(member.alphas(MZ).ok()?));
    warnings.extend(differing(members, coupling).map(|list| format!(
        "alpha_s(MZ) is {list}; each replica keeps the coupling of its set, and member 0 has their \
         mean"
    )));
    let masses = |member: &Member| {
        let mass = |key| Some(short(member.metadata.number(key).ok()??));
        Some(format!("{} and {} GeV", mass("MCharm")?, mass("MBottom")?))
    };
    let note = differing(members, masses).map(|list| format!(
        "the charm and bottom masses are {list}; each replica keeps those of its set, and member 0 \
         has the first"
    ));
    Ok((note.into_iter().collect(), warnings))
}

/// The warnings on a central member between the low and the high one of a `variation`.
pub(super) fn of_variations(members: [Named; 3], variation: &str) -> Result<Vec<String>> {
    let mut warnings = of_any(&members)?;
    let range = |member: &Member| Some(Domain::of(member).describe());
    warnings.extend(differing(&members, range).map(|list| {
        format!(
            "the grids cover {list}; each member keeps its own, and LHAPDF extrapolates beyond it"
        )
    }));
    if variation == "as" {
        let [low, central, high] =
            members.map(|(_, member)| member.alphas(MZ).map(|at| rounded(at, 6)));
        let (low, central, high) = (low?, central?, high?);
        if !(low < central && central < high) {
            let problem = format!(
                "alpha_s(MZ) is {central} in {}, so give a set with a lower one and then one with \
                 a higher one; {} has {low}, and {} has {high}",
                members[1].0, members[0].0, members[2].0
            );
            return Err(Error::setting("append", problem));
        }
    }
    Ok(warnings)
}

/// Refuses members that describe different things, and warns of different theories.
fn of_any(members: &[Named]) -> Result<Vec<String>> {
    let identities: Vec<_> = members.iter().map(|(_, member)| Identity::of(member)).collect();
    for (i, j) in (0..members.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        if let Some([first, second]) = identities[i].clash(&identities[j]) {
            let (a, b) = (members[i].0, members[j].0);
            let problem = format!("{a} {first}, but {b} {second}, so they cannot share a set");
            return Err(Error::setting("sets", problem));
        }
    }
    let order = |member: &Member| Some(member.metadata.pdf_order().ok()??.to_string());
    let quarks = |member: &Member| member.metadata.text("NumFlavors");
    let theories =
        [("the order", differing(members, order)), ("NumFlavors", differing(members, quarks))];
    let mixed = theories.into_iter().filter_map(|(what, list)| {
        Some(format!("{what} is {}; no one calculation suits all members", list?))
    });
    let filled: BTreeSet<_> = members.iter().flat_map(|(_, member)| filled_codes(member)).collect();
    let lacking = members.iter().filter_map(|(name, member)| {
        let lacks = filled.iter().filter(|code| !member.grid.codes.contains(code));
        let lacks = lacks.map(|&code| column_name(code)).collect::<Vec<_>>().join(", ");
        (!lacks.is_empty())
            .then(|| format!("{name} lacks {lacks}, which counts as zero there, as in LHAPDF"))
    });
    Ok(mixed.chain(lacking).collect())
}

/// As "1 in A, 2 in B", unless all members that have a `property` have the same.
fn differing(members: &[Named], property: impl Fn(&Member) -> Option<String>) -> Option<String> {
    let all: Vec<_> =
        members.iter().filter_map(|(name, member)| Some((property(member)?, name))).collect();
    let listed = all.iter().map(|(value, name)| format!("{value} in {name}"));
    all.iter().any(|(value, _)| *value != all[0].0).then(|| listed.collect::<Vec<_>>().join(", "))
}

/// The codes of the columns that hold anything at the highest Q.
fn filled_codes(member: &Member) -> Vec<i32> {
    let filled =
        member.grid.codes.iter().enumerate().filter(|(column, _)| member.grid.is_filled(*column));
    filled.map(|(_, code)| *code).collect()
}

/// What a member holds, by its values as well as its keys.
pub(super) struct Identity {
    content: Content,
    /// The particle that its keys name, unless its valence numbers say otherwise.
    pub particle: Option<i32>,
    hadron: Option<Hadron>,
}

impl Identity {
    pub fn of(member: &Member) -> Self {
        let content = Conformity::of(member, member.theory().ok().flatten().as_slice()).content;
        let labelled = member.particle().and_then(Hadron::from_code);
        let integrals = Integrals::of(member, member.grid.q.min());
        let is_unpolarised = content == Content::default();
        let integrals = integrals.filter(|sums| is_unpolarised && sums.can_identify_hadron());
        let recognised = integrals.and_then(|sums| sums.recognise(labelled.as_ref()));
        let particle = recognised.as_ref().map_or(member.particle(), |hadron| hadron.code);
        Self { content, particle, hadron: recognised.or(labelled) }
    }

    /// What each is, if the two are not the same.
    fn clash(&self, other: &Self) -> Option<[String; 2]> {
        if self.content != other.content {
            return Some(
                [self.content, other.content].map(|held| format!("holds {}", held.name())),
            );
        }
        let differs = |(a, b): (&Hadron, &Hadron)| {
            let mut values =
                SumRule::ALL.into_iter().filter_map(|rule| a.value(rule).zip(b.value(rule)));
            values.any(|(a, b)| (a - b).abs() > SAME_VALENCE)
        };
        let is_other = self.particle.zip(other.particle).is_some_and(|(a, b)| a != b)
            || self.hadron.as_ref().zip(other.hadron.as_ref()).is_some_and(differs);
        let describe = |identity: &Self| match &identity.hadron {
            Some(hadron) => format!("describes {}", hadron.name),
            None => format!("describes particle {}", identity.particle.unwrap_or_default()),
        };
        is_other.then(|| [self, other].map(describe))
    }
}
