//! A set to compare the result with, and how closely.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::mesh::measure::MAX_CHECKED_X;
use crate::qcd::Quantity;
use crate::sets::PdfSet;

#[derive(Clone, Debug)]
pub(crate) struct ReferenceRequest {
    pub set: PathBuf,
    /// None for the usual ones.
    pub regions: Option<Vec<Region>>,
}

impl ReferenceRequest {
    pub(super) fn open(&self, base: &Path) -> Result<ReferenceSet> {
        let set = PdfSet::open_from(base, &self.set);
        let set = set.map_err(|error| Error::setting("validation.reference", error.to_string()))?;
        Ok(ReferenceSet { set, regions: self.regions.clone() })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct ReferenceSet {
    pub set: PdfSet,
    /// None for the usual ones.
    pub regions: Option<Vec<Region>>,
}

/// How far each quantity may differ from the reference within a rectangle.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub x: RangeInclusive<f64>,
    pub q: RangeInclusive<f64>,
    pub tolerances: Vec<(Quantity, f64)>,
    /// Whether differences have the usual floor, or are plainly relative.
    pub floored: bool,
}

impl Region {
    /// One tolerance for everything.
    pub fn everywhere(tolerance: f64) -> Self {
        let tolerances =
            Quantity::flavours_and_singlet().map(|quantity| (quantity, tolerance)).collect();
        Self { x: 0.0..=MAX_CHECKED_X, q: 0.0..=f64::INFINITY, tolerances, floored: true }
    }
}
