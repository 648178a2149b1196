//! A member just above a threshold, where a heavy quark's fragmentation function starts.

use super::slice::Slice;
use crate::base::error::{Error, Result};
use crate::qcd::{HEAVY_QUARKS, Theory};
use crate::sets::Member;

/// Sets round their thresholds, so a knot this near to one is taken to lie on it.
const NEAR: f64 = 1e-4;

/// The lowest input scale from `q` GeV up that has no threshold ahead at which `member` cannot be
/// read.
pub(crate) fn readable_from(member: &Member, theory: &Theory, q: f64) -> f64 {
    if !theory.kind.properties().is_timelike || member.metadata.is_generated() {
        return q;
    }
    let ahead = theory.scheme.above(q).nf + 1..=theory.scheme.max_nf();
    let starts = ahead.filter_map(|quark| Start::of(member, theory, quark));
    starts.filter(|start| !start.is_readable()).map(|start| start.knot).fold(q, f64::max)
}

/// Where a heavy quark starts in a member, in GeV.
struct Start {
    threshold: f64,
    /// The first that is not below it.
    knot: f64,
    /// Some sets evolve with the top quark and have no column for it. It starts from zero.
    has_column: bool,
}

impl Start {
    /// None if the grid ends before the threshold.
    fn of(member: &Member, theory: &Theory, quark: u8) -> Option<Self> {
        let stated = member.scheme().ok().flatten();
        let stated = stated.filter(|scheme| scheme.all_thresholds().len() + 3 >= quark.into());
        let threshold = stated.as_ref().unwrap_or(&theory.scheme).threshold_above(quark - 1).q;
        let knot = *member.grid.q.knots().iter().find(|&&knot| knot >= threshold * (1.0 - NEAR))?;
        let has_column = member.grid.codes.iter().any(|code| code.abs() == i32::from(quark));
        Some(Self { threshold, knot, has_column })
    }

    fn is_readable(&self) -> bool {
        !self.has_column || self.knot <= self.threshold * (1.0 + NEAR)
    }
}

/// The member just above its own threshold for `quark`; none if its grid ends before that.
pub(crate) fn at_threshold(member: &Member, theory: &Theory, quark: u8) -> Result<Option<Slice>> {
    let Some(start @ Start { threshold, knot, .. }) = Start::of(member, theory, quark) else {
        return Ok(None);
    };
    if start.is_readable() {
        return Slice::new(member, knot).map(Some);
    }
    let problem = format!(
        "the {} fragmentation function starts at {threshold} GeV, where the set has no knot to \
         read it from; start above it with `input.q: {knot}`",
        HEAVY_QUARKS[usize::from(quark) - 4]
    );
    Err(Error::setting("input.set", problem))
}
