//! The `validation` section.

use std::ops::RangeInclusive;

use super::raw;
use crate::base::error::{Error, Result, check_range};
use crate::plan::{ReferenceRequest, Region};
use crate::qcd::Quantity;

/// Each region, and each flavour in it, takes a pass over the reference.
const MAX_REGIONS: usize = 1_000;
const MAX_FLAVOURS: usize = 100;

pub(super) fn parse(raw: raw::Validation) -> Result<Option<ReferenceRequest>> {
    let Some(name) = raw.reference else {
        let orphan =
            Error::setting("validation.tolerances", "these need validation.reference; add it");
        return raw.tolerances.map_or(Ok(None), |_| Err(orphan));
    };
    if raw.tolerances.as_ref().is_some_and(Vec::is_empty) {
        return Err(Error::setting(
            "validation.tolerances",
            "the list is empty; add a region or remove it",
        ));
    }
    if raw.tolerances.as_ref().is_some_and(|regions| regions.len() > MAX_REGIONS) {
        let problem = format!("the limit is {MAX_REGIONS} regions");
        return Err(Error::setting("validation.tolerances", problem));
    }
    let regions =
        raw.tolerances.map(|regions| regions.into_iter().enumerate().map(region).collect());
    Ok(Some(ReferenceRequest { set: name.into(), regions: regions.transpose()? }))
}

fn region((index, raw): (usize, raw::Region)) -> Result<Region> {
    let key = |part: &str| format!("validation.tolerances[{index}].{part}");
    let tolerance = check_range(key("tolerance"), raw.tolerance.0, 0.0, 1e3)?;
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
    if raw.flavours.as_ref().is_some_and(|names| names.len() > MAX_FLAVOURS) {
        return Err(Error::setting(key("flavours"), format!("the limit is {MAX_FLAVOURS} names")));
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
