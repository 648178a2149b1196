//! The keys that describe the set.

use super::raw;
use crate::base::error::{Error, Result, check_range, refuse_if};
use crate::plan::Labels;
use crate::sets::split_error_type;

pub(super) fn parse(raw: &raw::Config) -> Result<Labels> {
    let error_type = raw.error_type.as_ref().map(|kind| kind.trim().to_lowercase());
    if let Some(kind) = &error_type
        && !["replicas", "hessian", "symmhessian"].contains(&split_error_type(kind).0)
    {
        let problem = format!(
            "found `{kind}`, expected replicas, hessian or symmhessian, perhaps with a suffix such \
             as +as"
        );
        return Err(Error::setting("error_type", problem));
    }
    let set_index = raw.set_index.map(|index| check_range("set_index", index.0.into(), 1.0, 2e9));
    let level =
        raw.error_conf_level.map(|level| check_range("error_conf_level", level.0, 1.0, 100.0));
    let is_unknown = raw.force_positive.is_some_and(|level| !(0..=2).contains(&level.0));
    let problem = "give 0 to leave values as they are, 1 for at least 0, or 2 for at least 1e-10";
    refuse_if(is_unknown, "force_positive", problem)?;
    Ok(Labels {
        force_positive: raw.force_positive.map(|level| level.0 as u8),
        description: raw.description.clone(),
        authors: raw.authors.clone(),
        reference: raw.reference.clone(),
        set_index: set_index.transpose()?.map(|index| index as u32),
        particle: raw.particle.map(|code| code.0),
        error_type,
        error_conf_level: level.transpose()?,
        extrapolator: None,
    })
}
