//! Members from an existing set.

mod coupling;
mod equations;
mod evidence;
mod labels;
mod particle;
mod remarks;
mod theories;

use std::collections::HashSet;
use std::sync::Arc;

pub(crate) use equations::{concern, in_a_sentence, unmarked_kind, valence_differs};
use evidence::Evidence;
pub(crate) use labels::converting;
use theories::MemberTheories;

use super::input_set::{InputSet, Kept};
use super::labels::Labels;
use super::members::{Draft, Recipe};
use super::note::Note;
use super::request::{MemberSelection, Request, SetRequest};
use crate::analysis::{Advice, departure_from, settle_heavy_quarks};
use crate::base::error::{Error, Result};
use crate::evolution::Evolution;
use crate::input::Cut;
use crate::sets::PdfSet;

impl SetRequest {
    pub(super) fn draft(&self, request: &Request) -> Result<Draft> {
        let set = Arc::new(PdfSet::open_from(request.base(), &self.set)?);
        let (name, chosen) = (set.name(), self.members.of(&set)?);
        let first = set.member(chosen[0])?;
        let mut notes = Vec::from_iter(remarks::further_members(&set));
        let found = Evidence::of(name, &first, request, &mut notes)?;
        let (given, given_q, request) = (&request.theory, request.input.q, &found.request);

        let lowest = request.input.q.unwrap_or(first.grid.q.min());
        let q = given_q.unwrap_or_else(|| remarks::common_start(&set, &chosen, lowest, &mut notes));
        let MemberTheories { mut theories, own_types, labels, kept } =
            MemberTheories::read(&set, &chosen, &first, &found, &mut notes)?;
        if request.input.q.is_none() {
            notes.push(Note::info(format!("taken from {name}: input.q: {q}")));
        }
        notes.extend(equations::judge_drift(name, &found.conformity, given)?);

        let (nf, drop) = (request.input.nf, request.input.drop.clone());
        let cut = Arc::new(Cut { q, nf, extrapolation: self.extrapolation, drop });
        settle_heavy_quarks(&first, &cut, &mut theories)?;
        let central = cut.input(&first, &theories[0])?;
        notes.extend(remarks::on_input(&first, &central, &theories[0], &request.input)?);
        let is_edited = request.input.formulas.is_some();
        let labels = Labels {
            // Only unpolarised distributions show their hadron by its valence numbers.
            particle: match theories[0].kind {
                // Formulas may make any particle of it.
                _ if is_edited && request.labels.particle.is_some() => None,
                kind if kind.is_density() => {
                    particle::inherited(name, &first, q, request, &mut notes)?
                }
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
        let departure = match kept {
            Kept::ValuesUpTo(f64::INFINITY) => {
                departure_from(&first, &Evolution::new(&theories[0], central.clone())?)
            }
            _ => None,
        };
        let advice = departure
            .filter(|_| !request.infer)
            .and_then(|own| Advice::for_result(&first, theories[0].kind, &own));

        let mut recipes = vec![Recipe::new(theories[0].clone(), move || Ok(central.clone()))];
        for (index, theory) in chosen.iter().copied().zip(theories).skip(1) {
            let (set, cut) = (Arc::clone(&set), Arc::clone(&cut));
            recipes
                .push(Recipe::new(theory.clone(), move || cut.input(&set.member(index)?, &theory)));
        }
        recipes.iter_mut().zip(own_types).for_each(|(recipe, own)| recipe.own_type = own);
        let (x, q) = (&request.mesh.x, &request.mesh.q);
        let input_set = InputSet {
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
            conformity: found.conformity,
            departure,
            advice,
            kept,
        };
        notes.extend(equations::judge_departure(&input_set));
        Ok(Draft { recipes, labels, notes, input_set: Some(input_set) })
    }
}

impl MemberSelection {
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
