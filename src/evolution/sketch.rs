//! The solution as closely as the judging of a mesh needs it, in a fraction of the time.
//!
//! A smooth input has a smooth solution, which series stand for. A table has kinks, and is convolved
//! at every x, but with fewer terms. No value that is written or reported comes from here.

use super::Evolution;
use super::patches::Patches;
use super::scan::Scan;
use crate::base::error::Result;
use crate::numerics::laplace::Detail;
use crate::qcd::Scale;

/// What a rough convolution may be off by, relative to the largest flavour, for a table that
/// scatters by a tenth. Published sets fare a hundred times better.
const ROUGH_ERROR: f64 = 4e-8;

pub(crate) struct Sketch {
    evolution: Evolution,
    detail: Detail,
    patches: Option<Patches>,
}

impl Sketch {
    /// Good to `accuracy` times the largest flavour everywhere, and quick for about these `xs`
    /// and `scales`.
    pub fn new(evolution: Evolution, accuracy: f64, xs: &[f64], scales: &[Scale]) -> Result<Self> {
        let is_smooth = evolution.input().knots.is_empty();
        let patches =
            is_smooth.then(|| Patches::new(&evolution, accuracy, xs, scales)).transpose()?;
        let detail = if is_smooth || accuracy < ROUGH_ERROR { Detail::Full } else { Detail::Rough };
        Ok(Self { evolution, detail, patches })
    }

    pub fn evolution(&self) -> &Evolution {
        &self.evolution
    }

    pub fn scan(&self, xs: &[f64], scales: &[Scale]) -> Result<Scan<'_>> {
        let mut scan = self.evolution.scan(xs, scales)?;
        scan.detail = self.detail;
        scan.patches = self.patches.as_ref().filter(|patches| patches.spans == scan.spans());
        Ok(scan)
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
