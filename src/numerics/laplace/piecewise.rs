//! A function of v, sampled once and kept as polynomials on panels that are halved until they
//! resolve it.

use super::legendre::{AtNodes, Block, GAUSS, TERMS, series_at, series_through, to_unit};
use crate::numerics::lanes::Lanes;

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

/// Up to this v an integral tries a single panel. That does for powers of 1 - x from about 3 on.
const SHORT: f64 = 1.0 / 128.0;

/// The coefficients of a cubic.
pub(super) const CUBIC: usize = 4;

/// Why sampling failed, and the v where it did.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unresolved {
    NotFinite(f64),
    TooRough(f64),
}

/// `N` polynomials on [low, high].
pub(super) struct Panel<const N: usize> {
    pub low: f64,
    pub high: f64,
    /// The values at the Gauss nodes.
    pub values: Block<N>,
    pub coefficients: Block<N>,
    /// Whether only the first [`CUBIC`] coefficients rise above rounding, as for a spline.
    pub is_cubic: bool,
}

impl<const N: usize> Panel<N> {
    pub fn width(&self) -> f64 {
        self.high - self.low
    }

    /// The size of the last coefficients, and so about that of the error.
    fn tail(&self) -> f64 {
        self.coefficients[TERMS - 2..].iter().map(Lanes::largest).fold(0.0, f64::max)
    }
}

/// `N` functions of v >= 0.
pub(crate) struct Piecewise<const N: usize> {
    pub(super) panels: Vec<Panel<N>>,
    /// The upper end of each panel, side by side so that a search stays in the cache.
    ends: Vec<f64>,
    /// Whether the functions may have kinks where panels meet.
    pub(super) kinked: bool,
}

impl<const N: usize> Piecewise<N> {
    /// Samples up to `end`. `function` gives the values at all nodes of a panel at once, and `kinks`
    /// are the ascending v where it is known not to be smooth.
    pub fn sample(
        function: impl FnMut(&AtNodes) -> Block<N>,
        kinks: &[f64],
        end: f64,
    ) -> Result<Self, Unresolved> {
        let mut sampler = Sampler::new(function, kinks);
        sampler.extend(0.0, &first_edges(kinks, end))?;
        let Sampler { panels, kinked, .. } = sampler;
        Ok(Self { ends: panels.iter().map(|panel| panel.high).collect(), panels, kinked })
    }

    /// The integrals up to `end`, of functions that are given as for [`sample`](Self::sample).
    pub fn integrate(
        function: impl FnMut(&AtNodes) -> Block<N>,
        kinks: &[f64],
        end: f64,
    ) -> Result<Lanes<N>, Unresolved> {
        let (mut sampler, mut edges) = (Sampler::new(function, kinks), first_edges(kinks, end));
        let mut start = 0.0;
        // Most panels lie below `SHORT`. They give the small values there their own digits, which an
        // integral needs only if one panel would miss something.
        if kinks.is_empty() && end > 1.0 {
            let (first, bulk) = (sampler.panel(0.0, SHORT)?, sampler.panel(SHORT, 1.0)?);
            if SHORT * first.tail() <= f64::EPSILON * bulk.coefficients[0].largest() {
                sampler.panels.push(first);
                edges.retain(|&v| v > SHORT);
                start = SHORT;
            }
        }
        sampler.extend(start, &edges)?;
        let mut sum = Lanes::ZERO;
        for panel in &sampler.panels {
            sum.add_scaled::<false>(panel.width(), &panel.coefficients[0]);
        }
        Ok(sum)
    }

    /// The index of the panel with low < v <= high.
    #[inline]
    pub(super) fn locate(&self, v: f64) -> usize {
        self.ends.partition_point(|&end| end < v).min(self.ends.len() - 1)
    }

    /// The ends of the panel that holds `v`.
    pub fn panel_around(&self, v: f64) -> (f64, f64) {
        let panel = &self.panels[self.locate(v)];
        (panel.low, panel.high)
    }

    pub fn at(&self, v: f64) -> Lanes<N> {
        let Panel { low, high, coefficients, .. } = &self.panels[self.locate(v)];
        series_at(coefficients, to_unit(v, (*low, *high)))
    }

    /// Only the functions in these `lanes`, of which there are at most `M`.
    pub fn select<const M: usize>(&self, lanes: &[usize]) -> Piecewise<M> {
        let select = |all: &Block<N>, selected: &mut Block<M>| {
            for (selected, all) in selected.iter_mut().zip(all) {
                selected.iter_mut().zip(lanes).for_each(|(value, &lane)| *value = all[lane]);
            }
        };
        let blank = |&Panel { low, high, is_cubic, .. }: &Panel<N>| {
            let zeros = [Lanes::ZERO; TERMS];
            Panel { low, high, values: zeros, coefficients: zeros, is_cubic }
        };
        let mut panels: Vec<_> = self.panels.iter().map(blank).collect();
        for (selected, all) in panels.iter_mut().zip(&self.panels) {
            select(&all.values, &mut selected.values);
            select(&all.coefficients, &mut selected.coefficients);
        }
        Piecewise { panels, ends: self.ends.clone(), kinked: self.kinked }
    }

    /// Whether one of the functions was zero at every sample.
    pub fn vanishes(&self, lane: usize) -> bool {
        self.panels.iter().flat_map(|panel| &panel.values).all(|value| value[lane] == 0.0)
    }
}

/// The upper ends of the panels before any is halved. They are the kinks, and past the last kink
/// powers of two, which close in on the branch point at v = 0, and then even steps.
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
    /// The largest value so far, on the panels before halving.
    peak: f64,
}

impl<F: FnMut(&AtNodes) -> Block<N>, const N: usize> Sampler<F, N> {
    fn new(function: F, kinks: &[f64]) -> Self {
        Self { function, kinked: !kinks.is_empty(), panels: Vec::new(), peak: 0.0 }
    }

    /// Adds the panels from `low` up to each of the `edges`, halved until they resolve the function.
    fn extend(&mut self, mut low: f64, edges: &[f64]) -> Result<(), Unresolved> {
        self.panels.reserve(edges.len() + 16);
        for &high in edges {
            let panel = self.panel(low, high)?;
            self.peak = panel.values.iter().map(Lanes::largest).fold(self.peak, f64::max);
            self.refine(panel, 1.0)?;
            low = high;
        }
        Ok(())
    }

    fn panel(&mut self, low: f64, high: f64) -> Result<Panel<N>, Unresolved> {
        let nodes = GAUSS.nodes_on(low, high);
        let values = (self.function)(&nodes);
        for (value, &v) in values.iter().zip(nodes.iter()) {
            if !value.iter().all(|lane| lane.is_finite()) {
                return Err(Unresolved::NotFinite(v));
            }
        }
        let coefficients = series_through(&values);
        let rounding = 1e-13 * coefficients[0].largest();
        let is_cubic = self.kinked && coefficients[CUBIC..].iter().all(|c| c.largest() <= rounding);
        Ok(Panel { low, high, values, coefficients, is_cubic })
    }

    /// The size of a panel's last coefficients over what is allowed.
    fn roughness(&self, panel: &Panel<N>) -> f64 {
        let smallest = panel.values.iter().map(Lanes::largest).fold(f64::INFINITY, f64::min);
        // The function is really one of exp(-v), so small v carry a rounding error of 1e-16.
        let relative = TOLERANCE + 400.0 * f64::EPSILON / (panel.low + panel.high);
        // Rounding in proportion to the peak shows where the function falls far below it.
        panel.tail() / (relative * smallest + 4e-15 * self.peak + 1e-40)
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
