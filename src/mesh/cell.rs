//! LHAPDF's interpolation error in one cell of a mesh, from probes on the cell's four edges.
//!
//! To leading order the error inside is the sum of those along x and along Q. Each is held
//! against the least that the measure's denominator can be nearby, so that a narrow peak at a
//! zero crossing cannot hide between the probes.

use super::measure::Measure;
use crate::evolution::{Row, Values};
use crate::numerics::interpolation::{Axis, Stencil, between};
use crate::numerics::lanes::Lanes;

/// Where an interval is probed. The error is nearly a cubic that vanishes at both knots, so two
/// probes would do for a smooth input; the third sees the bumps that a table leaves.
const FRACTIONS: [f64; 3] = [0.25, 0.5, 0.75];
/// Covers what such a cubic can reach between the probes, 3 %, and the terms of higher order.
const MARGIN: f64 = 1.1;
/// The value at a probe counts for at most this many times the least in its cell. Where a flavour
/// rises faster, its relative error peaks before the first probe, by more than the margin.
const TRUSTED_RISE: f64 = 1.4;
/// Over less than this in the logarithm, a file's nine digits hold no slope for a check to find.
const SLIVER: f64 = 1e-6;

/// The probes of one interval.
#[derive(Clone)]
pub(super) struct Interval {
    /// The lower knot's index.
    pub knot: usize,
    pub points: [f64; 3],
    stencils: [Stencil; 3],
    /// At each knot, what turns a difference over half the interval into the measure's slope term.
    slope_factors: [f64; 2],
}

impl Interval {
    pub fn along_x(xs: &[f64], measure: Measure) -> Vec<Self> {
        // d/dy = (1 - x) d/d ln x
        Self::all(&Axis::x(xs), |x| measure.reach() * (1.0 - x))
    }

    pub fn along_q(qs: &[f64], measure: Measure) -> Vec<Self> {
        Self::all(&Axis::q(qs), |_| measure.reach())
    }

    /// The rows that LHAPDF would give at the probes.
    pub fn interpolate<'a>(&self, knot: impl Fn(usize) -> &'a [Values]) -> Vec<Row> {
        let row = |stencil: &Stencil| {
            let mut row = vec![Values::ZERO; knot(self.knot).len()];
            for (index, weight) in stencil.terms {
                let pairs = row.iter_mut().zip(knot(index));
                pairs.for_each(|(sum, values)| sum.add_scaled::<false>(weight, values));
            }
            row
        };
        self.stencils.iter().map(row).collect()
    }

    fn all(axis: &Axis, reach: impl Fn(f64) -> f64) -> Vec<Self> {
        let pairs = axis.knots().windows(2).enumerate().filter(|(_, pair)| pair[0] < pair[1]);
        let interval = |(knot, pair): (usize, &[f64])| {
            let points = FRACTIONS.map(|fraction| between(pair[0], pair[1], fraction));
            let half = 0.5 * (pair[1] / pair[0]).ln();
            let slope_factors =
                [0, 1].map(|end| if half < SLIVER { 0.0 } else { reach(pair[end]) / half });
            Self { knot, points, stencils: points.map(|point| axis.cubic(point)), slope_factors }
        };
        pairs.map(interval).collect()
    }
}

/// The lowest and highest that something is, by flavour.
#[derive(Clone, Copy)]
struct Range {
    low: Values,
    high: Values,
}

impl Range {
    #[inline(always)]
    fn of(a: &Values, b: &Values) -> Self {
        Self {
            low: Lanes::from_fn(|f| smaller(a[f], b[f])),
            high: Lanes::from_fn(|f| larger(a[f], b[f])),
        }
    }

    #[inline(always)]
    fn join(&self, other: &Self) -> Self {
        Self {
            low: Lanes::from_fn(|f| smaller(self.low[f], other.low[f])),
            high: Lanes::from_fn(|f| larger(self.high[f], other.high[f])),
        }
    }

    /// The least magnitude; negative if the range holds zero.
    #[inline(always)]
    fn least(&self, f: usize) -> f64 {
        larger(self.low[f], -self.high[f])
    }
}

/// How far the interpolation is off at worst, by flavour.
#[derive(Clone, Copy)]
pub(super) struct Miss {
    absolute: Values,
    /// Over the value at the same probe.
    relative: Values,
}

impl Miss {
    pub const NONE: Self = Self { absolute: Lanes::ZERO, relative: Lanes::ZERO };

    #[inline(always)]
    pub fn see<'a, const FUSED: bool>(
        &mut self,
        stencil: &Stencil,
        knot: impl Fn(usize) -> &'a Values,
        truth: &Values,
    ) {
        let mut miss = *truth;
        for (index, weight) in stencil.terms {
            miss.add_scaled::<FUSED>(-weight, knot(index));
        }
        let absolute = Values::from_fn(|f| miss[f].abs());
        let relative = Lanes::from_fn(|f| absolute[f] / larger(truth[f].abs(), f64::MIN_POSITIVE));
        self.include(&Self { absolute, relative });
    }

    #[inline(always)]
    pub fn include(&mut self, other: &Self) {
        self.absolute = Range::of(&self.absolute, &other.absolute).high;
        self.relative = Range::of(&self.relative, &other.relative).high;
    }
}

/// What the probes on one edge of a cell found.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub miss: Miss,
    values: Range,
    /// The measure's slope term along the edge.
    slopes: Range,
}

impl Edge {
    /// From the values on the axis's knots and the exact ones at the interval's probes.
    #[inline(always)]
    pub fn probe<'a, const FUSED: bool>(
        interval: &Interval,
        knot: impl Fn(usize) -> &'a Values,
        truths: [&Values; 3],
    ) -> Self {
        let (lower, upper) = (knot(interval.knot), knot(interval.knot + 1));
        // One-sided differences, which stay inside the interval and so on one side of any jump.
        let slope = |end: f64, next: f64, f: usize| 4.0 * next - 3.0 * end - truths[1][f];
        let [at_lower, at_upper] = interval.slope_factors;
        let mut edge = Self {
            miss: Miss::NONE,
            values: Range::of(lower, upper),
            slopes: Range::of(
                &Lanes::from_fn(|f| at_lower * slope(lower[f], truths[0][f], f)),
                &Lanes::from_fn(|f| -at_upper * slope(upper[f], truths[2][f], f)),
            ),
        };
        for (stencil, truth) in interval.stencils.iter().zip(truths) {
            edge.miss.see::<FUSED>(stencil, &knot, truth);
            edge.values = edge.values.join(&Range::of(truth, truth));
        }
        edge
    }
}

/// By flavour, the errors along x and along Q of the cell with these edges, lower one first.
/// `least` is the measure's least floor on each edge along x.
#[inline(always)]
pub(super) fn errors([a, b]: [&Edge; 2], [c, d]: [&Edge; 2], least: [f64; 2]) -> [Values; 2] {
    let values = a.values.join(&b.values).join(&c.values.join(&d.values));
    let (x_slopes, q_slopes) = (a.slopes.join(&b.slopes), c.slopes.join(&d.slopes));
    let trusted = Values::from_fn(|f| larger(TRUSTED_RISE * values.least(f), f64::MIN_POSITIVE));
    let per_value = Values::from_fn(|f| 1.0 / trusted[f]);
    let per_slope = Values::from_fn(|f| {
        1.0 / larger(larger(x_slopes.least(f), q_slopes.least(f)), f64::MIN_POSITIVE)
    });
    let judge =
        |Edge { miss: Miss { absolute, relative }, .. }: &Edge, per_floor: f64, f: usize| {
            let by_value = larger(relative[f], absolute[f] * per_value[f]);
            MARGIN * smaller(by_value, absolute[f] * smaller(per_floor, per_slope[f]))
        };
    let [lower, upper, along_q] = floors(least[0], least[1]);
    let [lower, upper, along_q] = [1.0 / lower, 1.0 / upper, 1.0 / along_q];
    [
        Lanes::from_fn(|f| larger(judge(a, lower, f), judge(b, upper, f))),
        Lanes::from_fn(|f| larger(judge(c, along_q, f), judge(d, along_q, f))),
    ]
}

/// The floors for the errors on a cell's lower and upper edge in Q, and for that along Q.
///
/// They are the cell's smallest, unless that is far below the upper edge's. Then all flavours
/// rise from almost nothing, as a valence-like input does at small x, and the errors rise with
/// them: from a knot, one along Q grows at most 27/4 times as fast as a line to its peak.
#[inline(always)]
fn floors(lower: f64, upper: f64) -> [f64; 3] {
    let least = lower.min(upper).max(f64::MIN_POSITIVE);
    // The largest flavour may change on the way, which can halve the floor.
    let risen = 0.5 * upper;
    [least, least.max(risen), least.max(risen / 6.75)]
}

// Unlike f64::min and f64::max, these are single vector instructions.
#[inline(always)]
pub(super) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
