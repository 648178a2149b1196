//! Roots of monotonic functions.

/// Newton's method, for a smooth function that returns its value and slope and has a positive root.
pub(crate) fn newton(target: f64, mut root: f64, function: impl Fn(f64) -> (f64, f64)) -> f64 {
    for _ in 0..50 {
        let (value, slope) = function(root);
        let step = (target - value) / slope;
        root += step;
        // The next step would be about the square of this one.
        if step.abs() <= 1e-9 * root {
            break;
        }
    }
    root
}

/// The point between `low` and `high` at which `is_low` turns false, to within rounding.
pub(crate) fn bisect(mut low: f64, mut high: f64, is_low: impl Fn(f64) -> bool) -> f64 {
    while high - low > f64::EPSILON * low.abs().max(high.abs()).max(1.0) {
        let middle = 0.5 * (low + high);
        *(if is_low(middle) { &mut low } else { &mut high }) = middle;
    }
    0.5 * (low + high)
}
