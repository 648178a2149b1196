//! Heavy-quark fragmentation functions, which a set gives at their thresholds and not at the input
//! scale.

use super::slice::Slice;
use crate::base::error::{Error, Result};
use crate::plan::Request;
use crate::qcd::{Flavour, HEAVY_QUARKS, Heavy, Kind, Order, Theory};
use crate::sets::Member;

/// Sets round their thresholds, so a knot this near to one is taken to lie on it.
const NEAR: f64 = 1e-4;
/// A matching term changes the momentum by tenths. Less than this is rounding.
const JUMP: f64 = 1e-3;

/// Says in each of `theories` where the heavy quarks of a set from elsewhere come from, as its
/// `first` member shows at and below their thresholds.
pub(super) fn settle(
    first: &Member,
    q: f64,
    request: &Request,
    theories: &mut [Theory],
) -> Result<()> {
    let central = theories[0].clone();
    if central.kind != Kind::Fragmentation || first.metadata.is_generated() {
        return Ok(());
    }
    let active = request.input.nf.unwrap_or(central.scheme.above(q).nf);
    let is_open = |quark: &u8| {
        central.scheme.heavy(*quark) == Heavy::Generated && !request.input.drop.contains(quark)
    };
    for quark in (active + 1..=central.scheme.max_nf()).filter(is_open) {
        let Some(at_threshold) = at_threshold(first, &central, quark)? else { continue };
        let [below, above] =
            [&Slice::new(first, q)?, &at_threshold].map(|slice| slice.quark_momentum(quark));
        // Frozen values stay, unless the set lacks the matching that would then be added to them.
        let jumps = (above - below).abs() > JUMP * above;
        let is_frozen = below > JUMP * above && (jumps || central.order == Order::Lo);
        let heavy = if is_frozen { Heavy::Intrinsic } else { Heavy::OwnInput };
        for theory in &mut *theories {
            theory.scheme = theory.scheme.clone().with_heavy(Flavour::pair(quark).0, heavy)?;
        }
    }
    Ok(())
}

/// The member just above its own threshold for `quark`; none if its grid ends before that.
pub(super) fn at_threshold(member: &Member, theory: &Theory, quark: u8) -> Result<Option<Slice>> {
    let own =
        member.scheme().ok().flatten().filter(|own| own.all_thresholds().len() + 3 >= quark.into());
    let threshold = own.as_ref().unwrap_or(&theory.scheme).threshold_above(quark - 1).q;
    let Some(&knot) = member.grid.q.knots().iter().find(|&&knot| knot >= threshold * (1.0 - NEAR))
    else {
        return Ok(None);
    };
    if knot <= threshold * (1.0 + NEAR) {
        return Slice::new(member, knot).map(Some);
    }
    let problem = format!(
        "the {} fragmentation function starts at {threshold} GeV, where the set has no knot to read \
         it from; give an input.q of {knot} or more",
        HEAVY_QUARKS[usize::from(quark) - 4]
    );
    Err(Error::setting("input.set", problem))
}
