//! Lines and bands cut to the height of a frame. Plotters would press them against its edge.

use std::ops::Range;

type Point = (f64, f64);

/// The pieces of a line that lie inside the frame.
pub(super) fn stretches(line: &[Point], frame: &Range<f64>) -> Vec<Vec<Point>> {
    let is_outside = |point: &Point| !(frame.start..=frame.end).contains(&point.1);
    let points = with_crossings(line, frame);
    points.split(is_outside).filter(|piece| piece.len() > 1).map(<[_]>::to_vec).collect()
}

/// Outlines of the area between two lines with the same x, wherever it is known and has a width.
pub(super) fn areas(low: &[Point], high: &[Point], frame: &Range<f64>) -> Vec<Vec<Point>> {
    let pairs: Vec<_> = low.iter().zip(high).map(|(&low, &high)| (low, high)).collect();
    let outline = |pairs: &[(Point, Point)]| {
        let (low, high): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
        let back = with_crossings(&high, frame).into_iter().rev();
        let around = with_crossings(&low, frame).into_iter().chain(back);
        around.map(|(x, y)| (x, y.clamp(frame.start, frame.end))).collect()
    };
    let known = pairs.split(|(low, high)| !(high.1 - low.1).is_finite());
    known.filter(|pairs| pairs.iter().any(|(low, high)| low.1 < high.1)).map(outline).collect()
}

/// The line with a point added wherever it crosses an edge.
fn with_crossings(line: &[Point], frame: &Range<f64>) -> Vec<Point> {
    let mut points: Vec<_> = line.first().copied().into_iter().collect();
    for (&from, &to) in line.iter().zip(line.iter().skip(1)) {
        let edges = if from.1 < to.1 { [frame.start, frame.end] } else { [frame.end, frame.start] };
        for edge in edges {
            let share = (edge - from.1) / (to.1 - from.1);
            if 0.0 < share && share < 1.0 {
                points.push((from.0 + share * (to.0 - from.0), edge));
            }
        }
        points.push(to);
    }
    points
}
