//! The splitting functions of QCD and QED together, at orders alpha and alpha alpha_s
//! (de Florian, Sborlini and Rodrigo, arXiv:1512.00612).

use num_complex::Complex64;

use super::ekore::{self, PerCharge};
use super::{Entries, Splitting, leading, splitting};
use crate::qcd::{CA, CF, Charge, Coupling, Kind, Leptons, Sectors, Stage, TR};

/// An operator whose groups are the gluon, the quarks of each [`Charge`], the photon and the leptons.
pub(crate) type Charged<T = Complex64> = Sectors<5, 2, 2, T>;

const GLUON: usize = 0;
const PHOTON: usize = 3;
const LEPTONS: usize = 4;

/// With e = alpha / (4 pi), the coefficients of a, a^2, ... and those of e and e a in
/// df / dln(mu^2).
pub(crate) fn charged(
    coupling: &Coupling,
    stage: Stage,
    s: Complex64,
) -> (Vec<Charged>, [Charged; 2]) {
    let strong = splitting(coupling, stage, s).into_iter().map(|p| by_charge(p, stage.nf));

    // At order alpha, the kernels of one flavour are those of QCD without their colour factors.
    let Entries { qq, qg, gq, .. } = leading(Kind::Unpolarised, 1, s);
    let (fermion, from_fermion, to_fermion, self_energy) = (qq / CF, gq / CF, qg / TR, -4.0 / 3.0);
    let mut quark = PerCharge { plus: fermion, minus: fermion, ..PerCharge::default() };
    (quark.from_quark[1], quark.to_quark[1]) = (from_fermion, CA * to_fermion);
    quark.bosons[(1, 1)] = (CA * self_energy).into();

    let mut first = summed(&quark, stage.nf);
    let treatment = coupling.theory().qed.unwrap_or_default().leptons();
    if treatment != Leptons::Absent {
        first.singlet[(PHOTON, PHOTON)] += f64::from(stage.leptons) * self_energy;
    }
    if treatment == Leptons::Partons {
        first.singlet[(LEPTONS, PHOTON)] = f64::from(stage.leptons) * to_fermion;
        first.singlet[(PHOTON, LEPTONS)] = from_fermion;
        first.singlet[(LEPTONS, LEPTONS)] = fermion;
    }
    (strong.collect(), [first, summed(&ekore::mixed(s), stage.nf)])
}

/// Each group of quarks with its number and their squared charge.
fn quark_groups(nf: u8) -> impl Iterator<Item = (usize, f64, f64)> {
    (1..)
        .zip(Charge::ALL)
        .map(move |(group, charge)| (group, charge.quarks(nf).count() as f64, charge.squared()))
}

/// The kernels of `nf` quarks.
fn summed(unit: &PerCharge, nf: u8) -> Charged {
    let mut p = Charged::default();
    for (group, count, charge) in quark_groups(nf) {
        let class = group - 1;
        (p.plus[class], p.minus[class]) = (charge * unit.plus, charge * unit.minus);
        (p.singlet[(group, group)], p.valence[(class, class)]) = (p.plus[class], p.minus[class]);
        for (i, boson) in [GLUON, PHOTON].into_iter().enumerate() {
            p.singlet[(boson, group)] = charge * unit.from_quark[i];
            p.singlet[(group, boson)] = count * charge * unit.to_quark[i];
            for (j, source) in [GLUON, PHOTON].into_iter().enumerate() {
                p.singlet[(boson, source)] += count * charge * unit.bosons[(i, j)];
            }
        }
    }
    p
}

/// A kernel of QCD. Each group of quarks gets its share of what is made for all alike.
fn by_charge(strong: Splitting, nf: u8) -> Charged {
    let Entries { qq, qg, gq, gg, plus, minus, valence } = strong.into();
    let mut p = Charged { plus: [plus; 2], minus: [minus; 2], ..Charged::default() };
    p.singlet[(GLUON, GLUON)] = gg;
    for (group, count, _) in quark_groups(nf) {
        let share = count / f64::from(nf);
        (p.singlet[(GLUON, group)], p.singlet[(group, GLUON)]) = (gq, share * qg);
        for (source, ..) in quark_groups(nf) {
            let diagonal = f64::from(u8::from(source == group));
            p.singlet[(group, source)] = diagonal * plus + share * (qq - plus);
            p.valence[(group - 1, source - 1)] = diagonal * minus + share * (valence - minus);
        }
    }
    p
}
