//! The error of `ekore`'s g3(N), the Mellin transform of Li2(x) / (1 + x), in the NLO kernels.
//!
//! `ekore` replaces 1 / (1 + x) by a polynomial of degree 6. That moves antiquarks at large x by
//! 5e-6, so the difference to a polynomial of degree 14 is added back.

use std::sync::LazyLock;

use num_complex::Complex64;

use crate::numerics::special::{ZETA2, harmonic};

const TERMS: usize = 15;
/// From A. Vogt's PEGASUS (hep-ph/0408244).
const EKORE_FIT: [f64; 7] = [1.0, -0.9992, 0.9851, -0.9005, 0.6621, -0.3174, 0.0699];

/// By power of x, the better polynomial minus `ekore`'s.
///
/// With T a Chebyshev polynomial on [0, 1], (1 - T(x) / T(-1)) / (1 + x) is a polynomial whose
/// relative error is 1 / T(-1), here 7e-12.
static DIFFERENCE: LazyLock<[f64; TERMS]> = LazyLock::new(|| {
    // The coefficients of T(-x) / T(0), all positive.
    let mut chebyshev = [1.0; TERMS + 1];
    for k in 0..TERMS {
        let ratio = 2 * (TERMS + k) * (TERMS - k);
        chebyshev[k + 1] = chebyshev[k] * ratio as f64 / ((2 * k + 1) * (k + 1)) as f64;
    }
    let total: f64 = chebyshev.iter().sum();
    std::array::from_fn(|power| {
        let size = chebyshev[power + 1..].iter().sum::<f64>() / total;
        (if power % 2 == 0 { size } else { -size }) - EKORE_FIT.get(power).unwrap_or(&0.0)
    })
});

/// The true g3(`n`) minus `ekore`'s.
pub(super) fn shortfall(n: Complex64) -> Complex64 {
    let (mut sum, mut s1) = (Complex64::ZERO, harmonic(n));
    for (power, coefficient) in DIFFERENCE.iter().enumerate() {
        let inverse = (n + power as f64).inv();
        if power > 0 {
            s1 += inverse;
        }
        // The transform of x^power Li2(x).
        sum += coefficient * (ZETA2 - s1 * inverse) * inverse;
    }
    sum
}
