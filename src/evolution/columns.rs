//! The partons of an evolution, as the columns of a file.
//!
//! The search for a mesh needs fewer digits than the file, and gets them in a fraction of the time.
//! Its convolutions have fewer terms. A table has kinks and is convolved at every x, but a smooth input
//! has a smooth solution, which series stand in for. The values in a set's files never take these shortcuts.

use super::convolution::Convolution;
use super::series::SolutionSeries;
use super::solution::Evolution;
use crate::base::error::Result;
use crate::numerics::laplace::Precision;
use crate::qcd::{Columns, Flavour, Kinks, Row, Scale, Scan, Scheme};

/// What a convolution at reduced precision may be off by, relative to the largest flavour, for a
/// table that scatters by a tenth. Published sets fare a hundred times better.
const REDUCED_ERROR: f64 = 4e-8;

struct PartonColumns {
    evolution: Evolution,
    precision: Precision,
    series: Option<SolutionSeries>,
}

impl Evolution {
    /// x f of every flavour, in the order of [`Flavour::ALL`].
    pub(crate) fn partons(&self) -> Box<dyn Columns> {
        Box::new(PartonColumns {
            evolution: self.clone(),
            precision: Precision::Full,
            series: None,
        })
    }
}

impl Columns for PartonColumns {
    fn codes(&self) -> Vec<i32> {
        Flavour::ALL.map(Flavour::pdg).into()
    }

    fn scheme(&self) -> &Scheme {
        &self.evolution.theory().scheme
    }

    fn scan(&self, xs: &[f64], scales: &[Scale]) -> Result<Box<dyn Scan + '_>> {
        let mut convolution = self.evolution.convolution(xs, scales)?;
        convolution.precision = self.precision;
        Ok(match self.series.as_ref().filter(|series| series.spans == convolution.spans()) {
            Some(series) => Box::new(SeriesScan { series, convolution }),
            None => Box::new(convolution),
        })
    }

    fn approximate(&mut self, accuracy: f64, xs: &[f64], scales: &[Scale]) -> Result<()> {
        if accuracy >= REDUCED_ERROR {
            self.precision = Precision::Reduced;
        }
        if self.evolution.input().knots.is_empty() {
            let series = SolutionSeries::new(&self.evolution, self.precision, accuracy, xs, scales);
            self.series = Some(series?);
        }
        Ok(())
    }

    fn kinks(&self) -> Option<Kinks> {
        let input = Some(self.evolution.input()).filter(|input| !input.knots.is_empty())?.clone();
        Some(Kinks { q: input.q, values: Box::new(move |xs| input.values_at(xs)) })
    }
}

/// Sums the series where there are any, and convolves elsewhere.
struct SeriesScan<'a> {
    series: &'a SolutionSeries,
    convolution: Convolution<'a>,
}

impl Scan for SeriesScan<'_> {
    fn rows<'a>(&'a self, xs: &'a [f64]) -> Box<dyn Iterator<Item = Result<Row>> + 'a> {
        self.convolution.rows_by(xs, |workspace, xs| {
            self.series.solve(&self.convolution, workspace, xs);
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evolution::Input;
    use crate::numerics::interpolation::{Axis, between};
    use crate::qcd::{Alphas, Kind, Order, Partons, Theory, Values};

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
        let noisy = |&x: &f64| Partons(proton(x).0.map(|value| value * (0.9 + 0.2 * random.f64())));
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
        let (mut partons, exact) = (evolution.partons(), evolution.table_at(&xs, &scales).unwrap());
        partons.approximate(accuracy, &xs, &scales).unwrap();
        let rows = partons.scan(&xs, &scales).unwrap().map_rows(&xs, |row| row).unwrap();
        let pairs = (0..xs.len()).flat_map(|i| rows[i].iter().zip(exact.row(i)));
        let error = |(found, exact): (&Values, &Partons)| {
            Partons::from_all(|flavour| found[flavour as usize] - exact[flavour]).largest()
                / exact.largest()
        };
        pairs.map(error).fold(0.0, f64::max)
    }

    #[test]
    fn an_approximation_is_as_accurate_as_it_is_asked_to_be() {
        let scheme = Scheme::variable(&[2.5, 4.5]).unwrap();
        let kinds = [(Kind::Unpolarised, Order::Nnlo), (Kind::Fragmentation, Order::Nlo)];
        for (kind, order) in kinds {
            let theory = Theory::new(order, scheme.clone(), Alphas::new(0.3, 2.0)).with_kind(kind);
            for input in [Input::new(2.0, proton), jagged(2.0)] {
                let loose = error(&theory, input.clone(), REDUCED_ERROR);
                println!("{kind:?}: {loose:e}");
                assert!(0.0 < loose && loose < REDUCED_ERROR, "{kind:?}: {loose:e}");
                assert!(error(&theory, input, 1e-13) < 1e-11, "{kind:?}");
            }
        }
    }

    /// The partons of a smooth input that starts at `min_x`, and a scale above it.
    fn smooth_from(min_x: f64) -> (Box<dyn Columns>, [Scale; 1]) {
        let theory = Theory::new(Order::Lo, Scheme::fixed(4).unwrap(), Alphas::new(0.3, 2.0));
        let mut input = Input::new(2.0, proton);
        input.min_x = min_x;
        (Evolution::new(&theory, input).unwrap().partons(), [theory.scheme.above(10.0)])
    }

    fn even_in_log(low: f64, high: f64) -> Vec<f64> {
        (0..=100).map(|i| between(low, high, f64::from(i) / 100.0)).collect()
    }

    #[test]
    fn series_that_never_converge_leave_any_list_of_x_to_the_convolution() {
        let mixed = [even_in_log(0.1, 0.9), vec![0.3; 40], vec![1.0; 20]].concat();
        for xs in [Vec::new(), vec![1.0], vec![0.3], mixed] {
            let (mut partons, scales) = smooth_from(0.1);
            let rows = |columns: &dyn Columns| {
                columns.scan(&xs, &scales).unwrap().map_rows(&xs, |row| row).unwrap()
            };
            let exact = rows(&*partons);
            partons.approximate(0.0, &xs, &scales).unwrap();
            assert_eq!(rows(&*partons), exact);
        }
    }

    #[test]
    fn an_x_below_the_input_is_refused_by_its_value() {
        let (mut partons, scales) = smooth_from(1e-3);
        let error = partons.approximate(1e-6, &even_in_log(1e-6, 0.9), &scales).unwrap_err();
        assert!(error.to_string().starts_with("x: 1e-6 is below"), "{error}");
    }
}
