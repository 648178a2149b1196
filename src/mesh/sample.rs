//! The members that a mesh is tried on before all others, since they are likeliest to fail.

use super::Members;
use super::measure::{error, floor};
use crate::base::error::Result;
use crate::base::members;
use crate::evolution::Input;
use crate::qcd::Flavour;

/// One in so many members is in the sample. Odd, so that it has both signs of Hessian pairs.
const STEP: usize = 7;
/// Enough to hold the extremes of a thousand replicas.
const MAX_FARTHEST: usize = 32;
/// Where inputs are compared.
const XS: [f64; 8] = [1e-7, 1e-4, 1e-2, 0.1, 0.3, 0.5, 0.7, 0.9];

/// Ascending. Smooth inputs differ in their shapes, and the most unlike fare worst. Tables differ
/// in their bumps, which nothing so cheap shows, so they are taken evenly.
pub(super) fn sample(members: &Members, central: &Input) -> Result<Vec<usize>> {
    // From the last member, since a scan of a parameter has its extreme there.
    let mut sample = Vec::from_iter((0..members.count).rev());
    if central.knots.is_empty() {
        let distance = |index| Ok(distance(&(members.input)(index)?, central));
        let distances =
            members::map(members.count, "comparing the inputs", members.progress, distance)?;
        sample.sort_by(|&a, &b| distances[b].total_cmp(&distances[a]));
        sample.truncate(members.count.div_ceil(STEP).min(MAX_FARTHEST));
    } else {
        sample = sample.into_iter().step_by(STEP).collect();
    }
    sample.sort_unstable();
    Ok(sample)
}

/// The largest relative difference. Half counts as much as double.
fn distance(a: &Input, b: &Input) -> f64 {
    let xs = XS.map(|x| x.max(a.min_x).max(b.min_x));
    let pairs = a.at_each(&xs).into_iter().zip(b.at_each(&xs));
    let errors =
        pairs.flat_map(|(a, b)| Flavour::ALL.map(|f| error(a[f], b[f], floor(&b).max(a[f].abs()))));
    errors.fold(0.0, f64::max)
}
