//! A member at one scale.

use multiversion::multiversion;

use crate::base::error::{Result, check_range};
use crate::evolution::Input;
use crate::input::extrapolation::Extrapolation;
use crate::input::momenta::is_noise;
use crate::numerics::interpolation::Axis;
use crate::numerics::lanes::larger;
use crate::qcd::{Flavour, Partons};
use crate::sets::Member;

/// Interpolation in Q and in x commute, so the slice is a spline with the set's knots.
#[derive(Clone)]
pub(crate) struct Slice {
    q: f64,
    axis: Axis,
    values: Vec<Partons>,
    /// By flavour, what `ForcePositive` raises values to.
    least: Partons,
    /// Of each flavour as the member has it, with negative stretches counted as positive.
    pub momenta: Partons,
}

impl Slice {
    pub fn new(member: &Member, q: f64) -> Result<Self> {
        let grid = &member.grid;
        let in_q = grid.q.stencil(check_range("input.q", q, grid.q.min(), grid.q.max())?);
        let partons = |knot: usize| {
            let column = |column| in_q.apply(|j| grid.row(knot, j)[column]);
            member.partons(&(0..grid.codes.len()).map(column).collect::<Vec<_>>())
        };
        let interpolator =
            if in_q.linear { grid.interpolator.to_linear() } else { grid.interpolator };
        let mut slice = Self {
            q,
            axis: grid.x.clone().with(interpolator),
            values: (0..grid.x.knots().len()).map(partons).collect(),
            least: member.partons(&vec![member.least; grid.codes.len()]),
            momenta: Partons::default(),
        };
        slice.momenta = slice.clone().unclipped().momenta(0.0);
        Ok(slice)
    }

    /// Whether quark `number` is more than noise.
    pub fn holds(&self, number: u8) -> bool {
        !is_noise(&self.momenta, number)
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
        for partons in self.values.iter_mut().chain([&mut self.least]) {
            *partons = partons.without(number);
        }
    }

    /// As in LHAPDF, `ForcePositive` acts on the extrapolated values too.
    pub fn into_input(self, extrapolation: Option<Extrapolation>) -> Result<Input> {
        let least = self.least;
        let input = self.unclipped().extrapolated(extrapolation)?;
        Ok(input.map(move |values| {
            Partons::from_all(|flavour| larger(values[flavour], least[flavour]))
        }))
    }

    fn unclipped(self) -> Input {
        let mut knots = self.axis.knots().to_vec();
        knots.dedup();
        knots.retain(|&x| x <= 1.0);
        let mut input =
            Input::tabulated(self.q, knots, move |xs, values| interpolate(&self, xs, values));
        input.key = "input.set";
        input
    }
}

/// Sets `values` to those of the slice at `xs`. Below the first knot they are those on it, and above
/// the last they are zero.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn interpolate(slice: &Slice, xs: &[f64], values: &mut [Partons]) {
    let (axis, mut interval) = (&slice.axis, 0);
    for (values, &x) in values.iter_mut().zip(xs) {
        let mut sum = Partons::default();
        if x <= axis.max() {
            for (knot, weight) in axis.stencil_near(x.max(axis.min()), &mut interval).terms {
                for (sum, value) in sum.0.iter_mut().zip(&slice.values[knot].0) {
                    *sum += weight * value;
                }
            }
        }
        *values = sum;
    }
}
