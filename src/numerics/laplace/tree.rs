//! Sampled functions, arranged in a binary tree for their Legendre moments over any range of v.

use multiversion::multiversion;

use super::legendre::{
    GAUSS, Gauss, HALF_GAUSS, TERMS, evaluate, polynomials, shifted_polynomials, to_unit,
};
use super::piecewise::{CUBIC, Panel, Piecewise};
use crate::numerics::lanes::{Lanes, fused, multiply_add, product, wide};

/// Polynomials on [low, high], by their values at its Gauss nodes.
struct Stretch<const N: usize, const NODES: usize = TERMS> {
    low: f64,
    high: f64,
    values: [Lanes<N>; NODES],
}

impl<const N: usize, const NODES: usize> Stretch<N, NODES> {
    /// Adds their integrals times the Legendre polynomials of `range`, which holds the stretch.
    /// The Gauss rule must be exact for these products.
    #[inline(always)]
    fn add_moments<const FUSED: bool, const WIDE: bool, const MOMENTS: usize>(
        &self,
        gauss: &Gauss<NODES>,
        moments: &mut [Lanes<N>; MOMENTS],
        range: (f64, f64),
    ) {
        let nodes = gauss.nodes_on(to_unit(self.low, range), to_unit(self.high, range));
        let weights = Lanes::from_fn(|i| 0.5 * (self.high - self.low) * gauss.weights[i]);
        let p = polynomials::<FUSED, _, MOMENTS>(&nodes, &weights);
        multiply_add::<FUSED, WIDE, _, _>(moments, |n, i| p[n][i], &self.values);
    }
}

impl<const N: usize> Panel<N> {
    /// The Legendre series on a `range` inside the panel, from its first `COUNT` coefficients.
    ///
    /// A quadrature would leave the same rounding error in every term, and evolving downward
    /// takes derivatives, which magnify that of the high terms. Here each term has its own digits.
    #[inline(always)]
    fn series_on<const FUSED: bool, const WIDE: bool, const COUNT: usize, const KEPT: usize>(
        &self,
        (start, end): (f64, f64),
    ) -> [Lanes<N>; KEPT] {
        let half = (end - start) / self.width();
        let rows = shifted_polynomials::<COUNT>(to_unit(end, (self.low, self.high)) - half, half);
        product::<FUSED, WIDE, _, _>(|n, m| rows[m][n], &self.coefficients[..COUNT])
    }

    /// Adds the integrals times the Legendre polynomials of `range`, over the part of the panel
    /// that lies in it.
    #[inline(always)]
    fn add_moments<const FUSED: bool, const WIDE: bool, const MOMENTS: usize>(
        &self,
        moments: &mut [Lanes<N>; MOMENTS],
        range: (f64, f64),
    ) {
        let (low, high) = (self.low.max(range.0), self.high.min(range.1));
        let (start, end) =
            (to_unit(low, (self.low, self.high)), to_unit(high, (self.low, self.high)));
        let cubic = self.coefficients.first_chunk::<CUBIC>().filter(|_| self.is_cubic);
        if let Some(cubic) = cubic.filter(|_| CUBIC + MOMENTS <= TERMS) {
            let values = evaluate::<FUSED, WIDE, _, _, _>(cubic, &HALF_GAUSS.nodes_on(start, end));
            Stretch { low, high, values }.add_moments::<FUSED, WIDE, _>(
                &HALF_GAUSS,
                moments,
                range,
            );
            return;
        }
        let nodes = GAUSS.nodes_on(start, end);
        let values = match cubic {
            Some(cubic) => evaluate::<FUSED, WIDE, _, _, _>(cubic, &nodes),
            None => evaluate::<FUSED, WIDE, _, _, _>(&self.coefficients, &nodes),
        };
        Stretch { low, high, values }.add_moments::<FUSED, WIDE, _>(&GAUSS, moments, range);
    }
}

/// `N` functions of v >= 0.
pub(crate) struct PanelTree<const N: usize> {
    pub functions: Piecewise<N>,
    /// The panels, then pairs of them, pairs of those, and so on. Each pair is replaced by the
    /// one polynomial that has its moments, so a range takes few stretches however many it holds.
    tiers: Vec<Vec<Stretch<N>>>,
}

impl<const N: usize> PanelTree<N> {
    pub fn new(functions: Piecewise<N>) -> Self {
        let stretch = |&Panel { low, high, values, .. }: &Panel<N>| Stretch { low, high, values };
        let leaves = functions.panels.iter().map(stretch).collect();
        let pairs = |tier: &Vec<_>| (tier.len() > 1).then(|| paired(tier));
        Self { tiers: std::iter::successors(Some(leaves), pairs).collect(), functions }
    }

    /// The first terms of the functions' Legendre series on `range`, and the panel where that starts.
    #[inline(always)]
    pub(super) fn series_on<const FUSED: bool, const WIDE: bool, const KEPT: usize>(
        &self,
        range: (f64, f64),
    ) -> ([Lanes<N>; KEPT], usize) {
        let last = self.functions.locate(range.1);
        let panel = &self.functions.panels[last];
        if range.0 > panel.low && panel.is_cubic {
            return (panel.series_on::<FUSED, WIDE, CUBIC, _>(range), last);
        } else if range.0 > panel.low {
            return (panel.series_on::<FUSED, WIDE, TERMS, _>(range), last);
        }
        let mut series = [Lanes::ZERO; KEPT];
        let first = self.add_moments::<FUSED, WIDE, _>(&mut series, range, last);
        normalise(&mut series, range.1 - range.0);
        // Across a kink the series converges slowly. A kernel that is nearly minus a delta function
        // would pass on in full what it misses at the end, so it is shifted to be exact there.
        if self.functions.kinked {
            let mut constant = self.functions.at(range.1);
            series[1..].iter().for_each(|term| constant.add_scaled::<false>(-1.0, term));
            series[0] = constant;
        }
        (series, first)
    }

    /// Adds the integrals over `range` of the functions times its Legendre polynomials. The range
    /// ends in panel `last`; the panel in which it starts is returned.
    #[inline(always)]
    pub(super) fn add_moments<const FUSED: bool, const WIDE: bool, const MOMENTS: usize>(
        &self,
        moments: &mut [Lanes<N>; MOMENTS],
        range: (f64, f64),
        last: usize,
    ) -> usize {
        if range.1 <= 0.0 {
            return 0;
        }
        let panels = &self.functions.panels;
        panels[last].add_moments::<FUSED, WIDE, _>(moments, range);
        if range.0 > panels[last].low {
            return last;
        }
        let first = self.functions.locate(range.0);
        let is_cut = first < last && range.0 > 0.0;
        if is_cut {
            panels[first].add_moments::<FUSED, WIDE, _>(moments, range);
        }
        let (mut start, mut end) = (first + usize::from(is_cut), last);
        for tier in &self.tiers {
            // The stretches at either end that have no partner between them.
            while start < end && (start | end) % 2 == 1 {
                let single = if start % 2 == 1 { start } else { end - 1 };
                (start, end) = if single == start { (start + 1, end) } else { (start, single) };
                tier[single].add_moments::<FUSED, WIDE, _>(&GAUSS, moments, range);
            }
            (start, end) = (start / 2, end / 2);
        }
        first
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn paired<const N: usize>(tier: &[Stretch<N>]) -> Vec<Stretch<N>> {
    const FUSED: bool = fused!();
    const WIDE: bool = wide!();
    let mut pairs = Vec::with_capacity(tier.len() / 2);
    for pair in tier.chunks_exact(2) {
        let (low, high, mut coefficients) = (pair[0].low, pair[1].high, [Lanes::ZERO; TERMS]);
        for half in pair {
            half.add_moments::<FUSED, WIDE, _>(&GAUSS, &mut coefficients, (low, high));
        }
        normalise(&mut coefficients, high - low);
        pairs.push(Stretch {
            low,
            high,
            values: evaluate::<FUSED, WIDE, _, _, _>(&coefficients, &GAUSS.nodes),
        });
    }
    pairs
}

/// Turns Legendre moments over a range of this `width` into coefficients.
#[inline(always)]
fn normalise<const N: usize>(moments: &mut [Lanes<N>], width: f64) {
    for (n, moment) in moments.iter_mut().enumerate() {
        let factor = (2 * n + 1) as f64 / width;
        *moment = Lanes::from_fn(|i| factor * moment[i]);
    }
}
