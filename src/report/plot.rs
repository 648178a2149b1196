//! Figures as SVG.
//!
//! Logarithmic axes are drawn as linear ones in log10, with labels to match.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::{AxisScale, Chart, ErrorMap, Figure, Series, clip};
use crate::base::text::{rough, short};

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Coordinates are whole numbers, so curves are smooth only if drawn larger than they are shown.
const ZOOM: u32 = 5;
const SIZE: (u32, u32) = (460 * ZOOM, 350 * ZOOM);
const FONT: (&str, u32) = ("sans-serif", 17 * ZOOM);
/// Okabe and Ito's colours, which stay distinct with any colour blindness, then three of Paul
/// Tol's and a grey.
const COLOURS: [RGBColor; 11] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(136, 34, 85),
    RGBColor(153, 153, 51),
    RGBColor(51, 34, 136),
    RGBColor(120, 120, 120),
];
/// Five samples of the viridis scale, from small errors to the limit, then a colour for past it.
const SHADES: [RGBColor; 6] = [
    RGBColor(68, 1, 84),
    RGBColor(59, 82, 139),
    RGBColor(33, 145, 140),
    RGBColor(94, 201, 98),
    RGBColor(253, 231, 37),
    RGBColor(200, 30, 30),
];
/// The upper end of each shade but the last, in units of the limit.
const LEVELS: [f64; 5] = [0.01, 0.03, 0.1, 0.3, 1.0];

/// A picture, and its legend as colours with labels.
pub(super) struct Plot<'a> {
    pub title: &'a str,
    pub svg: String,
    pub legend: Vec<(RGBColor, String)>,
}

/// None if there is nothing to draw.
pub(super) fn draw(figure: &Figure) -> Option<Plot<'_>> {
    let mut svg = String::new();
    let canvas = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    let (title, legend) = match figure {
        Figure::Chart(chart) => {
            draw_chart(&canvas, chart).ok()?;
            let legend = coloured(chart).map(|(colour, series)| (colour, series.label.clone()));
            (chart.title.as_str(), legend.collect())
        }
        Figure::Map(map) => {
            draw_map(&canvas, map).ok()?;
            let labels = LEVELS.iter().map(|level| format!("≤ {:.0e}", level * map.limit));
            let labels = labels.chain([format!("> {:.0e}", map.limit)]);
            (map.title, SHADES.into_iter().zip(labels).collect())
        }
    };
    canvas.present().ok()?;
    drop(canvas);
    Some(Plot { title, svg, legend })
}

fn power_label(exponent: &f64) -> String {
    if (exponent - exponent.round()).abs() > 1e-9 || (-2.5..2.5).contains(exponent) {
        return rough(10f64.powf(*exponent));
    }
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().nth(digit.to_digit(10).unwrap_or(10) as usize);
    "10".chars().chain(format!("{exponent:.0}").chars().filter_map(raised)).collect()
}

fn plain_label(value: &f64) -> String {
    short(if value.abs() < 1e-14 { 0.0 } else { *value }).replace('-', "−")
}

fn axes<'a, 'b>(
    canvas: &'a Canvas<'b>,
    (x, x_label, log_x): (Range<f64>, &str, bool),
    (y, y_label, log_y): (Range<f64>, &str, bool),
) -> Drawn<ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>> {
    // At most one label to a decade, unless the range is less than two.
    let labels = |range: &Range<f64>, log: bool| {
        if log { ((range.end - range.start) as usize + 1).clamp(3, 10) } else { 8 }
    };
    let counts = (labels(&x, log_x), labels(&y, log_y));
    let mut axes = ChartBuilder::on(canvas)
        .margin(12 * ZOOM)
        .x_label_area_size(42 * ZOOM)
        .y_label_area_size(66 * ZOOM)
        .build_cartesian_2d(x, y)?;
    axes.configure_mesh()
        .x_desc(x_label)
        .y_desc(y_label)
        .x_labels(counts.0)
        .y_labels(counts.1)
        .x_label_formatter(if log_x { &power_label } else { &plain_label })
        .y_label_formatter(if log_y { &power_label } else { &plain_label })
        .label_style(FONT)
        .axis_desc_style(FONT)
        .max_light_lines(0)
        .bold_line_style(RGBColor(228, 228, 228).stroke_width(ZOOM))
        .axis_style(BLACK.stroke_width(ZOOM))
        .set_all_tick_mark_size(4 * ZOOM)
        .draw()?;
    Ok(axes)
}

fn extent(values: impl Iterator<Item = f64>) -> Option<Range<f64>> {
    values
        .filter(|value| value.is_finite())
        .map(|value| value..value)
        .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
}

fn coloured(chart: &Chart) -> impl Iterator<Item = (RGBColor, &Series)> {
    let colour = |place: usize, series: &Series| series.colour.unwrap_or(place) % COLOURS.len();
    chart.series.iter().enumerate().map(move |(i, series)| (COLOURS[colour(i, series)], series))
}

fn y_range(chart: &Chart) -> Option<Range<f64>> {
    let (low, high) = chart.y_limits;
    if chart.is_ratio {
        return Some(chart.y_scale.coordinate(low)..chart.y_scale.coordinate(high));
    }
    let values = chart.series.iter().flat_map(Series::values);
    let sizes =
        values.map(|value| if chart.y_scale == AxisScale::Log { value.abs() } else { value });
    let shown = sizes.filter(|&size| chart.y_scale == AxisScale::Linear || size > 0.0);
    let y = extent(shown)?;
    let [start, end] = [y.start.max(low), y.end.min(high)].map(|y| chart.y_scale.coordinate(y));
    let pad = (0.04 * (end - start)).max(1e-9 * end.abs()).max(1e-9);
    Some(start - pad..end + pad)
}

fn draw_chart(canvas: &Canvas, chart: &Chart) -> Drawn {
    let at = |x: f64, y: f64| (chart.x_scale.coordinate(x), chart.y_scale.coordinate(y));
    let points = chart.series.iter().flat_map(|series| series.line.iter().chain(&series.dots));
    let x = extent(points.map(|point| chart.x_scale.coordinate(point.0)));
    let x = x.filter(|x| x.start < x.end).ok_or("no points")?;
    // Plotters finds no ticks for a range that overflows.
    let y = y_range(chart).filter(|y| y.start < y.end && y.end - y.start < 1e100);
    let y = y.ok_or("no points")?;
    let [log_x, log_y] = [chart.x_scale, chart.y_scale].map(|scale| scale == AxisScale::Log);
    let mut axes = axes(canvas, (x, chart.x_label, log_x), (y.clone(), &chart.y_label, log_y))?;

    for (colour, series) in coloured(chart) {
        let edge = |side: usize| -> Vec<_> {
            let points = series.line.iter().zip(&series.band);
            points.map(|(point, ends)| at(point.0, ends[side])).collect()
        };
        for area in clip::areas(&edge(0), &edge(1), &y) {
            axes.draw_series([Polygon::new(area, colour.mix(0.17))])?;
        }
        // Outlines keep bands apart where they overlap, as those of ratios do throughout.
        let outlines = [0, 1].into_iter().flat_map(|side| clip::stretches(&edge(side), &y));
        let pen = colour.mix(if chart.is_ratio { 0.9 } else { 0.25 }).stroke_width(4 * ZOOM / 5);
        axes.draw_series(outlines.map(|points| PathElement::new(points, pen)))?;
    }
    for (i, (colour, series)) in coloured(chart).enumerate() {
        let stretches = |sign: f64| {
            let line: Vec<_> = series.line.iter().map(|&(x, y)| at(x, sign * y)).collect();
            clip::stretches(&line, &y)
        };
        // A wider line shows from under its twin, as u does from under d in a pion.
        let is_covered = chart.series[i + 1..].iter().any(|later| series.coincides_with(later));
        let width = if is_covered && !chart.is_ratio { 4 * ZOOM } else { 8 * ZOOM / 5 };
        let pen = colour.stroke_width(width);
        axes.draw_series(stretches(1.0).into_iter().map(|points| PathElement::new(points, pen)))?;
        for points in stretches(-1.0).into_iter().filter(|_| log_y) {
            axes.draw_series(DashedLineSeries::new(points, 6 * ZOOM, 4 * ZOOM, pen))?;
        }
        let dots = series.dots.iter().map(|&(x, y)| at(x, y)).filter(|point| y.contains(&point.1));
        axes.draw_series(dots.map(|point| Circle::new(point, 3 * ZOOM, colour.filled())))?;
    }
    Ok(())
}

fn draw_map(canvas: &Canvas, map: &ErrorMap) -> Drawn {
    let x = map.x_scale.coordinate(map.x_range.0)..map.x_scale.coordinate(map.x_range.1);
    let q = map.q_range.0.log10()..map.q_range.1.log10();
    if x.is_empty() || q.is_empty() {
        return Err("no area".into());
    }
    let edge = |range: &Range<f64>, bin: usize, bins: usize| {
        range.start + (range.end - range.start) * bin as f64 / bins as f64
    };
    let log_x = map.x_scale == AxisScale::Log;
    let mut axes = axes(canvas, (x.clone(), "x", log_x), (q.clone(), "Q / GeV", true))?;
    for (i, column) in map.bins.iter().enumerate() {
        let corner =
            |di: usize, j: usize| (edge(&x, i + di, map.bins.len()), edge(&q, j, column.len()));
        axes.draw_series(column.iter().enumerate().map(|(j, error)| {
            let level = |error| LEVELS.partition_point(|level| level * map.limit < error);
            let shade = error.map_or(RGBColor(190, 190, 190), |error| SHADES[level(error)]);
            Rectangle::new([corner(0, j), corner(1, j + 1)], shade.filled())
        }))?;
    }
    Ok(())
}
