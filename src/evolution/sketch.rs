//! The solution as closely as the judging of a mesh needs it, in a fraction of the time.
//!
//! Where the input is smooth, so is the solution: it is computed at the Gauss nodes of the input's
//! panels, and is a Legendre series between them. A table has kinks, and is convolved at every x,
//! but with shorter series. No value that is written or reported comes from here.

use multiversion::multiversion;
use rayon::prelude::*;

use super::Evolution;
use super::basis::WIDTH;
use super::scan::{Bench, Fan, Scan, Values};
use super::span::{POINTS, Span};
use crate::base::error::Result;
use crate::numerics::lanes::{Lanes, fused};
use crate::numerics::laplace::{Block, Detail, GROUP, TERMS, analyse, evaluate, gauss_nodes};
use crate::qcd::Scale;

/// What a rough convolution may be off by, relative to the largest flavour, for a table that
/// scatters by a tenth. Published sets fare a hundred times better.
const ROUGH_ERROR: f64 = 4e-8;

pub(crate) struct Sketch {
    evolution: Evolution,
    detail: Detail,
    spans: Vec<Span>,
    /// Ascending in v.
    patches: Vec<Patch>,
}

impl Sketch {
    /// Good to `accuracy` times the largest flavour everywhere, and quick for about these `xs`
    /// and `scales`.
    pub fn new(evolution: Evolution, accuracy: f64, xs: &[f64], scales: &[Scale]) -> Result<Self> {
        if !evolution.input().knots.is_empty() {
            let detail = if accuracy >= ROUGH_ERROR { Detail::Rough } else { Detail::Full };
            return Ok(Self { evolution, detail, spans: Vec::new(), patches: Vec::new() });
        }
        let mut vs: Vec<_> = xs.iter().map(|x| -x.ln()).collect();
        vs.sort_by(f64::total_cmp);
        let (panels, end) = (evolution.sampled.panels(), vs.last().copied().unwrap_or(0.0));
        let around = |&v: &f64| Some(panels.around(v)).map(|(low, high)| (low, high.min(end)));
        // A series pays where it stands for more points than it has terms.
        let ranges: Vec<_> = (vs.chunk_by(|a, b| around(a) == around(b)))
            .filter_map(|inside| around(inside.get(TERMS)?))
            .collect();

        let nodes = |&(low, high): &(f64, f64)| gauss_nodes(low, high).map(|v| (-v).exp());
        let all: Vec<_> = ranges.iter().flat_map(nodes).chain(xs.iter().copied()).collect();
        let scan = evolution.scan(&all, scales)?;
        let patch = |bench: &mut Bench, range: &(f64, f64)| {
            Patch::new(&scan, bench, *range, &nodes(range), accuracy)
        };
        let patches = ranges.par_iter().map_init(Bench::default, patch).flatten_iter().collect();
        let spans = scan.spans().collect();
        Ok(Self { evolution, detail: Detail::Full, spans, patches })
    }

    pub fn evolution(&self) -> &Evolution {
        &self.evolution
    }

    pub fn scan(&self, xs: &[f64], scales: &[Scale]) -> Result<Scan<'_>> {
        let mut scan = self.evolution.scan(xs, scales)?;
        scan.detail = self.detail;
        if scan.spans().eq(self.spans.iter().copied()) {
            scan.patches = &self.patches;
        }
        Ok(scan)
    }
}

/// The solution on a range of v.
pub(super) struct Patch {
    low: f64,
    high: f64,
    /// By span and point, the series of all flavours.
    series: Vec<Block<WIDTH>>,
}

impl Patch {
    /// From the x of its Gauss `nodes`; none if a series has not converged.
    fn new(
        scan: &Scan,
        bench: &mut Bench,
        (low, high): (f64, f64),
        nodes: &[f64],
        accuracy: f64,
    ) -> Option<Self> {
        let mut series = vec![[Values::ZERO; TERMS]; scan.spans().count() * POINTS];
        for (first, xs) in (0..).step_by(GROUP).zip(nodes.chunks(GROUP)) {
            scan.solve(bench, xs);
            for (by_point, fans) in series.chunks_mut(POINTS).zip(&bench.fans) {
                for (node, fan) in (first..).zip(fans) {
                    by_point.iter_mut().zip(fan).for_each(|(own, values)| own[node] = *values);
                }
            }
        }
        for own in &mut series {
            // The size changes steadily, so it is least at an end.
            let size = own[0].largest().min(own[TERMS - 1].largest());
            *own = analyse(own);
            let is_small = |term: &Values| term.iter().all(|each| each.abs() <= accuracy * size);
            own[TERMS - 2..].iter().all(is_small).then_some(())?;
        }
        Some(Self { low, high, series })
    }

    /// Fills the `fans`, by span and v, if `patches` cover all `vs`.
    pub fn fill(patches: &[Self], vs: &[f64], fans: &mut [[Fan; GROUP]]) -> bool {
        let near = &patches[patches.partition_point(|patch| vs.iter().all(|&v| patch.high < v))..];
        let near = &near[..near.partition_point(|patch| vs.iter().any(|&v| patch.low < v))];
        let is_covered = vs.iter().all(|&v| near.iter().any(|patch| patch.holds(v)));
        if is_covered {
            near.iter().for_each(|patch| sum(patch, vs, fans));
        }
        is_covered
    }

    #[inline(always)]
    fn holds(&self, v: f64) -> bool {
        self.low < v && v <= self.high
    }
}

/// Fills the fans of those `vs` that the patch holds.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn sum(patch: &Patch, vs: &[f64], fans: &mut [[Fan; GROUP]]) {
    const FUSED: bool = fused!();
    let Patch { low, high, series } = patch;
    let unit = |i: usize| (2.0 * vs[i.min(vs.len() - 1)] - low - high) / (high - low);
    let points = Lanes::<GROUP>::from_fn(unit);
    for (by_point, fans) in series.chunks(POINTS).zip(fans) {
        for (point, series) in by_point.iter().enumerate() {
            let values = evaluate::<FUSED, _, _, _>(series, &points);
            for i in (0..vs.len().min(GROUP)).filter(|&i| patch.holds(vs[i])) {
                fans[i][point] = values[i];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evolution::Input;
    use crate::numerics::interpolation::{Axis, between};
    use crate::qcd::{Alphas, Flavour, Kind, Order, Partons, Scheme, Theory};

    fn proton(x: f64) -> Partons {
        let sea = 0.2 * x.powf(-0.1) * (1.0 - x).powf(6.5);
        Partons::from([
            (Flavour::Gluon, 2.0 * (1.0 - x).powf(5.2) - 0.1 * x.powf(-0.3) * (1.0 - x).powi(25)),
            (Flavour::Up, 5.0 * x.powf(0.8) * (1.0 - x).powf(3.3) + sea),
            (Flavour::AntiUp, sea),
        ])
    }

    /// A spline through values that scatter by a tenth.
    fn jagged(q: f64) -> Input {
        let knots: Vec<_> =
            (0..=120).map(|i| (-14.0 * (1.0 - f64::from(i) / 120.0).powi(2)).exp()).collect();
        let (axis, mut random) = (Axis::x(&knots), fastrand::Rng::with_seed(1));
        let noisy = |&x: &f64| Partons(proton(x).0.map(|own| own * (0.9 + 0.2 * random.f64())));
        let values: Vec<_> = knots.iter().map(noisy).collect();
        let mut input = Input::new(q, move |x| {
            Partons::from_all(|flavour| axis.cubic(x).apply(|knot| values[knot][flavour]))
        });
        (input.min_x, input.knots) = (knots[0], knots);
        input
    }

    /// The largest difference from the full solution, over the largest flavour.
    fn error(theory: &Theory, input: Input, accuracy: f64) -> f64 {
        let evolution = Evolution::new(theory, input).unwrap();
        let xs: Vec<_> =
            (0..=400).map(|i| between(1e-6, 0.9, (f64::from(i) / 400.0).powf(0.4))).collect();
        let scales = [1.3, 2.0, 2.001, 3.0, 100.0, 1e5].map(|q| theory.scheme.above(q));
        let sketch = Sketch::new(evolution.clone(), accuracy, &xs, &scales).unwrap();
        let rough = sketch.scan(&xs, &scales).unwrap().table(&xs).unwrap();
        let full = evolution.table_at(&xs, &scales).unwrap();
        let pairs = (0..xs.len()).flat_map(|i| rough.row(i).iter().zip(full.row(i)));
        let error = |(rough, full): (&Partons, &Partons)| {
            Partons::from_all(|flavour| rough[flavour] - full[flavour]).largest() / full.largest()
        };
        pairs.map(error).fold(0.0, f64::max)
    }

    #[test]
    fn a_sketch_is_as_accurate_as_it_is_asked_to_be() {
        let scheme = Scheme::variable(&[2.5, 4.5]).unwrap();
        let kinds = [(Kind::Unpolarised, Order::Nnlo), (Kind::Fragmentation, Order::Nlo)];
        for (kind, order) in kinds {
            let theory = Theory::new(order, scheme.clone(), Alphas::new(0.3, 2.0)).with_kind(kind);
            for input in [Input::new(2.0, proton), jagged(2.0)] {
                let loose = error(&theory, input.clone(), ROUGH_ERROR);
                println!("{kind:?}: {loose:e}");
                assert!(0.0 < loose && loose < ROUGH_ERROR, "{kind:?}: {loose:e}");
                assert!(error(&theory, input, 1e-13) < 1e-11, "{kind:?}");
            }
        }
    }
}
