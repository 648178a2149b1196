//! LHAPDF's interpolation along one axis, as weights on the knots.
//!
//! By default it is a cubic Hermite polynomial in the logarithm. A knot's slope is the plain mean of its
//! two secants, and the one secant at an end. A repeated knot ends one segment and starts the
//! next, and a point exactly there belongs to the upper one.

/// Fewer knots than this on an axis of a subgrid break some readers.
pub(crate) const MIN_KNOTS: usize = 4;

/// The point a `fraction` of the way from `low` to `high` in the logarithm.
pub(crate) fn between(low: f64, high: f64, fraction: f64) -> f64 {
    (low * (high / low).powf(fraction)).clamp(low, high)
}

/// The choices of LHAPDF's key `Interpolator`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interpolator {
    /// In ln x and ln Q^2.
    LogCubic,
    LogLinear,
    /// In x and Q^2.
    Cubic,
    Linear,
}

impl Interpolator {
    /// The linear one in the same variable.
    pub fn to_linear(self) -> Self {
        if self.is_logarithmic() { Self::LogLinear } else { Self::Linear }
    }

    fn is_logarithmic(self) -> bool {
        matches!(self, Self::LogCubic | Self::LogLinear)
    }
}

/// Four knots and their weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stencil {
    pub terms: [(usize, f64); 4],
    /// On a segment of just two Q knots even `logcubic` turns linear, in x as well.
    pub linear: bool,
}

impl Stencil {
    /// At the fraction `t` of interval `i`.
    fn linear((i, t): (usize, f64)) -> Self {
        Self { terms: [(i, 0.0), (i, 1.0 - t), (i + 1, t), (i + 1, 0.0)], linear: true }
    }

    pub fn apply(&self, value: impl Fn(usize) -> f64) -> f64 {
        self.terms.iter().map(|&(knot, weight)| weight * value(knot)).sum()
    }
}

/// At least two ascending, positive knots, of which the last two differ.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    knots: Vec<f64>,
    /// The knots in the variable of the interpolation.
    coordinates: Vec<f64>,
    interpolator: Interpolator,
    /// Q is given in GeV but compared and interpolated as Q^2.
    squared: bool,
}

impl Axis {
    pub fn x(knots: &[f64]) -> Self {
        Self::new(knots, false)
    }

    pub fn q(knots: &[f64]) -> Self {
        Self::new(knots, true)
    }

    fn new(knots: &[f64], squared: bool) -> Self {
        let interpolator = Interpolator::LogCubic;
        Self { knots: knots.to_vec(), coordinates: Vec::new(), interpolator, squared }
            .with(interpolator)
    }

    pub fn with(mut self, interpolator: Interpolator) -> Self {
        self.interpolator = interpolator;
        self.coordinates = self.knots.iter().map(|&knot| self.coordinate(knot)).collect();
        self
    }

    fn coordinate(&self, point: f64) -> f64 {
        let power = if self.squared { point * point } else { point };
        if self.interpolator.is_logarithmic() { power.ln() } else { power }
    }

    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    pub fn min(&self) -> f64 {
        self.knots[0]
    }

    pub fn max(&self) -> f64 {
        self.knots[self.knots.len() - 1]
    }

    pub fn contains(&self, point: f64) -> bool {
        (self.min()..=self.max()).contains(&point)
    }

    /// The interval that holds `point`, and how far along it the point lies.
    fn locate(&self, point: f64) -> (usize, f64) {
        self.locate_near(point, 0)
    }

    /// As [`locate`](Self::locate), with no search if the point lies in the interval `guess`.
    #[inline(always)]
    fn locate_near(&self, point: f64, guess: usize) -> (usize, f64) {
        let i = if (self.knots[guess]..self.knots[guess + 1]).contains(&point) {
            guess
        } else {
            self.knots.partition_point(|&knot| knot <= point).clamp(1, self.knots.len() - 1) - 1
        };
        (i, (self.coordinate(point) - self.coordinates[i]) / self.width(i))
    }

    fn width(&self, interval: usize) -> f64 {
        self.coordinates[interval + 1] - self.coordinates[interval]
    }

    /// By the axis's own interpolator.
    pub fn stencil(&self, point: f64) -> Stencil {
        self.stencil_near(point, &mut 0)
    }

    /// As [`stencil`](Self::stencil), and quicker if the point lies in the `latest` interval, which
    /// is then set to the point's.
    #[inline(always)]
    pub fn stencil_near(&self, point: f64, latest: &mut usize) -> Stencil {
        let place = self.locate_near(point, *latest);
        *latest = place.0;
        match self.interpolator {
            Interpolator::LogCubic | Interpolator::Cubic => self.cubic_at(place),
            Interpolator::LogLinear | Interpolator::Linear => Stencil::linear(place),
        }
    }

    pub fn linear(&self, point: f64) -> Stencil {
        Stencil::linear(self.locate(point))
    }

    pub fn cubic(&self, point: f64) -> Stencil {
        self.cubic_at(self.locate(point))
    }

    #[inline(always)]
    fn cubic_at(&self, (i, t): (usize, f64)) -> Stencil {
        if self.segment_ends(i) == [true; 2] {
            return Stencil::linear((i, t));
        }
        let slopes = [t * (1.0 - t) * (1.0 - t), t * t * (t - 1.0)];
        self.hermite(i, 1.0, t * t * (3.0 - 2.0 * t), slopes)
    }

    /// The derivative of [`cubic`](Self::cubic) in ln x or ln Q, on the same four knots.
    pub fn slope(&self, point: f64) -> Stencil {
        let (i, t) = self.locate(point);
        let stretch = if self.interpolator.is_logarithmic() { 1.0 } else { self.coordinate(point) };
        let rate = if self.squared { 2.0 } else { 1.0 } * stretch / self.width(i);
        let slopes = [(1.0 - t) * (1.0 - 3.0 * t), t * (3.0 * t - 2.0)];
        self.hermite(i, 0.0, rate * 6.0 * t * (1.0 - t), slopes.map(|slope| rate * slope))
    }

    /// Whether interval `i` starts its segment, and whether it ends it.
    fn segment_ends(&self, i: usize) -> [bool; 2] {
        [
            i == 0 || self.knots[i - 1] == self.knots[i],
            self.knots.get(i + 2).is_none_or(|&next| next == self.knots[i + 1]),
        ]
    }

    /// From the Hermite weights of the value at knot `i`, of the rise to the next, and of the
    /// slopes at both, which are shared out among the secants.
    #[inline(always)]
    fn hermite(&self, i: usize, base: f64, rise: f64, slopes: [f64; 2]) -> Stencil {
        let ([starts_segment, ends_segment], [lower_slope, upper_slope]) =
            (self.segment_ends(i), slopes);
        // The weight of the difference across the interval itself.
        let mut across = rise + lower_slope + upper_slope;
        let mut share = |slope: f64, neighbour: usize| {
            across -= 0.5 * slope;
            0.5 * slope * self.width(i) / self.width(neighbour)
        };
        let (first, before) =
            if starts_segment { (i, 0.0) } else { (i - 1, share(lower_slope, i - 1)) };
        let (last, after) =
            if ends_segment { (i + 1, 0.0) } else { (i + 2, share(upper_slope, i + 1)) };
        let terms =
            [(first, -before), (i, base - across + before), (i + 1, across - after), (last, after)];
        Stencil { terms, linear: false }
    }
}

/// The first pair of knots that is out of order, or too close for their logarithms to differ.
/// `may_repeat` says which knots may equal the one before.
pub(crate) fn disorder(knots: &[f64], may_repeat: impl Fn(usize) -> bool) -> Option<(f64, f64)> {
    let in_order = |i: usize| {
        knots[i] > knots[i - 1] * (1.0 + 1e-14) || (knots[i] == knots[i - 1] && may_repeat(i))
    };
    (1..knots.len()).find(|&i| !in_order(i)).map(|i| (knots[i - 1], knots[i]))
}
