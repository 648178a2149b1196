//! A result against the set that it was made from, in all that the config did not ask to change.
//!
//! The other checks hold a set to our own solution. This one shows whether that solution is the
//! set that was meant. It only warns.

mod samples;
mod spread;
mod values;

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use samples::{Points, Samples};

use crate::base::error::Result;
use crate::plan::{Kept, Original, Plan, Topic};
use crate::report::{Check, Status};
use crate::sets::{Member, PdfSet};

/// Takes the members of the result one by one, from any thread.
pub(crate) struct SourceCheck<'a> {
    plan: &'a Plan,
    original: &'a Original,
    points: Points,
    seen: Mutex<BTreeMap<usize, Samples>>,
}

impl<'a> SourceCheck<'a> {
    /// None unless the input is a set.
    pub fn new(plan: &'a Plan) -> Option<Self> {
        let original = plan.original.as_ref()?;
        Some(Self { plan, original, points: Points::new(plan, original), seen: Mutex::default() })
    }

    /// Whether [`see`](Self::see) has a use for the member with this number.
    pub fn wants(&self, number: usize) -> bool {
        self.original.kept != Kept::Nothing && number < self.original.chosen.len()
    }

    pub fn see(&self, number: usize, result: &Member) -> Result<()> {
        if self.wants(number) {
            let source = self.original.set.member(self.original.chosen[number])?;
            let samples =
                self.points.sample(number, &self.plan.theory(number).scheme, [result, &source]);
            self.seen.lock().unwrap_or_else(PoisonError::into_inner).insert(number, samples);
        }
        Ok(())
    }

    /// `result` is the set whose members were seen.
    pub fn finish(self, result: &PdfSet) -> Check {
        let seen = self.seen.into_inner().unwrap_or_else(PoisonError::into_inner);
        let (name, check) = (self.original.set.name(), Topic::Source.check());
        if self.original.kept == Kept::Nothing {
            return Check::new(
                check,
                Status::Skip,
                format!("the config edits the values of {name}"),
            );
        }
        let mut check = Check::new(check, Status::Pass, "");
        values::judge(&mut check, self.plan, self.original, &seen);
        values::judge_alphas_table(&mut check, self.original, result);
        if seen.len() == self.original.chosen.len() && seen.len() > 1 {
            let members: Vec<_> = seen.into_values().collect();
            spread::judge(&mut check, self.original, &self.points, &members, result);
        }
        check
    }
}

/// Such as "members 3, 4 and 7 to 9". There must be some.
fn listed(members: &[usize]) -> String {
    const MAX_LISTED: usize = 8;
    let run = |run: &[usize]| match run {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        _ => run.iter().map(usize::to_string).collect(),
    };
    let mut parts: Vec<_> = members.chunk_by(|a, b| a + 1 == *b).flat_map(run).collect();
    if parts.len() > MAX_LISTED {
        parts.splice(MAX_LISTED - 1.., [format!("others ({} in all)", members.len())]);
    }
    let last = parts.pop().unwrap_or_default();
    match (members.len(), parts.is_empty()) {
        (1, _) => format!("member {last}"),
        (_, true) => format!("members {last}"),
        (_, false) => format!("members {} and {last}", parts.join(", ")),
    }
}
