//! The `theory` section.

use super::raw;
use crate::base::error::{Error, Result};
use crate::plan::Given;
use crate::qcd::{Alphas, HEAVY_QUARKS, Scheme};

pub(super) fn parse(raw: raw::Theory) -> Result<Given> {
    let scheme = match (raw.masses, raw.fixed_flavours) {
        (Some(_), Some(_)) => {
            return Err(Error::setting(
                "theory.fixed_flavours",
                "give this or theory.masses, not both",
            ));
        }
        (Some(masses), None) => Some(variable_scheme(&masses)?),
        (None, nf) => nf.map(|nf| Scheme::fixed(nf.nf())).transpose()?,
    };
    Ok(Given {
        order: raw.order.map(|order| order.0),
        scheme,
        alphas: raw.alphas.map(alphas).transpose()?,
        mur2_over_muf2: raw.mur2_over_muf2.map(|ratio| ratio.0),
    })
}

fn alphas(raw: raw::Alphas) -> Result<Alphas> {
    let no_scale =
        || Error::setting("theory.alphas", "add the value's scale, as q in GeV or q2 in GeV^2");
    let alphas = Alphas::new(raw.value.0, raw.q.ok_or_else(no_scale)?.0);
    Ok(raw.nf.map_or(alphas, |nf| alphas.with_nf(nf.nf())))
}

fn variable_scheme(masses: &raw::Masses) -> Result<Scheme> {
    let all = [masses.charm, masses.bottom, masses.top];
    let given: Vec<_> = all.iter().map_while(|mass| mass.map(|mass| mass.0)).collect();
    if all[given.len()..].iter().any(Option::is_some) {
        let problem = format!(
            "a heavier quark cannot become active without it; add {}",
            HEAVY_QUARKS[given.len()]
        );
        return Err(Error::setting(
            format!("theory.masses.{}", HEAVY_QUARKS[given.len()]),
            problem,
        ));
    }
    Scheme::variable(&given)
}
