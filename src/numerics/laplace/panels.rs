//! A function of v, sampled once and kept as polynomials on panels.

use multiversion::multiversion;

use super::lanes::{Lanes, fused, multiply_add};
use super::legendre::{AtNodes, Block, GAUSS, TERMS, evaluate, polynomials, series_at};

/// The last Legendre coefficients of an accepted panel, relative to the function's size: just
/// above what the kernels' own series leave out.
const TOLERANCE: f64 = 2e-12;
/// A panel this narrow, relative to v, holds a jump or a pole and is not split again.
const MIN_WIDTH: f64 = 1e-10;
/// Roughness that halving does not lessen is the function's own noise, and is accepted up to
/// this many times the tolerance.
const MAX_NOISE: f64 = 1e5;
/// Thousands of kinks fit, while an endless oscillation is refused within a second.
const MAX_PANELS: usize = 20_000;

/// Why sampling failed, and the v where it did.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unresolved {
    NotFinite(f64),
    TooRough(f64),
}

/// A polynomial on [low, high].
#[derive(Clone)]
pub(super) struct Panel<const N: usize> {
    pub low: f64,
    pub high: f64,
    /// At the Gauss nodes.
    values: Block<N>,
    coefficients: Block<N>,
    /// How many coefficients rise above rounding: four, for a cubic spline.
    terms: usize,
}

impl<const N: usize> Panel<N> {
    pub fn width(&self) -> f64 {
        self.high - self.low
    }

    /// Adds the integrals over `range` of this polynomial times the Legendre polynomials of
    /// `range`. The Gauss rule is exact for these products.
    #[inline(always)]
    pub fn add_moments<const FUSED: bool, const MOMENTS: usize>(
        &self,
        moments: &mut [Lanes<N>; MOMENTS],
        range: (f64, f64),
    ) {
        let (low, high) = (self.low.max(range.0), self.high.min(range.1));
        let gauss = &*GAUSS;
        let nodes_in = |start: f64, end: f64| {
            let unit = |v: f64| 2.0 * (v - start) / (end - start) - 1.0;
            gauss.nodes_on(unit(low), unit(high))
        };
        let cut;
        let values = if (low, high) == (self.low, self.high) {
            &self.values
        } else {
            cut = evaluate::<FUSED, _>(
                &self.coefficients[..self.terms],
                &nodes_in(self.low, self.high),
            );
            &cut
        };
        let weights = Lanes::from_fn(|i| 0.5 * (high - low) * gauss.weights[i]);
        let p = polynomials(&nodes_in(range.0, range.1), &weights, MOMENTS);
        multiply_add::<FUSED, _, _>(moments, |n, i| p[n][i], values);
    }
}

/// `N` functions of v >= 0.
#[derive(Clone)]
pub(crate) struct Panels<const N: usize> {
    pub(super) panels: Vec<Panel<N>>,
    /// For each panel, one polynomial with the same moments as everything from v = 0 to its end.
    pub(super) prefixes: Vec<Panel<N>>,
    /// Whether the function may have kinks where panels meet.
    pub(super) kinked: bool,
}

impl<const N: usize> Panels<N> {
    /// Samples `function` up to `end`, halving panels until they resolve it. `kinks` are the
    /// ascending v where it is known not to be smooth.
    pub fn sample(
        function: impl Fn(f64) -> Lanes<N>,
        kinks: &[f64],
        end: f64,
    ) -> Result<Self, Unresolved> {
        let panels = resolve(|vs| vs.map(&function), kinks, end)?;
        Ok(Self { prefixes: prefixes(&panels), panels, kinked: !kinks.is_empty() })
    }

    /// The integrals over the whole range.
    pub fn integrals(&self) -> Lanes<N> {
        let whole = &self.prefixes[self.prefixes.len() - 1];
        Lanes::from_fn(|i| whole.width() * whole.coefficients[0][i])
    }

    /// Whether one of the functions was zero at every sample.
    pub fn vanishes(&self, lane: usize) -> bool {
        self.panels.iter().flat_map(|panel| &panel.values).all(|value| value[lane] == 0.0)
    }

    /// The v at which the panel that holds `v` ends.
    pub fn end_of(&self, v: f64) -> f64 {
        self.panels[self.locate(v)].high
    }

    /// The index of the panel with low < v <= high.
    pub(super) fn locate(&self, v: f64) -> usize {
        self.panels.partition_point(|panel| panel.high < v).min(self.panels.len() - 1)
    }
}

/// `N` functions of v >= 0 that were sampled as for [`Panels`], kept only to be evaluated.
pub(crate) struct Pieces<const N: usize>(Vec<(f64, f64, Block<N>)>);

impl<const N: usize> Pieces<N> {
    /// `function` gives the values at all nodes of a panel at once.
    pub fn sample(
        function: impl FnMut(&AtNodes) -> Block<N>,
        end: f64,
    ) -> Result<Self, Unresolved> {
        let panels = resolve(function, &[], end)?;
        Ok(Self(panels.iter().map(|panel| (panel.low, panel.high, panel.coefficients)).collect()))
    }

    pub fn at(&self, v: f64) -> Lanes<N> {
        let index = self.0.partition_point(|(_, high, _)| *high < v).min(self.0.len() - 1);
        let (low, high, coefficients) = &self.0[index];
        series_at(coefficients, (2.0 * v - low - high) / (high - low))
    }
}

fn resolve<const N: usize>(
    function: impl FnMut(&AtNodes) -> Block<N>,
    kinks: &[f64],
    end: f64,
) -> Result<Vec<Panel<N>>, Unresolved> {
    let edges = first_edges(kinks, end);
    let mut sampler = Sampler {
        function,
        kinked: !kinks.is_empty(),
        panels: Vec::with_capacity(edges.len() + 16),
        peak: 0.0,
    };
    let mut low = 0.0;
    for high in edges {
        let panel = sampler.panel(low, high)?;
        sampler.peak = panel.values.iter().map(Lanes::largest).fold(sampler.peak, f64::max);
        sampler.refine(panel, 1.0)?;
        low = high;
    }
    Ok(sampler.panels)
}

/// The kinks; where there are none, octaves toward the branch point at v = 0, then even steps.
fn first_edges(kinks: &[f64], end: f64) -> Vec<f64> {
    let last_kink = kinks.last().copied().unwrap_or(0.0);
    // The first panel is under a hundredth of the least v that may be asked for, 1e-8.
    let octaves = (-34..2).map(|level| 2f64.powi(level));
    let regular = octaves.chain((1..8).map(|i| 4.0 * f64::from(i))).filter(|&v| v > last_kink);
    let inner = kinks.iter().copied().chain(regular).filter(|&v| 0.0 < v && v < end);
    inner.chain([end]).collect()
}

struct Sampler<F, const N: usize> {
    function: F,
    kinked: bool,
    panels: Vec<Panel<N>>,
    /// The largest value on the first panels so far.
    peak: f64,
}

impl<F: FnMut(&AtNodes) -> Block<N>, const N: usize> Sampler<F, N> {
    fn panel(&mut self, low: f64, high: f64) -> Result<Panel<N>, Unresolved> {
        let nodes = GAUSS.nodes_on(low, high);
        let values = (self.function)(&nodes);
        for (value, &v) in values.iter().zip(nodes.iter()) {
            if !value.iter().all(|lane| lane.is_finite()) {
                return Err(Unresolved::NotFinite(v));
            }
        }
        let coefficients = analyse(&values);
        let rounding = 1e-13 * coefficients[0].largest();
        let is_cubic = self.kinked && coefficients[4..].iter().all(|c| c.largest() <= rounding);
        Ok(Panel { low, high, values, coefficients, terms: if is_cubic { 4 } else { TERMS } })
    }

    /// The size of a panel's last coefficients over what is allowed.
    fn roughness(&self, panel: &Panel<N>) -> f64 {
        let smallest = panel.values.iter().map(Lanes::largest).fold(f64::INFINITY, f64::min);
        // The function is really one of exp(-v), so small v carry a rounding error of 1e-16.
        let relative = TOLERANCE + 400.0 * f64::EPSILON / (panel.low + panel.high);
        let tail = panel.coefficients[TERMS - 2..].iter().map(Lanes::largest).fold(0.0, f64::max);
        // Rounding in proportion to the peak shows where the function falls far below it.
        tail / (relative * smallest + 4e-15 * self.peak + 1e-40)
    }

    /// A narrower panel matters less to an integral, so `allowed` grows as panels are halved.
    fn refine(&mut self, panel: Panel<N>, allowed: f64) -> Result<(), Unresolved> {
        let (roughness, middle) = (self.roughness(&panel), 0.5 * (panel.low + panel.high));
        if roughness > allowed && panel.width() > (MIN_WIDTH * middle).max(1e-12) {
            if self.panels.len() >= MAX_PANELS {
                return Err(Unresolved::TooRough(middle));
            }
            let halves = [self.panel(panel.low, middle)?, self.panel(middle, panel.high)?];
            let is_noise = |half| self.roughness(half) > roughness / 8.0;
            if roughness > MAX_NOISE || !halves.iter().all(is_noise) {
                let allowed = (2.0 * allowed).min(1e3);
                return halves.into_iter().try_for_each(|half| self.refine(half, allowed));
            }
        } else if roughness > allowed
            && panel.values.iter().any(|value| value.largest() > 1e3 * self.peak)
        {
            return Err(Unresolved::NotFinite(middle));
        }
        self.panels.push(panel);
        Ok(())
    }
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
pub(crate) fn analyse<const N: usize>(values: &Block<N>) -> Block<N> {
    const FUSED: bool = fused!();
    GAUSS.coefficients::<FUSED, _>(values)
}

#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn prefixes<const N: usize>(panels: &[Panel<N>]) -> Vec<Panel<N>> {
    const FUSED: bool = fused!();
    let mut prefixes: Vec<Panel<N>> = Vec::with_capacity(panels.len());
    for panel in panels {
        let mut coefficients = [Lanes::ZERO; TERMS];
        for part in prefixes.last().into_iter().chain([panel]) {
            part.add_moments::<FUSED, _>(&mut coefficients, (0.0, panel.high));
        }
        normalise(&mut coefficients, panel.high);
        let values = evaluate::<FUSED, _>(&coefficients, &GAUSS.nodes);
        prefixes.push(Panel { low: 0.0, high: panel.high, values, coefficients, terms: TERMS });
    }
    prefixes
}

/// Turns Legendre moments over a range of this `width` into coefficients.
#[inline(always)]
pub(super) fn normalise<const N: usize>(moments: &mut [Lanes<N>], width: f64) {
    for (n, moment) in moments.iter_mut().enumerate() {
        let factor = (2 * n + 1) as f64 / width;
        *moment = Lanes::from_fn(|i| factor * moment[i]);
    }
}
