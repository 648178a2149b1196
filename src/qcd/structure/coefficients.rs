//! The coefficient functions in Laplace space, at any two scales.
//!
//! Each is an operator on flavour, like a splitting function. Its row for the gluon is not used.

use num_complex::Complex64;

use crate::numerics::matrix::Algebra;
use crate::qcd::kernels::at_equal_scales;
use crate::qcd::series::Series;
use crate::qcd::{Coupling, Entries, Order, Splitting, Stage, fitted};

/// A coefficient function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    F2,
    Fl,
    /// The coefficient function of x F3.
    F3,
    /// The diagrams of F2 in which the two bosons meet different quark lines, which a W cannot.
    /// They hold the sum of the quarks' charges, and the Z is given the photon's.
    F2Fl11,
    /// The diagrams of FL in which the two bosons meet different quark lines.
    FlFl11,
}

impl Part {
    pub const ALL: [Self; 5] = [Self::F2, Self::Fl, Self::F3, Self::F2Fl11, Self::FlFl11];

    /// The power of a with which it starts. The term without a is the identity.
    pub fn lowest_power(self) -> usize {
        match self {
            Self::F2 | Self::F3 => 0,
            Self::Fl => 1,
            Self::F2Fl11 | Self::FlFl11 => 3,
        }
    }

    /// The term with this many `loops`, from the fits of that order.
    fn term(self, loops: usize, fit: impl Fn(&'static str) -> Complex64) -> Splitting {
        let [plus, minus, pure_singlet, qg] = match self {
            Self::F2 => ["f2_plus", "f2_minus", "f2_ps", "f2_g"],
            Self::Fl => ["fl_plus", "fl_minus", "fl_ps", "fl_g"],
            Self::F3 => ["f3_plus", "f3_minus", "f3_ps", "f3_g"],
            Self::F2Fl11 => ["f2_plus_fl11", "f2_minus_fl11", "f2_ps_fl11", "f2_g_fl11"],
            Self::FlFl11 => ["fl_plus_fl11", "fl_minus_fl11", "fl_ps_fl11", "fl_g_fl11"],
        }
        .map(&fit);
        let valence = if (self, loops) == (Self::F3, 3) { fit("f3_valence") } else { minus };
        Entries { qq: plus + pure_singlet, qg, plus, minus, valence, ..Entries::default() }.into()
    }
}

/// The order and the scales of the coefficient functions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Expansion {
    pub order: Order,
    pub mur2_over_q2: f64,
    pub muf2_over_q2: f64,
}

impl Expansion {
    pub fn highest_power(&self) -> usize {
        self.order.loops() - 1
    }

    /// For each [`Part`], the coefficients of 1, a, a^2, ... with a at muR, for partons at muF.
    pub fn coefficients(
        &self,
        coupling: &Coupling,
        stage: Stage,
        s: Complex64,
    ) -> [Vec<Splitting>; Part::ALL.len()] {
        let (mut all, beta) = (at_q(self.highest_power(), stage.nf, s), coupling.beta(stage));
        if self.muf2_over_q2 != 1.0 {
            let kernels = at_equal_scales(coupling.theory(), stage.nf, s);
            all = all.map(|terms| at_muf(terms, &kernels, &beta, -self.muf2_over_q2.ln()));
        }
        if self.muf2_over_q2 != self.mur2_over_q2 && self.order > Order::Nlo {
            let distance = (self.muf2_over_q2 / self.mur2_over_q2).ln();
            let running = Series::running(&beta, distance, self.highest_power());
            all = all.map(|terms| [vec![terms[0]], running.substitute(&terms[1..])].concat());
        }
        all
    }
}

/// The coefficients up to the `highest` power of a, with both scales at Q.
fn at_q(highest: usize, nf: u8, s: Complex64) -> [Vec<Splitting>; Part::ALL.len()] {
    let born = |part: Part| Splitting::identity() * f64::from(part.lowest_power() == 0);
    let mut all = Part::ALL.map(|part| vec![born(part)]);
    for (fits, orders) in
        [(&fitted::STRUCTURE, 1..=highest.min(2)), (&fitted::STRUCTURE_N3LO, 3..=highest)]
    {
        if orders.is_empty() {
            continue;
        }
        let fit = fits.at(nf, s);
        for loops in orders {
            for (terms, part) in all.iter_mut().zip(Part::ALL) {
                terms.push(part.term(loops, |name| fit(name, loops)));
            }
        }
    }
    all
}

/// The coefficients for partons and a coupling at muF, where `log` = ln(Q^2 / muF^2).
///
/// A structure function does not depend on muF, so dC/dlog = C P + (da/dln muF^2) dC/da. Each
/// derivative raises the power of a, which ends the Taylor series.
fn at_muf(at_q: Vec<Splitting>, kernels: &[Splitting], beta: &[f64], log: f64) -> Vec<Splitting> {
    let (mut term, mut sum) = (at_q.clone(), at_q);
    for step in 1..sum.len() {
        let derivative = |power: usize| {
            (0..power).fold(Splitting::default(), |total, lower| {
                let rest = power - 1 - lower;
                let running = -(lower as f64) * beta.get(rest).unwrap_or(&0.0);
                total + term[lower] * kernels[rest] + term[lower] * running
            })
        };
        term = (0..sum.len()).map(|power| derivative(power) * (log / step as f64)).collect();
        sum.iter_mut().zip(&term).for_each(|(sum, &term)| *sum = *sum + term);
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first moments of the coefficients of a, a^2 and a^3.
    fn first_moments(part: Part, nf: u8) -> Vec<Entries> {
        at_q(3, nf, Complex64::ZERO)[part as usize][1..].iter().map(|&term| term.into()).collect()
    }

    /// What the parametrisations may miss a first moment by. Those of x F3 reach -4, -57 and -1214.
    const TOLERANCES: [f64; 3] = [1e-9, 0.02, 0.2];

    #[test]
    fn adlers_sum_rule_has_no_corrections() {
        for nf in 3..=6 {
            for (found, tolerance) in first_moments(Part::F2, nf).iter().zip(TOLERANCES) {
                println!("Adler, {nf} flavours: {:e}", found.minus.re);
                assert!(found.minus.norm() < tolerance, "{nf} flavours: {}", found.minus);
            }
        }
    }

    /// Larin and Vermaseren, Phys. Lett. B 259 (1991) 345, in powers of alpha_s / pi.
    #[test]
    fn the_sum_rule_of_gross_and_llewellyn_smith_has_its_known_corrections() {
        for nf in 3..=6 {
            let n = f64::from(nf);
            let known = [1.0, 55.0 / 12.0 - n / 3.0, 41.4399 - 8.0205 * n + 0.17747 * n * n];
            for (i, found) in first_moments(Part::F3, nf).iter().enumerate() {
                let miss = found.valence + known[i] * 4f64.powi(i as i32 + 1);
                println!("GLS, {nf} flavours: {:e} off {}", miss.re, found.valence.re);
                assert!(miss.norm() < TOLERANCES[i], "{nf} flavours: {}", found.valence);
            }
        }
    }
}
