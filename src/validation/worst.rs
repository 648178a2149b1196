//! Keeping the worst point of each quantity.

use crate::base::text::rough;
use crate::mesh::measure::{self, MAX_CHECKED_X};
use crate::report::Measurement;

/// The worst point seen so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Worst {
    point: Option<Measurement>,
    largest_difference: f64,
    /// Every error, if their median is wanted.
    errors: Option<Vec<f32>>,
}

impl Worst {
    pub fn with_median() -> Self {
        Self { errors: Some(Vec::new()), ..Self::default() }
    }

    #[inline]
    pub fn see(
        &mut self,
        (x, q): (Option<f64>, f64),
        found: f64,
        expected: f64,
        floor: f64,
    ) -> f64 {
        // A flavour that is zero on both sides has nothing to show.
        if found == 0.0 && expected == 0.0 {
            return 0.0;
        }
        let error = measure::error(found, expected, floor);
        if self.point.as_ref().is_none_or(|worst| error > worst.error) {
            self.point =
                Some(Measurement { error, x, q, found, expected, ..Measurement::default() });
        }
        self.largest_difference = self.largest_difference.max((found - expected).abs());
        if let Some(errors) = &mut self.errors {
            errors.push(error as f32);
        }
        error
    }

    /// Sees each Q, found value and expected value of a quantity that has no x, such as alpha_s.
    pub fn over_q(mut self, points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        for (q, found, expected) in points {
            self.see((None, q), found, expected, 0.0);
        }
        self
    }

    pub fn finish(
        self,
        quantity: impl ToString,
        member: usize,
        limit: Option<f64>,
    ) -> Option<Measurement> {
        let worst = self.point?;
        let typical = self.errors.map(|mut errors| {
            let middle = errors.len() / 2;
            let median = *errors.select_nth_unstable_by(middle, f32::total_cmp).1;
            f64::from(median).min(worst.error)
        });
        let (quantity, largest_difference) = (quantity.to_string(), self.largest_difference);
        Some(Measurement { quantity, member, limit, typical, largest_difference, ..worst })
    }
}

/// The worst point of each column, apart for where tolerances hold and for larger x.
pub(crate) struct WorstByColumn {
    codes: Vec<i32>,
    checked: Vec<Worst>,
    large_x: Vec<Worst>,
}

impl WorstByColumn {
    /// Each column starts from `blank` where tolerances hold.
    pub fn new(codes: Vec<i32>, blank: Worst) -> Self {
        let (checked, large_x) = (vec![blank; codes.len()], vec![Worst::default(); codes.len()]);
        Self { codes, checked, large_x }
    }

    /// Takes the found value, the expected one and the floor of each column in turn, and returns
    /// their largest error at this point.
    pub fn see(&mut self, (x, q): (f64, f64), columns: impl Iterator<Item = [f64; 3]>) -> f64 {
        let worst = if x <= MAX_CHECKED_X { &mut self.checked } else { &mut self.large_x };
        let errors = worst.iter_mut().zip(columns).map(|(worst, [found, expected, floor])| {
            worst.see((Some(x), q), found, expected, floor)
        });
        errors.fold(0.0, f64::max)
    }

    /// `name` gives the quantity that a column is reported as, from its code.
    pub fn finish(
        self,
        name: fn(i32) -> String,
        member: usize,
        limit: f64,
        large_x_limit: Option<f64>,
    ) -> Vec<Measurement> {
        let finish = |worst: Vec<Worst>, limit| {
            let columns = worst.into_iter().zip(&self.codes);
            columns.filter_map(move |(worst, &code)| worst.finish(name(code), member, limit))
        };
        let region = Some(format!("x > {MAX_CHECKED_X}"));
        let large_x = finish(self.large_x, large_x_limit)
            .map(|worst| Measurement { region: region.clone(), ..worst });
        finish(self.checked, Some(limit)).chain(large_x).collect()
    }
}

/// Of measurements of the same quantity and region, such as those of many members, the worst.
/// Its typical error is the largest of theirs, so that one bad member shows among many.
pub(crate) fn worst_of(measurements: impl IntoIterator<Item = Measurement>) -> Vec<Measurement> {
    let mut merged: Vec<Measurement> = Vec::new();
    for next in measurements {
        let is_same = |known: &&mut Measurement| {
            (&known.quantity, &known.region) == (&next.quantity, &next.region)
        };
        let Some(known) = merged.iter_mut().find(is_same) else {
            merged.push(next);
            continue;
        };
        let typical = known.typical.into_iter().chain(next.typical).reduce(f64::max);
        let largest_difference = known.largest_difference.max(next.largest_difference);
        if (next.load(), known.member) > (known.load(), next.member) {
            *known = next;
        }
        (known.typical, known.largest_difference) = (typical, largest_difference);
    }
    merged
}

/// A line on the errors that are only reported. It gives the plain difference, since a relative
/// one says nothing where every flavour vanishes.
pub(crate) fn large_x_remark(measurements: &[Measurement]) -> Option<String> {
    let unlimited = measurements.iter().filter(|measurement| measurement.limit.is_none());
    let largest = unlimited.map(|worst| worst.largest_difference).reduce(f64::max)?;
    Some(format!(
        "above x = {MAX_CHECKED_X}, where no limit holds, x f differs by at most {} (not relative)",
        rough(largest)
    ))
}
