//! A set's alpha_s as LHAPDF returns it, for each `AlphaS_Type`.
//!
//! These follow LHAPDF's conventions and roundings. The couplings that we evolve with are in `qcd`.

mod analytic;
mod ode;
mod running;

use analytic::Analytic;

use super::Metadata;
use super::alphas::AlphasTable;
use crate::base::error::Result;

#[derive(Clone, Debug)]
pub(crate) enum SetCoupling {
    /// `ipol`
    Table(AlphasTable),
    Analytic(Analytic),
    /// LHAPDF solves once, on a list of scales, and then interpolates.
    Ode(AlphasTable),
}

impl SetCoupling {
    /// alpha_s at `q` GeV. The largest number stands for a pole.
    pub fn at(&self, q: f64) -> f64 {
        match self {
            Self::Table(table) | Self::Ode(table) => table.at(q),
            Self::Analytic(formula) => formula.at(q),
        }
    }

    /// The table that the set's files give.
    pub fn table(&self) -> Option<&AlphasTable> {
        if let Self::Table(table) = self { Some(table) } else { None }
    }

    /// The one scale, if any, where LHAPDF reads outside its arrays.
    #[cfg(feature = "lhapdf")]
    pub fn undefined_scale(&self) -> Option<f64> {
        match self {
            Self::Table(table) | Self::Ode(table) => table.repeated_end(),
            Self::Analytic(_) => None,
        }
    }
}

impl Metadata {
    /// None if the keys give no coupling that LHAPDF could compute. A damaged table is refused.
    pub fn coupling(&self) -> Result<Option<SetCoupling>> {
        Ok(self.alphas_table()?.map(SetCoupling::Table).or_else(|| self.computed_coupling().ok()))
    }

    /// The coupling of a set without a table, or why LHAPDF has none.
    pub(super) fn computed_coupling(&self) -> Result<SetCoupling> {
        match self.alphas_type().as_str() {
            "analytic" => Analytic::new(self).map(SetCoupling::Analytic),
            "ode" => ode::tabulate(self).map(SetCoupling::Ode),
            "ipol" => self.refuse("AlphaS_Type", "the set has no alpha_s table"),
            other => self.refuse(
                "AlphaS_Type",
                format!("AlphaS_Type is `{other}`, but LHAPDF knows ipol, analytic and ode"),
            ),
        }
    }

    /// `AlphaS_Type` in lower case, or LHAPDF's default.
    pub fn alphas_type(&self) -> String {
        self.text("AlphaS_Type").map_or("analytic".into(), |kind| kind.to_lowercase())
    }
}
