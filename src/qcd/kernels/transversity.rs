//! The splitting functions of transversity (Vogelsang, hep-ph/9706511).
//!
//! No gluon has transversity in a hadron of spin 1/2, so every quark evolves as a non-singlet. The
//! kernels share their sums of weight three with the unpolarised ones, and are written as those
//! plus a difference. N = s + 1 is the Mellin variable.

use num_complex::Complex64;

use super::{Entries, Splitting, ekore};
use crate::numerics::special::{harmonic, harmonic_of_squares};
use crate::qcd::{CA, CF, Order, TR};

/// P_0, the transform of CF [4x / (1 - x)_+ + 3 delta(1 - x)].
pub(super) fn leading(s: Complex64) -> Entries {
    let kernel = CF * (3.0 - 4.0 * harmonic(s + 1.0));
    non_singlets(kernel, kernel)
}

/// P_1.
pub(super) fn next_to_leading(nf: u8, s: Complex64) -> Entries {
    let two_loops: Splitting = ekore::unpolarised(Order::Nlo, nf, s)[1];
    let Entries { plus, minus, .. } = two_loops.into();
    non_singlets(plus + difference(1.0, nf, s + 1.0), minus + difference(-1.0, nf, s + 1.0))
}

/// P_1 minus the unpolarised one, for q + `eta` qbar.
fn difference(eta: f64, nf: u8, n: Complex64) -> Complex64 {
    let (s1, s2) = (harmonic(n), harmonic_of_squares(n));
    let s2_half = harmonic_of_squares(0.5 * n + 0.25 * (eta - 1.0));
    let p = (n * (n + 1.0)).inv();
    let (p2, p3) = (p * p, p * p * p);

    let cf =
        8.0 * s1 * (2.0 * n + 1.0) * p2 - 8.0 * p * s2 - 4.0 * ((3.0 * n + 1.0) * n * n - 1.0) * p3;
    let quartic = (((151.0 * n + 236.0) * n + 88.0) * n + 3.0) * n + 18.0;
    let ca = 8.0 * p * s2 - 2.0 / 9.0 * quartic * p3;
    let loops = 8.0 / 9.0 * ((11.0 * n + 5.0) * n - 3.0) * p2;
    let interference = 8.0 * p * s2_half - 8.0 * eta * (2.0 * p2 + p3) + 4.0 * (1.0 - eta) * p;
    CF * (CF * cf + CA * ca + TR * f64::from(nf) * loops + (CF - 0.5 * CA) * interference)
}

fn non_singlets(plus: Complex64, minus: Complex64) -> Entries {
    Entries { qq: plus, plus, minus, valence: minus, ..Entries::default() }
}
