//! The functions that formulas may call.

/// Far above the degrees that fits use; binomial coefficients are still finite.
pub(super) const MAX_DEGREE: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Function {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    Ternary(fn(f64, f64, f64) -> f64),
}

impl Function {
    pub fn arguments(self) -> usize {
        match self {
            Self::Unary(_) => 1,
            Self::Ternary(_) => 3,
            _ => 2,
        }
    }

    /// At several points. The results replace the `first` arguments, which the `others` follow.
    pub fn apply(self, first: &mut [f64], others: &[f64]) {
        let (points, values) = (first.len(), first.iter_mut());
        match self {
            Self::Add => values.zip(others).for_each(|(a, b)| *a += b),
            Self::Subtract => values.zip(others).for_each(|(a, b)| *a -= b),
            Self::Multiply => values.zip(others).for_each(|(a, b)| *a *= b),
            Self::Divide => values.zip(others).for_each(|(a, b)| *a /= b),
            Self::Power => values.zip(others).for_each(|(a, b)| *a = power(*a, *b)),
            Self::Unary(function) => values.for_each(|a| *a = function(*a)),
            Self::Binary(function) => values.zip(others).for_each(|(a, b)| *a = function(*a, *b)),
            Self::Ternary(function) => {
                let others = others.iter().zip(&others[points..]);
                values.zip(others).for_each(|(a, (b, c))| *a = function(*a, *b, *c));
            }
        }
    }
}

pub(super) const FUNCTIONS: [(&str, Function); 22] = [
    ("sqrt", Function::Unary(f64::sqrt)),
    ("exp", Function::Unary(f64::exp)),
    ("ln", Function::Unary(f64::ln)),
    ("log", Function::Unary(f64::ln)),
    ("log10", Function::Unary(f64::log10)),
    ("abs", Function::Unary(f64::abs)),
    ("sin", Function::Unary(f64::sin)),
    ("cos", Function::Unary(f64::cos)),
    ("tan", Function::Unary(f64::tan)),
    ("sinh", Function::Unary(f64::sinh)),
    ("cosh", Function::Unary(f64::cosh)),
    ("tanh", Function::Unary(f64::tanh)),
    ("asin", Function::Unary(f64::asin)),
    ("acos", Function::Unary(f64::acos)),
    ("atan", Function::Unary(f64::atan)),
    ("gamma", Function::Unary(libm::tgamma)),
    ("pow", Function::Power),
    // f64::min and f64::max would hide a NaN.
    ("min", Function::Binary(|a, b| if a < b || a.is_nan() { a } else { b })),
    ("max", Function::Binary(|a, b| if a > b || a.is_nan() { a } else { b })),
    ("beta", Function::Binary(beta)),
    ("chebyshev", Function::Binary(chebyshev)),
    ("bernstein", Function::Ternary(bernstein)),
];

/// The functions whose last argument is the variable and whose others are whole numbers, each
/// with the way to call it.
pub(super) const POLYNOMIALS: [(&str, &str); 2] = [
    ("chebyshev", "chebyshev(n, y) with a whole number 0 <= n"),
    ("bernstein", "bernstein(k, n, y) with whole numbers 0 <= k <= n"),
];

/// Small whole exponents are common, and much quicker by multiplication.
fn power(base: f64, exponent: f64) -> f64 {
    let whole = exponent as i32;
    if f64::from(whole) == exponent && (-16..=16).contains(&whole) {
        base.powi(whole)
    } else {
        base.powf(exponent)
    }
}

/// Euler's B(a, b), by logarithms so that large arguments do not overflow.
fn beta(a: f64, b: f64) -> f64 {
    let [a, b, sum] = [a, b, a + b].map(libm::lgamma_r);
    f64::from(a.1 * b.1 * sum.1) * (a.0 + b.0 - sum.0).exp()
}

fn degree(value: f64) -> Option<i32> {
    ((0.0..=MAX_DEGREE).contains(&value) && value.fract() == 0.0).then_some(value as i32)
}

/// T_n(y), of the first kind: T_(n+1) = 2 y T_n - T_(n-1), from T_0 = 1 and T_(-1) = y.
fn chebyshev(n: f64, y: f64) -> f64 {
    let step = |(this, before), _| (2.0 * y * this - before, this);
    degree(n).map_or(f64::NAN, |n| (0..n).fold((1.0, y), step).0)
}

/// (n over k) y^k (1 - y)^(n - k).
fn bernstein(k: f64, n: f64, y: f64) -> f64 {
    let Some((k, n)) = degree(k).zip(degree(n)).filter(|(k, n)| k <= n) else { return f64::NAN };
    let binomial = (0..k).fold(1.0, |so_far, i| so_far * f64::from(n - i) / f64::from(i + 1));
    binomial * y.powi(k) * (1.0 - y).powi(n - k)
}
