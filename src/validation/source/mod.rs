//! A result against the set that it was made from, in all that the config did not ask to change.
//!
//! The other checks hold a set to our own solution. This one shows whether that solution is the
//! set that was meant. It only warns.

mod listing;
mod samples;
mod shift;
mod spread;
mod values;

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use samples::{Points, Samples};

use crate::base::error::Result;
use crate::plan::{InputSet, Kept, Plan, Topic};
use crate::report::Check;
use crate::sets::{Member, PdfSet};

/// Takes the central member of the result, and then the others one by one, from any thread.
pub(crate) struct SourceCheck<'a> {
    plan: &'a Plan,
    input_set: &'a InputSet,
    points: Points,
    seen: Mutex<BTreeMap<usize, Samples>>,
}

impl<'a> SourceCheck<'a> {
    /// None unless the input is a set, and the result holds partons too.
    pub fn new(plan: &'a Plan) -> Option<Self> {
        let input_set = plan.input_set.as_ref().filter(|_| plan.structure().is_none())?;
        Some(Self { plan, input_set, points: Points::new(plan, input_set), seen: Mutex::default() })
    }

    /// Whether [`see`](Self::see) has a use for the member with this number.
    pub fn wants(&self, number: usize) -> bool {
        self.input_set.kept != Kept::Nothing && number < self.input_set.chosen.len()
    }

    pub fn see(&self, number: usize, result: &Member) -> Result<()> {
        if self.wants(number) {
            let (set, index) = (&self.input_set.set, self.input_set.chosen[number]);
            // Only the central member is also compared on the edges of the grid.
            let source = if number == 0 {
                set.member(index)?
            } else {
                set.member_at(index, &self.points.qs)?
            };
            let samples =
                self.points.sample(number, &self.plan.theory(number).scheme, [result, &source]);
            self.seen.lock().unwrap_or_else(PoisonError::into_inner).insert(number, samples);
        }
        Ok(())
    }

    /// `result` is the set whose members were seen.
    pub fn finish(self, result: &PdfSet) -> Check {
        let seen = self.seen.into_inner().unwrap_or_else(PoisonError::into_inner);
        let (name, check) = (self.input_set.set.name(), Topic::Source.check());
        if self.input_set.kept == Kept::Nothing {
            let why = format!("the config asks for other values than those of {name}");
            return Check::skip(check, why);
        }
        let mut check = Check::pass(check, "");
        values::judge(&mut check, self.plan, self.input_set, &seen);
        values::judge_alphas_table(&mut check, self.input_set, result);
        if seen.len() == self.input_set.chosen.len() && seen.len() > 1 {
            let members: Vec<_> = seen.into_values().collect();
            spread::judge(&mut check, self.input_set, &self.points, &members, result);
        }
        check
    }
}
