//! What is worth a warning in members as they are written, if no validation follows.

use std::sync::{Mutex, PoisonError};

use crate::base::error::Result;
use crate::evolution::Evolution;
use crate::plan::{Plan, broken_sum_rules};
use crate::sets::{Member, PdfSet};
use crate::validation::SourceCheck;

/// Takes the members one by one, from any thread.
pub(super) struct Watch<'a> {
    plan: &'a Plan,
    against_source: Option<SourceCheck<'a>>,
    /// The lowest member that breaks a sum rule, and the warnings.
    broken: Mutex<Option<(usize, Vec<String>)>>,
}

impl<'a> Watch<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self { plan, against_source: SourceCheck::new(plan), broken: Mutex::default() }
    }

    /// `sums` are the input's, from [`SumRule::of_input`](crate::input::SumRule::of_input), and
    /// `written` makes the member as LHAPDF will read it.
    pub fn see(
        &self,
        index: usize,
        evolution: &Evolution,
        sums: [Option<f64>; 4],
        written: impl Fn() -> Result<Member>,
    ) -> Result<()> {
        if let Some(check) = self.against_source.as_ref().filter(|check| check.wants(index)) {
            return check.see(index, &written()?);
        }
        let warnings = broken_sum_rules(self.plan, index, evolution.input(), sums);
        if !warnings.is_empty() {
            let mut broken = self.broken.lock().unwrap_or_else(PoisonError::into_inner);
            *broken = broken.take().into_iter().chain([(index, warnings)]).min();
        }
        Ok(())
    }

    /// `set` is the one that was written.
    pub fn warnings(self, set: &PdfSet) -> Vec<String> {
        let broken = self.broken.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut warnings = broken.unwrap_or_default().1;
        warnings
            .extend(self.against_source.into_iter().flat_map(|check| check.finish(set).warnings));
        warnings
    }
}
