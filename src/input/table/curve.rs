//! One column of a table as a function of x.
//!
//! No single form suits a whole column: the logarithm of x^a (1-x)^b is simple, but fails where f
//! crosses zero. So each interval takes the polynomial through its nearest rows, in the form and of
//! the degree that two rows fewer change least. Rows that are rounded or jagged thereby get a low
//! degree.

/// Past this many rows, rounding in the table costs more than the degree gains.
const MAX_NODES: usize = 10;
/// A value at x = 1 that is this small beside the one before is a zero with a rounding error.
const NEGLIGIBLE: f64 = 1e-9;
/// No fit falls with a higher power of 1 - x; such a one comes from rounding.
const MAX_FALL: f64 = 100.0;
/// Beyond the last row, one more row must confirm the power and its factor to this.
const MAX_FALL_ERROR: f64 = 0.1;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// f against ln x.
    Log,
    /// f against sqrt(x), in which many fits are polynomials.
    Root,
    /// ln |f| against ln(x/(1-x)).
    Logit,
    /// ln |f| - b ln(1-x) against ln x, where one row goes to fix b.
    Falling,
}

impl Form {
    const ALL: [Self; 4] = [Self::Log, Self::Root, Self::Logit, Self::Falling];

    fn is_logarithmic(self) -> bool {
        matches!(self, Self::Logit | Self::Falling)
    }
}

/// An x, in the variables that all columns share.
#[derive(Clone, Copy)]
pub(super) struct Abscissa {
    x: f64,
    log: f64,
    log_of_rest: f64,
}

impl Abscissa {
    pub fn new(x: f64) -> Self {
        Self { x, log: x.ln(), log_of_rest: (-x).ln_1p() }
    }

    fn variable(self, form: Form) -> f64 {
        match form {
            Form::Log | Form::Falling => self.log,
            Form::Root => self.x.sqrt(),
            Form::Logit => self.log - self.log_of_rest,
        }
    }
}

/// The piece from each row up to the next, or to x = 1.
pub(super) struct Curve(Vec<Piece>);

impl Curve {
    /// `points` ascend, and at least four lie below 1.
    pub fn new(points: &[Abscissa], values: &[f64]) -> Self {
        let column = Column { points, values };
        let last = points.partition_point(|point| point.x < 1.0) - 1;
        let ends_above_zero =
            values.get(last + 1).is_some_and(|end| end.abs() > NEGLIGIBLE * values[last].abs());
        let end = if ends_above_zero { column.between(last) } else { column.beyond(last) };
        Self((0..last).map(|row| column.between(row)).chain([end]).collect())
    }

    /// `row` is the last one at or below the point.
    pub fn at(&self, row: usize, point: Abscissa) -> f64 {
        self.0[row.min(self.0.len() - 1)].at(point)
    }
}

#[derive(Clone)]
struct Piece {
    form: Form,
    /// Multiplies the logarithmic forms, and so holds the sign of f.
    factor: f64,
    /// The power of 1 - x.
    fall: f64,
    /// Newton's form: each term is a node and a divided difference.
    terms: Vec<(f64, f64)>,
}

impl Piece {
    fn polynomial(&self, t: f64) -> f64 {
        self.terms.iter().rev().fold(0.0, |sum, (node, difference)| difference + (t - node) * sum)
    }

    fn at(&self, point: Abscissa) -> f64 {
        let sum = self.polynomial(point.variable(self.form));
        match self.form {
            Form::Log | Form::Root => sum,
            Form::Logit => self.factor * sum.exp(),
            Form::Falling => self.factor * (sum + self.fall * point.log_of_rest).exp(),
        }
    }
}

struct Column<'a> {
    points: &'a [Abscissa],
    values: &'a [f64],
}

impl Column<'_> {
    /// From `row` to the next.
    fn between(&self, row: usize) -> Piece {
        let middle = Abscissa::new(0.5 * (self.points[row].x + self.points[row + 1].x));
        let mut best: Option<(f64, Piece)> = None;
        for form in Form::ALL {
            let pieces = self.through(form, &self.nearest(form, row));
            let values: Vec<_> = pieces.iter().map(|piece| piece.at(middle)).collect();
            // An even number of rows lies evenly around the interval.
            for i in (3..pieces.len()).step_by(2) {
                let error =
                    (values[i] - values[i - 1]).abs() + (values[i - 1] - values[i - 2]).abs();
                // A form that cannot hold the values has an error that is not a number.
                if best.as_ref().is_none_or(|(least, _)| error < *least) {
                    best = Some((error, pieces[i].clone()));
                }
            }
        }
        best.expect("a table has four rows").1
    }

    /// From the `last` row to zero at x = 1: as a power of 1 - x if the rows show one, and else as
    /// a straight line.
    fn beyond(&self, last: usize) -> Piece {
        let rows: Vec<_> = (0..=last).rev().take(MAX_NODES).collect();
        let (pieces, start) = (self.through(Form::Falling, &rows), self.points[last]);
        let error = |i: usize| {
            let (more, fewer) = (&pieces[i], &pieces[i - 1]);
            (more.fall - fewer.fall).abs() + (more.polynomial(0.0) - fewer.polynomial(0.0)).abs()
        };
        let confirmed = (3..pieces.len()).filter(|&i| error(i) < MAX_FALL_ERROR);
        // Three rows give x^a (1-x)^b, which is safe if it falls all the way.
        let (a, b) = (pieces[2].terms[1].1, pieces[2].fall);
        let simplest = (a * (1.0 - start.x) < b * start.x).then_some(2);
        match confirmed.min_by(|&i, &j| error(i).total_cmp(&error(j))).or(simplest) {
            Some(i) => pieces[i].clone(),
            None => {
                let slope = self.values[last] / (1.0 - start.x);
                Piece { form: Form::Falling, factor: slope, fall: 1.0, terms: Vec::new() }
            }
        }
    }

    /// `row`, the next one, and then the others in order of their distance.
    fn nearest(&self, form: Form, row: usize) -> Vec<usize> {
        let (node, count) = (|row: usize| self.points[row].variable(form), self.points.len());
        let distance = |other: usize| (node(other) - 0.5 * (node(row) + node(row + 1))).abs();
        let (mut rows, mut low, mut high) = (vec![row, row + 1], row, row + 1);
        while rows.len() < MAX_NODES.min(count) {
            // A logarithm cannot hold the row at x = 1.
            let is_open =
                high + 1 < count && !(form.is_logarithmic() && self.points[high + 1].x == 1.0);
            if low > 0 && (!is_open || distance(low - 1) < distance(high + 1)) {
                low -= 1;
                rows.push(low);
            } else {
                high += 1;
                rows.push(high);
            }
        }
        rows
    }

    /// The pieces through the first of `rows`, the first two, and so on.
    fn through(&self, form: Form, rows: &[usize]) -> Vec<Piece> {
        let sign = self.values[rows[0]].signum();
        let nodes: Vec<_> = rows.iter().map(|&row| self.points[row].variable(form)).collect();
        let value = |&row: &usize| match form.is_logarithmic() {
            true => (sign * self.values[row]).ln(),
            false => self.values[row],
        };
        let of_values = divided_differences(&nodes, rows.iter().map(value).collect());
        let rest = rows.iter().map(|&row| self.points[row].log_of_rest);
        let rest = divided_differences(&nodes, rest.collect());
        let piece = |last: usize| {
            if form != Form::Falling {
                return Piece {
                    form,
                    factor: sign,
                    fall: 0.0,
                    terms: (0..=last).map(|i| (nodes[i], of_values[i])).collect(),
                };
            }
            // The power is that which makes the last term vanish.
            let fall = of_values[last] / rest[last];
            let fall = if 0.0 < fall && fall < MAX_FALL { fall } else { f64::NAN };
            let terms = (0..last).map(|i| (nodes[i], of_values[i] - fall * rest[i])).collect();
            Piece { form, factor: sign, fall, terms }
        };
        (0..rows.len()).map(piece).collect()
    }
}

fn divided_differences(nodes: &[f64], mut values: Vec<f64>) -> Vec<f64> {
    for order in 1..nodes.len() {
        for i in (order..nodes.len()).rev() {
            values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
        }
    }
    values
}
