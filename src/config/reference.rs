//! The `validation` section.

use std::ops::RangeInclusive;

use super::raw;
use crate::base::error::{Error, Result, check_range, refuse_if};
use crate::plan::{ReferenceRequest, Region};
use crate::qcd::Quantity;

/// Each region, and each flavour in it, takes a pass over the reference.
const MAX_REGIONS: usize = 1_000;
const MAX_FLAVOURS: usize = 100;

pub(super) fn parse(raw: raw::Validation) -> Result<Option<ReferenceRequest>> {
    let (key, count) = ("validation.tolerances", raw.tolerances.as_ref().map(Vec::len));
    let Some(name) = raw.reference else {
        refuse_if(count.is_some(), key, "these need validation.reference; add it")?;
        return Ok(None);
    };
    refuse_if(count == Some(0), key, "the list is empty; add a region or remove it")?;
    refuse_if(count > Some(MAX_REGIONS), key, &format!("the limit is {MAX_REGIONS} regions"))?;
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
        refuse_if(range.is_empty(), key(part), "min must not lie above max").map(|()| range)
    };
    let (flavours, count) = (&key("flavours"), raw.flavours.as_ref().map(Vec::len));
    refuse_if(count == Some(0), flavours, "the list is empty; add a flavour or remove it")?;
    refuse_if(count > Some(MAX_FLAVOURS), flavours, &format!("the limit is {MAX_FLAVOURS} names"))?;
    let quantity = |name: &String| {
        let unknown =
            || format!("`{name}` is not a flavour; use g, u, ubar and so on, singlet, uv or dv");
        let quantity = Quantity::from_name(name).ok_or_else(|| Error::setting(flavours, unknown()));
        Ok((quantity?, tolerance))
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
