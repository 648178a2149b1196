//! How well one theory reproduces a member.
//!
//! The evolution from the input scale shows the thresholds and the solution. That between two high
//! scales shows the kernels alone, even if the set does something of its own further down.

use crate::analysis::drift::{self, Drift, DriftTest, Obstacle, SMALL_X, Tabulated, USUAL_DRIFT};
use crate::analysis::heavy::{heavy_quarks_held, settle_heavy_quarks};
use crate::analysis::points::nearest;
use crate::evolution::Evolution;
use crate::input::{Cut, readable_from};
use crate::qcd::{Heavy, Kind, Theory};
use crate::sets::Member;

/// In GeV, beside the test's upper scale: one above each of the three thresholds.
const SCALES: [f64; 3] = [3.0, 10.0, 1000.0];
/// Nearer to the input scale than this factor, too little has happened.
const MIN_RATIO: f64 = 1.3;

pub(super) struct Scorer<'a> {
    member: &'a Member,
    /// None in a quick scorer.
    test: Option<DriftTest>,
    /// The one near 100 GeV comes first.
    targets: Vec<Tabulated>,
}

/// A theory with its input scale, and how it did.
#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub theory: Theory,
    /// `theory` as it was run. For fragmentation functions that adds where the heavy quarks come from.
    pub theory_as_run: Theory,
    pub q: f64,
    /// The heavy quarks that the set holds below their thresholds, and the theory does without.
    pub drop: Vec<u8>,
    /// Between two high scales; none in a quick scorer.
    pub drift: Option<Drift>,
    /// From the input scale, first to near 100 GeV.
    pub from_input: Result<Vec<Drift>, Obstacle>,
    /// The geometric mean of all medians, so that a gain at any scale counts.
    pub(super) score: f64,
}

impl Trial {
    /// From the input scale to near 100 GeV.
    pub fn departure(&self) -> Option<&Drift> {
        self.from_input.as_ref().ok()?.first()
    }

    /// Whether the gluon and each q + qbar are reproduced from the input scale, across the thresholds.
    pub fn reproduces_from_input(&self) -> bool {
        self.departure().is_some_and(|drift| drift.median_of_sums <= USUAL_DRIFT)
    }

    /// Whether the gluon and each q + qbar follow these equations as closely as in published sets:
    /// between two high scales or, in a quick trial, from the input scale.
    pub fn follows_equations(&self) -> bool {
        self.drift.as_ref().or(self.departure()).is_some_and(Drift::is_usual_but_for_valence)
    }
}

impl<'a> Scorer<'a> {
    /// Only from the input scale to near 100 GeV.
    pub fn quick(member: &'a Member) -> Result<Self, Obstacle> {
        let target = Tabulated::new(member, drift::scales(member)?.1, SMALL_X)?;
        Ok(Self { member, test: None, targets: vec![target] })
    }

    pub fn full(member: &'a Member) -> Result<Self, Obstacle> {
        let (Self { mut targets, .. }, qs) = (Self::quick(member)?, &member.grid.q);
        for q in SCALES.map(|q| nearest(qs.knots(), q)) {
            if q > MIN_RATIO * qs.min() && targets.iter().all(|known| known.q != q) {
                targets.push(Tabulated::new(member, q, SMALL_X)?);
            }
        }
        Ok(Self { member, test: Some(DriftTest::new(member)?), targets })
    }

    /// Whether QED is to be tried. It is too slow for a quick scorer.
    pub fn has_photon(&self) -> bool {
        self.test.is_some() && self.targets[0].has_photon()
    }

    /// Whether an input at `q` GeV lies in the grid, and well below all that it is compared with.
    pub fn can_start_at(&self, q: f64) -> bool {
        self.member.grid.q.contains(q) && self.targets.iter().all(|target| target.q > MIN_RATIO * q)
    }

    /// From `q` GeV, or the next scale from which the member's heavy quarks can be read. None if
    /// the theory is refused.
    pub fn trial(&self, theory: Theory, q: f64) -> Option<Trial> {
        let q = readable_from(self.member, &theory, q);
        let drift = self.test.as_ref().map(|test| test.drift(&theory)).transpose().ok()?;
        let (scheme, mut drop) = (&theory.scheme, heavy_quarks_held(self.member, q));
        drop.retain(|&quark| {
            let has_own_input = theory.kind.is_timelike() && quark <= scheme.max_nf();
            quark > scheme.above(q).nf && scheme.heavy(quark) == Heavy::Generated && !has_own_input
        });
        let cut = Cut { q, nf: None, extrapolation: None, drop };
        let from_input = self.evolution(&theory, &cut).map_err(|error| error.to_string());
        let theory_as_run = from_input.as_ref().map_or(&theory, Evolution::theory).clone();
        let mut targets = self.targets.clone();
        targets.retain(|target| target.q > MIN_RATIO * q || target.q == self.targets[0].q);
        let from_input =
            from_input.and_then(|evolution| Tabulated::drifts(&targets, &evolution, &cut.drop));
        // What cannot be evolved is worse than any result, and no file holds more than nine digits.
        let medians = |drift: &Drift| [drift.median.error, drift.median_of_sums];
        let at_targets = (0..targets.len())
            .map(|j| from_input.as_ref().map_or([f64::INFINITY; 2], |drifts| medians(&drifts[j])));
        let errors: Vec<_> = at_targets.chain(drift.as_ref().map(medians)).flatten().collect();
        let logs = errors.iter().map(|error| error.clamp(1e-9, 1e9).ln());
        let score = (logs.sum::<f64>() / errors.len() as f64).exp();
        Some(Trial { theory, theory_as_run, q, drop: cut.drop, drift, from_input, score })
    }

    /// The evolution that a config with this theory would make.
    fn evolution(&self, theory: &Theory, cut: &Cut) -> crate::base::error::Result<Evolution> {
        let mut theories = [theory.clone()];
        settle_heavy_quarks(self.member, cut, &mut theories)?;
        let mut input = cut.input(self.member, &theories[0])?;
        input.min_x = input.min_x.max(self.targets[0].xs[0]);
        Evolution::new(&theories[0], input)
    }
}

/// The theory of the member's keys for this `kind`, and how it does from the lowest Q to near 100 GeV.
pub(super) fn by_keys(member: &Member, kind: Kind) -> Option<(Theory, Drift)> {
    let theory = member.theory().ok()??.with_kind(kind);
    let trial = Scorer::quick(member).ok()?.trial(theory, member.grid.q.min())?;
    Some((trial.theory.clone(), *trial.departure()?))
}
