//! Whether two sets can be compared as LHAPDF would read them.

use super::structure::Structure;
use crate::base::error::Result;
use crate::report::{Check, Status};
use crate::sets::{Metadata, Source};

/// A failed check if LHAPDF would not return the numbers that were compared, or if couplings
/// that may differ were not compared. Otherwise none.
pub(super) fn check(structures: [&Structure; 2], sources: [&Source; 2]) -> Result<Option<Check>> {
    let obstacles = structures.into_iter().filter_map(Structure::obstacle);
    let mut faults: Vec<_> =
        obstacles.map(|why| format!("LHAPDF cannot read a set: {why}")).collect();
    faults.dedup();
    faults.extend(unknown_coupling(sources)?);
    Ok(faults.split_first().map(|(first, rest)| {
        Check::new("structure", Status::Fail, first).with_details(rest.to_vec())
    }))
}

/// Equal keys give equal couplings, whoever solves for them.
fn unknown_coupling(sources: [&Source; 2]) -> Result<Option<String>> {
    let sets = sources.map(|source| source.set);
    for index in 0..sets[0].members().min(sets[1].members()) {
        let keys = [sets[0].member_metadata(index)?, sets[1].member_metadata(index)?];
        let unknown =
            sources.iter().zip(&keys).find_map(|(source, keys)| source.unknown_coupling(keys));
        let differ = keys[0].solved_coupling() != keys[1].solved_coupling();
        if unknown.is_some() && differ && keys.iter().all(Metadata::has_coupling) {
            return Ok(unknown.map(|why| format!("the keys of the couplings differ, and {why}")));
        }
    }
    Ok(None)
}
