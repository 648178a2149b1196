//! How far the contours must keep from the singularity of k(s), and what that costs at small x.
//!
//! The splitting functions have a pole at s = 0, or further left if they depend on spin. With P_n like
//! 1 / s^m there, ln k grows like a^n / s^m, so it is large within a distance that goes as a^(n/m).

use std::f64::consts::PI;

use super::route::Route;
use super::span::Span;
use crate::base::error::{Error, Result};
use crate::base::setting::Setting;
use crate::numerics::laplace::Shift;
use crate::qcd::{Kind, Order, Theory};

/// The least distance from the pole, which the shape of the outermost contour is fitted for.
const LEAST_DISTANCE: f64 = 0.3;

/// Rounding grows like exp(distance v), up to the end of the octave that holds v = ln(1/x). These
/// pairs of a distance and the lowest x for it keep that under 1e-7.
const LIMITS: [(f64, f64); 4] = [(0.7, 0.0), (1.1, 1e-7), (1.4, 1e-6), (f64::INFINITY, 1e-3)];

/// Where the contours of one span pass.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clearance {
    pub shift: Shift,
    pub min_x: f64,
    /// The largest alpha_s between the input scale and the span.
    alphas: f64,
}

impl Clearance {
    pub fn of(route: &Route, span: Span) -> Self {
        let entries = route.way_back(span.leg).map(|leg| route.legs[leg].entry.a);
        let leg = &route.legs[span.leg];
        let log_a = span.log_a_of_points(leg.stride).into_iter().fold(f64::MIN, f64::max);
        let largest_a = entries.fold(leg.entry.a * log_a.exp(), f64::max);
        Self::at(route.coupling.theory(), 4.0 * PI * largest_a)
    }

    fn at(theory: &Theory, alphas: f64) -> Self {
        // With these factors, a contour that passes further off differs by about 1e-12. A factor of 0
        // says that `LEAST_DISTANCE` is always enough.
        let (pole, factor, power) = match (theory.kind, theory.order) {
            (Kind::Unpolarised, Order::N3lo) => (0.0, 0.72, 3.0 / 4.0),
            (Kind::Unpolarised, _) | (Kind::Fragmentation, Order::Lo) => (0.0, 0.0, 0.0),
            (Kind::Fragmentation, Order::Nlo) => (0.0, 0.84, 1.0 / 3.0),
            (Kind::Fragmentation, _) => (0.0, 1.5, 2.0 / 5.0),
            (Kind::Polarised, Order::Lo) => (-1.0, 0.0, 0.0),
            (Kind::Polarised, Order::Nlo) => (-1.0, 0.6, 1.0 / 3.0),
            (Kind::Polarised, _) => (-1.0, 1.2, 2.0 / 5.0),
            (Kind::Transversity, Order::Lo) => (-2.0, 0.0, 0.0),
            (Kind::Transversity, _) => (-1.0, 0.0, 0.0),
        };
        let distance = (factor * alphas.powf(power)).max(LEAST_DISTANCE);
        let min_x = LIMITS.into_iter().find(|(most, _)| distance <= *most).map_or(1.0, |(_, x)| x);
        Self { shift: Shift::at_least(pole + distance), min_x, alphas }
    }

    /// Refuses an x at which rounding would show.
    pub fn check(&self, theory: &Theory, x: f64) -> Result<()> {
        if x >= self.min_x {
            return Ok(());
        }
        let problem = format!(
            "{x:e} is too small: with alpha_s up to {:.2}, the {} kernels are so singular that \
             results hold only down to x = {:e}; raise x, or raise {} and the lowest Q",
            self.alphas,
            theory.order,
            self.min_x,
            Setting::InputScale
        );
        Err(Error::setting("x", problem))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evolution::propagator::Propagators;
    use crate::numerics::batch::BATCH;
    use crate::numerics::laplace::Contour;
    use crate::qcd::{Alphas, Coupling, Scheme};

    /// The gluon's kernel at ln(1/x) = `u`, from 1 to 10 GeV.
    fn kernel(route: &Route, shift: Shift, u: f64) -> f64 {
        let (leg, contour) = (&route.legs[0], Contour::get(0, shift));
        let to = route.coupling.a_at_mur_in(leg.stage, 10.0).unwrap();
        let transform = |&s| match route.method.propagate(
            &route.coupling,
            leg.stage,
            [s; BATCH],
            leg.entry.a,
            &[to],
        ) {
            Propagators::Qcd(k) => k[0].singlet[(0, 0)].get(0),
            Propagators::Qed(_) => unreachable!("there is no QED"),
        };
        contour.invert_at(u, contour.nodes().iter().map(transform))
    }

    #[test]
    fn a_contour_further_off_gives_the_same_and_one_much_nearer_does_not() {
        let singular = [Kind::Polarised, Kind::Fragmentation].into_iter();
        let singular = singular.flat_map(|kind| [(kind, Order::Nlo), (kind, Order::Nnlo)]);
        for (kind, order) in singular.chain([(Kind::Unpolarised, Order::N3lo)]) {
            for alphas in [0.15, 0.35, 0.6, 1.2] {
                let scheme = Scheme::fixed(4).unwrap();
                let theory = Theory::new(order, scheme, Alphas::new(alphas, 1.0)).with_kind(kind);
                let route = Route::new(Coupling::new(&theory).unwrap(), theory.scheme.above(1.0));
                let shift = Clearance::at(&theory, alphas).shift;
                let difference = |by: f64| {
                    let other = Shift::at_least(shift.distance() + by);
                    (kernel(&route, shift, 5.0) / kernel(&route, other, 5.0) - 1.0).abs()
                };
                assert!(
                    difference(0.2) < 1e-9,
                    "{kind:?}, {order}, {alphas}: {:e}",
                    difference(0.2)
                );
                assert!(alphas < 1.0 || difference(-0.4) > 1e-9, "{kind:?}, {order}");
            }
        }
    }
}
