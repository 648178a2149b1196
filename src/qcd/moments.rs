//! Splitting and matching functions in Laplace space. The only module that calls `ekore`.
//!
//! `ekore` works with Mellin moments N = s + 1 and anomalous dimensions gamma = -P. It panics
//! only for an order or a sector code that the enums here cannot express.

use ekore::anomalous_dimensions::unpolarized::spacelike::{gamma_ns_qcd, gamma_singlet_qcd};
use ekore::constants::{PID_NSM, PID_NSP, PID_NSV};
use ekore::harmonics::cache::Cache;
use ekore::operator_matrix_elements::unpolarized::spacelike::A_singlet;
use num_complex::Complex64;

use super::{Order, Sectors, Singlet, beta, g3};

/// The nf delta(1-x) term of the three-loop "plus" kernel is -173.927 in Moch, Vermaseren and
/// Vogt's own routine, which HOPPET uses, but -173.924 in `ekore`. The difference would turn
/// 3e-7 of each quark into antiquarks, which at large x is 3e-4 by our measure of error.
const ENDPOINT_CORRECTION: f64 = 173.924 - 173.927;

/// Coefficients of df / dln(muF^2) = a (P_0 + a P_1 + a^2 P_2) f with a taken at muR,
/// zero past `order`.
pub(crate) fn splitting(order: Order, nf: u8, mur2_over_muf2: f64, s: Complex64) -> [Sectors; 3] {
    let loops = order.loops();
    let cache = &mut Cache::new(s + 1.0);
    let singlet = gamma_singlet_qcd(loops, cache, nf, [0; 4]);
    let [plus, minus, valence] =
        [PID_NSP, PID_NSM, PID_NSV].map(|sector| gamma_ns_qcd(loops, sector, cache, nf, [0; 3]));
    let [p0, mut p1, mut p2] = [0, 1, 2].map(|k| {
        let [[qq, qg], [gq, gg]] = singlet[k];
        let singlet = Singlet { qq, qg, gq, gg };
        Sectors { singlet, plus: plus[k], minus: minus[k], valence: valence[k] } * -1.0
    });

    if order > Order::Lo {
        p1 = p1 + g3_correction(s + 1.0, p0.plus);
    }
    p2.plus += ENDPOINT_CORRECTION * f64::from(nf);
    p2.singlet.qq += ENDPOINT_CORRECTION * f64::from(nf);

    // a(muF) expanded in a(muR).
    let l = mur2_over_muf2.ln();
    let [beta0, beta1, _] = beta(order, nf);
    let shift = beta0 * l;
    let mut p = [p0, p1 + p0 * shift, p2 + p1 * (2.0 * shift) + p0 * (beta1 * l + shift * shift)];
    p[loops..].fill(Sectors::default());
    p
}

/// What the NLO kernels lack through g3. `ekore` keeps S1 private, but it is in the LO kernel.
fn g3_correction(n: Complex64, lo_non_singlet: Complex64) -> Sectors {
    const CF: f64 = 4.0 / 3.0;
    const CA: f64 = 3.0;
    let s1 = (3.0 + 2.0 / (n * (n + 1.0)) - lo_non_singlet / CF) / 4.0;
    let shortfall = 16.0 * g3::shortfall(n, s1);
    let plus = CF * (CA - 2.0 * CF) * shortfall;
    let singlet = Singlet { qq: plus, gg: -CA * CA * shortfall, ..Singlet::default() };
    Sectors { singlet, plus, minus: -plus, valence: -plus }
}

/// The jump in the distributions at muF = m for a pole mass m (Buza, Matiounine, Smith and
/// van Neerven, 1998). "Light" is the singlet of the lighter quarks, "heavy" is h + hbar.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Matching {
    /// For each light quark and antiquark.
    pub non_singlet: Complex64,
    pub gluon_from_gluon: Complex64,
    pub gluon_from_light: Complex64,
    pub heavy_from_gluon: Complex64,
    pub heavy_from_light: Complex64,
}

impl Matching {
    /// From `nf` to `nf + 1` flavours, with `a` the coupling for `nf + 1`. Zero below NNLO.
    pub fn new(order: Order, nf: u8, a: f64, s: Complex64) -> Self {
        if order < Order::Nnlo {
            return Self::default();
        }
        // Rows and columns are gluon, light, heavy.
        let [_, second_order] = A_singlet(2, &mut Cache::new(s + 1.0), nf, 0.0);
        let [gluon, light, heavy] = second_order.map(|row| row.map(|entry| entry * a * a));
        Self {
            non_singlet: light[1],
            gluon_from_gluon: gluon[0],
            gluon_from_light: gluon[1],
            heavy_from_gluon: heavy[0],
            heavy_from_light: heavy[1],
        }
    }

    /// The jump of the gluon and the light quarks that undoes this one exactly.
    pub fn inverse(self) -> Self {
        let (light, gluon) = (1.0 + self.non_singlet, 1.0 + self.gluon_from_gluon);
        Self {
            non_singlet: -self.non_singlet / light,
            gluon_from_gluon: -self.gluon_from_gluon / gluon,
            gluon_from_light: -self.gluon_from_light / (light * gluon),
            ..Self::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `ekore` alone misses these by 2e-6 to 4e-5.
    #[test]
    fn the_nlo_kernels_conserve_number_and_momentum() {
        let number = splitting(Order::Nlo, 4, 1.0, Complex64::ZERO)[1].minus;
        let Singlet { qq, qg, gq, gg } = splitting(Order::Nlo, 4, 1.0, Complex64::ONE)[1].singlet;
        for residue in [number, qq + gq, qg + gg] {
            assert!(residue.norm() < 1e-9, "{residue}");
        }
    }
}
