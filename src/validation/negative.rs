//! Where a set is negative. Beyond LO that is allowed, but some generators clip it.

use crate::base::text::{rectangle, rough, short};
use crate::mesh::measure::{MAX_CHECKED_X, floor};
use crate::qcd::Flavour;
use crate::report::Check;
use crate::sets::Member;

/// Smaller dips, relative to the floor of the error measure, are rounding.
const NOISE: f64 = 1e-3;
/// A flavour that stays above this is named but not warned of. Most fits leave such dips in the
/// sea toward x = 1, and clipping them moves no sum rule by more than this.
const SLIGHT: f64 = -1e-5;

/// The negative knots of one flavour.
#[derive(Clone, Copy)]
struct Patch {
    lowest: f64,
    x: [f64; 2],
    q: [f64; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Negatives {
    patches: [Option<Patch>; Flavour::COUNT],
    members: usize,
}

impl Negatives {
    pub fn of(member: &Member) -> Self {
        let (grid, mut found) = (&member.grid, Self::default());
        for (i, &x) in grid.x.knots().iter().enumerate().filter(|(_, x)| **x <= MAX_CHECKED_X) {
            for (j, &q) in grid.q.knots().iter().enumerate() {
                let partons = member.partons(grid.row(i, j));
                let threshold = -NOISE * floor(&partons);
                for (flavour, lowest) in partons.iter().filter(|(_, value)| *value < threshold) {
                    found.add(flavour as usize, Patch { lowest, x: [x; 2], q: [q; 2] });
                    found.members = 1;
                }
            }
        }
        found
    }

    fn add(&mut self, flavour: usize, new: Patch) {
        let span = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let old = self.patches[flavour].unwrap_or(new);
        self.patches[flavour] = Some(Patch {
            lowest: old.lowest.min(new.lowest),
            x: span(old.x, new.x),
            q: span(old.q, new.q),
        });
    }

    pub fn merge(mut self, other: Self) -> Self {
        for (flavour, patch) in other.patches.into_iter().enumerate() {
            patch.into_iter().for_each(|patch| self.add(flavour, patch));
        }
        Self { members: self.members + other.members, ..self }
    }

    pub fn check(&self) -> Check {
        let patches = Flavour::ALL.into_iter().zip(self.patches);
        let patches = patches.filter_map(|(flavour, patch)| Some((flavour, patch?)));
        let (slight, deep): (Vec<_>, Vec<_>) =
            patches.partition(|(_, patch)| patch.lowest > SLIGHT);
        let remark = slight.iter().map(|(_, patch)| patch.lowest).reduce(f64::min).map(|lowest| {
            let names: Vec<_> = slight.iter().map(|(flavour, _)| flavour.name()).collect();
            let (lowest, names) = (rough(lowest), names.join(", "));
            format!("slight dips, no lower than {lowest}, in {names}")
        });
        if deep.is_empty() {
            let none = || format!("no negative values up to x = {MAX_CHECKED_X}");
            return Check::pass("negative", remark.unwrap_or_else(none));
        }
        let describe = |&(flavour, Patch { lowest, x, q }): &(Flavour, Patch)| {
            format!("{flavour} falls to {} within {}", short(lowest), rectangle(x, q))
        };
        let summary = match self.members {
            1 => "some values are negative".into(),
            members => format!("some values are negative in {members} members"),
        };
        Check::pass("negative", summary)
            .with_warnings(deep.iter().map(describe))
            .with_details(remark)
    }
}
