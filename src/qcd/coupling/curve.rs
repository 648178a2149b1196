//! a = alpha_s / (4 pi) as a function of t = ln(mu^2 / GeV^2), at one flavour number:
//!
//! ```text
//! da/dt = -a^2 (beta_0 + beta_1 a + ...),      b_k = beta_k / beta_0
//! ```

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::numerics::laplace::gauss_rule;
use crate::numerics::polynomial;
use crate::numerics::roots::{bisect, newton};
use crate::numerics::special::ZETA3;
use crate::qcd::{Order, Running};

/// The coupling is followed up to alpha_s = 3, twice what may be asked for: solvers look ahead.
const MAX_A: f64 = 3.0 / (4.0 * PI);

/// The coefficients up to `order` (van Ritbergen, Vermaseren and Larin, hep-ph/9701390).
pub(super) fn beta(order: Order, nf: u8) -> Vec<f64> {
    let in_nf: [&[f64]; 4] = [
        &[11.0, -2.0 / 3.0],
        &[102.0, -38.0 / 3.0],
        &[2857.0 / 2.0, -5033.0 / 18.0, 325.0 / 54.0],
        &[
            149_753.0 / 6.0 + 3564.0 * ZETA3,
            -(1_078_361.0 / 162.0 + 6508.0 / 27.0 * ZETA3),
            50065.0 / 162.0 + 6472.0 / 81.0 * ZETA3,
            1093.0 / 729.0,
        ],
    ];
    in_nf[..order.loops()].iter().map(|terms| polynomial::value(terms, nf.into())).collect()
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Curve {
    pub beta: Vec<f64>,
    /// b_0 to b_4, zero past the order.
    b: [f64; 5],
    form: Form,
    /// A t and the a that comes back there without rounding.
    anchor: Option<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// The solution itself, whose Lambda lies at this t.
    Exact { lambda: f64 },
    /// The solution's series in 1 / (t - `lambda`).
    InLambda { lambda: f64 },
    /// The solution's series around the one-loop solution through (`t0`, `a0`).
    AroundOneLoop { t0: f64, a0: f64 },
}

impl Curve {
    /// The curve whose Lambda lies at t = `lambda`.
    pub fn from_lambda(beta: Vec<f64>, running: Running, lambda: f64) -> Self {
        let is_exact = running == Running::Exact && beta.len() > 1;
        let form = if is_exact { Form::Exact { lambda } } else { Form::InLambda { lambda } };
        let b = std::array::from_fn(|k| beta.get(k).map_or(0.0, |beta_k| beta_k / beta[0]));
        Self { beta, b, form, anchor: None }
    }

    /// The curve through (`t0`, `a0`). If it is `in_lambda`, an expanded one is the series in Lambda.
    pub fn through(
        beta: Vec<f64>,
        running: Running,
        in_lambda: bool,
        (t0, a0): (f64, f64),
    ) -> Self {
        let at_origin = Self::from_lambda(beta, running, 0.0);
        let form = match at_origin.form {
            Form::Exact { .. } => Form::Exact { lambda: t0 - at_origin.above_lambda(1.0 / a0).0 },
            _ if in_lambda => {
                let is_short = |distance| at_origin.at(distance).is_none_or(|a| a > a0);
                Form::InLambda { lambda: t0 - bisect(0.0, 2.0 / a0, is_short) }
            }
            _ => Form::AroundOneLoop { t0, a0 },
        };
        Self { form, anchor: Some((t0, a0)), ..at_origin }
    }

    /// Whether it obeys its equation to all orders.
    pub fn is_exact(&self) -> bool {
        self.beta.len() == 1 || matches!(self.form, Form::Exact { .. })
    }

    /// None at and near the Landau pole.
    pub fn at(&self, t: f64) -> Option<f64> {
        if let Some((_, a0)) = self.anchor.filter(|(t0, _)| *t0 == t) {
            return Some(a0);
        }
        let beta0 = self.beta[0];
        let a = match self.form {
            Form::Exact { lambda } => {
                let guess = (beta0 * (t - lambda)).max(1.0 / MAX_A);
                if guess == 1.0 / MAX_A && t - lambda < self.above_lambda(guess).0 {
                    return None;
                }
                1.0 / newton(t - lambda, guess, |y| self.above_lambda(y))
            }
            Form::InLambda { lambda } => self.in_lambda(t - lambda),
            Form::AroundOneLoop { t0, a0 } => self.around_one_loop(a0, t - t0),
        };
        (a > 0.0 && a <= MAX_A).then_some(a)
    }

    /// ln(mu^2 / Lambda^2) and its derivative, as functions of y = 1/a:
    ///
    /// ```text
    /// beta_0 ln(mu^2 / Lambda^2) = 1/a + b_1 ln(beta_0 a) + integral from 0 to a of g
    /// g = sum over k >= 2 of (b_k - b_1 b_(k-1)) a^(k-2) / (1 + b_1 a + ...)
    /// ```
    fn above_lambda(&self, y: f64) -> (f64, f64) {
        // The poles of g lie 0.08 or more from 0, which leaves 1e-16 up to alpha_s = 2.
        static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_rule(18));
        let (a, b, beta0) = (1.0 / y, &self.b, self.beta[0]);
        let numerator = [2, 3, 4].map(|k| b[k] - b[1] * b[k - 1]);
        let g = |a: f64| polynomial::value(&numerator, a) / polynomial::value(b, a);
        let mean: f64 =
            RULE.iter().map(|(node, weight)| 0.5 * weight * g(0.5 * a * (1.0 + node))).sum();
        ((y + b[1] * (beta0 * a).ln() + a * mean) / beta0, 1.0 / (beta0 * polynomial::value(b, a)))
    }

    /// The equation of [`above_lambda`](Self::above_lambda), solved order by order in
    /// A = 1 / (beta_0 L), L = ln(mu^2 / Lambda^2).
    fn in_lambda(&self, distance: f64) -> f64 {
        let (a, l, [_, b1, b2, b3, _]) = (1.0 / (self.beta[0] * distance), distance.ln(), self.b);
        let terms = [
            1.0,
            -b1 * l,
            b1 * b1 * (l * l - l - 1.0) + b2,
            b1.powi(3) * (-l.powi(3) + 2.5 * l * l + 2.0 * l - 0.5) - 3.0 * b1 * b2 * l + 0.5 * b3,
        ];
        a * polynomial::value(&terms[..self.beta.len()], a)
    }

    /// The equation of [`above_lambda`](Self::above_lambda) between two scales, iterated once for each
    /// loop. A_n is good to n loops, and each term takes the lowest A_n that it needs.
    fn around_one_loop(&self, a0: f64, distance: f64) -> f64 {
        let [_, b1, b2, b3, _] = self.b;
        let (c2, c3) = (b2 - b1 * b1, b3 - 2.0 * b1 * b2 + b1.powi(3));
        let a1 = a0 / (1.0 + self.beta[0] * a0 * distance);
        if self.beta.len() == 1 {
            return a1;
        }
        let log = |a: f64| b1 * a * (a / a0).ln();
        let a2 = a1 * (1.0 + log(a1));
        let a3 = a1 * (1.0 + log(a2) + c2 * a1 * (a1 - a0));
        let a4 = a1 * (1.0 + log(a3) + c2 * a2 * (a2 - a0) + 0.5 * c3 * a1 * (a1 * a1 - a0 * a0));
        [a2, a3, a4][self.beta.len() - 2]
    }
}
