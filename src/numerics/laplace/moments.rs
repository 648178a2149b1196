//! The input's side of a convolution: the Legendre moments of F0(v - u) on each octave of u.

use std::array::from_fn;
use std::ops::RangeInclusive;

use multiversion::multiversion;

use super::contour::{Contour, HEAD_TERMS, Octave};
use super::legendre::TERMS;
use super::piecewise::Piecewise;
use super::tree::PanelTree;
use crate::numerics::lanes::{Lanes, fused, multiply_add, wide};

/// Values of v that are convolved together: as many sums as stay in registers.
pub(crate) const CHUNK: usize = 4;

/// How closely a convolution is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Precision {
    #[default]
    Full,
    /// With shorter series, which nearly halves the time for a tabulated input.
    Reduced,
}

/// The terms of an octave's series at reduced precision.
const REDUCED_TERMS: usize = TERMS / 2;

impl Precision {
    /// Below u = 2 a kernel is nearly a power of u, whose series gains a factor of 5.8 with each
    /// term. Above, it may grow exponentially.
    #[inline(always)]
    fn is_reduced_at(self, level: i32) -> bool {
        self == Self::Reduced && level <= 0
    }
}

/// The levels of the octaves that a convolution at `v` needs. Below the first lies the head, which
/// must be short enough for [`HEAD_TERMS`] to hold the `functions` on it.
pub(crate) fn levels<const N: usize>(functions: &Piecewise<N>, v: f64) -> RangeInclusive<i32> {
    let here = functions.locate(v);
    let panel = &functions.panels[here];
    let head = if functions.kinked {
        // Stop at the last kink, unless that is very near: going down, short heads cost digits.
        (v - panel.low).clamp(panel.width() / 1024.0, panel.width() / 2.0)
    } else {
        // On a sixteenth of a panel, half of its terms do. That goes for finer panels that the
        // head reaches into, too.
        let mut head = panel.width() / 16.0;
        for lower in functions.panels[..here].iter().rev() {
            if v - head >= lower.high {
                break;
            }
            head = head.min((lower.width() / 16.0).max(v - lower.high));
        }
        head
    };
    // The outermost contour is not made for heads.
    Contour::level_of(head.min(0.25).min(v / 2.0))..=Contour::level_of(v)
}

/// Legendre moments for up to [`CHUNK`] values of v: of one function if `T` is `f64`, and of
/// several if it is [`Lanes`].
pub(crate) struct Moments<T> {
    lowest_level: i32,
    precision: Precision,
    /// By level, v and degree; zero where a v does not need the level.
    octaves: Vec<[[T; TERMS]; CHUNK]>,
    /// By v: the lowest level, and the Legendre coefficients of F0 on the head below it.
    heads: Vec<(i32, [T; HEAD_TERMS])>,
}

impl<T> Default for Moments<T> {
    fn default() -> Self {
        Self { lowest_level: 0, precision: Precision::Full, octaves: Vec::new(), heads: Vec::new() }
    }
}

impl<const N: usize> Moments<Lanes<N>> {
    /// Computes the moments for up to [`CHUNK`] positive `vs`.
    pub fn compute(&mut self, tree: &PanelTree<N>, vs: &[f64], precision: Precision) {
        self.precision = precision;
        compute(self, tree, vs);
    }

    /// By v, the convolutions of all `N` functions with one kernel, which is the sum of `K` kernels
    /// with these `weights`.
    pub fn convolve_each<'a, const K: usize>(
        &self,
        weights: &Lanes<K>,
        octave_at: impl Fn(i32) -> &'a Octave<K>,
    ) -> [Lanes<N>; CHUNK] {
        let mut sums = [Lanes::ZERO; CHUNK];
        for (sum, (level, head)) in sums.iter_mut().zip(&self.heads) {
            for (coefficient, moment) in head.iter().zip(&octave_at(*level).head) {
                sum.add_scaled::<false>(moment.dot(weights), coefficient);
            }
        }
        for (level, moments) in (self.lowest_level..).zip(&self.octaves) {
            for (n, coefficient) in octave_at(level).series.iter().enumerate() {
                let coefficient = coefficient.dot(weights);
                for (sum, moments) in sums.iter_mut().zip(moments) {
                    sum.add_scaled::<false>(coefficient, &moments[n]);
                }
            }
        }
        sums
    }

    /// Sets `single` to the moments of the function in one `lane`.
    pub fn extract(&self, lane: usize, single: &mut Moments<f64>) {
        (single.lowest_level, single.precision) = (self.lowest_level, self.precision);
        single.octaves.resize(self.octaves.len(), [[0.0; TERMS]; CHUNK]);
        for (level, (single, all)) in
            (self.lowest_level..).zip(single.octaves.iter_mut().zip(&self.octaves))
        {
            let terms = if self.precision.is_reduced_at(level) { REDUCED_TERMS } else { TERMS };
            for (single, all) in single.iter_mut().zip(all) {
                single[..terms].iter_mut().zip(all).for_each(|(single, all)| *single = all[lane]);
            }
        }
        single.heads.clear();
        let heads = self.heads.iter().map(|(level, head)| (*level, from_fn(|n| head[n][lane])));
        single.heads.extend(heads);
    }
}

impl Moments<f64> {
    /// Sets these moments to the sum of some `terms`. Returns none if there is no term.
    pub fn set_to_sum<'a>(&mut self, mut terms: impl Iterator<Item = &'a Self>) -> Option<()> {
        let first = terms.next()?;
        (self.lowest_level, self.precision) = (first.lowest_level, first.precision);
        self.octaves.clone_from(&first.octaves);
        self.heads.clone_from(&first.heads);
        let add = |sums: &mut [f64], term: &[f64]| {
            sums.iter_mut().zip(term).for_each(|(sum, term)| *sum += term);
        };
        for Self { octaves, heads, .. } in terms {
            add(
                self.octaves.as_flattened_mut().as_flattened_mut(),
                octaves.as_flattened().as_flattened(),
            );
            self.heads.iter_mut().zip(heads).for_each(|(sum, term)| add(&mut sum.1, &term.1));
        }
        Some(())
    }

    /// Adds to `sums`, one per v, the convolutions with `K` kernels.
    #[inline(always)]
    pub fn convolve<'a, const FUSED: bool, const WIDE: bool, const K: usize>(
        &self,
        sums: &mut [Lanes<K>; CHUNK],
        octave_at: impl Fn(i32) -> &'a Octave<K>,
    ) {
        for (sum, (level, head)) in sums.iter_mut().zip(&self.heads) {
            // A local sum stays in registers.
            let (mut local, moments) = (*sum, &octave_at(*level).head);
            for n in 0..HEAD_TERMS {
                local.add_scaled::<FUSED>(head[n], &moments[n]);
            }
            *sum = local;
        }
        for (level, moments) in (self.lowest_level..).zip(&self.octaves) {
            let (moment, series) = (|i: usize, n: usize| moments[i][n], &octave_at(level).series);
            if self.precision.is_reduced_at(level) {
                multiply_add::<FUSED, WIDE, _, _>(sums, moment, &series[..REDUCED_TERMS]);
            } else {
                multiply_add::<FUSED, WIDE, _, _>(sums, moment, series);
            }
        }
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn compute<const N: usize>(all: &mut Moments<Lanes<N>>, tree: &PanelTree<N>, vs: &[f64]) {
    const FUSED: bool = fused!();
    const WIDE: bool = wide!();
    let levels: Vec<_> = vs.iter().map(|&v| levels(&tree.functions, v)).collect();
    let lowest = levels.iter().map(|range| *range.start()).min().unwrap_or(0);
    let highest = levels.iter().map(|range| *range.end()).max().unwrap_or(0);
    all.lowest_level = lowest;
    all.heads.clear();
    all.octaves.clear();
    all.octaves.resize((highest - lowest + 1) as usize, [[Lanes::ZERO; TERMS]; CHUNK]);

    for (i, (&v, levels)) in vs.iter().zip(levels).enumerate() {
        let mut edge = libm::ldexp(1.0, *levels.start());
        let (head, mut panel) = tree.series_on::<FUSED, WIDE, _>((v - edge, v));
        all.heads.push((*levels.start(), head));

        for level in levels {
            let moments = &mut all.octaves[(level - lowest) as usize][i];
            let range = (v - 2.0 * edge, v - edge);
            panel = match moments.first_chunk_mut::<REDUCED_TERMS>() {
                Some(reduced) if all.precision.is_reduced_at(level) => {
                    tree.add_moments::<FUSED, WIDE, _>(reduced, range, panel)
                }
                _ => tree.add_moments::<FUSED, WIDE, _>(moments, range, panel),
            };
            edge *= 2.0;
        }
    }
}
