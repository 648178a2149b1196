//! One operator for all members that have the same theory.

use std::sync::{Arc, Mutex, PoisonError};

use super::Evolution;
use super::operator::Operator;
use crate::error::Result;
use crate::qcd::Scale;
use crate::table::Table;

/// Members with a theory of their own are few and come in runs, so it is enough to keep the
/// operators of the first member and of the latest other theory.
#[derive(Default)]
pub(crate) struct SharedOperator(Mutex<Vec<Arc<Operator>>>);

impl SharedOperator {
    /// Evolves to `scales`, which must be the same in every call with one theory.
    pub fn apply(
        &self,
        evolution: &Evolution,
        scales: impl FnOnce() -> Vec<Scale>,
        xs: &[f64],
    ) -> Result<Table> {
        let operator = {
            let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(operator) = kept.iter().find(|operator| evolution.can_use(operator)) {
                Arc::clone(operator)
            } else {
                let operator = Arc::new(evolution.operator(&scales())?);
                kept.truncate(1);
                kept.push(Arc::clone(&operator));
                operator
            }
        };
        evolution.apply(&operator, xs)
    }
}
