//! What structure functions need beyond the theory of the partons.

use super::coefficients::Expansion;
use crate::base::error::{Error, Result, check_range};
use crate::base::setting::Setting;
use crate::qcd::{MZ, Order, Theory};

/// Options for [`Evolution::structure_functions`](crate::Evolution::structure_functions).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StructureOptions {
    /// The order of the coefficient functions, at most one above the theory's. None for the theory's.
    pub order: Option<Order>,
    /// The square of the scale of alpha_s in the coefficient functions, over Q^2. 1 by default.
    pub mur2_over_q2: f64,
    /// The square of the scale of the partons, over Q^2. 1 by default.
    pub muf2_over_q2: f64,
    /// The mass in the Z propagator, 91.1876 GeV by default.
    pub mz: f64,
    /// The W mass, 80.385 GeV by default. It enters cross sections alone, so a set only records it.
    pub mw: f64,
    /// The square of the sine of the weak mixing angle, 0.23127 by default.
    pub sin2_theta_w: f64,
}

impl Default for StructureOptions {
    fn default() -> Self {
        Self {
            order: None,
            mur2_over_q2: 1.0,
            muf2_over_q2: 1.0,
            mz: MZ,
            mw: 80.385,
            sin2_theta_w: 0.23127,
        }
    }
}

impl StructureOptions {
    /// Checks the options, also against the `theory`.
    pub(crate) fn expansion(&self, theory: &Theory) -> Result<Expansion> {
        if !theory.kind.is_density() {
            let name = theory.kind.properties().name;
            let problem = format!("F2, FL and F3 need unpolarised partons, and these are {name}");
            return Err(Error::setting(Setting::StructureFunctions, problem));
        }
        let order = self.order.unwrap_or(theory.order);
        if order.loops() > theory.order.loops() + 1 {
            let problem = format!(
                "{order} is more than one order above the partons' {}; lower it or raise {}",
                theory.order,
                Setting::Order
            );
            return Err(Error::setting(Setting::StructureOption("order"), problem));
        }
        for (key, value, low, high) in [
            ("mur2_over_q2", self.mur2_over_q2, 1.0 / 16.0, 16.0),
            ("muf2_over_q2", self.muf2_over_q2, 1.0 / 16.0, 16.0),
            // Wide enough for any study, and narrow enough to catch MeV.
            ("mz", self.mz, 10.0, 1000.0),
            ("mw", self.mw, 10.0, 1000.0),
            ("sin2_theta_w", self.sin2_theta_w, 0.01, 0.99),
        ] {
            check_range(Setting::StructureOption(key), value, low, high)?;
        }
        Ok(Expansion { order, mur2_over_q2: self.mur2_over_q2, muf2_over_q2: self.muf2_over_q2 })
    }
}
