//! A stretch of Q on which the solution is a polynomial in the logarithm of the coupling.
//!
//! The solution is an entire function of ln a, so sixteen Chebyshev points fix it to about
//! 1e-11 while a halves. Solving there and nowhere else makes the cost of kernels and
//! convolutions independent of the scales that are asked for.

use std::sync::LazyLock;

use crate::numerics::lanes::Lanes;
use crate::numerics::polynomial::chebyshev_points;

pub(super) const POINTS: usize = 16;
/// One number for each point of a span.
pub(super) type AtPoints = Lanes<POINTS>;

/// The change in depth over one span. Going down in Q, large s grow where they otherwise decay,
/// and so need a shorter span for the same error.
const UPWARD: f64 = -0.75;
const DOWNWARD: f64 = 0.25;
/// Keeps a span's points apart where its leg has next to no length.
const SHORTEST: f64 = -0.05;

/// From 0 to 1, both included, so that the input and a new quark's zero come out exactly.
static PLACES: LazyLock<[f64; POINTS]> = LazyLock::new(chebyshev_points);

/// The change in depth over each upward span of one leg.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stride(f64);

impl Stride {
    pub const LONGEST: Self = Self(UPWARD);

    /// For a leg that ends at a negative `depth`. Its last span ends just past that, so that
    /// nothing is solved in vain.
    pub fn to(depth: f64) -> Self {
        let depth = (1.001 * depth).min(SHORTEST);
        Self(depth / (depth / UPWARD).ceil())
    }

    fn toward(self, downward: bool) -> f64 {
        if downward { DOWNWARD } else { self.0 }
    }
}

/// Spans are counted from the entry of their leg. A depth is ln(a / a at the entry).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub leg: usize,
    downward: bool,
    index: u32,
}

impl Span {
    /// The span that holds `depth`, and the place in it, from 0 to 1.
    pub fn around(leg: usize, stride: Stride, depth: f64) -> (Self, f64) {
        let downward = depth > 0.0;
        let place = depth / stride.toward(downward);
        (Self { leg, downward, index: place as u32 }, place.fract())
    }

    /// The depth at the end where the coupling is larger.
    pub fn greatest_depth(self, stride: Stride) -> f64 {
        let depths = self.depths(stride);
        depths[0].max(depths[POINTS - 1])
    }

    /// The depth of each point.
    pub fn depths(self, stride: Stride) -> [f64; POINTS] {
        let step = stride.toward(self.downward);
        PLACES.map(|place| step * (f64::from(self.index) + place))
    }
}

/// The weights of a span's points at a place: the barycentric form of Lagrange interpolation.
pub(super) fn weights(place: f64) -> AtPoints {
    if let Some(point) = PLACES.iter().position(|&own| own == place) {
        return Lanes::from_fn(|i| if i == point { 1.0 } else { 0.0 });
    }
    let terms = AtPoints::from_fn(|i| {
        let size = if i == 0 || i == POINTS - 1 { 0.5 } else { 1.0 };
        (if i % 2 == 0 { size } else { -size }) / (place - PLACES[i])
    });
    let sum: f64 = terms.iter().sum();
    Lanes::from_fn(|i| terms[i] / sum)
}
