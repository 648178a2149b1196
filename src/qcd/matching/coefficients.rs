//! The coefficients A_k of the matching, as functions of s and L = ln(mu^2 / m^2).

use num_complex::Complex64;

use crate::numerics::matrix::Matrix;
use crate::numerics::polynomial;
use crate::qcd::fitted::{self, Fits};
use crate::qcd::kernels::{ekore, leading};
use crate::qcd::{
    CF, Heavy, Kind, MassScheme, Order, Sectors, Solution, TR, Theory, Threshold, TimelikeMatching,
};

/// An operator whose groups are the gluon, the light quarks, and the heavy quark of the threshold.
pub(crate) type Matching = Sectors<3, 2, 1>;

pub(super) const GLUON: usize = 0;
pub(super) const LIGHT: usize = 1;
pub(super) const HEAVY: usize = 2;

/// A_1 up to that of the theory's order, for a quark that joins `light` others.
pub(super) fn of(theory: &Theory, light: u8, threshold: &Threshold, s: Complex64) -> Vec<Matching> {
    let order = theory.order.min(theory.kind.properties().matching_order);
    let (log, mut terms) = (threshold.log(), Vec::new());
    let one_loop = |log| one_loop(theory, threshold.heavy, log, s);

    if order >= Order::Nlo {
        terms.push(one_loop(log));
    }
    if order >= Order::Nnlo {
        terms.push(match theory.kind {
            Kind::Unpolarised if is_plain(theory, threshold) => two_loop(light, s),
            Kind::Unpolarised => from_fits(&fitted::MATCHING_NNLO, light, log, s),
            Kind::Polarised => from_fits(&fitted::MATCHING_POLARISED, light, log, s),
            Kind::Fragmentation | Kind::Transversity => unreachable!("its matching ends earlier"),
        });
        if threshold.mass_scheme == MassScheme::MsBar {
            // The pole mass is m (1 + 4 CF a), which lowers L by 8 CF a.
            terms[1] = terms[1] + (one_loop(1.0) + one_loop(0.0) * -1.0) * (-8.0 * CF);
        }
    }
    if order >= Order::N3lo {
        terms.push(from_fits(&fitted::MATCHING_N3LO, light, log, s));
    }
    if threshold.heavy == Heavy::OwnInput {
        terms.iter_mut().for_each(|term| term.singlet.0[HEAVY] = Default::default());
    }
    terms
}

/// The logarithms are the LO evolution of one more quark, from m to mu.
fn one_loop(theory: &Theory, heavy: Heavy, log: f64, s: Complex64) -> Matching {
    let (kind, mut term) = (theory.kind, Matching::default());
    if log != 0.0 {
        term.singlet[(GLUON, GLUON)] = (-4.0 / 3.0 * TR * log).into();
        term.singlet[(HEAVY, GLUON)] = leading(kind, 1, s).qg * log;
    }
    match kind {
        Kind::Fragmentation => {
            // For each of h and hbar (Cacciari, Nason and Oleari, hep-ph/0504192).
            let n = s + 1.0;
            let poles = 4.0 / s.powi(2) - 4.0 / n.powi(2) + 2.0 / (n + 1.0).powi(2);
            let each = 2.0 * CF * (poles - (n * n + n + 2.0) / (s * n * (n + 1.0)));
            term.singlet[(HEAVY, GLUON)] += 2.0 * each;
            if theory.timelike_matching == TimelikeMatching::Half {
                term.singlet[(HEAVY, GLUON)] *= 0.5;
            }
        }
        Kind::Unpolarised if heavy == Heavy::Intrinsic => {
            // What a quark that is already there does; it is known at this order only.
            let [known, _] = ekore::matching(Order::Nlo, 3, log, s);
            term.singlet[(GLUON, HEAVY)] = known[(GLUON, HEAVY)];
            term.singlet[(HEAVY, HEAVY)] = known[(HEAVY, HEAVY)];
            term.valence[(1, 1)] = known[(HEAVY, HEAVY)];
        }
        Kind::Unpolarised | Kind::Polarised | Kind::Transversity => {}
    }
    term
}

/// `ekore`'s two-loop matching approximates one transform, which moves values by up to 1e-6. Plain
/// NNLO keeps it, because existing sets must go on matching their configs to 1e-7.
fn is_plain(theory: &Theory, threshold: &Threshold) -> bool {
    let Threshold { mass, q, mass_scheme, heavy } = *threshold;
    (theory.order, theory.solution, theory.exact_kernels, theory.qed)
        == (Order::Nnlo, Solution::Exact, false, None)
        && (q, mass_scheme, heavy) == (mass, MassScheme::Pole, Heavy::Generated)
}

/// At mu = m (Buza, Matiounine, Smith and van Neerven, hep-ph/9612398).
fn two_loop(light: u8, s: Complex64) -> Matching {
    let [_, singlet] = ekore::matching(Order::Nnlo, light, 0.0, s);
    let (quark, zero) = (singlet[(LIGHT, LIGHT)], Complex64::ZERO);
    Matching { singlet, valence: Matrix([[quark, zero], [zero; 2]]), plus: [quark], minus: [quark] }
}

fn from_fits(fits: &Fits, light: u8, log: f64, s: Complex64) -> Matching {
    let (fit, zero) = (fits.at(light, s), Complex64::ZERO);
    let [gg, gq, qg, pure_singlet, hg, hq, hv, plus, minus] =
        ["gg", "gq", "qg", "ps", "hg", "hq", "hv", "plus", "minus"]
            .map(|name| polynomial::value(&[0, 1, 2, 3].map(|power| fit(name, power)), log));
    Matching {
        singlet: Matrix([[gg, gq, zero], [qg, plus + pure_singlet, zero], [hg, hq, zero]]),
        valence: Matrix([[minus, zero], [hv, zero]]),
        plus: [plus],
        minus: [minus],
    }
}
