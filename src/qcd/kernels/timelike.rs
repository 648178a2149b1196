//! What sets the time-like equations of published programs apart.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::qcd::{CA, CF, TR};

/// What the kernel of 2011 lacks, the transform of
///
/// ```text
/// (pi^2 / 3) (CF - CA) beta_0 [-4 + 8x + x^2 + 6 (1 - 2x + 2x^2) ln x]
/// ```
pub(super) fn term_of_2020(nf: u8, s: Complex64) -> Complex64 {
    let beta_0 = 11.0 / 3.0 * CA - 4.0 / 3.0 * TR * f64::from(nf);
    // x^k becomes 1 / (s + 1 + k), and x^k ln x becomes minus its square.
    let [one, x, x2] = [1.0, 2.0, 3.0].map(|shift| (s + shift).inv());
    let logarithm = -(one * one - 2.0 * x * x + 2.0 * x2 * x2);
    PI * PI / 3.0 * (CF - CA) * beta_0 * (-4.0 * one + 8.0 * x + x2 + 6.0 * logarithm)
}
