//! Integrals over x, as accurate as a figure needs them and cheap enough for every member.

use std::sync::LazyLock;

use crate::numerics::laplace::gauss_rule;
use crate::sets::Member;

/// The kinks at a grid's knots limit any rule that ignores them; this one is good to 1e-3.
static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_rule(64));

/// Whether the grid ends so near to x = 1 that nothing can lie beyond it.
pub(super) fn reaches_one(member: &Member) -> bool {
    member.max_x() >= 0.999
}

/// Nodes x and weights for ∫ dx/x from `lowest` to 1. With ln x proportional to t², they crowd
/// toward 1, where distributions bend most.
pub(super) fn from_one_to(lowest: f64) -> impl Iterator<Item = (f64, f64)> {
    let length = -lowest.ln();
    RULE.iter().map(move |(node, weight)| {
        let t = 0.5 * (1.0 + node);
        ((-length * t * t).exp(), weight * length * t)
    })
}
