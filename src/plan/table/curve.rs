//! One column of a table as a function of x.
//!
//! No single form suits a whole column: x^a (1-x)^b is nearly a straight line for ln |f| against
//! ln(x/(1-x)), but that form fails where f crosses zero. So each interval takes the polynomial
//! through its nearest rows, in the form and of the degree whose last two terms are smallest.
//! Rows that are rounded or jagged thereby get a low degree.

/// Past this many rows, rounding in the table costs more than the degree gains.
const MAX_NODES: usize = 10;
/// A value at x = 1 that is this small beside the one before is a zero with a rounding error.
const NEGLIGIBLE: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// f against ln x, for small x.
    Log,
    /// f against sqrt(x), in which many fits are polynomials.
    Root,
    /// ln |f| against ln(x/(1-x)).
    Powers,
}

impl Form {
    const ALL: [Self; 3] = [Self::Log, Self::Root, Self::Powers];

    fn variable(self, x: f64) -> f64 {
        match self {
            Self::Log => x.ln(),
            Self::Root => x.sqrt(),
            Self::Powers => (x / (1.0 - x)).ln(),
        }
    }
}

/// An x at or above the first row, with what all columns need to know of it.
pub(super) struct Point {
    x: f64,
    row: usize,
    variables: [f64; 3],
}

impl Point {
    pub fn new(xs: &[f64], x: f64) -> Self {
        let row = xs.partition_point(|&own| own <= x) - 1;
        Self { x, row, variables: Form::ALL.map(|form| form.variable(x)) }
    }
}

/// The piece from each row up to the next, or to x = 1.
pub(super) struct Curve(Vec<Piece>);

enum Piece {
    /// Newton's form: each term is a node and a divided difference. `sign` is that of f.
    Polynomial { form: Form, sign: f64, terms: Vec<(f64, f64)> },
    /// `value` (x/start)^a ((1-x)/(1-start))^b.
    Fall { start: f64, value: f64, a: f64, b: f64 },
}

impl Curve {
    /// `xs` ascend, and at least four lie below 1.
    pub fn new(xs: &[f64], values: &[f64]) -> Self {
        let last = xs.partition_point(|&x| x < 1.0) - 1;
        let ends_above_zero =
            values.get(last + 1).is_some_and(|end| end.abs() > NEGLIGIBLE * values[last].abs());
        let mut pieces: Vec<_> = (0..last).map(|row| Piece::between(xs, values, row)).collect();
        pieces.push(match ends_above_zero {
            true => Piece::between(xs, values, last),
            false => Piece::fall(&xs[last - 2..=last], &values[last - 2..=last]),
        });
        Self(pieces)
    }

    pub fn at(&self, point: &Point) -> f64 {
        match &self.0[point.row.min(self.0.len() - 1)] {
            Piece::Polynomial { form, sign, terms } => {
                polynomial(*form, *sign, terms, point.variables[*form as usize])
            }
            Piece::Fall { start, value, a, b } => {
                let (rise, fall) = (point.x / start, (1.0 - point.x) / (1.0 - start));
                value * (a * rise.ln() + b * fall.ln()).exp()
            }
        }
    }
}

fn polynomial(form: Form, sign: f64, terms: &[(f64, f64)], t: f64) -> f64 {
    let sum = terms.iter().rev().fold(0.0, |sum, (node, difference)| difference + (t - node) * sum);
    if form == Form::Powers { sign * sum.exp() } else { sum }
}

impl Piece {
    fn between(xs: &[f64], values: &[f64], row: usize) -> Self {
        let (sign, middle) = (values[row].signum(), 0.5 * (xs[row] + xs[row + 1]));
        let mut best = (f64::INFINITY, Form::Log, Vec::new());
        for form in Form::ALL {
            let terms = newton_terms(form, sign, xs, values, row);
            let sum = |count: usize| polynomial(form, sign, &terms[..count], form.variable(middle));
            for count in (4..=terms.len()).step_by(2) {
                let [worse, lesser, whole] = [count - 2, count - 1, count].map(sum);
                let doubt = (whole - lesser).abs() + (lesser - worse).abs();
                // A form that cannot hold the values has a doubt that is not a number.
                if doubt < best.0 || best.2.is_empty() {
                    best = (doubt, form, terms[..count].to_vec());
                }
            }
        }
        Self::Polynomial { form: best.1, sign, terms: best.2 }
    }

    /// From the last of three rows to zero at x = 1: as x^a (1-x)^b through them if that falls
    /// all the way, and else as a straight line.
    fn fall(xs: &[f64], values: &[f64]) -> Self {
        let (start, value) = (xs[2], values[2]);
        let [[p, q, r], [s, t, u]] = [0, 1].map(|row| {
            [xs[row] / start, (1.0 - xs[row]) / (1.0 - start), values[row] / value].map(f64::ln)
        });
        let (a, b) = ((r * t - q * u) / (p * t - q * s), (p * u - r * s) / (p * t - q * s));
        let falls = a.is_finite() && b.is_finite() && b > 0.0 && a * (1.0 - start) < b * start;
        let (a, b) = if falls { (a, b) } else { (0.0, 1.0) };
        Self::Fall { start, value, a, b }
    }
}

/// Through `row`, the next one, and then the others in order of their distance.
fn newton_terms(form: Form, sign: f64, xs: &[f64], values: &[f64], row: usize) -> Vec<(f64, f64)> {
    let node = |row: usize| form.variable(xs[row]);
    let distance = |other: usize| (node(other) - 0.5 * (node(row) + node(row + 1))).abs();
    let (mut rows, mut low, mut high) = (vec![row, row + 1], row, row + 1);
    while rows.len() < MAX_NODES.min(xs.len()) {
        if low > 0 && (high + 1 == xs.len() || distance(low - 1) < distance(high + 1)) {
            low -= 1;
            rows.push(low);
        } else {
            high += 1;
            rows.push(high);
        }
    }
    let value =
        |row: usize| if form == Form::Powers { (sign * values[row]).ln() } else { values[row] };
    let mut terms: Vec<_> = rows.into_iter().map(|row| (node(row), value(row))).collect();
    for order in 1..terms.len() {
        for i in (order..terms.len()).rev() {
            terms[i].1 = (terms[i].1 - terms[i - 1].1) / (terms[i].0 - terms[i - order].0);
        }
    }
    terms
}
