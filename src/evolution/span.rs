//! A stretch of Q on which the solution is a polynomial in the logarithm of the coupling.
//!
//! The solution is an entire function of ln a, so sixteen Chebyshev points fix it to about
//! 1e-11 while a halves. Solving there and nowhere else makes the cost of kernels and
//! convolutions independent of the scales that are asked for.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::numerics::laplace::{LANES, Lanes};

/// The change in ln a over one span. Going down in Q the solution varies much faster.
const UPWARD: f64 = -0.75;
const DOWNWARD: f64 = 0.25;

/// From 0 to 1, both included, so that the input and a new quark's zero come out exactly.
static POINTS: LazyLock<Lanes> =
    LazyLock::new(|| Lanes::from_fn(|i| (0.5 * PI * i as f64 / (LANES - 1) as f64).sin().powi(2)));

/// Spans are counted from where the route enters their flavour number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub nf: u8,
    downward: bool,
    index: u32,
}

impl Span {
    /// The span that holds the coupling `a`, and the weights of its points there.
    pub fn around(nf: u8, entry: f64, a: f64) -> (Self, Lanes) {
        let downward = a > entry;
        let place = (a / entry).ln() / if downward { DOWNWARD } else { UPWARD };
        (Self { nf, downward, index: place as u32 }, weights(place.fract()))
    }

    /// The coupling at each point.
    pub fn couplings(self, entry: f64) -> Lanes {
        let step = if self.downward { DOWNWARD } else { UPWARD };
        Lanes::from_fn(|i| entry * (step * (f64::from(self.index) + POINTS[i])).exp())
    }
}

/// The barycentric form of Lagrange interpolation.
fn weights(t: f64) -> Lanes {
    if let Some(point) = POINTS.iter().position(|&point| point == t) {
        return Lanes::from_fn(|i| if i == point { 1.0 } else { 0.0 });
    }
    let terms = Lanes::from_fn(|i| {
        let size = if i == 0 || i == LANES - 1 { 0.5 } else { 1.0 };
        (if i % 2 == 0 { size } else { -size }) / (t - POINTS[i])
    });
    let sum: f64 = terms.iter().sum();
    Lanes::from_fn(|i| terms[i] / sum)
}
