//! The one definition of error that meshes, checks and comparisons share.

use crate::qcd::Partons;

/// Tolerances hold up to this x; errors above it are reported apart.
pub(crate) const MAX_CHECKED_X: f64 = 0.9;

/// Values below this count as this: a thousandth of the largest flavour. It keeps the error
/// meaningful at zero crossings and thresholds.
pub(crate) fn floor(truth: &Partons) -> f64 {
    1e-3 * truth.largest()
}

/// |found - truth| / max(|truth|, floor); infinite if `found` is not a number.
pub(crate) fn error(found: f64, truth: f64, floor: f64) -> f64 {
    if found == truth {
        return 0.0;
    }
    let error = (found - truth).abs() / truth.abs().max(floor);
    if error.is_nan() { f64::INFINITY } else { error }
}
