//! The momentum and valence integrals of an input.

use std::sync::LazyLock;

use crate::evolution::Input;
use crate::numerics::lanes::Lanes;
use crate::numerics::laplace::{AtNodes, Piecewise, gauss_rule};
use crate::numerics::quadrature::convergent_power;
use crate::qcd::{Flavour, Partons};

/// An integral over all x that evolution conserves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SumRule {
    Momentum,
    /// The number of quarks minus antiquarks, for quark 1 (down) to 3 (strange).
    Valence(u8),
}

impl SumRule {
    pub const ALL: [Self; 4] =
        [Self::Momentum, Self::Valence(2), Self::Valence(1), Self::Valence(3)];

    /// The key in a config.
    pub fn name(self) -> &'static str {
        match self {
            Self::Momentum => "momentum",
            Self::Valence(1) => "d_valence",
            Self::Valence(2) => "u_valence",
            Self::Valence(_) => "s_valence",
        }
    }

    /// The integrand in v = ln(1/x), and the size of the terms that it is made of.
    pub fn density(self, x: f64, partons: &Partons) -> (f64, f64) {
        match self {
            Self::Momentum => {
                let momentum =
                    x * (partons.singlet() + partons[Flavour::Gluon] + partons[Flavour::Photon]);
                (momentum, momentum.abs())
            }
            Self::Valence(number) => {
                let (quark, antiquark) = Flavour::pair(number);
                (
                    partons[quark] - partons[antiquark],
                    partons[quark].abs() + partons[antiquark].abs(),
                )
            }
        }
    }

    /// The integrals of an input in the order of `ALL`; none for a table, for a function that
    /// ends at a larger x than others, or where one diverges.
    pub fn of_input(input: &Input) -> [Option<f64>; 4] {
        let is_whole = input.knots.is_empty() && input.min_x <= Input::MIN_X;
        if is_whole { integrals(input) } else { [None; 4] }
    }

    /// The integral below the `lowest` x of a table, where the integrand is continued as the power
    /// of x that it has just above. None if that diverges.
    pub(crate) fn below(self, lowest: f64, input: &Input) -> Option<f64> {
        // Wide enough to see past a table's rounding, and narrow enough to be local.
        let step = (-0.25 * lowest.ln()).min(0.5);
        let [edge, inner] = [lowest, lowest * step.exp()].map(|x| self.density(x, &input.at(x)).0);
        let continued = convergent_power(edge, inner, step).map(|power| edge / power);
        continued.or((edge.abs() < NOISE).then_some(0.0))
    }
}

/// Up to this v the integrand may have any shape; beyond, it is a sum of powers of x.
const BULK: u32 = 12;
/// The Gauss nodes for each unit of v beyond that.
const TAIL_NODES: usize = 6;

/// Up to this size, an integrand that does not fall toward x = 0 is taken for noise. Many sets have
/// that in q - qbar on their lowest knot, and the sum rules of their fits did not count it either.
const NOISE: f64 = 1e-2;

/// All sum rules, to the nine digits with which they fix parameters. Formulas may have kinks
/// anywhere, so this samples them as the solver does. An input that is not a table is followed as
/// far as it gives numbers.
pub(crate) fn integrals(input: &Input) -> [Option<f64>; 4] {
    let lanes = |vs: &AtNodes| {
        let xs = vs.map(|v| (-v).exp());
        let values = input.at_each(&xs);
        std::array::from_fn(|node| {
            let density = |rule: usize| SumRule::ALL[rule].density(xs[node], &values[node]).0;
            // The light quarks and the gluon ride along to set the scale of the rounding in q - qbar.
            let light = [Flavour::Up, Flavour::Down, Flavour::Strange, Flavour::Gluon];
            Lanes::<8>::from_fn(|i| if i < 4 { density(i) } else { values[node][light[i - 4]] })
        })
    };
    let knots = &input.knots;
    if let Some(&lowest) = knots.first() {
        let kinks: Vec<_> = knots.iter().rev().map(|x| -x.ln()).collect();
        let Ok(table) = Piecewise::integrate(lanes, &kinks, -lowest.ln()) else { return [None; 4] };
        let whole = |i: usize| Some(table[i] + SumRule::ALL[i].below(lowest, input)?);
        return [0, 1, 2, 3].map(whole);
    }
    let Ok(bulk) = Piecewise::integrate(lanes, &[], f64::from(BULK)) else { return [None; 4] };
    let mut series = [0, 1, 2, 3].map(|i| Tail { sum: bulk[i], last: [0.0; 2], open: true });

    static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_rule(TAIL_NODES));
    for step in BULK..300 {
        let x = |node: usize| (-f64::from(step) - 0.5 * (1.0 + RULE[node].0)).exp();
        let (mut parts, xs) = ([Part::default(); 4], std::array::from_fn::<_, TAIL_NODES, _>(x));
        for ((x, partons), (_, weight)) in xs.iter().zip(&input.at_each(&xs)).zip(&*RULE) {
            for (part, rule) in parts.iter_mut().zip(SumRule::ALL) {
                let (density, size_of_terms) = rule.density(*x, partons);
                part.value += 0.5 * weight * density;
                part.magnitude += 0.5 * weight * density.abs();
                part.size_of_terms += 0.5 * weight * size_of_terms;
            }
        }
        series.iter_mut().zip(parts).for_each(|(series, part)| series.add(part, step < BULK + 2));
        if series.iter().all(|series| !series.open) {
            break;
        }
    }
    series.map(|series| series.total())
}

/// The integrals over one unit of v of a density, its magnitude, and the terms it is made of.
#[derive(Clone, Copy, Default)]
struct Part {
    value: f64,
    magnitude: f64,
    size_of_terms: f64,
}

/// An integral that grows unit by unit toward x = 0.
struct Tail {
    sum: f64,
    last: [f64; 2],
    open: bool,
}

impl Tail {
    fn add(&mut self, part: Part, needed: bool) {
        // Stop before q - qbar drowns in the rounding of q, once the rest cannot matter, or where
        // the input ends.
        self.open &=
            needed || (part.magnitude > 1e-10 * part.size_of_terms && part.magnitude > 1e-15);
        if self.open {
            self.sum += part.value;
            self.last = [self.last[1], part.value];
        }
    }

    fn total(&self) -> Option<f64> {
        let [before, last] = self.last;
        let tail = geometric_tail(before, last).or((last.abs() < 1e-11).then_some(0.0))?;
        Some(self.sum + tail).filter(|sum| sum.is_finite())
    }
}

/// The sum of all further terms of the geometric series that continues `before`, `last`.
fn geometric_tail(before: f64, last: f64) -> Option<f64> {
    let ratio = last / before;
    (0.0..0.99).contains(&ratio).then(|| last * ratio / (1.0 - ratio))
}
