//! The splitting functions in Laplace space, where s is the Mellin variable minus one.

pub(super) mod ekore;
mod entries;
mod g3;
mod qed;
mod timelike;
mod transversity;

use num_complex::Complex64;

pub(crate) use entries::{Entries, Splitting};
pub(crate) use qed::{Charged, charged};

use super::fitted::{self, Fits};
use super::{Coupling, Kind, Order, Stage, Theory, TimelikeKernel};

/// The coefficients in df / dln(muF^2) = a (P_0 + a P_1 + ...) f, with a taken at muR.
pub(crate) fn splitting(coupling: &Coupling, stage: Stage, s: Complex64) -> Vec<Splitting> {
    coupling.at_mur(stage, at_equal_scales(coupling.theory(), stage.nf, s))
}

pub(super) fn at_equal_scales(theory: &Theory, nf: u8, s: Complex64) -> Vec<Splitting> {
    let higher_orders = |fits: &Fits| {
        let mut kernels = vec![leading(theory.kind, nf, s).into()];
        if theory.order > Order::Lo {
            let fit = fits.at(nf, s);
            kernels
                .extend((1..theory.order.loops()).map(|order| from_fits(|name| fit(name, order))));
        }
        kernels
    };
    match theory.kind {
        Kind::Unpolarised => unpolarised(theory, nf, s),
        Kind::Polarised => higher_orders(&fitted::POLARISED),
        Kind::Fragmentation => {
            let mut kernels = higher_orders(&fitted::TIMELIKE);
            if let (Some(three_loops), TimelikeKernel::Of2020) =
                (kernels.get_mut(2), theory.timelike_kernel)
            {
                let gq = timelike::term_of_2020(nf, s);
                *three_loops = *three_loops + Splitting::from(Entries { gq, ..Entries::default() });
            }
            kernels
        }
        Kind::Transversity => {
            let two_loops =
                (theory.order > Order::Lo).then(|| transversity::next_to_leading(nf, s));
            [transversity::leading(s)].into_iter().chain(two_loops).map(Splitting::from).collect()
        }
    }
}

/// P_0.
pub(crate) fn leading(kind: Kind, nf: u8, s: Complex64) -> Entries {
    match kind {
        Kind::Unpolarised => ekore::unpolarised(Order::Lo, nf, s)[0].into(),
        Kind::Polarised => ekore::polarised_leading(nf, s),
        // Parent and daughter change places, but it is still the quarks that are summed over.
        Kind::Fragmentation => {
            let (space_like, quarks) = (leading(Kind::Unpolarised, nf, s), 2.0 * f64::from(nf));
            Entries { qg: space_like.gq * quarks, gq: space_like.qg / quarks, ..space_like }
        }
        Kind::Transversity => transversity::leading(s),
    }
}

fn unpolarised(theory: &Theory, nf: u8, s: Complex64) -> Vec<Splitting> {
    let from_crate = if theory.exact_kernels { Order::Nlo } else { Order::Nnlo };
    let mut kernels = ekore::unpolarised(theory.order.min(from_crate), nf, s);
    if theory.exact_kernels {
        let fit = fitted::NNLO_EXACT.at(nf, s);
        kernels.push(from_fits(|name| fit(name, 0)));
    }
    if theory.order == Order::N3lo {
        let fit = fitted::N3LO.at(nf, s);
        kernels.push(from_fits(|name| fit(name, theory.n3lo_variation.of_fit(name) as usize)));
    }
    kernels
}

fn from_fits(fit: impl Fn(&'static str) -> Complex64) -> Splitting {
    let [plus, minus, valence, pure_singlet, qg, gq, gg] =
        ["plus", "minus", "valence", "ps", "qg", "gq", "gg"].map(fit);
    Entries { qq: plus + pure_singlet, qg, gq, gg, plus, minus, valence }.into()
}

#[cfg(test)]
mod tests;
