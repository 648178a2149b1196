//! The evolution as a matrix between values on two lists of x.
//!
//! The input is a sum of cardinal functions, each 1 on its own knot and 0 on all others. Their
//! convolutions with the kernels are exact, so the only error is that of this interpolation. All
//! scales share the moments of those functions, and the kernels of the spans that they lie in.

use std::sync::Arc;

use rayon::prelude::*;

use super::input::{check_count, check_x};
use super::kernel_cache::{KernelCache, ScaleWeights, SpanKernels, v_of};
use super::operator_blocks::Blocks;
use super::solution::Evolution;
use super::span::{AtPoints, POINTS};
use crate::base::error::{Error, Result};
use crate::numerics::laplace::{
    AtNodes, CHUNK, HEAD_TERMS, Moments, PanelTree, Piecewise, Precision,
};

/// The knots of each interpolating polynomial: as many as the head of a convolution holds exactly.
const STENCIL: usize = HEAD_TERMS;
/// With all flavours, that is a matrix of 400 MB.
const MAX_KNOTS: usize = 500;
/// Of the matrices of all scales together: 2 GB.
const MAX_ENTRIES: usize = 250_000_000;
/// Nearer knots make the polynomials cancel to noise.
const LEAST_STEP: f64 = 1e-6;

pub(super) struct Cardinals {
    /// The v of their knots, which ascend from 0.
    knots: Vec<f64>,
    /// The place of each knot in the caller's list. That need not have x = 1.
    columns: Vec<Option<usize>>,
}

impl Cardinals {
    pub fn new(xs: &[f64]) -> Result<Self> {
        let fault = |problem: String| Err(Error::setting("x_in", problem));
        if !(STENCIL..=MAX_KNOTS).contains(&xs.len()) {
            return fault(format!("give {STENCIL} to {MAX_KNOTS} values, not {}", xs.len()));
        }
        let placed = xs.iter().enumerate().map(|(i, &x)| Ok((check_x("x_in", x)?, Some(i))));
        let mut placed: Vec<_> = placed.collect::<Result<_>>()?;
        placed.extend((!xs.contains(&1.0)).then_some((1.0, None)));
        placed.sort_by(|a, b| b.0.total_cmp(&a.0));
        let knots: Vec<_> = placed.iter().map(|(x, _)| x.ln().abs()).collect();
        match knots.windows(2).position(|pair| pair[1] - pair[0] < LEAST_STEP * pair[1].max(1e-3)) {
            Some(step) => {
                let (x, next) = (placed[step + 1].0, placed[step].0);
                fault(format!("values must differ clearly, but {x:?} and {next:?} do not"))
            }
            None => Ok(Self { knots, columns: placed.iter().map(|(_, column)| *column).collect() }),
        }
    }

    /// The values at `v` of the functions from number `first` on, one in each lane.
    pub fn at(&self, first: usize, v: f64) -> AtPoints {
        let above = self.knots.partition_point(|&knot| knot < v);
        let start = above.saturating_sub(STENCIL / 2).min(self.knots.len() - STENCIL);
        let stencil = start..start + STENCIL;
        AtPoints::from_fn(|lane| match first + lane {
            knot if stencil.contains(&knot) => {
                let others = stencil.clone().filter(|&other| other != knot).map(|i| self.knots[i]);
                others.map(|other| (v - other) / (self.knots[knot] - other)).product()
            }
            _ => 0.0,
        })
    }

    /// The functions as the convolutions read them, [`POINTS`] in each tree. It prepares the
    /// `kernels` of these `spans` for convolutions with them at `xs`.
    pub fn trees(
        &self,
        kernels: &KernelCache,
        spans: &[Arc<SpanKernels>],
        xs: &[f64],
    ) -> Result<Vec<PanelTree<POINTS>>> {
        let tree = |first| {
            let at_nodes = |vs: &AtNodes| vs.map(|v| self.at(first, v));
            let functions =
                Piecewise::sample(at_nodes, &self.knots, self.knots[self.knots.len() - 1])
                    .map_err(|_| Error::setting("x_in", "the steps are too uneven; smooth them"))?;
            kernels.prepare(spans, &functions, xs)?;
            Ok(PanelTree::new(functions))
        };
        (0..self.knots.len()).step_by(POINTS).map(tree).collect()
    }

    /// For the functions from number `first` on: the lane of each, and its place in the caller's list.
    pub fn columns(&self, first: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..POINTS).zip(&self.columns[first..]).filter_map(|(lane, &column)| Some((lane, column?)))
    }
}

impl Evolution {
    /// The matrix that takes any input on `x_in` to the solution on `x_out` at `q` GeV.
    ///
    /// Its entries run over the flavour out, `x_out`, the flavour in and `x_in`, the last changing
    /// fastest, with both flavours as in [`flavours`](Self::flavours). It acts on x f at this
    /// evolution's input scale, and is zero for a parton that an input may not hold there. The
    /// input's values play no part, so [`Input::none`](crate::Input::none) will do.
    ///
    /// `x_in` has 8 to 500 values, and `x_out` at most 500, none below those; both may come in any
    /// order. The input is interpolated with degree 7 in ln x, and is zero at x = 1 unless that is
    /// in `x_in`. So the values must be dense toward 1, as they are when sqrt(ln(1/x)) takes even
    /// steps.
    pub fn operator(&self, x_in: &[f64], x_out: &[f64], q: f64) -> Result<Vec<f64>> {
        self.operators(x_in, x_out, &[q])
    }

    /// The [`operator`](Self::operator) for each of `qs`, one after another, which is much quicker
    /// than asking for each. Together they may take 2 GB.
    pub fn operators(&self, x_in: &[f64], x_out: &[f64], qs: &[f64]) -> Result<Vec<f64>> {
        let cardinals = Cardinals::new(x_in)?;
        check_count("x_out", x_out.len(), "values", MAX_KNOTS)?;
        check_reached("x_out", x_out, x_in)?;
        let width = self.flavours().len() * x_in.len();
        let entries = qs.len().saturating_mul(self.flavours().len() * x_out.len() * width);
        if entries > MAX_ENTRIES {
            let problem = format!("{} scales are past the limit of 2 GB; split them", qs.len());
            return Err(Error::setting("q", problem));
        }
        let scales: Vec<_> = qs.iter().map(|&q| self.above(q)).collect::<Result<_>>()?;
        let scales = self.kernels.weights(&scales)?;
        let trees = cardinals.trees(&self.kernels, &scales.spans, x_out)?;
        let blocks =
            scales.spans.iter().map(|kernels| Blocks::new(self, &kernels.mixing)).collect();
        let job = Job { cardinals, trees, scales, blocks, flavours: self.flavours().len() };

        let mut matrix = vec![0.0; entries];
        let mut rows = Vec::from_iter(x_out.chunks(CHUNK).map(|_| Vec::new()));
        for (row, i) in matrix.chunks_mut(width).zip((0..x_out.len()).cycle()) {
            rows[i / CHUNK].push(row);
        }
        x_out.par_chunks(CHUNK).zip(rows).for_each(|(xs, mut rows)| job.fill(xs, &mut rows));
        Ok(matrix)
    }
}

/// What all rows of the matrices have in common.
struct Job {
    cardinals: Cardinals,
    /// The cardinal functions, one in each lane.
    trees: Vec<PanelTree<POINTS>>,
    scales: Arc<ScaleWeights>,
    /// For each span of `scales`.
    blocks: Vec<Blocks>,
    flavours: usize,
}

impl Job {
    /// Sets the `rows` of a chunk of x out. They run over the scale, the flavour out and `xs`.
    fn fill(&self, xs: &[f64], rows: &mut [&mut [f64]]) {
        let (vs, mut moments) = (Vec::from_iter(xs.iter().copied().map(v_of)), Moments::default());
        for (first, tree) in (0..).step_by(POINTS).zip(&self.trees) {
            moments.compute(tree, &vs, Precision::Full);
            let inputs: Vec<_> = xs.iter().map(|x| self.cardinals.at(first, -x.ln())).collect();
            let runs = self.scales.runs.iter();
            let scales =
                runs.flat_map(|(span, weights)| weights.iter().map(|weights| (*span, weights)));
            let by_scale = rows.chunks_mut(self.flavours * xs.len());
            for (index, ((span, weights), rows)) in scales.zip(by_scale).enumerate() {
                let (kernels, is_start) =
                    (&self.scales.spans[span], self.scales.at_start.contains(&index));
                let octave = kernels.octaves();
                let convolve =
                    |kernel| moments.convolve_each(weights, |level| octave(kernel, level));
                let by_kernel: Vec<_> = (0..kernels.mixing.kernels).map(convolve).collect();
                // Evolution empties x = 1 at once, so only the input scale has anything there.
                for (i, &x) in xs.iter().enumerate().filter(|(_, x)| **x < 1.0 || is_start) {
                    let convolved = |kernel: usize| (x < 1.0).then(|| &by_kernel[kernel][i]);
                    for (to, from, values) in self.blocks[span].values(&inputs[i], convolved) {
                        self.store(rows[to * xs.len() + i], from, first, &values);
                    }
                }
            }
        }
    }

    /// Puts the `values` of the cardinal functions from `first` on under the flavour `from`.
    fn store(&self, row: &mut [f64], from: usize, first: usize, values: &AtPoints) {
        let start = from * (row.len() / self.flavours);
        for (lane, column) in self.cardinals.columns(first) {
            row[start + column] = values[lane];
        }
    }
}

/// Refuses an x below all of `x_in`.
pub(super) fn check_reached(key: &str, xs: &[f64], x_in: &[f64]) -> Result<()> {
    let lowest = x_in.iter().copied().fold(1.0, f64::min);
    for &x in xs {
        if check_x(key, x)? < lowest {
            let problem = format!("{x:e} is below the lowest x_in of {lowest:e}; extend that");
            return Err(Error::setting(key, problem));
        }
    }
    Ok(())
}
