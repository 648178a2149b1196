//! Knots from a step length that varies smoothly.
//!
//! LHAPDF's error is of third order in the step only where neighbouring steps are nearly equal,
//! and of second order in the end intervals. So steps change gradually and shrink toward the ends.

use super::interpolation::MIN_KNOTS;
use crate::base::text::rounded;

/// The power of the step with which the error falls inside a subgrid: 3, less a little for the part
/// that uneven steps cause.
pub(crate) const ERROR_POWER: f64 = 2.8;
/// The most that a step may change per unit of distance. Past it, the error of the unevenness
/// outweighs what the shorter steps gain.
const MAX_SLOPE: f64 = 0.6;
/// The least and most by which one correction scales a step. An error says little about steps far
/// from its own, and a step that is too long costs a whole round.
const MAX_CHANGE: (f64, f64) = (0.2, 1.6);

/// The wanted step in y, the logarithm of x or Q: linear in y between samples.
#[derive(Clone, Debug)]
pub(crate) struct Spacing {
    low: f64,
    high: f64,
    /// (y, step) from `low` to `high`.
    samples: Vec<(f64, f64)>,
}

impl Spacing {
    /// From the step as a function of x or Q, shrunk by the factors `ends` at the two ends.
    pub fn from_fn(low: f64, high: f64, ends: [f64; 2], step: impl Fn(f64) -> f64) -> Self {
        // About as many as the knots of an axis, so that no corner between samples shows.
        const SAMPLES: usize = 96;
        let (start, length) = (low.ln(), (high / low).ln());
        let (first, last) = (ends[0] * step(low), ends[1] * step(high));
        let samples = (0..=SAMPLES).map(|i| {
            // Dense toward both ends, where the step changes fastest.
            let done =
                length * (0.5 * std::f64::consts::PI * i as f64 / SAMPLES as f64).sin().powi(2);
            // The error from uneven steps goes as step^2 times their slope, so that slope must fall.
            let graded = |end: f64, distance: f64| end * (1.0 + distance / end).powf(0.6);
            let mut wanted = step((start + done).exp());
            for (factor, end, distance) in [(ends[0], first, done), (ends[1], last, length - done)]
            {
                if factor < 1.0 {
                    wanted =
                        (wanted.powi(-3) + graded(end, distance.max(0.0)).powi(-3)).cbrt().recip();
                }
            }
            (start + done, wanted)
        });
        Self { low, high, samples: samples.collect() }
    }

    /// The spacing that brings the error of each interval between `knots` to its target.
    /// `loads` are the present errors over the targets; intervals past its end follow the last one.
    pub fn corrected(knots: &[f64], loads: &[f64]) -> Self {
        let ys: Vec<_> = knots.iter().map(|knot| knot.ln()).collect();
        let middles: Vec<_> = ys.windows(2).map(|y| 0.5 * (y[0] + y[1])).collect();
        let count = middles.len();
        let mut steps = Vec::with_capacity(count);
        for (i, load) in loads.iter().enumerate() {
            let order = if i == 0 || i == count - 1 { 2.0 } else { ERROR_POWER };
            steps.push(
                (ys[i + 1] - ys[i]) * load.powf(-1.0 / order).clamp(MAX_CHANGE.0, MAX_CHANGE.1),
            );
        }
        steps.resize(count, steps.last().copied().unwrap_or(ys[1] - ys[0]));

        // A bump in the steps would cause errors of its own. Smoothing only ever shortens them.
        // Three passes reach as far as a stencil does; the percent spares steps that curve gently.
        for _ in 0..3 {
            let before = steps.clone();
            for i in 1..count - 1 {
                steps[i] = before[i].min((before[i - 1] * before[i + 1]).sqrt() * 1.01);
            }
        }
        for (i, neighbour) in
            (1..count).map(|i| (i, i - 1)).chain((1..count).rev().map(|i| (i - 1, i)))
        {
            let distance = (middles[i] - middles[neighbour]).abs();
            steps[i] = steps[i].min(steps[neighbour] + MAX_SLOPE * distance);
        }

        // Steps go on shrinking toward an end, but by little, since this is an extrapolation.
        let extended = |y: f64, near: usize, far: usize| {
            let slope = (steps[far] - steps[near]) / (middles[far] - middles[near]);
            (y, (steps[near] + slope * (y - middles[near])).clamp(0.6 * steps[near], steps[near]))
        };
        let mut samples = vec![extended(ys[0], 0, 1)];
        samples.extend(middles.iter().copied().zip(steps.iter().copied()));
        samples.push(extended(ys[count], count - 1, count - 2));
        Self { low: knots[0], high: knots[count], samples }
    }

    /// How many steps fit between each sample and the next.
    fn pieces(&self) -> impl Iterator<Item = f64> {
        self.samples.windows(2).map(|pair| steps_within(pair[0], pair[1], pair[1].0))
    }

    /// How many steps fit into the whole range.
    pub fn intervals(&self) -> f64 {
        self.pieces().sum()
    }

    /// Knots with the wanted steps, or slightly shorter ones.
    pub fn knots(&self) -> Vec<f64> {
        self.divide(self.intervals().ceil() as usize)
    }

    /// Knots that make this many intervals, at the least enough for a subgrid.
    pub fn divide(&self, intervals: usize) -> Vec<f64> {
        let mut knots = vec![self.low];
        self.place(&mut knots, (0.0, self.intervals()), intervals.max(MIN_KNOTS - 1), self.high);
        knots
    }

    /// As [`knots`](Self::knots), with one of them at `anchor` if that lies inside.
    pub fn knots_through(&self, anchor: f64) -> Vec<f64> {
        let (y, total) = (anchor.ln(), self.intervals());
        let before = self.samples.windows(2).filter(|pair| pair[0].0 < y);
        let split: f64 = before.map(|pair| steps_within(pair[0], pair[1], y.min(pair[1].0))).sum();
        if split < 0.5 || split > total - 0.5 {
            return self.knots();
        }
        let mut knots = vec![self.low];
        self.place(&mut knots, (0.0, split), (split.ceil() as usize).max(2), anchor);
        self.place(&mut knots, (split, total), ((total - split).ceil() as usize).max(2), self.high);
        knots
    }

    /// Appends the knots that cut `span`, measured in steps, into equal parts. The last is `end`.
    fn place(&self, knots: &mut Vec<f64>, span: (f64, f64), intervals: usize, end: f64) {
        let stride = (span.1 - span.0) / intervals as f64;
        let pieces: Vec<_> = self.pieces().collect();
        let (mut piece, mut passed) = (0, 0.0);
        for i in 1..intervals {
            let wanted = span.0 + stride * i as f64;
            while piece + 1 < pieces.len() && passed + pieces[piece] < wanted {
                passed += pieces[piece];
                piece += 1;
            }
            let ((y, step), (next_y, next_step)) = (self.samples[piece], self.samples[piece + 1]);
            let (slope, steps) = ((next_step - step) / (next_y - y), wanted - passed);
            let advance = if slope.abs() > 1e-9 { (slope * steps).exp_m1() / slope } else { steps };
            let knot = (y + step * advance).exp();
            // Short numbers read better, where they leave the steps as they are.
            let roomy = (step * stride).min((self.high / self.low).ln()) > 1e-5;
            knots.push(if roomy { rounded(knot, 9) } else { knot });
        }
        knots.push(end);
    }
}

/// A smooth curve over `loads`: their running maximum, averaged twice in the logarithm.
///
/// On a fine mesh, steps that follow each interval's own load are uneven enough to cause most of
/// the error. The window closes toward the ends, where steps have to change quickly.
pub(crate) fn envelope(loads: &[f64]) -> Vec<f64> {
    let filter = |values: &[f64], width: usize, of: fn(&[f64]) -> f64| -> Vec<f64> {
        let at = |i: usize| {
            // Per unit of width, a 25th of the axis: wide against the noise, narrow against the trend.
            let reach = (width * (values.len() / 25)).min(width * i.min(values.len() - 1 - i) / 5);
            of(&values[i - reach..=i + reach])
        };
        (0..values.len()).map(at).collect()
    };
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    // Past these loads a step changes by the most that one correction allows.
    let logs: Vec<_> = loads.iter().map(|load| load.clamp(0.25, 100.0).ln()).collect();
    let highest = filter(&logs, 2, |values| values.iter().copied().fold(f64::MIN, f64::max));
    let smooth = filter(&filter(&highest, 1, mean), 1, mean);
    smooth.iter().zip(logs).map(|(smooth, log)| smooth.max(log).exp()).collect()
}

/// The integral of dy / step from `start` to `y`, with the step linear from `start` to `end`.
fn steps_within(start: (f64, f64), end: (f64, f64), y: f64) -> f64 {
    let plain = (y - start.0) / start.1;
    let growth = (end.1 - start.1) / (end.0 - start.0) * plain;
    if growth.abs() > 1e-9 { plain * growth.ln_1p() / growth } else { plain }
}
