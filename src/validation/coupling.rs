//! A set's alpha_s against its own keys and against the solution.

use fastrand::Rng;

use super::worst::Worst;
use crate::analysis::between_knots;
use crate::base::error::Result;
use crate::evolution::Evolution;
use crate::qcd::{Coupling, MZ};
use crate::report::Measurement;
use crate::sets::{ALPHAS_TOLERANCE, Loaded};

/// Published sets give AlphaS_MZ to five digits.
const FOREIGN_MZ_TOLERANCE: f64 = 1e-4;
/// Other programs solve the running approximately, so past this there is only a warning.
const FOREIGN_RUNNING_TOLERANCE: f64 = 1e-2;
/// Matching raises alpha_s by under 1e-2, and a published table from xFitter by 1.2e-2.
const MAX_RISE: f64 = 5e-2;

/// The measurements and the warnings.
pub(super) fn check(
    index: usize,
    loaded: &Loaded,
    evolution: Option<&Evolution>,
) -> Result<(Vec<Measurement>, Vec<String>)> {
    let (metadata, table) = (&loaded.member.metadata, loaded.member.alphas_table());
    let (mut measurements, mut warnings) = (Vec::new(), Vec::new());

    let is_foreign = evolution.is_none() && !metadata.is_generated();
    let mz = metadata.number("MZ").ok().flatten().filter(|mz| *mz > 0.0).unwrap_or(MZ);
    // A member with a table of its own need not have its set's AlphaS_MZ.
    let is_stated = metadata.own("AlphaS_MZ").is_some() || metadata.own("AlphaS_Vals").is_none();
    if let (Some(stated), Some(found)) =
        (metadata.number("AlphaS_MZ").ok().flatten(), loaded.alphas(mz))
        && is_stated
        && table.is_none_or(|table| table.axis().contains(mz))
    {
        let worst = Worst::default().over_q([(mz, found, stated)]);
        let limit = if metadata.is_generated() { ALPHAS_TOLERANCE } else { FOREIGN_MZ_TOLERANCE };
        match worst.finish("the table against AlphaS_MZ", index, Some(limit)) {
            // LHAPDF reads the table alone, so in a set from elsewhere the key is only a label.
            Some(worst) if is_foreign && !worst.passed() => warnings.push(format!(
                "AlphaS_MZ is {stated}, which some generators use, but LHAPDF gives {found:.6}"
            )),
            worst => measurements.extend(worst),
        }
    }
    if is_foreign {
        measurements.extend(rise(index, loaded));
    }

    let stated =
        loaded.member.theory().ok().flatten().and_then(|theory| Coupling::new(&theory).ok());
    let Some(coupling) = evolution.map(Evolution::coupling).or(stated.as_ref()) else {
        return Ok((measurements, warnings));
    };
    let grid = &loaded.member.grid.q;
    let knots = table.map_or(grid, |table| table.axis()).knots();
    let mut qs = between_knots(knots, 3 * knots.len(), &mut Rng::with_seed(3));
    qs.extend(&knots[..knots.len() - 1]);
    // The table is constant past its end, so one that stops short shows here.
    qs.extend([grid.min(), grid.max().next_down()]);
    let both = |q: f64| Some((q, loaded.alphas(q)?, coupling.alphas(q).ok()?));
    let worst = Worst::default().over_q(qs.into_iter().filter_map(both));
    if !is_foreign {
        measurements.extend(worst.finish("the running", index, Some(ALPHAS_TOLERANCE)));
    } else if let Some(worst) = worst.finish("alpha_s", index, Some(FOREIGN_RUNNING_TOLERANCE))
        && !worst.passed()
    {
        warnings.push(format!("it does not run as the set's order and masses imply: {worst}"));
    }
    Ok((measurements, warnings))
}

/// The largest rise from one knot of the table to the next. Only damage makes it large.
fn rise(index: usize, loaded: &Loaded) -> Option<Measurement> {
    let knots = loaded.member.alphas_table()?.axis().knots();
    let values: Vec<_> = knots.iter().filter_map(|&q| Some((q, loaded.alphas(q)?))).collect();
    let steps = values.windows(2).map(|pair| (pair[1].0, pair[1].1, pair[0].1));
    let rises = steps.filter(|(_, next, previous)| next > previous);
    Worst::default().over_q(rises).finish("a rise of alpha_s", index, Some(MAX_RISE))
}
