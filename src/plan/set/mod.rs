//! Members from an existing set.

mod conformity;
mod coupling;
mod cut;
mod drift;
mod findings;
mod heavy;
mod infer;
mod integrals;
mod labels;
mod nature;
mod original;
mod particle;
mod remarks;
mod slice;

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use conformity::Conformity;
use cut::Cut;
pub(crate) use drift::Drift;
use findings::Findings;
pub(crate) use infer::{Inference, heavy_quarks_held};
pub(crate) use integrals::{Integral, Integrals};
pub(crate) use nature::Nature;
pub(crate) use original::{Kept, Original};
pub(crate) use slice::Extrapolation;
pub(super) use slice::NOISE;

use super::theory::settle;
use super::{Draft, Labels, Note, Recipe, Request};
use crate::base::error::{Error, Result};
use crate::base::yaml::Value;
use crate::evolution::Evolution;
use crate::qcd::{Choices, Flavour, Kind, Solution, Theory};
use crate::sets::{Member, PdfSet};

#[derive(Clone)]
pub(crate) struct SetRequest {
    /// A name or a path.
    pub set: PathBuf,
    pub members: Choice,
    pub extrapolation: Option<Extrapolation>,
}

/// Which members of a set, in which order.
#[derive(Clone)]
pub(crate) enum Choice {
    All,
    Listed(Vec<RangeInclusive<usize>>),
}

impl SetRequest {
    pub(super) fn draft(&self, request: &Request) -> Result<Draft> {
        let set = Arc::new(PdfSet::open_from(request.base(), &self.set)?);
        let (name, chosen) = (set.name(), self.members.of(&set)?);
        let first = set.member(chosen[0])?;
        let mut notes = Vec::from_iter(remarks::further_members(&set));
        let found = Findings::of(name, &first, request, &mut notes)?;
        let (given, given_q, request) = (&request.theory, request.input.q, &found.request);

        let lowest = request.input.q.unwrap_or(first.grid.q.min());
        let q = given_q.unwrap_or_else(|| cut::common_start(&set, &chosen, lowest, &mut notes));
        let Keys { mut theories, own_types, labels, kept } =
            Keys::read(&set, &chosen, &first, &found, &mut notes)?;
        if request.input.q.is_none() {
            notes.push(Note::info(format!("taken from {name}: input.q: {q}")));
        }
        let mut conformity = found.conformity.clone();
        conformity.pass_on(name, given, &mut notes)?;

        let drop = request.input.drop.clone();
        let supplied =
            Flavour::ALL.into_iter().filter(|&own| request.input.has_formula(own)).collect();
        let cut = Arc::new(Cut {
            q,
            nf: request.input.nf,
            extrapolation: self.extrapolation,
            drop,
            supplied,
        });
        heavy::settle(&first, &cut, &mut theories)?;
        let central = cut.input(&first, &theories[0], &mut notes)?;
        let is_edited = request.input.formulas.is_some();
        let labels = Labels {
            // Only unpolarised distributions show their hadron by its valence numbers.
            particle: match theories[0].kind {
                // Formulas may make any particle of it.
                _ if is_edited && request.labels.particle.is_some() => None,
                Kind::Unpolarised => particle::inherited(name, &first, q, request, &mut notes)?,
                kind => {
                    particle::of_other_kind(name, &first, (kind, &central), request, &mut notes)?
                }
            },
            force_positive: first
                .metadata
                .integer("ForcePositive")?
                .and_then(|level| level.try_into().ok()),
            ..labels
        };
        let drops_active = cut.drop.iter().any(|&quark| quark <= theories[0].scheme.below(q).nf);
        let kept = if is_edited || drops_active || request.input.nucleus.is_some() {
            Kept::Nothing
        } else {
            kept
        };
        if kept == Kept::ValuesUpTo(f64::INFINITY) {
            let result = Evolution::new(&theories[0], central.clone())?;
            notes.extend(conformity.depart(name, &first, &result, !request.infer));
        }

        let mut recipes = vec![Recipe::new(theories[0].clone(), move || Ok(central.clone()))];
        for (index, theory) in chosen.iter().copied().zip(theories).skip(1) {
            let (set, cut) = (Arc::clone(&set), Arc::clone(&cut));
            recipes.push(Recipe::new(theory.clone(), move || {
                cut.input(&set.member(index)?, &theory, &mut Vec::new())
            }));
        }
        recipes.iter_mut().zip(own_types).for_each(|(recipe, own)| recipe.own_type = own);
        let (x, q) = (&request.mesh.x, &request.mesh.q);
        let original = Original {
            alphas_range: first
                .metadata
                .alphas_table()?
                .map(|own| (own.axis().min(), own.axis().max())),
            mesh: first.grid.mesh,
            chosen_edges: [
                q.min.is_some() || q.knots.is_some() || request.input.q.is_some(),
                x.min.is_some() || x.knots.is_some(),
                q.max.is_some() || q.knots.is_some(),
            ],
            set,
            chosen,
            conformity,
            kept,
        };
        Ok(Draft { recipes, labels, notes, original: Some(original) })
    }
}

/// What the keys of the chosen members say, where the request does not.
struct Keys {
    theories: Vec<Theory>,
    own_types: Vec<Option<String>>,
    labels: Labels,
    /// What the first member's theory keeps of the set, if its input is not edited.
    kept: Kept,
}

impl Keys {
    /// `first` is the first chosen member.
    fn read(
        set: &PdfSet,
        chosen: &[usize],
        first: &Member,
        found: &Findings,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let (request, given) = (&found.request, &found.request.theory);
        let (mut theories, mut own_types) = (Vec::new(), Vec::new());
        let (mut mismatches, mut overrides_variation) = (Vec::new(), false);
        let first_own = found.own_theory(first, &first.metadata);
        let first_theory = settle(&found.choices(first, &first.metadata)?, Some(&first.metadata))?;
        let kept = found.kept(&first_theory, first_own.as_ref());
        let shared_up_to = match found.kept(
            &first_theory.clone().with_solution(Solution::Exact),
            first_own.clone().map(|own| own.with_solution(Solution::Exact)).as_ref(),
        ) {
            Kept::ValuesUpTo(end) => Some(end),
            Kept::Input | Kept::Nothing => None,
        };
        notes.extend(
            first_own.as_ref().and_then(|own| coupling::other_flavours(given, &first_theory, own)),
        );
        for &index in chosen {
            let metadata = set.member_metadata(index)?;
            let theory = settle(&found.choices(first, &metadata)?, Some(&metadata))?;
            let has_own_coupling =
                ["AlphaS_Type", "AlphaS_Vals"].iter().any(|key| metadata.own(key).is_some());
            if given.reference.is_none() && (has_own_coupling || theories.first() != Some(&theory))
            {
                mismatches.extend(
                    coupling::mismatch(&metadata, &theory, shared_up_to).map(|text| (index, text)),
                );
            }
            own_types.push(metadata.own("PdfType").map(Value::to_string));
            if *given != Choices::default() {
                overrides_variation |=
                    match first_own.as_ref().zip(found.own_theory(first, &metadata)) {
                        Some((first_own, own)) => {
                            labels::is_variation_lost([first_own, &own], [&first_theory, &theory])
                        }
                        None => {
                            theory == first_theory
                                && metadata.reference().ok() != first.metadata.reference().ok()
                        }
                    };
            }
            theories.push(theory);
        }
        remarks::report_taken(set, given, chosen, &theories, notes);
        notes.extend(match given.has_scheme() {
            true => remarks::quark_left_out(set, first, given),
            false if request.infer => None,
            false => remarks::empty_quark(set, first, &theories[0]),
        });
        notes.extend(coupling::warning(&mismatches));
        let labels = labels::inherited(set, chosen, &request.labels, overrides_variation, notes)?;
        Ok(Self { theories, own_types, labels, kept })
    }
}

impl Choice {
    fn of(&self, set: &PdfSet) -> Result<Vec<usize>> {
        let Self::Listed(ranges) = self else { return Ok((0..set.members()).collect()) };
        let fault = |problem: String| Err(Error::setting("input.members", problem));
        let (mut chosen, mut seen) = (Vec::new(), HashSet::new());
        for range in ranges {
            let (name, last) = (set.name(), set.members() - 1);
            if *range.end() > last {
                return fault(format!(
                    "{name} has members 0 to {last}, so there is no {}",
                    range.end()
                ));
            }
            if let Some(index) = range.clone().find(|&index| !seen.insert(index)) {
                return fault(format!("member {index} is listed twice; keep one"));
            }
            chosen.extend(range.clone());
        }
        if chosen.is_empty() { fault("choose at least one member".into()) } else { Ok(chosen) }
    }
}
