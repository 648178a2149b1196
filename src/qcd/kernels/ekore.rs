//! What the `ekore` crate supplies, in our conventions. The only module that calls it.
//!
//! `ekore` works with Mellin moments N = s + 1 and anomalous dimensions gamma = -P. It panics
//! only for an order or a sector code that is never passed here.

use ekore::anomalous_dimensions::polarized::spacelike as polarised;
use ekore::anomalous_dimensions::unpolarized::spacelike::{
    gamma_ns_qcd, gamma_ns_qed, gamma_singlet_qcd, gamma_singlet_qed,
};
use ekore::constants::{PID_NSM, PID_NSM_U, PID_NSP, PID_NSP_U, PID_NSV};
use ekore::harmonics::cache::Cache;
use ekore::operator_matrix_elements::unpolarized::spacelike::A_singlet;
use num_complex::Complex64;

use super::{Entries, Splitting, g3};
use crate::numerics::matrix::Matrix;
use crate::qcd::{CA, CF, Charge, Order};

/// The nf delta(1-x) term of the three-loop "plus" kernel is -173.927 in Moch, Vermaseren and
/// Vogt's own routine, which HOPPET uses, but -173.924 in `ekore`. The difference would turn
/// 3e-7 of each quark into antiquarks, which at large x is 3e-4 by our measure of error.
const ENDPOINT_CORRECTION: f64 = 173.924 - 173.927;

/// What one quark of unit charge adds to the kernels of one order. Pairs are gluon, then photon.
#[derive(Default)]
pub(super) struct PerCharge {
    /// Through its loops.
    pub bosons: Matrix<2>,
    /// From q + qbar.
    pub from_quark: [Complex64; 2],
    /// To q + qbar.
    pub to_quark: [Complex64; 2],
    pub plus: Complex64,
    pub minus: Complex64,
}

/// P_0 up to that of `order`, which is NNLO at most.
pub(super) fn unpolarised(order: Order, nf: u8, s: Complex64) -> Vec<Splitting> {
    let (loops, cache) = (order.loops(), &mut Cache::new(s + 1.0));
    let singlet = gamma_singlet_qcd(loops, cache, nf, [0; 4]);
    let [plus, minus, valence] =
        [PID_NSP, PID_NSM, PID_NSV].map(|sector| gamma_ns_qcd(loops, sector, cache, nf, [0; 3]));
    let kernel = |k: usize| {
        let [[qq, qg], [gq, gg]] = singlet[k];
        let gamma = Entries { qq, qg, gq, gg, plus: plus[k], minus: minus[k], valence: valence[k] };
        Splitting::from(gamma) * -1.0 + correction(k, nf, s).into()
    };
    (0..loops).map(kernel).collect()
}

/// What `ekore`'s P_k lacks.
fn correction(k: usize, nf: u8, s: Complex64) -> Entries {
    let zero = Entries::default();
    match k {
        1 => {
            let shortfall = 16.0 * g3::shortfall(s + 1.0);
            let plus = CF * (CA - 2.0 * CF) * shortfall;
            Entries {
                qq: plus,
                gg: -CA * CA * shortfall,
                plus,
                minus: -plus,
                valence: -plus,
                ..zero
            }
        }
        2 => {
            let plus = Complex64::from(ENDPOINT_CORRECTION * f64::from(nf));
            Entries { qq: plus, plus, ..zero }
        }
        _ => zero,
    }
}

pub(super) fn polarised_leading(nf: u8, s: Complex64) -> Entries {
    let [[qq, qg], [gq, gg]] = polarised::gamma_singlet_qcd(1, &mut Cache::new(s + 1.0), nf)[0];
    Entries { qq: -qq, qg: -qg, gq: -gq, gg: -gg, plus: -qq, minus: -qq, valence: -qq }
}

/// The kernels of order alpha alpha_s.
pub(super) fn mixed(s: Complex64) -> PerCharge {
    // The crate sums over charges. They are divided out again, for any one flavour number.
    const NF: u8 = 4;
    let (up, cache) = (Charge::Up.squared(), &mut Cache::new(s + 1.0));
    let total = 2.0 * (up + Charge::Down.squared());
    let mean = total / f64::from(NF);
    let [gluon, photon, quarks, _] = gamma_singlet_qed(1, 1, cache, NF, [0; 7])[1][1];
    let [plus, minus] = [PID_NSP_U, PID_NSM_U]
        .map(|sector| -gamma_ns_qed(1, 1, sector, cache, NF, [0; 3])[1][1] / up);
    let shortfall = 64.0 * CF * g3::shortfall(s + 1.0);
    let of_bosons = |row: [Complex64; 4]| [-row[0] / total, -row[1] / total];
    PerCharge {
        bosons: Matrix([of_bosons(gluon), of_bosons(photon)]),
        from_quark: [-gluon[2] / mean, -photon[2] / mean],
        to_quark: of_bosons(quarks),
        plus: plus - shortfall,
        minus: minus + shortfall,
    }
}

/// The unpolarised matching at orders a and a^2, for a pole mass and `log` = ln(mu^2 / m^2). Rows
/// and columns are the gluon, the `light` quarks, and h + hbar.
pub(in crate::qcd) fn matching(order: Order, light: u8, log: f64, s: Complex64) -> [Matrix<3>; 2] {
    A_singlet((order as usize).min(2), &mut Cache::new(s + 1.0), light, log).map(Matrix)
}
