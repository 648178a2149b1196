//! Whether two sets can be compared as LHAPDF would read them.

use crate::report::{Check, Status};
use crate::validation::Structure;

/// A failed check if LHAPDF would not return the numbers that were compared. Otherwise none.
pub(super) fn check(structures: [&Structure; 2]) -> Option<Check> {
    let obstacles = structures.into_iter().filter_map(Structure::obstacle);
    let mut faults: Vec<_> =
        obstacles.map(|why| format!("LHAPDF cannot read a set: {why}")).collect();
    faults.dedup();
    faults.split_first().map(|(first, rest)| {
        Check::new("structure", Status::Fail, first).with_details(rest.to_vec())
    })
}
