//! LHAPDF's interpolation error in one cell of a mesh, from probes on the cell's four edges.
//!
//! To leading order the error inside is the sum of those along x and along Q. Each is held
//! against the least that the measure's denominator can be nearby, so that a narrow peak at a
//! zero crossing cannot hide between the probes.

use super::measure::Measure;
use crate::numerics::interpolation::{Axis, Stencil, between};
use crate::numerics::lanes::{Lanes, larger, smaller};
use crate::qcd::{Row, Values};

/// Where an interval is probed. The error is nearly a cubic that vanishes at both knots, so two
/// probes would do for a smooth input; the third sees the bumps that a table leaves.
const FRACTIONS: [f64; 3] = [0.25, 0.5, 0.75];
/// The factor on every error. It covers the 3 % more that a cubic can reach between the probes, and
/// the terms of higher order.
const MARGIN: f64 = 1.1;
/// The value at a probe counts for at most this many times the least in its cell. Where a column
/// rises faster, its relative error peaks before the first probe, by more than the margin.
const TRUSTED_RISE: f64 = 1.4;
/// At a height z in its cell the error along Q goes as z (1 - z)^2, whose peak is 4/27. So it is at
/// most this many times its peak times z.
const RISE_ALONG_Q: f64 = 27.0 / 4.0;
/// Over less than this in the logarithm, a file's nine digits hold no slope for a check to find.
const SLIVER: f64 = 1e-6;

/// The stretch between two knots of one axis, with its probes.
#[derive(Clone)]
pub(super) struct Interval {
    /// The lower knot's index.
    pub knot: usize,
    pub probes: [f64; 3],
    stencils: [Stencil; 3],
    /// At each end, the factor that turns a difference over half the interval into the measure's
    /// slope term.
    slope_factors: [f64; 2],
}

impl Interval {
    pub fn along_x(xs: &[f64], measure: Measure) -> Vec<Self> {
        // d/dy = (1 - x) d/d ln x
        Self::all(&Axis::x(xs), |x| measure.slope_weight() * (1.0 - x))
    }

    pub fn along_q(qs: &[f64], measure: Measure) -> Vec<Self> {
        Self::all(&Axis::q(qs), |_| measure.slope_weight())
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

    fn all(axis: &Axis, slope_weight: impl Fn(f64) -> f64) -> Vec<Self> {
        let pairs = axis.knots().windows(2).enumerate().filter(|(_, pair)| pair[0] < pair[1]);
        let interval = |(knot, pair): (usize, &[f64])| {
            let probes = FRACTIONS.map(|fraction| between(pair[0], pair[1], fraction));
            let half = 0.5 * (pair[1] / pair[0]).ln();
            let slope_factors =
                [0, 1].map(|end| if half < SLIVER { 0.0 } else { slope_weight(pair[end]) / half });
            Self { knot, probes, stencils: probes.map(|probe| axis.cubic(probe)), slope_factors }
        };
        pairs.map(interval).collect()
    }
}

/// The lowest and highest that something is, by column.
#[derive(Clone, Copy)]
struct Bounds {
    low: Values,
    high: Values,
}

impl Bounds {
    #[inline(always)]
    fn of(a: &Values, b: &Values) -> Self {
        Self {
            low: Lanes::from_fn(|c| smaller(a[c], b[c])),
            high: Lanes::from_fn(|c| larger(a[c], b[c])),
        }
    }

    #[inline(always)]
    fn join(&self, other: &Self) -> Self {
        Self {
            low: Lanes::from_fn(|c| smaller(self.low[c], other.low[c])),
            high: Lanes::from_fn(|c| larger(self.high[c], other.high[c])),
        }
    }

    /// The least magnitude; negative if the range holds zero.
    #[inline(always)]
    fn least(&self, c: usize) -> f64 {
        larger(self.low[c], -self.high[c])
    }
}

/// How far the interpolation is off at the worst of some probes, by column.
#[derive(Clone, Copy)]
pub(super) struct Deviation {
    absolute: Values,
    /// Over the value at the same probe.
    relative: Values,
}

impl Deviation {
    pub const ZERO: Self = Self { absolute: Lanes::ZERO, relative: Lanes::ZERO };

    #[inline(always)]
    pub fn include_probe<'a, const FUSED: bool>(
        &mut self,
        stencil: &Stencil,
        knot: impl Fn(usize) -> &'a Values,
        truth: &Values,
    ) {
        let mut difference = *truth;
        for (index, weight) in stencil.terms {
            difference.add_scaled::<FUSED>(-weight, knot(index));
        }
        let absolute = Values::from_fn(|c| difference[c].abs());
        let relative = Lanes::from_fn(|c| absolute[c] / larger(truth[c].abs(), f64::MIN_POSITIVE));
        self.include(&Self { absolute, relative });
    }

    #[inline(always)]
    pub fn include(&mut self, other: &Self) {
        self.absolute = Bounds::of(&self.absolute, &other.absolute).high;
        self.relative = Bounds::of(&self.relative, &other.relative).high;
    }
}

/// What the probes on one edge of a cell found.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub deviation: Deviation,
    values: Bounds,
    /// The measure's slope term along the edge.
    slopes: Bounds,
}

impl Edge {
    /// From the values on the axis's knots and the exact ones at the interval's probes.
    #[inline(always)]
    pub fn new<'a, const FUSED: bool>(
        interval: &Interval,
        knot: impl Fn(usize) -> &'a Values,
        truths: [&Values; 3],
    ) -> Self {
        let (lower, upper) = (knot(interval.knot), knot(interval.knot + 1));
        // One-sided differences, which stay inside the interval and so on one side of any jump.
        let slope = |end: f64, next: f64, c: usize| 4.0 * next - 3.0 * end - truths[1][c];
        let [at_lower, at_upper] = interval.slope_factors;
        let mut edge = Self {
            deviation: Deviation::ZERO,
            values: Bounds::of(lower, upper),
            slopes: Bounds::of(
                &Lanes::from_fn(|c| at_lower * slope(lower[c], truths[0][c], c)),
                &Lanes::from_fn(|c| -at_upper * slope(upper[c], truths[2][c], c)),
            ),
        };
        for (stencil, truth) in interval.stencils.iter().zip(truths) {
            edge.deviation.include_probe::<FUSED>(stencil, &knot, truth);
            edge.values = edge.values.join(&Bounds::of(truth, truth));
        }
        edge
    }
}

/// The most that one over the measure's term for the set's uncertainty is in one cell, by column.
#[derive(Clone, Copy)]
pub(super) struct PerUncertainty {
    anywhere: Values,
    /// After multiplying by the height in the cell, which runs from 0 at its lower Q to 1. This stays
    /// finite above a threshold, where a quark's uncertainty and its errors both rise from zero.
    by_height: Values,
}

impl PerUncertainty {
    pub const ZERO: Self = Self { anywhere: Lanes::ZERO, by_height: Lanes::ZERO };
    /// For a measure without that term.
    pub const NONE: Self =
        Self { anywhere: Lanes([f64::INFINITY; _]), by_height: Lanes([f64::INFINITY; _]) };

    pub fn include(&mut self, reciprocal: &Values, height: f64) {
        self.anywhere = Lanes::from_fn(|c| larger(reciprocal[c], self.anywhere[c]));
        self.by_height = Lanes::from_fn(|c| larger(height * reciprocal[c], self.by_height[c]));
    }

    /// For an error that is at most `rise` times its peak times the height.
    #[inline(always)]
    fn if_rising(&self, rise: f64, c: usize) -> f64 {
        smaller(rise * self.by_height[c], self.anywhere[c])
    }
}

/// By column, the errors along x and along Q in one cell. Its edges `lower` and `upper` run along
/// x, and `left` and `right` along Q. `floors` are the measure's least on `lower` and on `upper`.
///
/// A column's floor is that over its weight, and `weights` are the largest in the cell.
///
/// A deviation is divided by the largest of the measure's terms, each at the least that it is in
/// the cell. The value may also be the probe's own, up to [`TRUSTED_RISE`].
#[inline(always)]
pub(super) fn errors(
    [lower, upper]: [&Edge; 2],
    [left, right]: [&Edge; 2],
    (floors, weights): ([f64; 2], &Values),
    per_uncertainty: &PerUncertainty,
) -> [Values; 2] {
    let values = lower.values.join(&upper.values).join(&left.values.join(&right.values));
    let (x_slopes, q_slopes) = (lower.slopes.join(&upper.slopes), left.slopes.join(&right.slopes));
    let trusted = Values::from_fn(|c| larger(TRUSTED_RISE * values.least(c), f64::MIN_POSITIVE));
    let per_value = Values::from_fn(|c| 1.0 / trusted[c]);
    let per_slope = Values::from_fn(|c| {
        1.0 / larger(larger(x_slopes.least(c), q_slopes.least(c)), f64::MIN_POSITIVE)
    });
    let error = |edge: &Edge, per_floor: f64, c: usize| {
        let Deviation { absolute, relative } = &edge.deviation;
        let by_value = larger(relative[c], absolute[c] * per_value[c]);
        MARGIN * smaller(by_value, absolute[c] * smaller(per_floor, per_slope[c]))
    };
    let [on_lower, on_upper, along_q] = floors_by_edge(floors[0], floors[1]);
    let [on_lower, on_upper, along_q] = [1.0 / on_lower, 1.0 / on_upper, 1.0 / along_q];
    let on_lower = Values::from_fn(|c| smaller(on_lower * weights[c], per_uncertainty.anywhere[c]));
    // The factor of two leaves room for the error that the lower edge adds halfway up.
    let on_upper =
        Values::from_fn(|c| smaller(on_upper * weights[c], per_uncertainty.if_rising(2.0, c)));
    let along_q = Values::from_fn(|c| {
        smaller(along_q * weights[c], per_uncertainty.if_rising(RISE_ALONG_Q, c))
    });
    [
        Lanes::from_fn(|c| larger(error(lower, on_lower[c], c), error(upper, on_upper[c], c))),
        Lanes::from_fn(|c| larger(error(left, along_q[c], c), error(right, along_q[c], c))),
    ]
}

/// The floors for the errors on a cell's lower and upper edge in Q, and for that along Q.
///
/// They are the cell's smallest, unless that is far below the upper edge's. Then all columns
/// rise from almost nothing, as a valence-like input does at small x, and the errors rise with
/// them.
#[inline(always)]
fn floors_by_edge(lower: f64, upper: f64) -> [f64; 3] {
    let least = lower.min(upper).max(f64::MIN_POSITIVE);
    // The largest column may change on the way, which can halve the floor.
    let risen = 0.5 * upper;
    [least, least.max(risen), least.max(risen / RISE_ALONG_Q)]
}
