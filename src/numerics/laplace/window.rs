//! The input's side of a convolution: what F0(v - u) looks like to each octave of u.

use std::array::from_fn;
use std::ops::RangeInclusive;

use multiversion::multiversion;

use super::contour::Octave;
use super::legendre::TERMS;
use super::panels::normalise;
use super::{Contour, HEAD_TERMS, Panels};
use crate::numerics::lanes::{Lanes, fused, multiply_add};

/// Values of v that are convolved together: as many sums as stay in registers.
pub(crate) const GROUP: usize = 4;

/// How closely a convolution is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Detail {
    #[default]
    Full,
    /// With shorter series, which takes a table little more than half the time.
    Rough,
}

/// The terms of a rough octave.
const ROUGH_TERMS: usize = TERMS / 2;

impl Detail {
    /// Below u = 2 a kernel is nearly a power of u, whose series gains a factor of 5.8 with each
    /// term. Above, it may grow exponentially.
    #[inline(always)]
    fn is_rough_at(self, level: i32) -> bool {
        self == Self::Rough && level <= 0
    }
}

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
            // Stop at the last kink, unless that is very near: going down, short heads cost digits.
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
}

/// Legendre moments for a group of v.
pub(crate) struct Moments<T> {
    lowest_level: i32,
    detail: Detail,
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
        Self { lowest_level: 0, detail: Detail::Full, bands: Vec::new(), heads: Vec::new() }
    }
}

impl<const N: usize> Windows<N> {
    /// Looks at `panels` from up to [`GROUP`] positive values of v.
    pub fn fill(&mut self, panels: &Panels<N>, vs: &[f64], detail: Detail) {
        self.detail = detail;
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

    /// Makes `window` that of the function in one `lane`.
    pub fn pick(&self, lane: usize, window: &mut Window) {
        (window.lowest_level, window.detail) = (self.lowest_level, self.detail);
        window.bands.resize(self.bands.len(), [[0.0; TERMS]; GROUP]);
        let moments = self.bands.as_flattened().as_flattened();
        for (own, all) in window.bands.as_flattened_mut().as_flattened_mut().iter_mut().zip(moments)
        {
            *own = all[lane];
        }
        window.heads.clear();
        let heads = self.heads.iter().map(|(level, head)| (*level, from_fn(|n| head[n][lane])));
        window.heads.extend(heads);
    }
}

impl Window {
    /// Makes this the window of the sum of some functions, if there are any.
    pub fn sum<'a>(&mut self, mut terms: impl Iterator<Item = &'a Self>) -> Option<()> {
        let first = terms.next()?;
        (self.lowest_level, self.detail) = (first.lowest_level, first.detail);
        self.bands.clone_from(&first.bands);
        self.heads.clone_from(&first.heads);
        let add = |sums: &mut [f64], term: &[f64]| {
            sums.iter_mut().zip(term).for_each(|(sum, term)| *sum += term);
        };
        for Self { bands, heads, .. } in terms {
            add(
                self.bands.as_flattened_mut().as_flattened_mut(),
                bands.as_flattened().as_flattened(),
            );
            self.heads.iter_mut().zip(heads).for_each(|(sum, term)| add(&mut sum.1, &term.1));
        }
        Some(())
    }

    /// Adds to `sums`, one per v, the convolutions with `K` kernels.
    #[inline(always)]
    pub fn convolve<'a, const FUSED: bool, const K: usize>(
        &self,
        sums: &mut [Lanes<K>; GROUP],
        octave_at: impl Fn(i32) -> &'a Octave<K>,
    ) {
        for (sum, (level, head)) in sums.iter_mut().zip(&self.heads) {
            // A local sum stays in registers.
            let (mut own, moments) = (*sum, &octave_at(*level).head);
            for n in 0..HEAD_TERMS {
                own.add_scaled::<FUSED>(head[n], &moments[n]);
            }
            *sum = own;
        }
        for (level, moments) in (self.lowest_level..).zip(&self.bands) {
            let (moment, band) = (|i: usize, n: usize| moments[i][n], &octave_at(level).band);
            if self.detail.is_rough_at(level) {
                multiply_add::<FUSED, _, _>(sums, moment, &band[..ROUGH_TERMS]);
            } else {
                multiply_add::<FUSED, _, _>(sums, moment, band);
            }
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
        let mut panel =
            panels.add_moments::<FUSED, _>(&mut head, (head_start, v), panels.locate(v));
        normalise(&mut head, v - head_start);
        panels.meet_end(&mut head, (head_start, v));
        windows.heads.push((*levels.start(), head));

        for level in levels {
            let moments = &mut windows.bands[(level - lowest) as usize][i];
            let range = (v - 2.0 * edge, v - edge);
            panel = match moments.first_chunk_mut::<ROUGH_TERMS>() {
                Some(rough) if windows.detail.is_rough_at(level) => {
                    panels.add_moments::<FUSED, _>(rough, range, panel)
                }
                _ => panels.add_moments::<FUSED, _>(moments, range, panel),
            };
            edge *= 2.0;
        }
    }
}
