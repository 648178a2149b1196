//! A member at one scale, as an input for evolution.

use crate::base::error::{Result, check_range};
use crate::evolution::Input;
use crate::numerics::interpolation::Axis;
use crate::qcd::{Flavour, Partons};
use crate::sets::{Member, continued};

/// A heavy quark with less than this share of all partons' momentum is the numerical noise that
/// real sets have below their thresholds.
pub(in crate::plan) const NOISE: f64 = 1e-6;

/// How a table continues below its lowest x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extrapolation {
    /// As LHAPDF: a power law through the two lowest knots if both values exceed 1e-3, else
    /// linear in ln x.
    Continuation,
    /// x f stays at its value on the lowest knot.
    Freeze,
}

impl Extrapolation {
    /// The values at `x`, from the two `lowest` x of a table and the values there.
    pub fn below(self, x: f64, lowest: [(f64, Partons); 2]) -> Partons {
        match self {
            Self::Continuation => continued(x, lowest),
            Self::Freeze => lowest[0].1,
        }
    }
}

/// Interpolation in Q and in x commute, so the slice is a spline with the set's knots.
pub(crate) struct Slice {
    q: f64,
    axis: Axis,
    linear: bool,
    values: Vec<Partons>,
    /// By flavour, what `ForcePositive` raises values to.
    least: Partons,
    /// The momentum of each column, by PDG code, with negative stretches counted as positive.
    momenta: Vec<(i32, f64)>,
}

impl Slice {
    pub fn new(member: &Member, q: f64) -> Result<Self> {
        let grid = &member.grid;
        let in_q = grid.q.stencil(check_range("input.q", q, grid.q.min(), grid.q.max())?);
        let xs = grid.x.knots();
        let columns = |knot: usize| -> Vec<f64> {
            (0..grid.codes.len()).map(|column| in_q.apply(|j| grid.row(knot, j)[column])).collect()
        };
        let rows: Vec<_> = (0..xs.len()).map(columns).collect();
        let momentum = |column: usize| -> f64 {
            let trapezium = |i: usize| {
                0.5 * (xs[i] - xs[i - 1]) * (rows[i][column].abs() + rows[i - 1][column].abs())
            };
            (1..xs.len()).map(trapezium).sum()
        };
        Ok(Self {
            q,
            axis: grid.x.clone(),
            linear: in_q.linear,
            values: rows.iter().map(|row| member.partons(row)).collect(),
            least: member.partons(&vec![member.least; grid.codes.len()]),
            momenta: grid
                .codes
                .iter()
                .enumerate()
                .map(|(column, &code)| (code, momentum(column)))
                .collect(),
        })
    }

    /// The momentum fraction of the column with this PDG code.
    pub fn momentum(&self, code: i32) -> f64 {
        self.momenta.iter().filter(|(own, _)| *own == code).map(|(_, momentum)| momentum).sum()
    }

    /// The same for quark `number` and its antiquark.
    pub fn quark_momentum(&self, number: u8) -> f64 {
        self.momentum(number.into()) + self.momentum(-i32::from(number))
    }

    /// Whether quark `number` is more than noise. Rare hadrons have tiny fragmentation functions, so
    /// that is judged against the other partons.
    pub fn holds(&self, number: u8) -> bool {
        let partons = self.momenta.iter().filter(|(code, _)| Flavour::from_pdg(*code).is_some());
        self.quark_momentum(number) > NOISE * partons.map(|(_, momentum)| momentum).sum::<f64>()
    }

    /// Takes quark `number` and its antiquark from another slice of the same member.
    pub fn take(&mut self, number: u8, other: &Self) {
        let (quark, antiquark) = Flavour::pair(number);
        for (partons, other) in self.values.iter_mut().zip(&other.values) {
            (partons[quark], partons[antiquark]) = (other[quark], other[antiquark]);
        }
    }

    /// Sets quark `number` and its antiquark to zero.
    pub fn clear(&mut self, number: u8) {
        let (quark, antiquark) = Flavour::pair(number);
        for partons in self.values.iter_mut().chain([&mut self.least]) {
            (partons[quark], partons[antiquark]) = (0.0, 0.0);
        }
    }

    pub fn into_input(self, extrapolation: Option<Extrapolation>) -> Input {
        let mut knots = self.axis.knots().to_vec();
        knots.dedup();
        knots.retain(|&x| x <= 1.0);
        let min_x = if extrapolation.is_some() { Input::MIN_X } else { knots[0].max(Input::MIN_X) };
        let mut input = Input::new(self.q, move |x| self.at(x, extrapolation));
        (input.knots, input.min_x, input.key) = (knots, min_x, "input.set");
        input
    }

    fn at(&self, x: f64, extrapolation: Option<Extrapolation>) -> Partons {
        if x > self.axis.max() {
            return Partons::default();
        }
        let mut values = Partons::default();
        if x >= self.axis.min() {
            let stencil = if self.linear { self.axis.linear(x) } else { self.axis.stencil(x) };
            for (knot, weight) in stencil.terms {
                values
                    .0
                    .iter_mut()
                    .zip(&self.values[knot].0)
                    .for_each(|(sum, own)| *sum += weight * own);
            }
        } else {
            values = self.below(x, extrapolation);
        }
        values.0.iter_mut().zip(&self.least.0).for_each(|(own, least)| *own = own.max(*least));
        values
    }

    fn below(&self, x: f64, extrapolation: Option<Extrapolation>) -> Partons {
        let xs = self.axis.knots();
        let first = usize::from(xs[0] == xs[1]);
        let lowest = [first, first + 1].map(|knot| (xs[knot], self.values[knot]));
        extrapolation.unwrap_or(Extrapolation::Freeze).below(x, lowest)
    }
}
