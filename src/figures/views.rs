//! The same distributions on the three kinds of axes that papers use.

use super::flavour_sum::colour;
use crate::analysis::Content;
use crate::base::text::short;
use crate::qcd::Flavour;
use crate::report::{AxisScale, Chart, Section, Series};

/// For the caption of a chart that is logarithmic in y.
pub(super) const DASHES: &str = "A dashed stretch is negative, and drawn by its size.";

/// The curves at one Q.
type AtScale = (f64, Vec<Series>);

/// `bands` is the sentence that says what lines and bands are.
pub(super) fn sections(content: Content, scales: &[AtScale], bands: &str) -> Vec<Section> {
    if scales.is_empty() {
        return Vec::new();
    }
    let section = |title, caption: String, view: fn(Content, Chart) -> Chart| {
        let chart = |(q, series): &AtScale| {
            let title = format!("Q = {} GeV", short(*q));
            view(content, Chart::new(title, content.variable(), content.function(), series.clone()))
        };
        Section::of_charts(title, caption, scales.iter().map(chart))
    };
    let x = content.variable();
    let large = if content.is_timelike() { "Large z" } else { "Large x" };
    let mut sections = vec![section("Distributions", bands.into(), linear)];
    if content.is_signed() {
        sections.push(section(large, "The same curves on linear axes.".into(), large_x));
    } else {
        let whole = format!("The same curves over all {x} of the grid. {DASHES}");
        sections.push(section("Whole range", whole, |_, chart| logarithmic(chart, 1e-3)));
        let against_x = format!("The same curves against {x} itself. {DASHES}");
        sections.push(section(large, against_x, large_x));
    }
    sections
}

/// Framed for the valence region; the rise toward small x leaves the frame.
fn linear(content: Content, mut chart: Chart) -> Chart {
    // Data end about at the first of these, and the second is where the valence region begins.
    let (lowest, bulk) = if content.is_timelike() { (1e-2, 0.15) } else { (1e-4, 0.05) };
    chart = from_x(chart, lowest);
    if content.is_density() {
        for series in &mut chart.series {
            if series.colour == Some(colour(Flavour::Gluon)) {
                rescale(series, 0.1, " / 10");
            } else if series.colour == Some(colour(Flavour::Photon)) {
                rescale(series, 10.0, " × 10");
            }
        }
    }
    let largest = Series::largest_of(&from_x(chart.clone(), bulk).series);
    Chart { y_limits: (-1.6 * largest, 1.6 * largest), ..chart }
}

fn large_x(content: Content, chart: Chart) -> Chart {
    let chart = Chart { x_scale: AxisScale::Linear, ..from_x(chart, 0.1) };
    if content.is_signed() { chart } else { logarithmic(chart, 1e-6) }
}

/// The chart logarithmic in y: down to `least`, times the largest value if that is below 1.
pub(super) fn logarithmic(chart: Chart, least: f64) -> Chart {
    let largest = Series::largest_of(&chart.series);
    chart.logarithmic_from(least * largest.min(1.0))
}

/// The chart without the points below `lowest`, unless that leaves no curve.
fn from_x(mut chart: Chart, lowest: f64) -> Chart {
    for series in &mut chart.series {
        let below = series.line.partition_point(|point| point.0 < lowest);
        if below + 1 < series.line.len() {
            series.line.drain(..below);
            series.band.drain(..below.min(series.band.len()));
        }
    }
    chart
}

fn rescale(series: &mut Series, factor: f64, suffix: &str) {
    series.label += suffix;
    series.line.iter_mut().for_each(|point| point.1 *= factor);
    series.band.iter_mut().flatten().for_each(|end| *end *= factor);
}
