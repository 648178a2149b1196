//! The decoupled LO solution of Block, Durand, Ha and McKay, in the symbols of their paper,
//! "Decoupling the coupled DGLAP evolution equations: an analytic solution to pQCD" (2010).
//!
//! With v = ln(1/x), let f(s) and g(s) be the Laplace transforms in v of the singlet F_s and the
//! gluon G. In tau, the integral of alpha_s / (4 pi) over ln Q^2, the DGLAP equations are then
//!
//! ```text
//! df/dtau = Phi_f f + Theta_f g          dg/dtau = Phi_g g + Theta_g f
//! ```
//!
//! and a non-singlet obeys df_ns/dtau = Phi_f f_ns. No coefficient depends on tau, so
//!
//! ```text
//! f = k_ff f_0 + k_fg g_0          g = k_gg g_0 + k_gf f_0          f_ns = k_ns f_ns0
//! ```
//!
//! Each product is a convolution in v with K, the inverse transform of k.

use num_complex::Complex64;

use crate::numerics::special::{exp_m1, harmonic};
use crate::qcd::{Entries, Splitting};

/// The coefficients of the equations at one s.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coefficients {
    phi_f: Complex64,
    phi_g: Complex64,
    theta_f: Complex64,
    theta_g: Complex64,
    /// R = sqrt((Phi_f - Phi_g)^2 + 4 Theta_f Theta_g). Its sign drops out of every k.
    r: Complex64,
}

/// The five k(s, tau).
#[derive(Clone, Copy, Debug)]
pub(super) struct Propagator {
    pub k_ff: Complex64,
    pub k_fg: Complex64,
    pub k_gf: Complex64,
    pub k_gg: Complex64,
    pub k_ns: Complex64,
}

/// tau between two values of a = alpha_s / (4 pi) that runs at one loop, da/dtau = -beta_0 a.
pub(super) fn tau(beta0: f64, from: f64, to: f64) -> f64 {
    (from / to).ln() / beta0
}

impl Coefficients {
    /// The transforms of the unpolarised splitting functions for `nf` flavours.
    pub fn new(nf: u8, s: Complex64) -> Self {
        let nf = f64::from(nf);
        // 1/s to 1/(s + 3), and psi(s + 1) + gamma_E.
        let ([s0, s1, s2, s3], h) = ([0.0, 1.0, 2.0, 3.0].map(|n| (s + n).inv()), harmonic(s));

        let phi_f = 4.0 - 8.0 / 3.0 * (s1 + s2 + 2.0 * h);
        let theta_f = 2.0 * nf * (s1 - 2.0 * s2 + 2.0 * s3);
        let phi_g = (33.0 - 2.0 * nf) / 3.0 + 12.0 * (s0 - 2.0 * s1 + s2 - s3 - h);
        let theta_g = 8.0 / 3.0 * (2.0 * s0 - 2.0 * s1 + s2);
        Self::with_r(phi_f, phi_g, theta_f, theta_g)
    }

    /// From any LO splitting functions, such as polarised or time-like ones.
    pub fn of(splitting: Splitting) -> Self {
        let Entries { qq, qg, gq, gg, .. } = splitting.into();
        Self::with_r(qq, gg, qg, gq)
    }

    fn with_r(phi_f: Complex64, phi_g: Complex64, theta_f: Complex64, theta_g: Complex64) -> Self {
        let r = ((phi_f - phi_g).powi(2) + 4.0 * theta_f * theta_g).sqrt();
        Self { phi_f, phi_g, theta_f, theta_g, r }
    }

    /// With E = exp(tau (Phi_f + Phi_g) / 2), C = cosh(tau R / 2) and S = sinh(tau R / 2) / R,
    ///
    /// ```text
    /// k_ff = E (C + S (Phi_f - Phi_g))      k_fg = 2 E S Theta_f      k_ns = exp(tau Phi_f)
    /// k_gg = E (C - S (Phi_f - Phi_g))      k_gf = 2 E S Theta_g
    /// ```
    pub fn propagator(&self, tau: f64) -> Propagator {
        self.with_exponential(tau, Complex64::exp)
    }

    /// k - 1, with a rounding error that vanishes with tau. The -1 of each exponential stays in their
    /// mean, on the diagonal, and cancels in their difference.
    pub fn change(&self, tau: f64) -> Propagator {
        self.with_exponential(tau, exp_m1)
    }

    #[inline]
    fn with_exponential(&self, tau: f64, exp: impl Fn(Complex64) -> Complex64) -> Propagator {
        let Self { phi_f, phi_g, theta_f, theta_g, r } = *self;
        // E, C and S can each overflow where their products cannot.
        let [upper, lower] = [r, -r].map(|r| exp(0.5 * tau * (phi_f + phi_g + r)));
        let (e_c, e_s) = (0.5 * (upper + lower), 0.5 * (upper - lower) / r);
        Propagator {
            k_ff: e_c + e_s * (phi_f - phi_g),
            k_fg: 2.0 * e_s * theta_f,
            k_gf: 2.0 * e_s * theta_g,
            k_gg: e_c - e_s * (phi_f - phi_g),
            k_ns: exp(tau * phi_f),
        }
    }
}

/// At LO all non-singlets evolve alike.
impl From<Propagator> for Splitting {
    #[inline]
    fn from(Propagator { k_ff, k_fg, k_gf, k_gg, k_ns }: Propagator) -> Self {
        Entries { qq: k_ff, qg: k_fg, gq: k_gf, gg: k_gg, plus: k_ns, minus: k_ns, valence: k_ns }
            .into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::laplace::{Contour, Shift};
    use crate::qcd::{Kind, leading};

    #[test]
    fn the_coefficients_are_those_of_ekore() {
        let contours = (0..Contour::COUNT).map(|index| Contour::get(index, Shift::USUAL));
        for (nf, &s) in (3..=6).cycle().zip(contours.flat_map(Contour::nodes)) {
            let Coefficients { phi_f, phi_g, theta_f, theta_g, .. } = Coefficients::new(nf, s);
            let Entries { qq, qg, gq, gg, plus, .. } = leading(Kind::Unpolarised, nf, s);
            for (ours, theirs) in
                [(phi_f, qq), (phi_f, plus), (phi_g, gg), (theta_f, qg), (theta_g, gq)]
            {
                assert!((ours / theirs - 1.0).norm() < 1e-13, "{ours} and {theirs} at s = {s}");
            }
        }
    }

    #[test]
    fn momentum_and_quark_number_are_conserved() {
        // They are the transforms at s = 1 and s = 0.
        let k = Coefficients::new(4, Complex64::ONE).propagator(0.2);
        assert!((k.k_ff + k.k_gf - 1.0).norm() < 1e-14 && (k.k_fg + k.k_gg - 1.0).norm() < 1e-14);
        assert!(Coefficients::new(4, Complex64::ZERO).change(0.2).k_ns.norm() < 1e-14);
    }
}
