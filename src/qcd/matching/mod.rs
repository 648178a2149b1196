//! The jump of the distributions at a threshold: f' = (1 + a A_1 + a^2 A_2 + ...) f, with a the
//! coupling above it.

mod coefficients;

use num_complex::Complex64;

pub(crate) use coefficients::Matching;
use coefficients::{GLUON, LIGHT};

use super::{Coupling, Heavy, Stage};
use crate::numerics::matrix::Matrix;
use crate::numerics::polynomial;

/// The way in which a threshold is crossed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Crossing {
    Up,
    Down,
}

/// The matching minus one, at the threshold that the stage `above` starts from. `a` is the
/// coupling at muR of that stage there.
pub(crate) fn matching(
    coupling: &Coupling,
    above: Stage,
    a: f64,
    crossing: Crossing,
    s: Complex64,
) -> Matching {
    let (theory, light) = (coupling.theory(), above.nf - 1);
    let threshold = theory.scheme.threshold_above(light);
    let terms = coupling.at_mur(above, coefficients::of(theory, light, threshold, s));
    let sum = |terms: &[Matching]| polynomial::value(terms, a) * a;
    match (crossing, threshold.heavy) {
        (Crossing::Up, _) => sum(&terms),
        // A_HH falls like -ln^2 N, so the exact inverse would have a pole on the real axis.
        (Crossing::Down, Heavy::Intrinsic) => sum(&inverse_series(&terms)),
        (Crossing::Down, _) => inverse_for_light(sum(&terms)),
    }
}

/// The B_k for which (1 + a B_1 + ...) (1 + a A_1 + ...) is 1, to the order of the A_k.
fn inverse_series(terms: &[Matching]) -> Vec<Matching> {
    let mut inverse: Vec<Matching> = Vec::new();
    for (k, &term) in terms.iter().enumerate() {
        let products = inverse.iter().zip(terms[..k].iter().rev());
        inverse.push(products.fold(term, |sum, (&b, &a)| sum + b * a) * -1.0);
    }
    inverse
}

/// The jump of the gluon and the light quarks that undoes `jump` exactly: -(1 + A)^-1 A.
fn inverse_for_light(jump: Matching) -> Matching {
    let Matrix([[gg, gq, _], [qg, qq, _], _]) = jump.singlet;
    let determinant = gg * qq - gq * qg;
    let scale = -(1.0 + gg + qq + determinant).inv();
    let undo = |change: Complex64| -change / (1.0 + change);

    let mut inverse =
        Matching { plus: jump.plus.map(undo), minus: jump.minus.map(undo), ..Matching::default() };
    inverse.valence[(0, 0)] = undo(jump.valence[(0, 0)]);
    inverse.singlet[(GLUON, GLUON)] = scale * (gg + determinant);
    inverse.singlet[(GLUON, LIGHT)] = scale * gq;
    inverse.singlet[(LIGHT, GLUON)] = scale * qg;
    inverse.singlet[(LIGHT, LIGHT)] = scale * (qq + determinant);
    inverse
}
