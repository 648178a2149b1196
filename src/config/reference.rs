//! The `validation` section.

use std::ops::RangeInclusive;
use std::path::Path;

use super::raw;
use crate::base::error::{Error, Result, check_range};
use crate::mesh::measure::MAX_CHECKED_X;
use crate::qcd::Quantity;
use crate::sets::PdfSet;

/// A set to compare with.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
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

pub(super) fn resolve(raw: raw::Validation, base: &Path) -> Result<Option<Reference>> {
    let Some(name) = raw.reference else {
        let orphan =
            Error::setting("validation.tolerances", "these need validation.reference; add it");
        return raw.tolerances.map_or(Ok(None), |_| Err(orphan));
    };
    let set = PdfSet::open_from(base, Path::new(&name));
    let set = set.map_err(|error| Error::setting("validation.reference", error.to_string()))?;
    if raw.tolerances.as_ref().is_some_and(Vec::is_empty) {
        return Err(Error::setting(
            "validation.tolerances",
            "the list is empty; add a region or remove it",
        ));
    }
    let regions =
        raw.tolerances.map(|regions| regions.into_iter().enumerate().map(region).collect());
    Ok(Some(Reference { set, regions: regions.transpose()? }))
}

fn region((index, raw): (usize, raw::Region)) -> Result<Region> {
    let key = |part: &str| format!("validation.tolerances[{index}].{part}");
    let tolerance = check_range(&key("tolerance"), raw.tolerance.0, 0.0, 1e3)?;
    let usual = Region::everywhere(tolerance);
    let range = |part: &str, raw: Option<raw::Range>, usual: RangeInclusive<f64>| {
        let raw = raw.unwrap_or_default();
        let range =
            raw.min.map_or(*usual.start(), |min| min.0)..=raw.max.map_or(*usual.end(), |max| max.0);
        if range.is_empty() {
            Err(Error::setting(key(part), "min must not lie above max"))
        } else {
            Ok(range)
        }
    };
    if raw.flavours.as_ref().is_some_and(Vec::is_empty) {
        return Err(Error::setting(
            key("flavours"),
            "the list is empty; add a flavour or remove it",
        ));
    }
    let quantity = |name: &String| {
        let unknown =
            || format!("`{name}` is not a flavour; use g, u, ubar and so on, singlet, uv or dv");
        Quantity::from_name(name)
            .map(|quantity| (quantity, tolerance))
            .ok_or_else(|| Error::setting(key("flavours"), unknown()))
    };
    Ok(Region {
        floored: true,
        x: range("x", raw.x, usual.x)?,
        q: range("q", raw.q, usual.q)?,
        tolerances: raw
            .flavours
            .map_or(Ok(usual.tolerances), |names| names.iter().map(quantity).collect())?,
    })
}
