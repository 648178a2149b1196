//! How one member of a set differs from the same member of another.

use std::collections::BTreeSet;

use super::options::{CompareOptions, by_code, name_or_code};
use crate::analysis::on_knots;
use crate::figures::ErrorMaps;
use crate::mesh::measure::{FLOOR, MAX_CHECKED_X, floor};
use crate::numerics::interpolation::between;
use crate::qcd::{Flavour, column_weight};
use crate::report::{Measurement, Section};
use crate::sets::Loaded;
use crate::validation::{Slopes, Worst, WorstByColumn, worst_of};

#[derive(Default)]
pub(super) struct Differences {
    /// Whether the sets and the window share a point where the tolerance holds.
    pub overlap: bool,
    pub values: Vec<Measurement>,
    pub alphas: Vec<Measurement>,
    pub map: Option<Section>,
}

impl Differences {
    pub fn merge(self, other: Self) -> Self {
        Self {
            overlap: self.overlap || other.overlap,
            values: worst_of(self.values.into_iter().chain(other.values)),
            alphas: worst_of(self.alphas.into_iter().chain(other.alphas)),
            map: self.map.or(other.map),
        }
    }

    /// `sets` ends with the baseline.
    pub fn of(index: usize, sets: [&Loaded; 2], options: &CompareOptions) -> Self {
        let grids = sets.map(|set| &set.member.grid);
        let x_knots = grids.map(|grid| grid.x.knots().to_vec());
        let mut xs = shared_points(x_knots, [options.min_x, options.max_x]);
        xs.retain(|&x| x < 1.0);
        let q_knots = grids.map(|grid| on_knots(&grid.mesh));
        let qs = shared_points(q_knots, [options.min_q, options.max_q]);
        let (Some(&min_x), Some(&min_q), Some(&max_q)) = (xs.first(), qs.first(), qs.last()) else {
            return Self::default();
        };
        let mut maps =
            (index == 0).then(|| ErrorMaps::new(min_x, (min_q, max_q), options.tolerance));
        Self {
            overlap: min_x <= MAX_CHECKED_X,
            values: in_values(index, sets, [&xs, &qs], options, maps.as_mut()),
            alphas: in_alphas(index, sets, &qs, options.tolerance).into_iter().collect(),
            map: maps.map(|maps| maps.section("Differences", "the second set")),
        }
    }
}

fn in_values(
    index: usize,
    [ours, theirs]: [&Loaded; 2],
    [xs, qs]: [&[f64]; 2],
    options: &CompareOptions,
    mut maps: Option<&mut ErrorMaps>,
) -> Vec<Measurement> {
    let (selection, grids) = (options.selection(), [&ours.member.grid, &theirs.member.grid]);
    let functions = [ours, theirs].map(|set| set.member.structure_functions()).concat();
    let functions = BTreeSet::from_iter(functions.iter().map(|function| function.code()));
    let usual = Flavour::active(6).iter().map(|flavour| flavour.pdg()).chain(functions.clone());
    let usual_codes: Vec<_> = usual.filter(|&code| selection.includes(code)).collect();
    // Any other column, the photon too, goes by its PDG code, and is compared only up to the last
    // checked x.
    let is_other = |code: &i32| selection.includes(*code) && !usual_codes.contains(code);
    let all_codes = BTreeSet::from_iter(grids.iter().flat_map(|grid| grid.codes.iter().copied()));
    let other_codes: Vec<_> = all_codes.into_iter().filter(is_other).collect();

    let columns = |&code: &i32| grids.map(|grid| grid.column(code));
    let usual_columns: Vec<_> = usual_codes.iter().map(columns).collect();
    let other_columns: Vec<_> = other_codes.iter().map(columns).collect();
    let mut usual = WorstByColumn::new(usual_codes.clone(), Worst::with_median());
    let mut others = WorstByColumn::new(other_codes, Worst::with_median());
    let mut slopes = Slopes::new(&theirs.member, options.measure, qs);
    let [mut found, mut expected] = grids.map(|grid| vec![0.0; grid.codes.len()]);
    for &x in xs {
        slopes.move_to(x);
        let weights: Vec<_> = usual_codes.iter().map(|&code| column_weight(code, x)).collect();
        let weighted = |code: &i32| Some((columns(code)[1]?, column_weight(*code, x)));
        let functions: Vec<_> = functions.iter().filter_map(weighted).collect();
        for (j, &q) in qs.iter().enumerate() {
            ours.columns(x, q, &mut found);
            theirs.columns(x, q, &mut expected);
            let sizes =
                functions.iter().map(|&(column, weight)| FLOOR * weight * expected[column].abs());
            let floor = sizes.fold(floor(&theirs.member.partons(&expected)), f64::max);
            let values = |(&[our_column, column], &weight): (&[Option<usize>; 2], &f64)| {
                let found = our_column.map_or(0.0, |column| found[column]);
                let expected = column.map_or(0.0, |column| expected[column]);
                [found, expected, slopes.raised(floor / weight, j, column)]
            };
            let error = usual.see((x, q), usual_columns.iter().zip(&weights).map(values));
            maps.iter_mut().for_each(|maps| maps.record(x, q, error));
            if x <= MAX_CHECKED_X {
                others.see((x, q), other_columns.iter().map(|columns| values((columns, &1.0))));
            }
        }
    }
    let mut values = usual.finish(name_or_code, index, options.tolerance, None);
    values.extend(others.finish(by_code, index, options.tolerance, None));
    values
}

/// The difference in alpha_s at `qs`, and at the knots of either alpha_s table between them.
fn in_alphas(index: usize, sets: [&Loaded; 2], qs: &[f64], tolerance: f64) -> Option<Measurement> {
    let range = qs[0]..qs[qs.len() - 1];
    let tables = sets.into_iter().filter_map(|set| set.member.alphas_table());
    let table_knots = tables.flat_map(|table| table.axis().knots()).filter(|q| range.contains(*q));
    let both = |&q: &f64| Some((q, sets[0].alphas(q)?, sets[1].alphas(q)?));
    let worst = Worst::with_median().over_q(qs.iter().chain(table_knots).filter_map(both));
    worst.finish("alpha_s", index, Some(tolerance))
}

/// The knots of both lists and the window's ends, where all three overlap, and the midpoints
/// between those.
fn shared_points(lists: [Vec<f64>; 2], window: [Option<f64>; 2]) -> Vec<f64> {
    let low = lists.iter().map(|list| list[0]).chain(window[0]).fold(0.0, f64::max);
    let high = lists.iter().map(|list| list[list.len() - 1]).chain(window[1]);
    let range = low..=high.fold(f64::INFINITY, f64::min);
    let all = lists.iter().flatten().chain(window.iter().flatten());
    let mut points: Vec<_> = all.copied().filter(|point| range.contains(point)).collect();
    points.sort_by(f64::total_cmp);
    points.dedup();
    let midpoints: Vec<_> = points.windows(2).map(|pair| between(pair[0], pair[1], 0.5)).collect();
    points.extend(midpoints);
    points.sort_by(f64::total_cmp);
    points
}
