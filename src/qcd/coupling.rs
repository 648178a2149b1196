//! The running coupling a = alpha_s / (4 pi), solved exactly at one to three loops.

use std::f64::consts::PI;

use super::{Order, Scale, Scheme, Theory, check_scale};
use crate::base::error::{Error, Result, check_range};

/// Past this the coupling is not perturbative, and LHAPDF's table cannot hold it.
const MAX_ALPHAS: f64 = 1.5;
const MIN_INVERSE: f64 = 4.0 * PI / MAX_ALPHAS;

/// Coefficients of da / dln(mu^2) = -a^2 (beta_0 + beta_1 a + beta_2 a^2), zero past `order`.
pub(crate) fn beta(order: Order, nf: u8) -> [f64; 3] {
    let nf = f64::from(nf);
    let mut beta = [
        11.0 - 2.0 / 3.0 * nf,
        102.0 - 38.0 / 3.0 * nf,
        2857.0 / 2.0 - 5033.0 / 18.0 * nf + 325.0 / 54.0 * nf * nf,
    ];
    beta[order.loops()..].fill(0.0);
    beta
}

/// A checked theory with its coupling solved for every flavour number.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Coupling {
    theory: Theory,
    /// The thresholds in muR.
    thresholds: Scheme,
    /// By nf, a scale in GeV and a there; none where the coupling has blown up on the way.
    anchors: [Option<(f64, f64)>; 7],
}

impl Coupling {
    pub fn new(theory: &Theory) -> Result<Self> {
        let Theory { alphas, scheme, .. } = theory;
        let value = check_range("theory.alphas.value", alphas.value, 1e-3, MAX_ALPHAS)?;
        let ratio = check_range("theory.mur2_over_muf2", theory.mur2_over_muf2, 0.0625, 16.0)?;
        let given = scheme.boundary("theory.alphas", alphas.q, alphas.nf)?;

        let mut coupling = Self {
            theory: theory.clone(),
            thresholds: scheme.scaled(ratio.sqrt()),
            anchors: [None; 7],
        };
        coupling.anchors[usize::from(given.nf)] = Some((given.q, value / (4.0 * PI)));
        for nf in given.nf..scheme.max_nf() {
            let q = coupling.thresholds.threshold_above(nf);
            let below = coupling.run(Scale { q, nf });
            coupling.anchors[usize::from(nf + 1)] = below.map(|a| (q, coupling.matched(a).0));
        }
        for nf in (*scheme.nf_range().start()..given.nf).rev() {
            let q = coupling.thresholds.threshold_above(nf);
            let above = coupling.run(Scale { q, nf: nf + 1 });
            coupling.anchors[usize::from(nf)] =
                above.map(|a| (q, solve(a, a, |below| coupling.matched(below))));
        }
        Ok(coupling)
    }

    pub fn theory(&self) -> &Theory {
        &self.theory
    }

    /// Where alpha_s changes its flavour number.
    pub fn thresholds(&self) -> &Scheme {
        &self.thresholds
    }

    /// alpha_s at the renormalisation scale `q`; on a threshold, the value above it.
    pub fn alphas(&self, q: f64) -> Result<f64> {
        self.alphas_at(self.thresholds.above(check_scale("q", q)?))
    }

    pub fn alphas_at(&self, mur: Scale) -> Result<f64> {
        Ok(4.0 * PI * self.a(mur)?)
    }

    /// The a that drives the evolution at a factorisation scale.
    pub fn driving(&self, muf: Scale) -> Result<f64> {
        self.a(Scale { q: muf.q * self.theory.mur2_over_muf2.sqrt(), ..muf })
    }

    fn a(&self, mur: Scale) -> Result<f64> {
        self.run(mur).ok_or_else(|| {
            let problem = format!(
                "alpha_s is needed at {} GeV, which is under the Landau pole or so near it that \
                 alpha_s exceeds {MAX_ALPHAS}; raise the scale or lower theory.alphas",
                mur.q
            );
            Error::setting("q", problem)
        })
    }

    fn run(&self, mur: Scale) -> Option<f64> {
        let (anchor, a) = self.anchors[usize::from(mur.nf)]?;
        if mur.q == anchor {
            return Some(a);
        }
        let beta = beta(self.theory.order, mur.nf);
        let distance = 2.0 * (mur.q / anchor).ln();
        let one_loop = 1.0 / a + beta[0] * distance;
        if self.theory.order == Order::Lo {
            return (one_loop >= MIN_INVERSE).then(|| 1.0 / one_loop);
        }
        let target = log_scale(beta, 1.0 / a).0 + distance;
        (target >= log_scale(beta, MIN_INVERSE).0)
            .then(|| 1.0 / solve(target, one_loop.max(MIN_INVERSE), |y| log_scale(beta, y)))
    }

    /// a with one more flavour, and its derivative, at muR^2 = k m^2 for a pole mass m
    /// (Chetyrkin, Kniehl and Steinhauser, 1997).
    fn matched(&self, a: f64) -> (f64, f64) {
        let l = self.theory.mur2_over_muf2.ln();
        let mut c = [1.0, 2.0 / 3.0 * l, 14.0 / 3.0 + 38.0 / 3.0 * l + 4.0 / 9.0 * l * l];
        c[self.theory.order.loops()..].fill(0.0);
        (a * (c[0] + a * (c[1] + a * c[2])), c[0] + a * (2.0 * c[1] + 3.0 * a * c[2]))
    }
}

/// ln(mu^2), up to a constant, and its derivative as functions of y = 1/a beyond one loop:
/// the integral of y^2 / (beta_0 y^2 + beta_1 y + beta_2).
fn log_scale(beta: [f64; 3], y: f64) -> (f64, f64) {
    let (b1, b2) = (beta[1] / beta[0], beta[2] / beta[0]);
    let quadratic = y * y + b1 * y + b2;
    let discriminant = b1 * b1 - 4.0 * b2;
    let root = discriminant.abs().sqrt();
    let ratio = root / (2.0 * y + b1);
    let angle = if discriminant > 0.0 { ratio.atanh() } else { ratio.atan() };
    let integral = y - b1 / 2.0 * quadratic.ln() - (b1 * b1 - 2.0 * b2) * angle / root;
    (integral / beta[0], y * y / (beta[0] * quadratic))
}

/// Newton's method for a smooth, monotonic function that returns its value and slope.
fn solve(target: f64, mut root: f64, function: impl Fn(f64) -> (f64, f64)) -> f64 {
    for _ in 0..50 {
        let (value, slope) = function(root);
        let step = (target - value) / slope;
        root += step;
        if step.abs() <= 1e-10 * root {
            break;
        }
    }
    root
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Alphas;

    fn coupling(order: Order, alphas: Alphas, ratio: f64) -> Coupling {
        let scheme = Scheme::variable(&[2f64.sqrt(), 4.5, 175.0]).unwrap();
        Coupling::new(&Theory::new(order, scheme, alphas).with_mur2_over_muf2(ratio)).unwrap()
    }

    #[test]
    fn matches_the_les_houches_values() {
        // Salam and Vogt, hep-ph/0204316 and hep-ph/0511119, at 10^4 GeV^2.
        for (order, ratio, expected) in [
            (Order::Lo, 1.0, 0.122306),
            (Order::Nlo, 1.0, 0.116032),
            (Order::Nlo, 2.0, 0.115663),
            (Order::Nlo, 0.5, 0.116461),
            (Order::Nnlo, 1.0, 0.115605),
            (Order::Nnlo, 2.0, 0.115410),
            (Order::Nnlo, 0.5, 0.115818),
        ] {
            let found = coupling(order, Alphas::new(0.35, 2f64.sqrt()), ratio).alphas(100.0);
            assert!((found.unwrap() - expected).abs() < 5.1e-7, "{order} {ratio}");
        }
    }

    #[test]
    fn running_down_undoes_running_up() {
        for order in Order::ALL {
            let high = coupling(order, Alphas::new(0.9, 0.8), 2.0).alphas(1e4).unwrap();
            let low = coupling(order, Alphas::new(high, 1e4), 2.0).alphas(0.8).unwrap();
            assert!((low - 0.9).abs() < 1e-12, "{order}: {low}");
        }
    }

    #[test]
    fn refuses_the_landau_pole() {
        for order in Order::ALL {
            let error = coupling(order, Alphas::new(0.118, 91.0), 1.0).alphas(0.1).unwrap_err();
            assert!(error.to_string().contains("Landau pole"));
        }
    }
}
