//! Evolution at a fixed flavour number and one point s.
//!
//! Every operator here is stored minus the identity. That keeps the rounding error in
//! proportion to the distance evolved, and gives the input back exactly at distance zero.

use num_complex::Complex64;

use crate::qcd::{Order, Sectors, Singlet, Theory, beta, splitting};

/// The propagators, minus one, from the coupling `from` to each coupling in `targets`.
pub(super) fn propagate(
    theory: &Theory,
    nf: u8,
    s: Complex64,
    from: f64,
    targets: &[f64],
) -> Vec<Sectors> {
    let p = splitting(theory.order, nf, theory.mur2_over_muf2, s);
    let beta = beta(theory.order, nf);
    if theory.order == Order::Lo {
        let solution = ClosedForm::new(p[0]);
        targets.iter().map(|to| solution.at((from / to).ln() / beta[0])).collect()
    } else {
        Equation { p, beta, stride: 1.0 }.solve(from, targets)
    }
}

/// The decoupled LO solution exp(tau P) of Block, Durand, Ha and McKay.
pub(super) struct ClosedForm {
    /// Phi_f, Theta_f, Theta_g and Phi_g in their notation.
    p: Singlet,
    /// R, the difference of the eigenvalues.
    r: Complex64,
}

impl ClosedForm {
    pub fn new(splitting: Sectors) -> Self {
        let p = splitting.singlet;
        Self { p, r: ((p.qq - p.gg).powi(2) + 4.0 * p.qg * p.gq).sqrt() }
    }

    /// k - 1 after tau, the integral of a over ln Q^2.
    pub fn at(&self, tau: f64) -> Sectors {
        self.function(tau, exp_m1)
    }

    /// Any function of tau P, through the eigenvalues.
    #[inline]
    pub fn function(&self, tau: f64, f: impl Fn(Complex64) -> Complex64) -> Sectors {
        let Self { p, r } = *self;
        let [upper, lower] = [r, -r].map(|r| f(0.5 * tau * (p.qq + p.gg + r)));
        // For the exponential, E C and 2 E S.
        let (even, odd) = (0.5 * (upper + lower), (upper - lower) / r);
        let split = 0.5 * odd * (p.qq - p.gg);
        let non_singlet = f(tau * p.qq);
        Sectors {
            singlet: Singlet { qq: even + split, qg: odd * p.qg, gq: odd * p.gq, gg: even - split },
            plus: non_singlet,
            minus: non_singlet,
            valence: non_singlet,
        }
    }
}

/// exp(z) - 1 without cancellation at small z.
fn exp_m1(z: Complex64) -> Complex64 {
    let growth = if z.re.abs() < 0.5 { z.re.exp_m1() } else { z.re.exp() - 1.0 };
    let (sin, cos) = (0.5 * z.im).sin_cos();
    let twice = 2.0 * (1.0 + growth) * sin;
    Complex64::new(growth - twice * sin, twice * cos)
}

/// a (beta_0 + beta_1 a + beta_2 a^2) dk/da = -(P_0 + P_1 a + P_2 a^2) k.
///
/// Its coefficients are polynomials, so the Taylor coefficients of k obey a short recurrence.
/// Each step sums the series to rounding error and serves every target inside it.
struct Equation {
    p: [Sectors; 3],
    beta: [f64; 3],
    /// Scales the step length; the result does not depend on it.
    stride: f64,
}

impl Equation {
    const MAX_TERMS: usize = 60;

    fn solve(&self, from: f64, targets: &[f64]) -> Vec<Sectors> {
        let mut solutions = vec![Sectors::default(); targets.len()];
        let mut series = Vec::with_capacity(Self::MAX_TERMS);
        for direction in [1.0, -1.0] {
            let ahead = |a: f64, of: f64| (a - of) * direction > 0.0;
            let (mut start, mut reached) = (from, Sectors::default());
            while targets.iter().any(|&target| ahead(target, start)) {
                let end = start + direction * self.step_length(start);
                self.expand(&mut series, start, end - start, reached);
                let sum_at = |a: f64| {
                    let z = (a - start) / (end - start);
                    series.iter().rev().fold(Sectors::default(), |sum, &term| sum * z + term)
                };
                for (solution, &target) in solutions.iter_mut().zip(targets) {
                    if ahead(target, start) && !ahead(target, end) {
                        *solution = sum_at(target);
                    }
                }
                (start, reached) = (end, sum_at(end));
            }
        }
        solutions
    }

    /// Well inside the radius of convergence, a, and short enough that terms do not cancel.
    fn step_length(&self, a: f64) -> f64 {
        let [p0, p1, p2] = self.p.map(|p| p.norm());
        let rate = (p0 + a * (p1 + a * p2)) / self.beta[0];
        self.stride * a * (3.0 / rate).clamp(1e-4, 0.25)
    }

    /// The Taylor series of k - 1 in z, where the coupling is a + h z.
    fn expand(&self, series: &mut Vec<Sectors>, a: f64, h: f64, reached: Sectors) {
        let ([p0, p1, p2], [b0, b1, b2]) = (self.p, self.beta);
        let right =
            [(p0 + (p1 + p2 * a) * a) * -h, (p1 + p2 * (2.0 * a)) * -(h * h), p2 * -h.powi(3)];
        let leading = a * (b0 + a * (b1 + a * b2));
        let left =
            [(b0 + a * (2.0 * b1 + 3.0 * a * b2)) * h, (b1 + 3.0 * a * b2) * h * h, b2 * h.powi(3)];

        series.clear();
        series.push(reached + Sectors::identity());
        let negligible = 1e-16 * (right[0] * series[0]).norm() / leading;
        let mut was_negligible = false;
        for n in 1..Self::MAX_TERMS {
            let mut term = Sectors::default();
            for (back, (&right, left)) in (1..=n).zip(right.iter().zip(left)) {
                let earlier = series[n - back];
                term = term + right * earlier + earlier * (-left * (n - back) as f64);
            }
            series.push(term * (1.0 / (n as f64 * leading)));
            let is_negligible = series[n].norm() <= negligible;
            if is_negligible && was_negligible {
                break;
            }
            was_negligible = is_negligible;
        }
        series[0] = reached;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::laplace::Contour;

    fn nodes() -> impl Iterator<Item = Complex64> {
        (0..6).flat_map(|index| Contour::get(index).nodes().iter().copied().step_by(3))
    }

    fn equation(order: Order, s: Complex64, stride: f64) -> Equation {
        Equation { p: splitting(order, 4, 1.0, s), beta: beta(order, 4), stride }
    }

    fn distance(a: Sectors, b: Sectors) -> f64 {
        (a + b * -1.0).norm() / a.norm().max(1.0)
    }

    const FROM: f64 = 0.03;
    const TARGETS: [f64; 4] = [0.005, 0.0299, FROM, 0.05];

    #[test]
    fn the_series_reproduces_the_closed_form() {
        for s in nodes() {
            let equation = equation(Order::Lo, s, 1.0);
            let exact = ClosedForm::new(equation.p[0]);
            for (found, to) in equation.solve(FROM, &TARGETS).into_iter().zip(TARGETS) {
                let expected = exact.at((FROM / to).ln() / equation.beta[0]);
                assert!(distance(expected, found) < 1e-12, "s = {s}, a = {to}");
            }
        }
    }

    #[test]
    fn shorter_steps_change_nothing() {
        for order in [Order::Nlo, Order::Nnlo] {
            for s in nodes() {
                let [coarse, fine] =
                    [1.0, 0.2].map(|stride| equation(order, s, stride).solve(FROM, &TARGETS));
                for (coarse, fine) in coarse.into_iter().zip(fine) {
                    assert!(distance(fine, coarse) < 1e-12, "{order} at s = {s}");
                }
            }
        }
    }
}
