//! Holding an integral to one value at all scales.

use super::worst::worst_of;
use crate::analysis::Integral;
use crate::report::Measurement;

/// An integral that is less certain than this could hardly fail, and is not counted.
const MAX_ERROR_BOUND: f64 = 0.1;

/// How one member meets its sum rules.
#[derive(Default)]
pub(super) struct SumRules {
    pub measurements: Vec<Measurement>,
    pub warnings: Vec<String>,
    /// For each rule, Q and the integral minus the expected value.
    pub curves: Vec<(&'static str, Vec<(f64, f64)>)>,
}

impl SumRules {
    /// Records how the integral that is `found` at each Q meets the rule `name`.
    pub fn judge(
        &mut self,
        name: &'static str,
        member: usize,
        found: &[(f64, Integral)],
        expected: Integral,
        tolerance: f64,
    ) {
        let curve = found.iter().map(|(q, found)| (*q, found.value - expected.value));
        self.curves.push((name, curve.collect()));
        let scale = expected.value.abs().max(1.0);
        let bound = |found: &Integral| found.error_bound + expected.error_bound;
        let certain = found.iter().filter(|(_, found)| bound(found) < MAX_ERROR_BOUND * scale);
        self.measurements.extend(worst_of(certain.map(|&(q, found)| Measurement {
            quantity: name.into(),
            error: (found.value - expected.value).abs() / scale,
            limit: Some(tolerance + bound(&found) / scale),
            member,
            q,
            found: found.value,
            expected: expected.value,
            ..Measurement::default()
        })));
    }
}
