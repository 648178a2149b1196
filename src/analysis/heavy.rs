//! The heavy quarks of a set: which it holds, and where those of fragmentation functions come from.

use crate::base::error::Result;
use crate::evolution::Evolution;
use crate::input::{Cut, Slice, at_threshold};
use crate::qcd::{Flavour, Heavy, Order, Theory};
use crate::sets::Member;

/// A matching term changes the momentum by tenths. Less than this is rounding.
const JUMP: f64 = 1e-3;

/// Says in each of `theories` where the heavy quarks of a set from elsewhere come from, as its
/// `first` member shows at and below their thresholds.
pub(crate) fn settle_heavy_quarks(
    first: &Member,
    cut: &Cut,
    theories: &mut [Theory],
) -> Result<()> {
    let (central, q) = (theories[0].clone(), cut.q);
    if !central.kind.is_timelike() || first.metadata.is_generated() {
        return Ok(());
    }
    let active = cut.nf.unwrap_or(central.scheme.above(q).nf);
    let is_open =
        |quark: &u8| central.scheme.heavy(*quark) == Heavy::Generated && !cut.drop.contains(quark);
    // The heaviest comes first, so that a refusal advises a scale that suits the others too.
    for quark in (active + 1..=central.scheme.max_nf()).rev().filter(is_open) {
        let Some(at_threshold) = at_threshold(first, &central, quark)? else { continue };
        let [below, above] =
            [&Slice::new(first, q)?, &at_threshold].map(|slice| slice.momenta.plus(quark));
        // A quark that the set holds below its threshold is intrinsic only if our matching then gives
        // the set back: it jumps as ours would, or it does not jump and the order is LO. Otherwise it
        // starts afresh from the set's values at the threshold.
        let jumps = (above - below).abs() > JUMP * above;
        let acts_as_intrinsic = below > JUMP * above
            && if jumps {
                is_matched(first, q, &central, quark)?
            } else {
                central.order == Order::Lo
            };
        let heavy = if acts_as_intrinsic { Heavy::Intrinsic } else { Heavy::OwnInput };
        for theory in &mut *theories {
            theory.scheme = theory.scheme.clone().with_heavy(Flavour::pair(quark).0, heavy)?;
        }
    }
    Ok(())
}

/// Whether the matching takes `quark` from its values at `q` GeV most of the way to those at its
/// threshold. Some sets jump there by an input of its own, and only fill the grid below.
fn is_matched(member: &Member, q: f64, theory: &Theory, quark: u8) -> Result<bool> {
    let Some(above) = at_threshold(member, theory, quark)? else { return Ok(false) };
    let mut below = above.clone();
    below.take(quark, &Slice::new(member, q)?);
    (quark + 1..=6).for_each(|heavier| below.clear(heavier));
    let (above, mut below) = (above.into_input(None)?, below.into_input(None)?.with_nf(quark - 1));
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

/// The two knots in Q between which a set begins to hold a heavy quark.
#[derive(Clone, Copy)]
pub(super) struct Onset {
    pub low: f64,
    pub high: f64,
    /// The border between two subgrids there, if there is one. That is the threshold itself.
    pub border: Option<f64>,
}

impl Onset {
    /// None if `member` holds `quark` everywhere or nowhere.
    pub fn of(member: &Member, quark: u8) -> Option<Self> {
        let knots = member.grid.q.knots();
        let first = knots.partition_point(|&q| !heavy_quarks_held(member, q).contains(&quark));
        let (&low, &high) = (knots.get(first.checked_sub(1)?)?, knots.get(first)?);
        let onset = Self { low, high, border: None };
        let mut borders = knots.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
        Some(Self { border: borders.rfind(|&q| onset.admits(q)), ..onset })
    }

    /// Whether the threshold may lie at `q`. On it and just above, a quark may be too small to count.
    pub fn admits(&self, q: f64) -> bool {
        (0.98 * self.low..=1.001 * self.high).contains(&q)
    }
}

/// The thresholds from charm up, if each heavy quark of `member` begins on a border of subgrids.
pub(super) fn thresholds_shown(member: &Member) -> Option<Vec<f64>> {
    let heaviest = *heavy_quarks_held(member, member.grid.q.max()).last()?;
    (4..=heaviest).map(|quark| Onset::of(member, quark)?.border).collect()
}

/// The numbers of the heavy quarks that `member` holds at `q` GeV.
pub(crate) fn heavy_quarks_held(member: &Member, q: f64) -> Vec<u8> {
    let Ok(slice) = Slice::new(member, q) else { return Vec::new() };
    (4..=6).filter(|&quark| slice.holds(quark)).collect()
}
