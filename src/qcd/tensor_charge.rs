//! The running of the tensor charge, the first moment of transversity's q - qbar.
//!
//! ```text
//! d ln(charge) / d ln(muF^2) = -CF a - CF (257/18 CA - 19/2 CF - 26/9 TR nf) a^2
//! ```

use super::{CA, CF, Coupling, Solution, Stage, TR};
use crate::base::error::Result;
use crate::numerics::laplace::gauss_rule;
use crate::numerics::polynomial;

/// The ratio of the charges at two scales.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChargeRatio {
    pub value: f64,
    /// The share of it that depends on the input scale, which only a truncated solution has.
    pub ambiguity: f64,
}

impl Coupling {
    /// The tensor charge at `high` GeV over that at `low` GeV.
    pub fn tensor_charge_ratio(&self, low: f64, high: f64) -> Result<ChargeRatio> {
        let to_muf = self.theory().mur2_over_muf2.sqrt().recip();
        let mut borders = self.theory().scheme.thresholds();
        borders.extend(self.scheme().thresholds().iter().map(|mur| to_muf * mur));
        borders.retain(|&q| low < q && q < high);
        borders.extend([low, high]);
        borders.sort_by(f64::total_cmp);

        let mut ratio = ChargeRatio { value: 1.0, ambiguity: 0.0 };
        for ends in borders.windows(2) {
            let stage = self.stage(self.theory().scheme.above((ends[0] * ends[1]).sqrt()));
            let step = self.ratio_in(stage, ends[0], ends[1])?;
            ratio.value *= step.value;
            ratio.ambiguity += step.ambiguity;
        }
        Ok(ratio)
    }

    fn ratio_in(&self, stage: Stage, low: f64, high: f64) -> Result<ChargeRatio> {
        let loops = self.theory().order.loops();
        let slopes = self.at_mur(stage, anomalous_dimension(stage.nf)[..loops].to_vec());
        let a = |q| self.a_at_mur_in(stage, q);
        match self.theory().solution {
            Solution::Exact => {
                let (middle, width, mut log) = ((low * high).sqrt(), (high / low).ln(), 0.0);
                for (node, weight) in gauss_rule(24) {
                    let a = a(middle * (0.5 * width * node).exp())?;
                    log += weight * width * a * polynomial::value(&slopes, a);
                }
                Ok(ChargeRatio { value: log.exp(), ambiguity: 0.0 })
            }
            Solution::Truncated => {
                let (beta, from, to) = (self.beta(stage), a(low)?, a(high)?);
                let power = -slopes[0] / beta[0];
                let beta_1 = beta.get(1).unwrap_or(&0.0);
                let next_order = |slope| (slope + beta_1 * power) * (from - to) / beta[0];
                let term = slopes.get(1).map_or(0.0, next_order);
                let value = (to / from).powf(power) * (1.0 + term);
                Ok(ChargeRatio { value, ambiguity: term * term })
            }
        }
    }
}

/// The coefficients of a and a^2.
pub(super) fn anomalous_dimension(nf: u8) -> [f64; 2] {
    [-CF, -CF * (257.0 / 18.0 * CA - 9.5 * CF - 26.0 / 9.0 * TR * f64::from(nf))]
}
