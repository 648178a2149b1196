//! Holding an integral to one value at all scales.

use super::worst::worst_of;
use crate::analysis::Integral;
use crate::report::Measurement;

/// An integral that is less certain than this could hardly fail, and is not counted.
const MAX_ERROR_BOUND: f64 = 0.1;
#[derive(Default)]
pub(super) struct SumRules {
    pub measurements: Vec<Measurement>,
    pub warnings: Vec<String>,
    /// For each rule, Q and the integral minus the expected value.
    pub curves: Vec<(&'static str, Vec<(f64, f64)>)>,
}

/// Records how the integral that is `found` at each Q meets one rule, in one member.
pub(super) fn judge(
    outcome: &mut SumRules,
    (name, member): (&'static str, usize),
    found: &[(f64, Integral)],
    expected: Integral,
    tolerance: f64,
) {
    let scale = expected.value.abs().max(1.0);
    outcome
        .curves
        .push((name, found.iter().map(|(q, found)| (*q, found.value - expected.value)).collect()));
    let telling = found
        .iter()
        .filter(|(_, found)| found.error_bound + expected.error_bound < MAX_ERROR_BOUND * scale);
    outcome.measurements.extend(worst_of(telling.map(|&(q, found)| Measurement {
        quantity: name.into(),
        error: (found.value - expected.value).abs() / scale,
        limit: Some(tolerance + (found.error_bound + expected.error_bound) / scale),
        member,
        q,
        found: found.value,
        expected: expected.value,
        ..Measurement::default()
    })));
}
