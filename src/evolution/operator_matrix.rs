//! The evolution as a matrix between values on two lists of x.
//!
//! The input is a sum of cardinal functions, each 1 on its own knot and 0 on all others. Their
//! convolutions with the kernels are exact, so the only error is that of this interpolation.

use rayon::prelude::*;

use super::basis::{Component, components, may_hold};
use super::input::check_x;
use super::kernel_cache::v_of;
use super::mixing::Mixing;
use super::solution::Evolution;
use super::span::{AtPoints, POINTS};
use crate::base::error::{Error, Result};
use crate::numerics::laplace::{
    AtNodes, CHUNK, HEAD_TERMS, Moments, PanelTree, Piecewise, Precision,
};
use crate::qcd::{Flavour, Partons};

/// The knots of each interpolating polynomial: as many as the head of a convolution holds exactly.
const STENCIL: usize = HEAD_TERMS;
/// With all flavours, that is a matrix of 400 MB.
const MAX_KNOTS: usize = 500;
/// Nearer knots make the polynomials cancel to noise.
const LEAST_STEP: f64 = 1e-6;

/// The cardinal functions, given by the v of their knots, which ascend from 0.
struct Cardinals(Vec<f64>);

impl Cardinals {
    fn new(xs: &[f64]) -> Result<Self> {
        let fault = |problem: String| Err(Error::setting("x_in", problem));
        if !(STENCIL..=MAX_KNOTS).contains(&xs.len()) {
            return fault(format!("give {STENCIL} to {MAX_KNOTS} values, not {}", xs.len()));
        }
        let inside = xs.strip_suffix(&[1.0]).unwrap_or(xs);
        let vs = inside.iter().rev().map(|&x| Ok(-check_x("x_in", x)?.ln()));
        let vs: Vec<_> = [Ok(0.0)].into_iter().chain(vs).collect::<Result<_>>()?;
        match vs.windows(2).position(|pair| pair[1] - pair[0] < LEAST_STEP * pair[1].max(1e-3)) {
            Some(step) => {
                let x = inside[inside.len() - 1 - step];
                fault(format!("values must ascend, but {x:?} is not clearly below the next"))
            }
            None => Ok(Self(vs)),
        }
    }

    /// The values at `v` of the functions from number `first` on, one in each lane.
    fn at(&self, first: usize, v: f64) -> AtPoints {
        let above = self.0.partition_point(|&knot| knot < v);
        let start = above.saturating_sub(STENCIL / 2).min(self.0.len() - STENCIL);
        let stencil = start..start + STENCIL;
        AtPoints::from_fn(|lane| match first + lane {
            own if stencil.contains(&own) => {
                let others = stencil.clone().filter(|&other| other != own).map(|i| self.0[i]);
                others.map(|other| (v - other) / (self.0[own] - other)).product()
            }
            _ => 0.0,
        })
    }
}

impl Evolution {
    /// The matrix that takes any input on `x_in` to the solution on `x_out` at `q` GeV.
    ///
    /// Its entries run over the flavour out, `x_out`, the flavour in and `x_in`, the last changing
    /// fastest, with both flavours as in [`flavours`](Self::flavours). It acts on x f at this
    /// evolution's input scale, and is zero for a quark that an input may not hold there.
    ///
    /// `x_in` has 8 to 500 ascending values, and `x_out` at most 500, none below those. The input
    /// is interpolated with degree 7 in ln x, and is zero at x = 1 unless that is in `x_in`. So
    /// the values must be dense toward 1, as they are when sqrt(ln(1/x)) takes even steps.
    pub fn operator(&self, x_in: &[f64], x_out: &[f64], q: f64) -> Result<Vec<f64>> {
        let cardinals = Cardinals::new(x_in)?;
        check_outputs(x_out, x_in[0])?;
        let scale = self.above(q)?;
        let scales = self.kernels.weights(&[scale])?;
        let (kernels, weights) = (&scales.spans[0], &scales.runs[0].1[0]);
        let (knots, flavours) = (&cardinals.0, self.flavours());

        // What becomes of the cardinal functions from `first` on, one in each lane: by x out,
        // flavour in and flavour out.
        let respond = |first: usize| -> Result<Vec<Vec<Vec<AtPoints>>>> {
            let functions = |vs: &AtNodes| vs.map(|v| cardinals.at(first, v));
            let functions = Piecewise::sample(functions, knots, knots[knots.len() - 1])
                .map_err(|_| Error::setting("x_in", "the steps are too uneven; smooth them"))?;
            self.kernels.prepare(&scales.spans, &functions, x_out)?;
            let (tree, octave) = (PanelTree::new(functions), kernels.octaves());
            let (mut moments, mut responses) = (Moments::default(), Vec::new());
            for xs in x_out.chunks(CHUNK) {
                let vs: Vec<_> = xs.iter().copied().map(v_of).collect();
                moments.compute(&tree, &vs, Precision::Full);
                let convolve =
                    |kernel| moments.convolve_each(weights, |level| octave(kernel, level));
                let by_kernel: Vec<_> = (0..kernels.mixing.kernels).map(convolve).collect();
                for (i, &x) in xs.iter().enumerate() {
                    // Evolution empties x = 1 at once, so only the input scale has anything there.
                    let convolved =
                        |kernel: usize| if x < 1.0 { by_kernel[kernel][i] } else { AtPoints::ZERO };
                    let is_kept = x < 1.0 || scale == self.start();
                    let input = if is_kept { cardinals.at(first, -x.ln()) } else { AtPoints::ZERO };
                    let from =
                        |&flavour| self.response(&kernels.mixing, flavour, &input, convolved);
                    responses.push(flavours.iter().map(from).collect());
                }
            }
            Ok(responses)
        };
        let blocks = (0..knots.len()).into_par_iter().step_by(POINTS).map(respond);
        let blocks = blocks.collect::<Result<Vec<_>>>()?;

        let mut matrix = Vec::with_capacity(flavours.len().pow(2) * x_in.len() * x_out.len());
        for (to, i) in (0..flavours.len()).flat_map(|to| (0..x_out.len()).map(move |i| (to, i))) {
            let entry =
                |from: usize, knot: usize| blocks[knot / POINTS][i][from][to][knot % POINTS];
            for from in 0..flavours.len() {
                matrix
                    .extend((0..knots.len()).rev().take(x_in.len()).map(|knot| entry(from, knot)));
            }
        }
        Ok(matrix)
    }

    /// By flavour out, what becomes of functions that are put into the flavour `from`. They have
    /// the values `input`, and `convolved` gives their convolution with each kernel.
    fn response(
        &self,
        mixing: &Mixing,
        from: Flavour,
        input: &AtPoints,
        convolved: impl Fn(usize) -> AtPoints,
    ) -> Vec<AtPoints> {
        let quark = from.heavy_name().map(|_| from.pdg().unsigned_abs() as u8);
        let is_allowed = quark.is_none_or(|quark| may_hold(self.theory(), self.start().nf, quark));
        let unit = Partons::from([(from, if is_allowed { 1.0 } else { 0.0 })]);
        let (basis, amounts) = (&mixing.basis, components(&unit));
        let amount = |source| match source {
            Component::Class(parity, class) => {
                let quarks = basis.classes[class].iter();
                quarks.map(|&quark| amounts[Component::Quark(parity, quark).index()]).sum()
            }
            _ => amounts[source.index()],
        };
        let mut changes = [AtPoints::ZERO; Component::COUNT];
        for channel in &mixing.channels {
            changes[channel.target.index()]
                .add_scaled::<false>(amount(channel.source), &convolved(channel.kernel));
        }
        let mut values = basis.assemble(&Partons::default(), |target| &changes[target.index()]);
        let kept = basis.assemble(&unit, |_| &AtPoints::ZERO)[from as usize][0];
        values[from as usize].add_scaled::<false>(kept, input);
        self.flavours().iter().map(|&flavour| values[flavour as usize]).collect()
    }
}

fn check_outputs(xs: &[f64], lowest: f64) -> Result<()> {
    let fault = |problem: String| Err(Error::setting("x_out", problem));
    if xs.len() > MAX_KNOTS {
        return fault(format!("{} values are past the limit of {MAX_KNOTS}; split them", xs.len()));
    }
    for &x in xs {
        if check_x("x_out", x)? < lowest {
            return fault(format!("{x:e} is below the lowest x_in of {lowest:e}; extend that"));
        }
    }
    Ok(())
}
