//! The keys of a set that do not affect its evolution.

use crate::base::error::{Error, Result};
use crate::sets::{ErrorModel, error_type_misfit, least_value, split_error_type};

#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    pub description: Option<String>,
    pub authors: Option<String>,
    pub reference: Option<String>,
    pub set_index: Option<u32>,
    pub particle: Option<i32>,
    pub error_type: Option<String>,
    pub error_conf_level: Option<f64>,
    /// LHAPDF's `ForcePositive`, which acts as the set is read.
    pub force_positive: Option<u8>,
    /// LHAPDF's `Extrapolator`, if the input set has another than the default.
    pub extrapolator: Option<String>,
}

impl Labels {
    /// These labels for a set of `members`, with `inherited` ones where they are silent.
    pub(super) fn or(self, inherited: Self, members: usize) -> Result<Self> {
        let misfit = self.error_type.as_ref().and_then(|kind| error_type_misfit(kind, members));
        if let Some(problem) = misfit {
            return Err(Error::setting("error_type", problem));
        }
        Ok(Self {
            description: self.description.or(inherited.description),
            particle: self.particle.or(inherited.particle),
            error_type: self.error_type.or(inherited.error_type),
            error_conf_level: self.error_conf_level.or(inherited.error_conf_level),
            force_positive: self.force_positive.or(inherited.force_positive),
            extrapolator: inherited.extrapolator,
            ..self
        })
    }

    /// How so many `members` give an uncertainty, or why they give none.
    pub(super) fn error_model(&self, members: usize) -> std::result::Result<ErrorModel, String> {
        ErrorModel::of_keys(members, self.error_type.as_deref(), Ok(self.error_conf_level))
    }

    /// Whether LHAPDF is to raise negative values.
    pub(super) fn clips(&self) -> bool {
        self.force_positive.is_some_and(|level| level > 0)
    }

    /// What `ForcePositive` raises values to.
    pub(super) fn least(&self) -> f64 {
        least_value(self.force_positive.unwrap_or(0).into()).unwrap_or(f64::NEG_INFINITY)
    }

    /// The `PdfType` that LHAPDF demands of member `index` of `count`; where the error type leaves
    /// a choice, the one that it had `in_set`.
    pub(super) fn pdf_type<'a>(
        &self,
        (index, count): (usize, usize),
        in_set: Option<&'a str>,
    ) -> &'a str {
        let (core, trailing) = split_error_type(self.error_type.as_deref().unwrap_or_default());
        match core.to_lowercase().as_str() {
            _ if index == 0 => "central",
            _ if index + trailing >= count => {
                in_set.filter(|&name| name == "variation").unwrap_or("central")
            }
            "replicas" => "replica",
            "hessian" | "symmhessian" => "error",
            _ => in_set.unwrap_or("error"),
        }
    }
}
