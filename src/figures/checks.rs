//! The curves and maps that go with the checks, all for the central member.

use super::flavour_sum::colour;
use super::views;
use crate::analysis::{Content, sample_scales, shared_knots, spread};
use crate::base::error::Result;
use crate::base::text::short;
use crate::evolution::{Evolution, Origin};
use crate::mesh::measure::{MAX_CHECKED_X, floor};
use crate::qcd::{Flavour, MZ, Quantity, Table};
use crate::report::{AxisScale, Chart, ErrorMap, Figure, Section, Series};
use crate::sets::{Grid, Loaded};

const SHOWN: [Flavour; 7] = [
    Flavour::Gluon,
    Flavour::Up,
    Flavour::Down,
    Flavour::AntiUp,
    Flavour::Strange,
    Flavour::Charm,
    Flavour::Bottom,
];

/// Errors over all x, and magnified at large x.
pub(crate) struct ErrorMaps([ErrorMap; 2]);

impl ErrorMaps {
    pub fn new(min_x: f64, q_range: (f64, f64), limit: f64) -> Self {
        let map = |title, x_scale, x_range, x_bins: usize| {
            // Bins of a few pixels each, which still get several points.
            let bins = vec![vec![None; 24]; x_bins];
            ErrorMap { title, x_scale, x_range, q_range, limit, bins }
        };
        Self([
            map("All x", AxisScale::Log, (min_x, MAX_CHECKED_X), 40),
            map("Large x", AxisScale::Linear, (min_x.max(0.1), 1.0), 27),
        ])
    }

    pub fn record(&mut self, x: f64, q: f64, error: f64) {
        self.0.iter_mut().for_each(|map| map.record(x, q, error));
    }

    pub fn section(self, title: &'static str, against: &str) -> Section {
        let caption = format!(
            "The largest error of any flavour in each bin, against {against}. The limit holds up \
             to x = {MAX_CHECKED_X}; grey bins hold no point."
        );
        Section { title, caption, figures: self.0.map(Figure::Map).into() }
    }
}

/// Points for a smooth curve over a grid's x range, closer above the knee, where curves bend. Past
/// 0.95 they would only stretch a logarithmic axis.
fn curve_xs(grid: &Grid) -> Vec<f64> {
    let high = grid.x.max().min(0.95).max(grid.x.min());
    let knee = 0.05f64.clamp(grid.x.min(), high);
    [spread(grid.x.min(), knee, 80), spread(knee, high, 50)].concat()
}

fn curve<'a>(
    table: &'a Table,
    xs: &'a [f64],
    j: usize,
    quantity: Quantity,
) -> impl Iterator<Item = (f64, f64)> + 'a {
    xs.iter().enumerate().map(move |(i, &x)| (x, quantity.of(&table[(i, j)])))
}

pub(crate) fn against_reference(
    set: &Loaded,
    reference: &Loaded,
    name: &str,
    content: Content,
) -> Section {
    let mut qs = sample_scales(set, reference);
    let (mut knots, shared_qs) = shared_knots(set, reference);
    if qs.is_empty() {
        qs.extend(shared_qs.last());
    }
    knots.retain(|&x| x <= MAX_CHECKED_X);
    let smooth = curve_xs(&reference.member.grid);
    let (curves, found, expected) =
        (reference.table(&smooth, &qs), set.table(&knots, &qs), reference.table(&knots, &qs));
    let labels = || qs.iter().map(|q| format!("Q² = {}", short(q * q))).enumerate();

    let mut charts = Vec::new();
    for (quantity, title) in [(Quantity::GLUON, "Gluon"), (Quantity::Singlet, "Singlet")] {
        let overlay = labels().map(|(j, label)| {
            let mut dots: Vec<_> = curve(&found, &knots, j, quantity).collect();
            dots.dedup_by(|next, kept| next.0 < 1.25 * kept.0);
            Series { dots, ..Series::line(label, curve(&curves, &smooth, j, quantity)) }
        });
        let chart = Chart::new(title, content.variable(), content.function(), overlay.collect());
        charts.push(if content.is_signed() { chart } else { views::logarithmic(chart, 1e-3) });
    }
    let [up, down] = [Flavour::Up, Flavour::Down].map(Quantity::Flavour);
    for quantity in [Quantity::GLUON, Quantity::Singlet, up, down] {
        let ratios = labels().map(|(j, label)| {
            let above_floor = (0..knots.len()).filter(|&i| {
                knots[i] <= 0.7 && quantity.of(&expected[(i, j)]).abs() > floor(&expected[(i, j)])
            });
            let percent = |i: usize| {
                100.0 * (quantity.of(&found[(i, j)]) / quantity.of(&expected[(i, j)]) - 1.0)
            };
            Series::line(label, above_floor.map(|i| (knots[i], percent(i))))
        });
        let title = format!("Ratio to the reference: {quantity}");
        let chart =
            Chart::new(title, content.variable(), "ratio − 1, in percent", ratios.collect());
        // A zero of the reference would flatten all else.
        charts.push(Chart { y_limits: (-200.0, 200.0), ..chart });
    }
    let caption = format!(
        "Curves are {name} and points are this set; Q² is in GeV². The ratios are taken on the \
         reference's x knots up to 0.7."
    );
    Section::of_charts("Against the reference", caption, charts)
}

pub(crate) fn sum_rule_curves(curves: Vec<(&str, Vec<(f64, f64)>)>) -> Section {
    let series = curves.into_iter().map(|(rule, points)| Series::line(rule, points)).collect();
    let chart = Chart::new("Integral minus its expected value", "Q / GeV", "", series);
    let caption =
        "Integrals of the interpolated set, with a power law for the part below its lowest x, \
         whose error shows here too."
            .into();
    Section::of_charts("Sum rules", caption, [chart])
}

pub(crate) fn origins(evolution: &Evolution, grid: &Grid) -> Result<Section> {
    let (xs, q) = (curve_xs(grid), MZ.clamp(grid.q.min(), grid.q.max()));
    let (whole, part) =
        (evolution.table(&xs, &[q])?, evolution.part(Origin::Gluon)?.table(&xs, &[q])?);
    let share = |flavour: Flavour| {
        let points =
            (0..xs.len()).filter(|&i| whole[(i, 0)][flavour].abs() > floor(&whole[(i, 0)]));
        let shares = points.map(|i| (xs[i], part[(i, 0)][flavour] / whole[(i, 0)][flavour]));
        Series { colour: Some(colour(flavour)), ..Series::line(flavour, shares) }
    };
    let series = SHOWN.map(share).into_iter().filter(|series| !series.line.is_empty()).collect();
    let chart =
        Chart::new(format!("Q = {} GeV", short(q)), "x", "share from the starting gluon", series);
    Ok(Section {
        title: "Where each flavour comes from",
        caption: "The share that descends from the gluon at the input scale; the rest descends \
                  from the quarks."
            .into(),
        // A share has a pole wherever the flavour changes sign.
        figures: vec![Figure::Chart(Chart { y_limits: (-2.0, 3.0), ..chart })],
    })
}
