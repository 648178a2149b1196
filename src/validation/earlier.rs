//! Fragmentation functions that were written before their kernel and matching could be chosen.

use std::borrow::Cow;

use super::structure::Structure;
use crate::base::error::Result;
use crate::plan::Plan;
use crate::qcd::{Choices, Theory, TimelikeKernel, Word};
use crate::sets::PdfSet;

impl Structure {
    /// `plan`, as its config was understood when `set` was written. Any difference that remains
    /// in the time-like choices is a fault.
    pub fn plan_of_its_time<'a>(&mut self, plan: &'a Plan, set: &PdfSet) -> Result<Cow<'a, Plan>> {
        let mut plan = Cow::Borrowed(plan);
        let Ok(keys) = set.member_metadata(0) else { return Ok(plan) };
        let choices = keys.is_generated().then(|| keys.complete(&Choices::default(), None));
        let Some(stored) = choices.and_then(|choices| choices.ok()?.theory().ok()?) else {
            return Ok(plan);
        };
        if (stored.kind, stored.order) != (plan.theory(0).kind, plan.theory(0).order) {
            return Ok(plan);
        }
        if keys.predates_timelike_choices() && in_words(plan.theory(0)) != in_words(&stored) {
            plan = Cow::Owned(plan.with_defaults(|choices| {
                choices.timelike_kernel.get_or_insert(stored.timelike_kernel);
                choices.timelike_matching.get_or_insert(stored.timelike_matching);
            })?);
            if plan.theory(0).timelike_kernel == TimelikeKernel::Of2011 {
                self.warn(
                    "the set was written with the three-loop time-like kernel of 2011, which lacks \
                     a term, and is checked with that; generate it again to get the complete kernel"
                        .into(),
                );
            }
        }
        let asked = in_words(plan.theory(0));
        for ((key, stated), (_, asked)) in in_words(&stored).into_iter().zip(asked) {
            if stated != asked {
                self.add_fault(format!("{key} is {stated} in the set but {asked} in the config"));
            }
        }
        Ok(plan)
    }
}

fn in_words(theory: &Theory) -> [(&'static str, &'static str); 2] {
    [
        ("timelike_kernel", theory.timelike_kernel.word()),
        ("timelike_matching", theory.timelike_matching.word()),
    ]
}
