//! Whether a set follows the equations of a theory.
//!
//! A set holds its own dependence on Q. So its values at one scale are evolved to another, and
//! compared with its values there, in the bulk of x and on its own knots.

use std::fmt;

use super::slice::Slice;
use crate::base::text::short;
use crate::evolution::{Evolution, Input};
use crate::mesh::measure;
use crate::numerics::interpolation::between;
use crate::plan::edits::without;
use crate::qcd::{Flavour, Heavy, Partons, Theory};
use crate::sets::Member;

/// In GeV: above the bottom threshold and below the top's, so that no matching enters.
const SCALES: (f64, f64) = (10.0, 100.0);
/// Outside, published grids lose accuracy to their own meshes.
const BULK: (f64, f64) = (1e-4, 0.5);
/// Enough for a median that a few zero crossings cannot move.
const POINTS: usize = 17;
const MIN_POINTS: usize = 3;

/// Between `SCALES`, published sets drift by at most 8e-3 under the right equations and by at
/// least 0.6 under wrong ones. These are twice the first, and the geometric mean of the two.
const LOOSE: f64 = 0.016;
const FOREIGN: f64 = 0.07;
/// Over a shorter stretch than this share of `SCALES`, wrong equations drift by less than `FOREIGN`.
const MIN_STRETCH: f64 = 0.12;

/// Why a drift cannot be measured.
pub(crate) type Obstacle = String;

/// A member's values at two scales, ready to be held against any number of theories.
pub(crate) struct Probe {
    input: Input,
    to: f64,
    xs: Vec<f64>,
    tabulated: Vec<Partons>,
}

impl Probe {
    pub fn new(member: &Member) -> Result<Self, Obstacle> {
        Self::down_to(member, BULK.0)
    }

    /// With x reaching down to `min_x`, if the member does.
    pub fn down_to(member: &Member, min_x: f64) -> Result<Self, Obstacle> {
        let (qs, ratio) = (&member.grid.q, SCALES.1 / SCALES.0);
        let to = nearest(qs.knots(), SCALES.1.max(ratio * qs.min()));
        let from = nearest(qs.knots(), to / ratio);
        // Of a few knots far apart, one can be nearest to both.
        let (from, to) = if from < to { (from, to) } else { (qs.min(), qs.max()) };
        if stretch(from, to) < MIN_STRETCH {
            let (min, max) = (short(qs.min()), short(qs.max()));
            return Err(format!(
                "from Q = {min} to {max} GeV there is too little evolution to judge"
            ));
        }
        let xs = knots_from(member, min_x)?;
        let mut input =
            Slice::new(member, from).map_err(|error| error.to_string())?.into_input(None);
        // Evolution draws only on larger x, so the rest need not be sampled.
        input.min_x = input.min_x.max(xs[0]);
        let tabulated = xs.iter().map(|&x| member.at(x, to).map_err(|error| error.to_string()));
        Ok(Self { input, to, tabulated: tabulated.collect::<Result<_, _>>()?, xs })
    }

    /// The drift under `theory`. A quark that it does not have at the lower scale is left out there.
    pub fn drift(&self, theory: &Theory) -> Result<Drift, Obstacle> {
        let nf = theory.scheme.above(self.input.q).nf;
        let absent: Vec<_> =
            (nf + 1..=6).filter(|&quark| theory.scheme.heavy(quark) != Heavy::Intrinsic).collect();
        let input = self
            .input
            .map(move |partons| absent.iter().copied().fold(partons, without))
            .with_nf(nf);
        self.drift_of(&Evolution::new(theory, input).map_err(|error| error.to_string())?)
    }

    /// How far `evolution`, from wherever it starts, ends up from the member at the upper scale.
    pub fn drift_of(&self, evolution: &Evolution) -> Result<Drift, Obstacle> {
        let evolved = evolution.table(&self.xs, &[self.to]).map_err(|error| error.to_string())?;
        // A photon that is not evolved is not held against the theory.
        let flavours = [Flavour::active(6), evolution.flavours()].concat();
        let worst_flavour = |(i, (&x, tabulated)): (usize, (&f64, &Partons))| {
            let point = |flavour| {
                let (evolved, floor) = (evolved[(i, 0)][flavour], measure::floor(tabulated));
                let tabulated = tabulated[flavour];
                Point {
                    x,
                    flavour,
                    evolved,
                    tabulated,
                    error: measure::error(evolved, tabulated, floor),
                }
            };
            flavours.iter().copied().map(point).max_by(|a, b| a.error.total_cmp(&b.error))
        };
        let at_each_x = self.xs.iter().zip(&self.tabulated).enumerate();
        let mut points: Vec<_> = at_each_x.filter_map(worst_flavour).collect();
        points.sort_by(|a, b| a.error.total_cmp(&b.error));
        Ok(Drift {
            from: evolution.start().q,
            to: self.to,
            x_range: (self.xs[0], self.xs[self.xs.len() - 1]),
            median: points[points.len() / 2],
            worst: points[points.len() - 1],
        })
    }
}

/// The flavour that differs most at one x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub x: f64,
    pub flavour: Flavour,
    pub evolved: f64,
    pub tabulated: f64,
    pub error: f64,
}

/// How far a set's values at `from` GeV, evolved to `to` GeV, lie from its values there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drift {
    pub from: f64,
    pub to: f64,
    x_range: (f64, f64),
    /// Over x.
    pub median: Point,
    pub worst: Point,
}

impl Drift {
    /// The most that published sets show under the right equations, with room to spare.
    pub fn usual_limit(&self) -> f64 {
        LOOSE * stretch(self.from, self.to).max(1.0)
    }

    /// Whether the set plainly follows other equations.
    pub fn is_foreign(&self) -> bool {
        self.median.error > FOREIGN * stretch(self.from, self.to).max(1.0)
    }
}

impl fmt::Display for Drift {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to, x0, x1, x] =
            [self.from, self.to, self.x_range.0, self.x_range.1, self.worst.x].map(short);
        write!(
            formatter,
            "{:.1e} from Q = {from} to {to} GeV (median over x = {x0} to {x1}; at most {:.1e}, for {} at x = {x})",
            self.median.error, self.worst.error, self.worst.flavour
        )
    }
}

/// The amount of evolution between two scales, as a share of that between `SCALES`. It goes as
/// ln ln(Q / Lambda), and a rough Lambda will do.
fn stretch(from: f64, to: f64) -> f64 {
    const LAMBDA: f64 = 0.2;
    let time = |q: f64| (q / LAMBDA).max(2.0).ln().ln();
    (time(to) - time(from)).abs() / (time(SCALES.1) - time(SCALES.0))
}

/// The member's x knots that stand for the bulk, or for what it has of larger x.
pub(super) fn bulk(member: &Member) -> Result<Vec<f64>, Obstacle> {
    knots_from(member, BULK.0)
}

fn knots_from(member: &Member, min_x: f64) -> Result<Vec<f64>, Obstacle> {
    let axis = &member.grid.x;
    let low = axis.min().max(min_x);
    let high = BULK.1.max(2.0 * low).min(measure::MAX_CHECKED_X);
    let inside: Vec<_> =
        axis.knots().iter().copied().filter(|x| (low..=high).contains(x)).collect();
    if axis.max() < measure::MAX_CHECKED_X {
        return Err(format!(
            "it ends at x = {}, and evolution draws on all larger x",
            short(axis.max())
        ));
    }
    let target = |i: usize| between(low, high, i as f64 / (POINTS - 1) as f64);
    let mut xs: Vec<_> = (0..POINTS).map(|i| nearest(&inside, target(i))).collect();
    xs.dedup();
    if inside.len() < MIN_POINTS {
        return Err(format!(
            "it has fewer than {MIN_POINTS} knots from x = {} to {}",
            short(min_x),
            short(high)
        ));
    }
    Ok(xs)
}

/// The knot nearest to `target` in the logarithm.
fn nearest(knots: &[f64], target: f64) -> f64 {
    let distance = |knot: &f64| (knot / target).ln().abs();
    knots.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(target)
}
