//! How far the published MSTW 2008 LO grid is from the exact evolution of its own input.
//!
//! `scripts/reference/mstw_differences.py` measures the table with HOPPET, not with this program.
//! The differences are the published grid's, so they are what a correct set must be allowed.

use std::ops::RangeInclusive;

use crate::base::text::percent;
use crate::plan::Region;
use crate::qcd::Quantity;
use crate::report::Measurement;

const COLUMNS: [&str; 12] =
    ["g", "singlet", "u", "d", "s", "c", "uv", "dv", "ubar", "dbar", "sbar", "b"];

/// The largest difference in percent on the published nodes with 5 <= Q^2 <= 1e6 GeV^2, and from
/// 100 GeV^2 for bottom.
const PERCENT: [((f64, f64), [f64; 12]); 6] = [
    ((1e-6, 8e-6), [11.0, 12.0, 11.0, 11.0, 12.0, 14.0, 6.9, 32.0, 11.0, 11.0, 12.0, 8.7]),
    ((1e-5, 8e-5), [2.3, 2.1, 1.8, 1.8, 2.5, 3.6, 1.2, 4.0, 1.8, 1.8, 2.5, 2.1]),
    ((1e-4, 8e-4), [0.29, 0.33, 0.22, 0.22, 0.23, 0.94, 0.21, 0.64, 0.22, 0.22, 0.23, 1.1]),
    ((1e-3, 0.5), [0.15, 0.15, 0.047, 0.048, 0.073, 1.4, 0.039, 0.052, 0.86, 0.4, 0.077, 1.4]),
    ((0.525, 0.7), [0.75, 0.081, 0.039, 0.43, 0.46, 1.6, 0.034, 0.43, 3.2, 0.44, 0.46, 2.1]),
    ((0.725, 0.9), [88.0, 2.0, 1.1, 13.0, 54.0, 72.0, 0.99, 4.5, 56.0, 54.0, 54.0, 94.0]),
];
/// The table has two digits.
const ROUNDING: f64 = 1.05;
/// The x of the table's best row.
const ACCURATE: RangeInclusive<f64> = 1e-3..=0.5;

/// The table plus the `interpolation` error of the set under test.
pub(super) fn regions(interpolation: f64) -> Vec<Region> {
    let rows = PERCENT.iter().flat_map(|&((low, high), percent)| {
        let quantities = COLUMNS.map(|name| Quantity::from_name(name).expect("a fixed name"));
        let allowed = percent.map(|percent| ROUNDING * percent / 100.0 + interpolation);
        let mut tolerances: Vec<_> = quantities.into_iter().zip(allowed).collect();
        let bottom = tolerances.split_off(COLUMNS.len() - 1);
        [(5f64, tolerances), (100.0, bottom)].map(|(q2, tolerances)| Region {
            x: low..=high,
            q: q2.sqrt()..=1e3,
            tolerances,
            floored: false,
        })
    });
    rows.collect()
}

/// What the differences of a set that passed in the [`regions`] mean, in one or two paragraphs.
pub(super) fn conclusion(measurements: &[Measurement]) -> Vec<String> {
    let (inside, outside): (Vec<_>, Vec<_>) =
        measurements.iter().partition(|worst| worst.x.is_some_and(|x| ACCURATE.contains(&x)));
    let worst = |among: &[&Measurement], quantities: &[&str]| {
        let chosen = among.iter().filter(|worst| quantities.contains(&worst.quantity.as_str()));
        chosen.map(|worst| worst.error).reduce(f64::max)
    };
    let (Some(main), Some(any)) = (worst(&inside, &["g", "singlet"]), worst(&inside, &COLUMNS))
    else {
        return Vec::new();
    };
    let agreement = format!(
        "Where the published MSTW grid is accurate, on its knots from x = {} to {}, the set \
         agrees with it to {} % in the gluon and the singlet, and to {} % in every flavour.",
        ACCURATE.start(),
        ACCURATE.end(),
        percent(main),
        percent(any)
    );
    let elsewhere = worst(&outside, &COLUMNS).filter(|&error| error > any).map(|elsewhere| {
        format!(
            "At smaller and larger x they differ by up to {} %, because there the published grid \
             itself is off. Before any evolution, its gluon misses its own formula by 7 % at \
             x = 1e-6. The independent program HOPPET differs from that grid by up to {} % as \
             well, and the `reference` check allows only the differences that HOPPET finds.",
            percent(elsewhere),
            PERCENT.iter().flat_map(|row| row.1).fold(0.0, f64::max)
        )
    });
    [agreement].into_iter().chain(elsewhere).collect()
}
