//! LHAPDF's `analytic` coupling: the expansion in 1 / ln(Q^2 / Lambda^2), to four loops at most.

use std::collections::BTreeMap;

use super::running::{Flavours, Running, beta};
use crate::base::error::Result;
use crate::numerics::polynomial;
use crate::sets::Metadata;

/// What LHAPDF returns at zero loops, whatever `AlphaS_MZ` says.
const CONSTANT: f64 = 0.118;

#[derive(Clone, Debug)]
pub(crate) struct Analytic {
    running: Running,
    /// Lambda in GeV, by the number of flavours.
    lambdas: BTreeMap<usize, f64>,
    /// The fewest and the most flavours that have a Lambda. Thresholds outside do not count.
    span: (usize, usize),
}

impl Analytic {
    /// LHAPDF loads a set without the Lambda that it needs, and throws when it is asked.
    pub(super) fn new(keys: &Metadata) -> Result<Self> {
        let (running, mut lambdas) = (Running::new(keys)?, BTreeMap::new());
        for nf in 3..=5 {
            let key = format!("AlphaS_Lambda{nf}");
            match keys.coupling_number(&key)? {
                Some(lambda) if (1e-100..1e100).contains(&lambda) => lambdas.insert(nf, lambda),
                Some(_) => return keys.refuse(&key, format!("{key} must be a positive scale")),
                None => None,
            };
        }
        let (least, nf) = match running.flavours {
            Flavours::Fixed(nf) => (nf, nf),
            Flavours::UpTo(nf) => (0, nf),
        };
        let span = lambdas.keys().copied().min().zip(lambdas.keys().copied().max());
        let Some(span) = span.filter(|_| lambdas.range(least..=nf).next().is_some()) else {
            let problem = format!(
                "LHAPDF has no alpha_s: AlphaS_Type is analytic or missing, but none of \
                 AlphaS_Lambda3 to 5 serves {nf} flavours; give one, or a table with `AlphaS_Type: \
                 ipol`"
            );
            return keys.refuse("AlphaS_Type", problem);
        };
        Ok(Self { running, lambdas, span })
    }

    pub(super) fn at(&self, q: f64) -> f64 {
        let nf = self.running.nf(q * q, self.span);
        // A flavour number without a Lambda borrows that of the next lower one.
        let (_, lambda) = self.lambdas.range(..=nf).next_back().expect("nf is within the span");
        if q <= *lambda {
            return f64::MAX;
        }
        if self.running.loops == 0 {
            return CONSTANT;
        }
        // With t = ln(Q^2 / Lambda^2), l = ln t and c_i = b_i / b_0, a series in 1 / (b_0 t).
        let b = beta(nf);
        let [_, c1, c2, c3, _] = b.map(|b_i| b_i / b[0]);
        let t = (q * q / (lambda * lambda)).ln();
        let l = t.ln();
        let series = [
            0.0,
            1.0,
            -c1 * l,
            c1 * c1 * (l * l - l - 1.0) + c2,
            c1.powi(3) * polynomial::value(&[-0.5, 2.0, 2.5, -1.0], l) - 3.0 * c1 * c2 * l
                + 0.5 * c3,
        ];
        polynomial::value(&series[..=self.running.loops.min(4)], 1.0 / (b[0] * t))
    }
}
