//! Sampled functions, arranged for their Legendre moments over any range of v.

use multiversion::multiversion;

use super::legendre::{Block, GAUSS, Gauss, HALF_GAUSS, TERMS, evaluate, polynomials, series_at};
use super::pieces::{CUBIC, Piece, Pieces};
use crate::numerics::lanes::{Lanes, fused, multiply_add};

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
    fn add_moments<const FUSED: bool, const MOMENTS: usize>(
        &self,
        gauss: &Gauss<NODES>,
        moments: &mut [Lanes<N>; MOMENTS],
        range: (f64, f64),
    ) {
        let nodes = gauss.nodes_on(unit(self.low, range), unit(self.high, range));
        let weights = Lanes::from_fn(|i| 0.5 * (self.high - self.low) * gauss.weights[i]);
        let p = polynomials::<FUSED, _, MOMENTS>(&nodes, &weights);
        multiply_add::<FUSED, _, _>(moments, |n, i| p[n][i], &self.values);
    }
}

/// Where `v` lies if `range` runs from -1 to 1.
#[inline(always)]
fn unit(v: f64, (start, end): (f64, f64)) -> f64 {
    2.0 * (v - start) / (end - start) - 1.0
}

/// Polynomials on [low, high], by their Legendre coefficients.
pub(super) struct Panel<const N: usize> {
    pub low: f64,
    pub high: f64,
    coefficients: Block<N>,
    is_cubic: bool,
}

impl<const N: usize> Panel<N> {
    pub fn width(&self) -> f64 {
        self.high - self.low
    }

    /// As [`Stretch::add_moments`], for the part that lies in `range`.
    #[inline(always)]
    fn add_moments<const FUSED: bool, const MOMENTS: usize>(
        &self,
        moments: &mut [Lanes<N>; MOMENTS],
        range: (f64, f64),
    ) {
        let (low, high) = (self.low.max(range.0), self.high.min(range.1));
        let (start, end) = (unit(low, (self.low, self.high)), unit(high, (self.low, self.high)));
        let cubic = self.coefficients.first_chunk::<CUBIC>().filter(|_| self.is_cubic);
        if let Some(cubic) = cubic.filter(|_| CUBIC + MOMENTS <= TERMS) {
            let values = evaluate::<FUSED, _, _, _>(cubic, &HALF_GAUSS.nodes_on(start, end));
            Stretch { low, high, values }.add_moments::<FUSED, _>(&HALF_GAUSS, moments, range);
            return;
        }
        let nodes = GAUSS.nodes_on(start, end);
        let values = match cubic {
            Some(cubic) => evaluate::<FUSED, _, _, _>(cubic, &nodes),
            None => evaluate::<FUSED, _, _, _>(&self.coefficients, &nodes),
        };
        Stretch { low, high, values }.add_moments::<FUSED, _>(&GAUSS, moments, range);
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
        let panel = |piece @ &Piece { low, high, is_cubic, .. }: &Piece<ALL>| {
            let panel = Panel { low, high, coefficients: pick(&piece.coefficients), is_cubic };
            (panel, Stretch { low, high, values: pick(&piece.values) })
        };
        let (panels, stretches) = sampled.pieces.iter().map(panel).unzip();
        let pairs = |tier: &Vec<_>| (tier.len() > 1).then(|| paired(tier));
        let tiers = std::iter::successors(Some(stretches), pairs).collect();
        Self { panels, tiers, kinked: sampled.kinked }
    }

    /// The ends of the panel that holds `v`.
    pub fn around(&self, v: f64) -> (f64, f64) {
        let panel = &self.panels[self.locate(v)];
        (panel.low, panel.high)
    }

    /// The index of the panel with low < v <= high.
    pub(super) fn locate(&self, v: f64) -> usize {
        self.panels.partition_point(|panel| panel.high < v).min(self.panels.len() - 1)
    }

    /// If `range` holds a kink, shifts its Legendre `series` to meet the functions at the end.
    ///
    /// Far from the input scale, a kernel less one is nearly minus a delta function. What the series
    /// misses at the end would then stay in full, beside a result that may be a thousand times smaller.
    #[inline(always)]
    pub(super) fn meet_end(&self, series: &mut [Lanes<N>], (start, end): (f64, f64)) {
        let Panel { low, high, coefficients, .. } = &self.panels[self.locate(end)];
        if self.kinked && start < *low {
            let mut first = series_at(coefficients, unit(end, (*low, *high)));
            series[1..].iter().for_each(|term| first.add_scaled::<false>(-1.0, term));
            series[0] = first;
        }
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
        self.panels[last].add_moments::<FUSED, _>(moments, range);
        if range.0 > self.panels[last].low {
            return last;
        }
        let first = self.locate(range.0);
        let is_cut = first < last && range.0 > 0.0;
        if is_cut {
            self.panels[first].add_moments::<FUSED, _>(moments, range);
        }
        let (mut start, mut end) = (first + usize::from(is_cut), last);
        for tier in &self.tiers {
            // The stretches at either end that have no partner between them.
            while start < end && (start | end) % 2 == 1 {
                let single = if start % 2 == 1 { start } else { end - 1 };
                (start, end) = if single == start { (start + 1, end) } else { (start, single) };
                tier[single].add_moments::<FUSED, _>(&GAUSS, moments, range);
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
            half.add_moments::<FUSED, _>(&GAUSS, &mut coefficients, (low, high));
        }
        normalise(&mut coefficients, high - low);
        pairs.push(Stretch {
            low,
            high,
            values: evaluate::<FUSED, _, _, _>(&coefficients, &GAUSS.nodes),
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
