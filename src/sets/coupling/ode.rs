//! LHAPDF's `ode` coupling: the table that it solves for, and then interpolates.
//!
//! LHAPDF walks in Q^2 by Runge-Kutta steps, and stops once it is near enough to a scale. That
//! leaves errors of 1e-4 around 1 GeV, so its values are met only by stopping where it does.

use std::f64::consts::PI;

use super::running::{Running, beta};
use crate::base::error::Result;
use crate::numerics::interpolation::disorder;
use crate::numerics::polynomial;
use crate::qcd::MZ;
use crate::sets::Metadata;
use crate::sets::alphas::{AlphasTable, MIN_SEGMENT_KNOTS};

/// The highest scale in GeV. LHAPDF steps by 2 GeV^2, which takes it a minute up to here.
const MAX_Q: f64 = 2e4;
/// LHAPDF takes a larger alpha_s for the Landau pole.
const MAX_ALPHAS: f64 = 2.0;
/// Over this fraction of Q^2, one step gives the same as many but for rounding.
const MAX_LEAP: f64 = 1e-3;

/// The factor on alpha_s at a threshold: by power of alpha_s / pi from the first, then of
/// ln(Q^2 / m^2), then of the lower flavour number. These are the MSbar relations of Chetyrkin,
/// Kniehl and Steinhauser, rounded as in LHAPDF.
type Decoupling = [&'static [&'static [f64]]; 4];
const DOWNWARD: Decoupling = [
    &[&[], &[-0.166666]],
    &[&[0.152778], &[-0.458333], &[0.0277778]],
    &[&[0.972057, -0.0846515], &[-1.65799, 0.116319], &[0.0920139, -0.0277778], &[-0.00462963]],
    &[
        &[5.17035, -1.00993, -0.0219784],
        &[-8.42914, 1.30983, 0.0367852],
        &[0.629919, -0.143036, 0.00371335],
        &[-0.181617, -0.0244985, 0.00308642],
        &[0.000771605],
    ],
];
const UPWARD: Decoupling = [
    &[&[], &[0.166667]],
    &[&[-0.152778], &[0.458333], &[0.0277778]],
    &[&[-0.972057, 0.0846515], &[1.53067, -0.116319], &[0.289931, 0.0277778], &[0.00462963]],
    &[
        &[-5.10032, 1.00993, 0.0219784],
        &[7.03696, -1.22518, -0.0367852],
        &[1.59462, 0.0267168, 0.00371335],
        &[0.280575, 0.0522762, -0.00308642],
        &[0.000771605],
    ],
];

pub(super) fn tabulate(keys: &Metadata) -> Result<AlphasTable> {
    let required = |key, low: f64, high: f64| {
        let value = keys.coupling_number(key)?.or((key == "MZ").then_some(MZ));
        let problem = || format!("LHAPDF's ode coupling needs {key}, from {low} to {high}");
        let value = value.filter(|value| (low..=high).contains(value));
        value.map_or_else(|| keys.refuse(key, problem()), Ok)
    };
    // LHAPDF demands AlphaS_MZ but starts from the other pair. It may not end from below 1 GeV.
    required("AlphaS_MZ", 1e-3, MAX_ALPHAS)?;
    let alphas = required("AlphaS_Reference", 1e-3, MAX_ALPHAS)?;
    let q2 = required("AlphaS_MassReference", 1.0, MAX_Q)?.powi(2);
    let (mz, running) = (required("MZ", 1.0, MAX_Q)?, Running::new(keys)?);
    let qs = scales(keys, &running, mz)?;

    // It walks outward from MZ, each way from the reference anew.
    let first_above = qs.partition_point(|&q| q < mz).max(1);
    let start = Walk { running: &running, q2, alphas };
    let downward: Vec<_> = qs[..=first_above].iter().rev().map(|q| q * q).collect();
    let upward: Vec<_> = qs[first_above - 1..].iter().map(|q| q * q).collect();
    let mut values = start.through(&downward, Pace::FINE);
    values.reverse();
    values.extend(start.through(&upward, Pace::USUAL));

    let table = AlphasTable::new(&qs, &values);
    if table.shortest_segment() < MIN_SEGMENT_KNOTS {
        let problem = format!(
            "LHAPDF's ode coupling needs {MIN_SEGMENT_KNOTS} or more scales between thresholds; \
             give them in AlphaS_Qs"
        );
        return keys.refuse("AlphaS_Qs", problem);
    }
    Ok(table)
}

/// The scales to solve for, which reach `mz`. A threshold is there twice.
fn scales(keys: &Metadata, running: &Running, mz: f64) -> Result<Vec<f64>> {
    let mut qs = keys.numbers("AlphaS_Qs")?.unwrap_or_else(|| default_scales(running, mz));
    if qs.len() < MIN_SEGMENT_KNOTS
        || qs[0] < 1e-100
        || qs[0] == qs[1]
        || disorder(&qs, |_| true).is_some()
    {
        let problem = format!(
            "AlphaS_Qs must be {MIN_SEGMENT_KNOTS} or more ascending scales, or else the heavy \
             quarks need their masses"
        );
        return keys.refuse("AlphaS_Qs", problem);
    }
    let last = qs[qs.len() - 1];
    if last > MAX_Q {
        let problem = format!(
            "LHAPDF takes too long to solve for alpha_s up to {last:e} GeV; lower MTop or AlphaS_Qs"
        );
        return keys.refuse("AlphaS_Type", problem);
    }
    qs.extend((last < mz).then_some(mz));
    Ok(qs)
}

/// Steps of 0.1 GeV up to 1 GeV, of 0.25 up to `mz`, of 4 up to 1 TeV, and of 50 below 2 TeV.
fn default_scales(running: &Running, mz: f64) -> Vec<f64> {
    let multiples = |step: f64, from: f64, below: f64| {
        ((from / step).ceil() as u32..)
            .map(move |n| f64::from(n) * step)
            .take_while(move |&q| q < below)
    };
    let mut qs: Vec<_> = (1..10).map(|n| f64::from(n) / 10.0).collect();
    qs.extend(multiples(0.25, 1.0, mz).chain(multiples(4.0, mz, 1e3)));
    qs.extend(multiples(50.0, 1e3, 2e3));
    qs.extend(running.thresholds[3..].repeat(2));
    qs.sort_by(f64::total_cmp);
    qs
}

/// How LHAPDF approaches one scale.
#[derive(Clone, Copy)]
struct Pace {
    /// The first step, in GeV^2.
    step: f64,
    /// How near to the scale is near enough, in GeV^2.
    slack: f64,
    /// Above 1 GeV, a step is halved until alpha_s changes by no more than this.
    max_change: f64,
}

impl Pace {
    const USUAL: Self = Self { step: 2.0, slack: 1e-3, max_change: 1e-2 };
    /// Toward a threshold.
    const FINE: Self = Self { step: 2.0 / 5.0, slack: 1e-3 / 5.0, max_change: 1e-2 / 5.0 };
}

/// A point of the solution. alpha_s is infinite from the pole on.
#[derive(Clone, Copy)]
struct Walk<'a> {
    running: &'a Running,
    q2: f64,
    alphas: f64,
}

impl Walk<'_> {
    /// alpha_s at each of `q2s` but the first, which only tells the flavours that the walk has.
    fn through(mut self, q2s: &[f64], after_threshold: Pace) -> Vec<f64> {
        let (mut values, mut pace) = (Vec::new(), Pace::USUAL);
        for i in 1..q2s.len() {
            if let Some(&beyond) = q2s.get(i + 2).filter(|_| q2s[i + 1] == q2s[i]) {
                self.approach(q2s[i], Pace::FINE);
                values.push(self.alphas);
                self.decouple(self.nf(q2s[i - 1]), self.nf(beyond));
                pace = after_threshold;
                continue;
            }
            if i == 1 || q2s[i] != q2s[i - 1] {
                self.approach(q2s[i], std::mem::replace(&mut pace, Pace::USUAL));
            }
            values.push(self.alphas);
        }
        values
    }

    fn nf(&self, q2: f64) -> usize {
        self.running.nf(q2, (0, 6))
    }

    fn decouple(&mut self, from: usize, to: usize) {
        if from == to {
            return;
        }
        let log = (self.q2 / self.running.masses[from.max(to) - 1].powi(2)).ln();
        let nf = from.min(to) as f64;
        let in_log = |by_power: &&[&[f64]]| {
            let in_nf = by_power.iter().map(|coefficients| polynomial::value(coefficients, nf));
            polynomial::value(&in_nf.collect::<Vec<_>>(), log)
        };
        let terms = if from > to { DOWNWARD } else { UPWARD };
        let terms = terms.iter().take(self.running.loops).map(in_log);
        let series: Vec<_> = [1.0].into_iter().chain(terms).collect();
        self.settle(self.alphas * polynomial::value(&series, self.alphas / PI));
    }

    fn settle(&mut self, alphas: f64) {
        self.alphas = if alphas > 0.0 && alphas <= MAX_ALPHAS { alphas } else { f64::INFINITY };
    }

    fn approach(&mut self, target: f64, Pace { mut step, mut slack, max_change }: Pace) {
        while (target - self.q2).abs() > slack && self.alphas.is_finite() {
            // The step has a sign here, so any walk downward is slow from its second step on.
            if self.q2 > 1.0 && step.abs() > slack && (target - self.q2).abs() / step < 10.0 {
                step = slack / 2.1;
            }
            if self.q2 < 1.0 && step.abs() > 0.01 {
                (step, slack) = (0.01, 0.0051);
            }
            step = step.copysign(target - self.q2);
            if step.abs() < slack && self.leap(target, step, max_change) {
                continue;
            }
            let mut halved = step;
            while self.q2 > 1.0 && self.change(halved).abs() > max_change {
                halved /= 2.0;
            }
            self.settle(self.alphas + self.change(halved));
            self.q2 += halved;
        }
    }

    /// Takes many small steps at once, if nothing happens on the way. LHAPDF takes 3e7 of them.
    fn leap(&mut self, target: f64, step: f64, max_change: f64) -> bool {
        // Between two powers of two, each addition of the step is rounded alike.
        let (stride, power) = ((self.q2 + step) - self.q2, self.q2.log2().floor().exp2());
        let thresholds = self.running.thresholds.map(|q| q * q);
        let events = thresholds.into_iter().chain([target, power, 2.0 * power]);
        let ahead = events.map(|q2| (q2 - self.q2) / stride).filter(|steps| *steps >= 0.0);
        let count = (ahead.fold(MAX_LEAP * self.q2 / step.abs(), f64::min) - 3.0).floor();
        if count < 2.0 {
            return false;
        }
        let change = self.change(count * stride) * step / stride;
        let is_gentle = change.abs() <= max_change;
        if is_gentle {
            self.settle(self.alphas + change);
            self.q2 += count * stride;
        }
        is_gentle
    }

    /// The change of alpha_s in one Runge-Kutta step, with the flavours at its start.
    fn change(&self, step: f64) -> f64 {
        let b = &beta(self.nf(self.q2))[..self.running.loops];
        let stage = |fraction: f64, previous: f64| {
            let alphas = self.alphas + fraction * previous;
            -step * alphas * alphas * polynomial::value(b, alphas) / (self.q2 + fraction * step)
        };
        let first = stage(0.0, 0.0);
        let second = stage(0.5, first);
        let third = stage(0.5, second);
        (first + 2.0 * (second + third) + stage(1.0, third)) / 6.0
    }
}
