//! Members from an existing set.

mod coupling;
mod equations;
mod evidence;
mod labels;
mod particle;
mod remarks;
mod theories;

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

pub(crate) use equations::{concern, in_a_sentence, unmarked_kind, valence_differs};
use evidence::Evidence;
pub(crate) use labels::converting;
use theories::MemberTheories;

use super::input_set::{InputSet, Kept};
use super::labels::Labels;
use super::members::{Draft, Recipe};
use super::note::Note;
use super::request::{InputRequest, Request};
use crate::analysis::{Advice, departure_from, settle_heavy_quarks};
use crate::base::error::{Error, Result};
use crate::evolution::Evolution;
use crate::input::Cut;
use crate::sets::PdfSet;

/// `members` are the ranges that were listed, if any.
pub(super) fn draft(
    path: &Path,
    members: Option<&[RangeInclusive<usize>]>,
    request: &Request,
) -> Result<Draft> {
    let set = Arc::new(PdfSet::open_from(request.base(), path)?);
    let (name, chosen) = (set.name(), chosen_members(&set, members)?);
    let first = set.member(chosen[0])?;
    let mut notes = Vec::from_iter(remarks::further_members(&set));
    let found = Evidence::of(name, &first, request, &mut notes)?;
    let (given, given_q, request) = (&request.theory, request.input.q, &found.request);

    let lowest = request.input.q.unwrap_or(first.grid.q.min());
    let q = given_q.unwrap_or_else(|| remarks::common_start(&set, &chosen, lowest, &mut notes));
    let MemberTheories { mut theories, pdf_types, labels, kept } =
        MemberTheories::read(&set, &chosen, &first, &found, &mut notes)?;
    if request.input.q.is_none() {
        notes.push(Note::info(format!("taken from {name}: input.q: {q}")));
    }
    notes.extend(equations::judge_drift(name, &found.conformity, given)?);

    let InputRequest { nf, extrapolation, ref drop, .. } = request.input;
    let cut = Arc::new(Cut { q, nf, extrapolation, drop: drop.clone() });
    settle_heavy_quarks(&first, &cut, &mut theories)?;
    let central = cut.input(&first, &theories[0])?;
    notes.extend(remarks::on_input(&first, &central, &theories[0], &request.input)?);
    let (kind, is_edited) = (theories[0].kind, request.input.formulas.is_some());
    // Formulas may make any particle of a set.
    let particle = if is_edited && request.labels.particle.is_some() {
        None
    } else if kind.is_density() {
        particle::by_valence_numbers(name, &first, q, request, &mut notes)?
    } else {
        particle::of_other_kind(name, &first, (kind, &central), request, &mut notes)?
    };
    let level = first.metadata.integer("ForcePositive")?;
    let force_positive = level.and_then(|level| level.try_into().ok());
    let labels = Labels { particle, force_positive, ..labels };
    let drops_active = cut.drop.iter().any(|&quark| quark <= theories[0].scheme.below(q).nf);
    let is_changed = is_edited || drops_active || request.input.nucleus.is_some();
    let kept = if is_changed { Kept::Nothing } else { kept };
    let departure = match kept {
        Kept::ValuesUpTo(f64::INFINITY) => {
            departure_from(&first, &Evolution::new(&theories[0], central.clone())?)
        }
        _ => None,
    };
    let advice = departure
        .filter(|_| !request.infer)
        .and_then(|drift| Advice::for_result(&first, kind, &drift));

    let mut recipes = vec![Recipe::new(theories[0].clone(), move || Ok(central.clone()))];
    for (index, theory) in chosen.iter().copied().zip(theories).skip(1) {
        let (set, cut) = (Arc::clone(&set), Arc::clone(&cut));
        recipes.push(Recipe::new(theory.clone(), move || cut.input(&set.member(index)?, &theory)));
    }
    recipes.iter_mut().zip(pdf_types).for_each(|(recipe, name)| recipe.own_type = name);
    let (x, q) = (&request.mesh.x, &request.mesh.q);
    let alphas_table = first.metadata.alphas_table()?;
    let input_set = InputSet {
        alphas_range: alphas_table.map(|table| (table.axis().min(), table.axis().max())),
        mesh: first.grid.mesh,
        chosen_edges: [q.has_min() || request.input.q.is_some(), x.has_min(), q.has_max()],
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

fn chosen_members(set: &PdfSet, listed: Option<&[RangeInclusive<usize>]>) -> Result<Vec<usize>> {
    let Some(ranges) = listed else { return Ok((0..set.members()).collect()) };
    let fault = |problem: String| Err(Error::setting("input.members", problem));
    let (name, last) = (set.name(), set.members() - 1);
    let (mut chosen, mut seen) = (Vec::new(), HashSet::new());
    for range in ranges {
        let end = range.end();
        if *end > last {
            return fault(format!("{name} has members 0 to {last}, so there is no {end}"));
        }
        if let Some(index) = range.clone().find(|&index| !seen.insert(index)) {
            return fault(format!("member {index} is listed twice; keep one"));
        }
        chosen.extend(range.clone());
    }
    if chosen.is_empty() { fault("choose at least one member".into()) } else { Ok(chosen) }
}
