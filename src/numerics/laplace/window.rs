//! The input's side of a convolution: what F0(v - u) looks like to each octave of u.

use std::ops::RangeInclusive;

use multiversion::multiversion;

use super::contour::Octave;
use super::lanes::{Lanes, fused, multiply_add};
use super::legendre::TERMS;
use super::panels::normalise;
use super::{Contour, HEAD_TERMS, Panels};

/// Values of v that are convolved together: as many sums as stay in registers.
pub(crate) const GROUP: usize = 4;

/// The level of the octave that holds `u`.
pub(super) fn level_below(u: f64) -> i32 {
    (u.log2().floor() as i32).max(Contour::MIN_LEVEL)
}

impl<const N: usize> Panels<N> {
    /// The octaves that a convolution at `v` needs; below the first lies the head.
    pub fn levels(&self, v: f64) -> RangeInclusive<i32> {
        let here = self.locate(v);
        let panel = &self.panels[here];
        let mut head = if self.kinked {
            // Stop at the last kink, unless it is too near to matter.
            (v - panel.low).clamp(panel.width() / 1024.0, panel.width() / 2.0)
        } else {
            // On a sixteenth of a panel, half of its terms do. That goes for finer panels that
            // the head reaches into, too.
            let mut head = panel.width() / 16.0;
            for lower in self.panels[..here].iter().rev() {
                if v - head < lower.high {
                    head = head.min((lower.width() / 16.0).max(v - lower.high));
                }
            }
            head
        };
        // The outermost contour is not made for heads.
        head = head.min(0.25).min(v / 2.0);
        level_below(head)..=level_below(v)
    }

    #[inline(always)]
    fn add_moments<const FUSED: bool, const MOMENTS: usize>(
        &self,
        moments: &mut [Lanes<N>; MOMENTS],
        range: (f64, f64),
    ) {
        if range.1 <= 0.0 {
            return;
        }
        let last = self.locate(range.1);
        let (prefix, first) = if range.0 <= 0.0 {
            (last.checked_sub(1).map(|before| &self.prefixes[before]), last)
        } else {
            (None, self.locate(range.0))
        };
        for panel in prefix.into_iter().chain(&self.panels[first..=last]) {
            panel.add_moments::<FUSED, _>(moments, range);
        }
    }
}

/// Legendre moments for a group of v.
pub(crate) struct Moments<T> {
    lowest_level: i32,
    /// By level, v and degree; zero where a v does not need the level.
    bands: Vec<[[T; TERMS]; GROUP]>,
    /// By v: the level that ends its head, and the coefficients there.
    heads: Vec<(i32, [T; HEAD_TERMS])>,
}

/// The moments of one function.
pub(crate) type Window = Moments<f64>;
/// The moments of `N` functions.
pub(crate) type Windows<const N: usize> = Moments<Lanes<N>>;

impl<T> Default for Moments<T> {
    fn default() -> Self {
        Self { lowest_level: 0, bands: Vec::new(), heads: Vec::new() }
    }
}

impl<const N: usize> Windows<N> {
    /// Looks at `panels` from up to [`GROUP`] positive values of v.
    pub fn fill(&mut self, panels: &Panels<N>, vs: &[f64]) {
        fill(self, panels, vs);
    }

    /// By v, the convolutions of all `N` functions with one kernel: the mix of `K` by `weights`.
    pub fn convolve_each<'a, const K: usize>(
        &self,
        weights: &Lanes<K>,
        octave_at: impl Fn(i32) -> &'a Octave<K>,
    ) -> [Lanes<N>; GROUP] {
        let mut sums = [Lanes::ZERO; GROUP];
        for (sum, (level, head)) in sums.iter_mut().zip(&self.heads) {
            for (coefficient, moment) in head.iter().zip(&octave_at(*level).head) {
                sum.add_scaled::<false>(moment.dot(weights), coefficient);
            }
        }
        for (level, moments) in (self.lowest_level..).zip(&self.bands) {
            for (n, coefficient) in octave_at(level).band.iter().enumerate() {
                let coefficient = coefficient.dot(weights);
                for (sum, moments) in sums.iter_mut().zip(moments) {
                    sum.add_scaled::<false>(coefficient, &moments[n]);
                }
            }
        }
        sums
    }

    /// Makes `sum` the window of the sum of some `functions`.
    pub fn sum(&self, functions: &[usize], sum: &mut Window) {
        let add = |lanes: &Lanes<N>| functions.iter().map(|&function| lanes[function]).sum();
        let bands =
            self.bands.iter().map(|band| band.each_ref().map(|at_v| at_v.each_ref().map(add)));
        sum.lowest_level = self.lowest_level;
        sum.bands.clear();
        sum.bands.extend(bands);
        sum.heads.clear();
        sum.heads.extend(self.heads.iter().map(|(level, head)| (*level, head.each_ref().map(add))));
    }
}

impl<T> Moments<T> {
    /// Adds to `sums`, one per v, the convolutions of one function with `K` kernels.
    /// `function` picks its moment from those that are kept together.
    #[inline(always)]
    pub fn convolve<'a, const FUSED: bool, const K: usize>(
        &self,
        sums: &mut [Lanes<K>; GROUP],
        function: impl Fn(&T) -> f64,
        octave_at: impl Fn(i32) -> &'a Octave<K>,
    ) {
        for (sum, (level, head)) in sums.iter_mut().zip(&self.heads) {
            for (coefficient, moment) in head.iter().zip(&octave_at(*level).head) {
                sum.add_scaled::<FUSED>(function(coefficient), moment);
            }
        }
        for (level, moments) in (self.lowest_level..).zip(&self.bands) {
            let moment = |i: usize, n: usize| function(&moments[i][n]);
            multiply_add::<FUSED, _, _>(sums, moment, &octave_at(level).band);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn fill<const N: usize>(windows: &mut Windows<N>, panels: &Panels<N>, vs: &[f64]) {
    const FUSED: bool = fused!();
    let levels: Vec<_> = vs.iter().map(|&v| panels.levels(v)).collect();
    let lowest = levels.iter().map(|range| *range.start()).min().unwrap_or(0);
    let highest = levels.iter().map(|range| *range.end()).max().unwrap_or(0);
    windows.lowest_level = lowest;
    windows.heads.clear();
    windows.bands.clear();
    windows.bands.resize((highest - lowest + 1) as usize, [[Lanes::ZERO; TERMS]; GROUP]);

    for (i, (&v, levels)) in vs.iter().zip(levels).enumerate() {
        let mut edge = 2f64.powi(*levels.start());
        let head_start = v - edge;
        let mut head = [Lanes::ZERO; HEAD_TERMS];
        panels.add_moments::<FUSED, _>(&mut head, (head_start, v));
        normalise(&mut head, v - head_start);
        windows.heads.push((*levels.start(), head));

        for level in levels {
            let moments = &mut windows.bands[(level - lowest) as usize][i];
            panels.add_moments::<FUSED, _>(moments, (v - 2.0 * edge, v - edge));
            edge *= 2.0;
        }
    }
}
