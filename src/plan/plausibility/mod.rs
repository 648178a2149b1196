//! Inputs that can be evolved, but that no physicist is likely to have meant. These only warn.

mod flavours;
mod integrals;
mod labels;
mod theory;

pub(crate) use integrals::broken_sum_rules;

use super::job::Plan;
use super::note::{Note, Topic};
use super::request::InputSource;
use crate::base::error::Result;

/// What is to be said of a plan before any of it is written.
pub(super) fn notes(plan: &Plan) -> Result<Vec<Note>> {
    let (request, mut notes) = (&plan.request, theory::notes(plan)?);
    if plan.members() == 1 && plan.members.central().input().is_none {
        return Ok(notes);
    }
    notes.extend(request.notes.iter().cloned());
    let warnings = [flavours::warnings(plan), labels::warnings(plan)];
    notes.extend(warnings.into_iter().flatten().map(Note::warning));

    // Other members take time to make, and are looked at as they are written.
    let is_in_memory =
        matches!(request.input.source, InputSource::Inputs(_) | InputSource::Evolutions(_));
    for member in 0..if is_in_memory { plan.members() } else { 1 } {
        let broken = broken_sum_rules(plan, member, &plan.input(member)?, [None; 4]);
        if !broken.is_empty() {
            notes.extend(broken.into_iter().map(|text| Note::warning(text).about(Topic::SumRules)));
            break;
        }
    }
    Ok(notes)
}
