//! The one definition of error that meshes, checks and comparisons share:
//!
//! ```text
//! |difference| / max(|f|, 1e-3 times the largest flavour, 0.1 |df/d ln Q|, 0.1 |df/dy|)
//! ```
//!
//! with y = ln(x / (1 - x)). [`Measure::Pointwise`] leaves out the two slopes, and
//! [`Measure::Uncertainty`] adds a fifth term, ten times the set's own uncertainty.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, Result};
use crate::qcd::{Partons, Values, Word, words};

/// Tolerances hold up to this x. Toward 1 all flavours vanish and the relative error of any
/// interpolation grows without bound, so errors above it are only reported.
pub(crate) const MAX_CHECKED_X: f64 = 0.9;

/// What a difference between two values of x f is relative to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// As `Pointwise`, or a tenth of the slope in ln Q or ln(x / (1 - x)) where that is larger,
    /// as it is near a zero crossing and just above a threshold.
    #[default]
    Standard,
    /// The value, or a thousandth of the largest flavour at that point where that is larger.
    Pointwise,
    /// As `Standard`, or ten times the set's own 68 % uncertainty where that is larger. It is for
    /// the mesh of a set with errors, and not for comparisons.
    Uncertainty,
}

/// The factor on a set's uncertainty. A tolerance of 1e-3 then allows 1 % of it, and nothing changes
/// where the set is known to 10 %.
pub(crate) const SIGMAS: f64 = 10.0;

impl Measure {
    /// The factor on the slopes in ln Q and in y. A tolerance of 1e-3 then
    /// allows what a shift of x or Q by 1e-4 does, which no experiment resolves.
    pub(crate) fn slope_weight(self) -> f64 {
        match self {
            Self::Standard | Self::Uncertainty => 0.1,
            Self::Pointwise => 0.0,
        }
    }
}

words! { Measure: Standard => "standard", Pointwise => "pointwise", Uncertainty => "uncertainty"; }

/// `standard`, `pointwise` or `uncertainty`.
impl fmt::Display for Measure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.word())
    }
}

impl FromStr for Measure {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::from_word(name.trim()).ok_or_else(|| {
            let problem = format!(
                "`{name}` is unknown; give standard or pointwise, or uncertainty for the mesh of a \
                 set with errors"
            );
            Error::setting("measure", problem)
        })
    }
}

/// A flavour under this share of the largest adds too little to a cross section for its own digits
/// to matter.
pub(crate) const FLOOR: f64 = 1e-3;

/// The *floor*: the least that an error is relative to, at a point where the columns are `truth`.
#[inline(always)]
pub(crate) fn column_floor(truth: &Values) -> f64 {
    FLOOR * truth.largest()
}

/// The [floor](column_floor) among columns that have these [`weights`](crate::qcd::column_weight).
/// That of each column is this over its weight.
#[inline(always)]
pub(crate) fn weighted_floor(truth: &Values, weights: &Values) -> f64 {
    column_floor(&Values::from_fn(|c| weights[c] * truth[c]))
}

/// The [floor](column_floor) among partons.
pub(crate) fn floor(truth: &Partons) -> f64 {
    FLOOR * truth.largest()
}

/// |found - truth| / max(|truth|, floor); infinite if `found` is not a number.
pub(crate) fn error(found: f64, truth: f64, floor: f64) -> f64 {
    if found == truth {
        return 0.0;
    }
    let error = (found - truth).abs() / truth.abs().max(floor);
    if error.is_nan() { f64::INFINITY } else { error }
}
