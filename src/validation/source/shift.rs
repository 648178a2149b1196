//! How far one member lies from the central one, in the result and in the source.

/// The sums of flavours by which members are told apart. A coupling or a scale moves the first
/// two, and a mass its own quark.
pub(super) const SUMS: [&str; 6] = ["g", "singlet", "c", "b", "t", "photon"];

/// Of the result and of the source: each of [`SUMS`] at each point, by Q and then by x.
pub(super) type Sums = [Vec<[f32; SUMS.len()]>; 2];

/// Another theory changes the members' distances too, but does not leave less than this share.
pub(super) const LEAST_UNDER_OTHER_THEORY: f64 = 0.3;

/// The share of a member's distance from the central one that may be lost or gained.
const SHIFT: f64 = 0.3;
/// A relative distance below this may be the rounding of five digits, or our own interpolation.
const NOISE: f64 = 3e-4;

/// Root mean squares over the points, relative to the central member, for one of `SUMS`.
pub(super) struct Shift {
    pub sum: usize,
    /// The member's distance from the central one, in the result and in the source.
    pub result: f64,
    pub source: f64,
    /// The difference between those two distances.
    pub miss: f64,
}

impl Shift {
    pub fn of(member: &Sums, central: &Sums, sum: usize) -> Self {
        let count = central[0].len();
        let shift = |side: usize, point: usize| {
            let (varied, central) = (member[side][point], central[side][point]);
            // A sum that is absent, or crosses zero, counts against the larger of gluon and singlet.
            let scale = central[sum].abs().max(1e-2 * central[0].abs().max(central[1].abs()));
            f64::from((varied[sum] - central[sum]) / scale)
        };
        let rms = |of: &dyn Fn(usize) -> f64| {
            ((0..count).map(|point| of(point).powi(2)).sum::<f64>() / count as f64).sqrt()
        };
        Self {
            sum,
            result: rms(&|i| shift(0, i)),
            source: rms(&|i| shift(1, i)),
            miss: rms(&|i| shift(0, i) - shift(1, i)),
        }
    }

    pub fn is_missed(&self, is_same_theory: bool) -> bool {
        let is_missed = match is_same_theory {
            true => self.miss > SHIFT * self.source,
            false => self.result < LEAST_UNDER_OTHER_THEORY * self.source,
        };
        is_missed && self.miss > NOISE && self.source > 0.0
    }
}
