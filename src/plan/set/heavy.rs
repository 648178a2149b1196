//! Heavy-quark fragmentation functions, which a set gives at their thresholds and not at the input
//! scale.

use super::cut::Cut;
use super::slice::Slice;
use crate::base::error::{Error, Result};
use crate::evolution::Evolution;
use crate::qcd::{Flavour, HEAVY_QUARKS, Heavy, Kind, Order, Theory};
use crate::sets::Member;

/// Sets round their thresholds, so a knot this near to one is taken to lie on it.
const NEAR: f64 = 1e-4;
/// A matching term changes the momentum by tenths. Less than this is rounding.
const JUMP: f64 = 1e-3;

/// Says in each of `theories` where the heavy quarks of a set from elsewhere come from, as its
/// `first` member shows at and below their thresholds.
pub(super) fn settle(first: &Member, cut: &Cut, theories: &mut [Theory]) -> Result<()> {
    let (central, q) = (theories[0].clone(), cut.q);
    if central.kind != Kind::Fragmentation || first.metadata.is_generated() {
        return Ok(());
    }
    let active = cut.nf.unwrap_or(central.scheme.above(q).nf);
    let is_open =
        |quark: &u8| central.scheme.heavy(*quark) == Heavy::Generated && !cut.drop.contains(quark);
    // The heaviest comes first, so that a refusal advises a scale that suits the others too.
    for quark in (active + 1..=central.scheme.max_nf()).rev().filter(is_open) {
        let Some(at_threshold) = at_threshold(first, &central, quark)? else { continue };
        let [below, above] =
            [&Slice::new(first, q)?, &at_threshold].map(|slice| slice.quark_momentum(quark));
        // Frozen values stay, unless the set lacks the matching that would then be added to them.
        let jumps = (above - below).abs() > JUMP * above;
        let is_frozen = below > JUMP * above
            && if jumps {
                is_matched(first, q, &central, quark)?
            } else {
                central.order == Order::Lo
            };
        let heavy = if is_frozen { Heavy::Intrinsic } else { Heavy::OwnInput };
        for theory in &mut *theories {
            theory.scheme = theory.scheme.clone().with_heavy(Flavour::pair(quark).0, heavy)?;
        }
    }
    Ok(())
}

/// Whether the matching takes `quark` from its values at `q` GeV most of the way to those at its
/// threshold. Some sets jump there by an input of its own, and only fill the grid below.
fn is_matched(member: &Member, q: f64, theory: &Theory, quark: u8) -> Result<bool> {
    let (Some(above), Some(mut below)) =
        (at_threshold(member, theory, quark)?, at_threshold(member, theory, quark)?)
    else {
        return Ok(false);
    };
    below.take(quark, &Slice::new(member, q)?);
    (quark + 1..=6).for_each(|heavier| below.clear(heavier));
    let (above, mut below) = (above.into_input(None), below.into_input(None).with_nf(quark - 1));
    let (flavour, _) = Flavour::pair(quark);
    below.q = theory.scheme.threshold_above(quark - 1).q;
    let scheme = theory.scheme.clone().with_heavy(flavour, Heavy::Intrinsic)?;
    let xs = [0.1, 0.3, 0.5].map(|x: f64| x.max(below.min_x));
    let matched = Evolution::new(&Theory { scheme, ..theory.clone() }, below.clone())?
        .table(&xs, &[below.q])?;
    let distance = |value: &dyn Fn(usize) -> f64| -> f64 {
        xs.iter().enumerate().map(|(i, &x)| (value(i) - above.at(x)[flavour]).abs()).sum()
    };
    Ok(distance(&|i| matched[(i, 0)][flavour]) < 0.1 * distance(&|i| below.at(xs[i])[flavour]))
}

/// The lowest input scale from `q` GeV up that has no threshold ahead at which `member` cannot be
/// read.
pub(super) fn readable_from(member: &Member, theory: &Theory, q: f64) -> f64 {
    if theory.kind != Kind::Fragmentation || member.metadata.is_generated() {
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
        let own = member.scheme().ok().flatten();
        let own = own.filter(|own| own.all_thresholds().len() + 3 >= quark.into());
        let threshold = own.as_ref().unwrap_or(&theory.scheme).threshold_above(quark - 1).q;
        let knot = *member.grid.q.knots().iter().find(|&&knot| knot >= threshold * (1.0 - NEAR))?;
        let has_column = member.grid.codes.iter().any(|code| code.abs() == i32::from(quark));
        Some(Self { threshold, knot, has_column })
    }

    fn is_readable(&self) -> bool {
        !self.has_column || self.knot <= self.threshold * (1.0 + NEAR)
    }
}

/// The member just above its own threshold for `quark`; none if its grid ends before that.
pub(super) fn at_threshold(member: &Member, theory: &Theory, quark: u8) -> Result<Option<Slice>> {
    let Some(start @ Start { threshold, knot, .. }) = Start::of(member, theory, quark) else {
        return Ok(None);
    };
    if start.is_readable() {
        return Slice::new(member, knot).map(Some);
    }
    let problem = format!(
        "the {} fragmentation function starts at {threshold} GeV, where the set has no knot to read \
         it from; start above it with `input.q: {knot}`",
        HEAVY_QUARKS[usize::from(quark) - 4]
    );
    Err(Error::setting("input.set", problem))
}
