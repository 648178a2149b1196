//! A *span* is a stretch of Q on which the solution is taken as a polynomial in ln a.
//!
//! The solution is an entire function of ln a, so sixteen Chebyshev points fix it to about
//! 1e-11 while alpha_s halves. Solving there and nowhere else makes the cost of kernels and
//! convolutions independent of the scales that are asked for.
//!
//! Spans are measured in `log_a` = ln(a / a at the entry of their leg), which falls as Q rises; with QED
//! it has a small term in t too.
//! A leg's *stride* is the change of `log_a` over each of its upward spans, and so is negative.

use std::sync::LazyLock;

use crate::numerics::lanes::Lanes;
use crate::numerics::polynomial::chebyshev_points;

pub(super) const POINTS: usize = 16;
/// One number for each point of a span.
pub(super) type AtPoints = Lanes<POINTS>;

/// The stride of a leg that has no upper end. No stride is longer.
pub(super) const LONGEST_STRIDE: f64 = -0.75;
/// Keeps a span's points apart where its leg has next to no length.
const SHORTEST_STRIDE: f64 = -0.05;
/// The change of `log_a` over each downward span. Going down in Q, k(s) grows at large s where it
/// otherwise decays, and so needs a shorter span for the same error.
const DOWNWARD_STRIDE: f64 = 0.25;

/// How far along a span each point lies. Both ends are included, so that the input and a new
/// quark's zero come out exactly.
static FRACTIONS: LazyLock<[f64; POINTS]> = LazyLock::new(chebyshev_points);

/// The stride of a leg that ends at a negative `log_a`. Its last span ends just past that, so that
/// nothing is solved in vain.
pub(super) fn stride_to(log_a: f64) -> f64 {
    let log_a = (1.001 * log_a).min(SHORTEST_STRIDE);
    log_a / (log_a / LONGEST_STRIDE).ceil()
}

/// Spans are counted from the entry of their leg, upward or downward in Q.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub leg: usize,
    downward: bool,
    index: u32,
}

impl Span {
    /// The span that holds `log_a`, and how far along it that lies, from 0 to 1.
    pub fn around(leg: usize, stride: f64, log_a: f64) -> (Self, f64) {
        let downward = log_a > 0.0;
        let fraction = log_a / if downward { DOWNWARD_STRIDE } else { stride };
        (Self { leg, downward, index: fraction as u32 }, fraction.fract())
    }

    pub fn log_a_of_points(self, stride: f64) -> [f64; POINTS] {
        let step = if self.downward { DOWNWARD_STRIDE } else { stride };
        FRACTIONS.map(|fraction| step * (f64::from(self.index) + fraction))
    }
}

/// The weights that pick one `point` of a span.
pub(super) fn only_point(point: usize) -> AtPoints {
    Lanes::from_fn(|i| if i == point { 1.0 } else { 0.0 })
}

/// The weights of a span's points at a `fraction` of its length: the barycentric form of Lagrange
/// interpolation.
pub(super) fn weights(fraction: f64) -> AtPoints {
    if let Some(point) = FRACTIONS.iter().position(|&at_point| at_point == fraction) {
        return only_point(point);
    }
    let terms = AtPoints::from_fn(|i| {
        let size = if i == 0 || i == POINTS - 1 { 0.5 } else { 1.0 };
        (if i % 2 == 0 { size } else { -size }) / (fraction - FRACTIONS[i])
    });
    let sum: f64 = terms.iter().sum();
    Lanes::from_fn(|i| terms[i] / sum)
}
