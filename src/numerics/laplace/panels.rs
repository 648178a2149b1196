//! Sampled functions, arranged for their Legendre moments over any range of v.

use multiversion::multiversion;

use super::lanes::{Lanes, fused, multiply_add};
use super::legendre::{Block, GAUSS, TERMS, evaluate, polynomials};
use super::pieces::{Piece, Pieces};

/// Polynomials on [low, high], by their values at its Gauss nodes.
struct Stretch<const N: usize> {
    low: f64,
    high: f64,
    values: Block<N>,
}

impl<const N: usize> Stretch<N> {
    /// Adds their integrals times the Legendre polynomials of `range`, which holds the stretch.
    /// The Gauss rule is exact for these products.
    #[inline(always)]
    fn add_moments<const FUSED: bool, const MOMENTS: usize>(
        &self,
        moments: &mut [Lanes<N>; MOMENTS],
        range: (f64, f64),
    ) {
        let gauss = &*GAUSS;
        let nodes = gauss.nodes_on(unit(self.low, range), unit(self.high, range));
        let weights = Lanes::from_fn(|i| 0.5 * (self.high - self.low) * gauss.weights[i]);
        let p = polynomials::<FUSED>(&nodes, &weights, MOMENTS);
        multiply_add::<FUSED, _, _>(moments, |n, i| p[n][i], &self.values);
    }
}

/// Where `v` lies if `range` runs from -1 to 1.
#[inline(always)]
fn unit(v: f64, (start, end): (f64, f64)) -> f64 {
    2.0 * (v - start) / (end - start) - 1.0
}

/// Polynomials on [low, high], by their first `terms` Legendre coefficients.
pub(super) struct Panel<const N: usize> {
    pub low: f64,
    pub high: f64,
    coefficients: Block<N>,
    terms: usize,
}

impl<const N: usize> Panel<N> {
    pub fn width(&self) -> f64 {
        self.high - self.low
    }

    /// The part that lies in `range`.
    #[inline(always)]
    fn cut<const FUSED: bool>(&self, range: (f64, f64)) -> Stretch<N> {
        let (low, high, own) =
            (self.low.max(range.0), self.high.min(range.1), (self.low, self.high));
        let nodes = GAUSS.nodes_on(unit(low, own), unit(high, own));
        Stretch {
            low,
            high,
            values: evaluate::<FUSED, _>(&self.coefficients[..self.terms], &nodes),
        }
    }
}

/// `N` functions of v >= 0.
pub(crate) struct Panels<const N: usize> {
    pub(super) panels: Vec<Panel<N>>,
    /// The panels, then pairs of them, pairs of those, and so on. Each pair is replaced by the
    /// one polynomial that has its moments, so a range takes few stretches however many it holds.
    tiers: Vec<Vec<Stretch<N>>>,
    /// Whether the function may have kinks where panels meet.
    pub(super) kinked: bool,
}

impl<const N: usize> Panels<N> {
    /// Of the functions in these `lanes`, at most `N`.
    pub fn new<const ALL: usize>(sampled: &Pieces<ALL>, lanes: &[usize]) -> Self {
        let pick = |all: &Block<ALL>| {
            let mut picked = [Lanes::ZERO; TERMS];
            for (own, &lane) in lanes.iter().enumerate() {
                picked.iter_mut().zip(all).for_each(|(picked, all)| picked[own] = all[lane]);
            }
            picked
        };
        let panel = |piece @ &Piece { low, high, terms, .. }: &Piece<ALL>| {
            let panel = Panel { low, high, coefficients: pick(&piece.coefficients), terms };
            (panel, Stretch { low, high, values: pick(&piece.values) })
        };
        let (panels, stretches) = sampled.pieces.iter().map(panel).unzip();
        let pairs = |tier: &Vec<_>| (tier.len() > 1).then(|| paired(tier));
        let tiers = std::iter::successors(Some(stretches), pairs).collect();
        Self { panels, tiers, kinked: sampled.kinked }
    }

    /// The v at which the panel that holds `v` ends.
    pub fn end_of(&self, v: f64) -> f64 {
        self.panels[self.locate(v)].high
    }

    /// The index of the panel with low < v <= high.
    pub(super) fn locate(&self, v: f64) -> usize {
        self.panels.partition_point(|panel| panel.high < v).min(self.panels.len() - 1)
    }

    /// Adds the integrals over `range` of the functions times its Legendre polynomials. The range
    /// ends in panel `last`; the panel in which it starts is returned.
    #[inline(always)]
    pub(super) fn add_moments<const FUSED: bool, const MOMENTS: usize>(
        &self,
        moments: &mut [Lanes<N>; MOMENTS],
        range: (f64, f64),
        last: usize,
    ) -> usize {
        if range.1 <= 0.0 {
            return 0;
        }
        self.panels[last].cut::<FUSED>(range).add_moments::<FUSED, _>(moments, range);
        if range.0 > self.panels[last].low {
            return last;
        }
        let first = self.locate(range.0);
        let is_cut = first < last && range.0 > 0.0;
        if is_cut {
            self.panels[first].cut::<FUSED>(range).add_moments::<FUSED, _>(moments, range);
        }
        let (mut start, mut end) = (first + usize::from(is_cut), last);
        for tier in &self.tiers {
            // The stretches at either end that have no partner between them.
            while start < end && (start | end) % 2 == 1 {
                let single = if start % 2 == 1 { start } else { end - 1 };
                (start, end) = if single == start { (start + 1, end) } else { (start, single) };
                tier[single].add_moments::<FUSED, _>(moments, range);
            }
            (start, end) = (start / 2, end / 2);
        }
        first
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn paired<const N: usize>(tier: &[Stretch<N>]) -> Vec<Stretch<N>> {
    const FUSED: bool = fused!();
    let mut pairs = Vec::with_capacity(tier.len() / 2);
    for pair in tier.chunks_exact(2) {
        let (low, high, mut coefficients) = (pair[0].low, pair[1].high, [Lanes::ZERO; TERMS]);
        for half in pair {
            half.add_moments::<FUSED, _>(&mut coefficients, (low, high));
        }
        normalise(&mut coefficients, high - low);
        pairs.push(Stretch {
            low,
            high,
            values: evaluate::<FUSED, _>(&coefficients, &GAUSS.nodes),
        });
    }
    pairs
}

/// Turns Legendre moments over a range of this `width` into coefficients.
#[inline(always)]
pub(super) fn normalise<const N: usize>(moments: &mut [Lanes<N>], width: f64) {
    for (n, moment) in moments.iter_mut().enumerate() {
        let factor = (2 * n + 1) as f64 / width;
        *moment = Lanes::from_fn(|i| factor * moment[i]);
    }
}
