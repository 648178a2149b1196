//! Members from an existing set.

mod cut;
mod labels;
mod remarks;
mod slice;

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use cut::Cut;
pub(crate) use slice::Extrapolation;

use super::{Draft, Note, Recipe, Request};
use crate::base::error::{Error, Result};
use crate::base::yaml::Value;
use crate::sets::PdfSet;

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
        let located = PdfSet::locate(request.base(), &self.set);
        let located = located.map_err(|error| Error::setting("input.set", error.to_string()))?;
        let set = Arc::new(PdfSet::open_from(request.base(), &self.set)?);
        let (given, chosen) = (&request.theory, self.members.of(&set)?);
        let first = set.member(chosen[0])?;

        let (mut theories, mut own_types, mut couplings) = (Vec::new(), Vec::new(), Vec::new());
        for &index in &chosen {
            let metadata = set.member_metadata(index)?;
            theories.push(given.complete(Some(&metadata))?);
            own_types.push(metadata.own("PdfType").map(Value::to_string));
            couplings.push(metadata.alphas().ok().flatten());
        }
        let mut notes = Vec::new();
        remarks::report_taken(&set, given, &chosen, &theories, &mut notes);
        notes.extend(remarks::quark_left_out(&set, &theories[0]));
        let overrides_variation =
            given.alphas.is_some() && couplings.iter().any(|own| *own != couplings[0]);
        let labels =
            labels::inherited(&set, &chosen, &request.labels, overrides_variation, &mut notes)?;

        let q = request.input.q.unwrap_or(first.grid.q.min());
        if request.input.q.is_none() {
            notes.push(Note::info(format!("taken from {}: input.q: {q}", set.name())));
        }
        let cut = Cut { q, nf: request.input.nf, extrapolation: self.extrapolation };
        let central = cut.input(&first, &theories[0], &mut notes)?;
        if given.alphas.is_none() {
            notes.extend(remarks::coupling_mismatch(&first, &theories[0], q));
        }

        let mut recipes = vec![Recipe::new(theories[0].clone(), move || Ok(central.clone()))];
        for (index, theory) in chosen.into_iter().zip(theories).skip(1) {
            let set = Arc::clone(&set);
            recipes.push(Recipe::new(theory.clone(), move || {
                cut.input(&set.member(index)?, &theory, &mut Vec::new())
            }));
        }
        recipes.iter_mut().zip(own_types).for_each(|(recipe, own)| recipe.own_type = own);
        Ok(Draft { recipes, labels, notes, files: located.into_iter().collect() })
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
