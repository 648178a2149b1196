//! Keeping the worst point of each quantity.

use crate::mesh::measure::{self, MAX_CHECKED_X};
use crate::qcd::{Flavour, Partons};
use crate::report::Measurement;

/// The worst point seen so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Worst(Option<Measurement>);

impl Worst {
    #[inline]
    pub fn see(
        &mut self,
        (x, q): (Option<f64>, f64),
        found: f64,
        expected: f64,
        floor: f64,
    ) -> f64 {
        let error = measure::error(found, expected, floor);
        // A flavour that is zero on both sides has nothing to show.
        let is_news =
            self.0.as_ref().map_or(found != 0.0 || expected != 0.0, |worst| error > worst.error);
        if is_news {
            self.0 = Some(Measurement { error, x, q, found, expected, ..Measurement::default() });
        }
        error
    }

    pub fn finish(
        self,
        quantity: impl ToString,
        member: usize,
        limit: Option<f64>,
    ) -> Option<Measurement> {
        self.0.map(|worst| Measurement { quantity: quantity.to_string(), member, limit, ..worst })
    }
}

/// The worst point of each flavour where tolerances hold, and that of all flavours at larger x.
#[derive(Default)]
pub(super) struct WorstByFlavour {
    checked: [Worst; Flavour::COUNT],
    large_x: [Worst; Flavour::COUNT],
}

impl WorstByFlavour {
    /// Returns the largest error at this point.
    pub fn see(&mut self, x: f64, q: f64, found: &Partons, expected: &Partons) -> f64 {
        let worst = if x <= MAX_CHECKED_X { &mut self.checked } else { &mut self.large_x };
        let floor = measure::floor(expected);
        let errors = (0..Flavour::COUNT)
            .map(|f| worst[f].see((Some(x), q), found.0[f], expected.0[f], floor));
        errors.fold(0.0, f64::max)
    }

    pub fn finish(self, member: usize, limit: f64, large_x_limit: Option<f64>) -> Vec<Measurement> {
        let finish = |worst: [Worst; Flavour::COUNT], limit| {
            worst
                .into_iter()
                .zip(Flavour::ALL)
                .filter_map(move |(worst, flavour)| worst.finish(flavour, member, limit))
        };
        let region = Some(format!("x > {MAX_CHECKED_X}"));
        let large_x = finish(self.large_x, large_x_limit)
            .map(|worst| Measurement { region: region.clone(), ..worst });
        finish(self.checked, Some(limit)).chain(large_x).collect()
    }
}

/// Of measurements of the same quantity and region, such as those of many members, the worst.
pub(super) fn merge(measurements: impl IntoIterator<Item = Measurement>) -> Vec<Measurement> {
    let mut merged: Vec<Measurement> = Vec::new();
    for next in measurements {
        match merged
            .iter_mut()
            .find(|known| (&known.quantity, &known.region) == (&next.quantity, &next.region))
        {
            Some(known) if (next.load(), known.member) > (known.load(), next.member) => {
                *known = next
            }
            Some(_) => {}
            None => merged.push(next),
        }
    }
    merged
}

/// A line on the worst of the errors that are only reported.
pub(super) fn large_x_remark(measurements: &[Measurement]) -> Option<String> {
    let unlimited = measurements.iter().filter(|measurement| measurement.limit.is_none());
    let worst = unlimited.max_by(|a, b| a.error.total_cmp(&b.error))?;
    Some(format!("above x = {MAX_CHECKED_X}, where no limit holds: {worst}"))
}
