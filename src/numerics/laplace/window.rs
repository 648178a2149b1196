//! The input's side of a convolution: what F0(v - u) looks like to each octave of u.

use std::ops::RangeInclusive;

use multiversion::multiversion;

use super::contour::Octave;
use super::lanes::{Lanes, fused, multiply_add};
use super::legendre::{Block, ZERO_BLOCK};
use super::panels::normalise;
use super::{Contour, HEAD_TERMS, Panels};

/// Values of v that are convolved together.
pub(crate) const GROUP: usize = 4;

/// The level of the octave that holds `u`.
pub(super) fn level_below(u: f64) -> i32 {
    (u.log2().floor() as i32).max(Contour::MIN_LEVEL)
}

impl Panels {
    /// The octaves that a convolution at `v` needs; below the first lies the head.
    pub fn levels(&self, v: f64) -> RangeInclusive<i32> {
        let here = self.locate(v);
        let panel = &self.panels[here];
        let mut head = if self.kinked {
            // Stop at the last kink, unless it is too near to matter.
            (v - panel.low).clamp(panel.width() / 1024.0, panel.width() / 2.0)
        } else {
            // Short enough for a low degree, also on finer panels that it reaches into.
            let mut head = panel.width() / 16.0;
            for lower in self.panels[..here].iter().rev() {
                if v - head < lower.high {
                    head = head.min((lower.width() / 16.0).max(v - lower.high));
                }
            }
            head
        };
        head = head.min(0.25).min(v / 2.0);
        level_below(head)..=level_below(v)
    }

    #[inline(always)]
    fn add_moments<const FUSED: bool, const N: usize>(
        &self,
        moments: &mut [Lanes; N],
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

/// Legendre moments of sixteen functions, for a group of v.
#[derive(Default)]
pub(crate) struct Windows {
    lowest_level: i32,
    /// By level, then by v; zero where a v does not need the level.
    bands: Vec<[Block; GROUP]>,
    /// By v: the level that ends its head, and the functions' coefficients there.
    heads: Vec<(i32, [Lanes; HEAD_TERMS])>,
}

impl Windows {
    /// Looks at `panels` from up to [`GROUP`] positive values of v.
    pub fn fill(&mut self, panels: &Panels, vs: &[f64]) {
        fill(self, panels, vs);
    }

    /// Replaces function `target` by the sum of the functions in `sources`.
    pub fn store_sum(&mut self, target: usize, sources: RangeInclusive<usize>) {
        let bands = self.bands.iter_mut().flatten().flatten();
        for lanes in bands.chain(self.heads.iter_mut().flat_map(|(_, head)| head)) {
            lanes[target] = lanes[sources.clone()].iter().sum();
        }
    }

    /// Adds to `sums`, one per v, the convolutions of function `source` with sixteen kernels.
    #[inline(always)]
    pub fn convolve<'a, const FUSED: bool>(
        &self,
        sums: &mut [Lanes; GROUP],
        source: usize,
        octave_at: impl Fn(i32) -> &'a Octave,
    ) {
        let source = source % super::LANES;
        for (sum, (level, head)) in sums.iter_mut().zip(&self.heads) {
            for (coefficient, moment) in head.iter().zip(&octave_at(*level).head) {
                sum.add_scaled::<FUSED>(coefficient[source], moment);
            }
        }
        for (level, moments) in (self.lowest_level..).zip(&self.bands) {
            multiply_add::<FUSED, _>(sums, |i, n| moments[i][n][source], &octave_at(level).band);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn fill(windows: &mut Windows, panels: &Panels, vs: &[f64]) {
    const FUSED: bool = fused!();
    let levels: Vec<_> = vs.iter().map(|&v| panels.levels(v)).collect();
    let lowest = levels.iter().map(|range| *range.start()).min().unwrap_or(0);
    let highest = levels.iter().map(|range| *range.end()).max().unwrap_or(0);
    windows.lowest_level = lowest;
    windows.heads.clear();
    windows.bands.clear();
    windows.bands.resize((highest - lowest + 1) as usize, [ZERO_BLOCK; GROUP]);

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
