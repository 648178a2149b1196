//! Structure functions as a matrix that acts on the values of any input.

use std::sync::Arc;

use rayon::prelude::*;

use super::convolution::sum_quarks;
use super::functions::{Place, StructureFunctions};
use crate::base::error::{Error, Result};
use crate::evolution::kernel_cache::{SpanKernels, index_of, v_of};
use crate::evolution::operator_blocks::Blocks;
use crate::evolution::operator_matrix::{Cardinals, check_reached};
use crate::evolution::span::{AtPoints, POINTS};
use crate::numerics::laplace::{CHUNK, Moments, PanelTree, Precision};
use crate::qcd::{Flavour, QuarkSums, StructureFunction};

/// That is a matrix of 400 MB.
const MAX_ENTRIES: usize = 50_000_000;

impl StructureFunctions {
    /// The matrix that takes any input on `x_in` to the `functions` at the `points` (x, Q).
    ///
    /// Its entries run over the points, the functions, the flavour in and `x_in`, the last changing
    /// fastest, and are at most 5e7. The input is read as by
    /// [`Evolution::operator`](crate::Evolution::operator), and no x may lie below `x_in`.
    pub fn operator(
        &self,
        functions: &[StructureFunction],
        x_in: &[f64],
        points: &[(f64, f64)],
    ) -> Result<Vec<f64>> {
        let cardinals = Cardinals::new(x_in)?;
        let per_point = functions.len() * self.evolution.flavours().len() * x_in.len();
        if per_point.saturating_mul(points.len()) > MAX_ENTRIES {
            let problem = format!(
                "{} points of {per_point} entries are past the limit of {MAX_ENTRIES}; split them",
                points.len()
            );
            return Err(Error::setting("x", problem));
        }
        let xs: Vec<_> = points.iter().map(|&(x, _)| x).collect();
        check_reached("x", &xs, x_in)?;
        let places = self.places(points)?;
        let spans = self.spans(&places);
        let trees = cardinals.trees(&self.kernels, &spans, &xs)?;
        let blocks =
            spans.iter().map(|kernels| Blocks::new(&self.evolution, &kernels.mixing)).collect();
        let job = Job { of: self, functions, cardinals, trees, spans, blocks };

        // Points with the same Q are convolved together.
        let mut matrix = vec![0.0; per_point * points.len()];
        let rows = matrix.chunks_mut(per_point.max(1)).zip(xs).zip(places);
        let mut rows: Vec<_> =
            rows.map(|((entries, x), place)| Row { x, place, entries }).collect();
        rows.sort_by(|a, b| a.place.scale.q.total_cmp(&b.place.scale.q));
        let runs = rows.chunk_by_mut(|a, b| a.place.scale == b.place.scale);
        let chunks: Vec<_> = runs.flat_map(|run| run.chunks_mut(CHUNK)).collect();
        chunks.into_par_iter().for_each(|rows| job.fill(rows));
        Ok(matrix)
    }
}

/// The part of the matrix for one point.
struct Row<'a> {
    x: f64,
    place: Place,
    entries: &'a mut [f64],
}

/// What all rows have in common.
struct Job<'a> {
    of: &'a StructureFunctions,
    functions: &'a [StructureFunction],
    cardinals: Cardinals,
    /// The cardinal functions, one in each lane.
    trees: Vec<PanelTree<POINTS>>,
    spans: Vec<Arc<SpanKernels>>,
    /// For each of the `spans`.
    blocks: Vec<Blocks>,
}

impl Job<'_> {
    /// Sets up to [`CHUNK`] rows that have the same Q.
    fn fill(&self, rows: &mut [Row]) {
        let (place, mut moments) = (rows[0].place, Moments::default());
        let span = index_of(place.span, &self.spans);
        let (kernels, weights) = (&self.spans[span], place.weights());
        let (octave, count) = (kernels.octaves(), self.of.terms().len() * kernels.mixing.kernels);
        let vs: Vec<_> = rows.iter().map(|row| v_of(row.x)).collect();
        for (first, tree) in (0..).step_by(POINTS).zip(&self.trees) {
            moments.compute(tree, &vs, Precision::Full);
            let convolve = |kernel| moments.convolve_each(&weights, |level| octave(kernel, level));
            let by_kernel: Vec<_> = (0..count).map(convolve).collect();
            for (i, row) in rows.iter_mut().enumerate() {
                let input = self.cardinals.at(first, vs[i]);
                let by_flavour =
                    self.quarks(span, place.scale.nf, &input, |kernel| &by_kernel[kernel][i]);
                self.store(row, first, &by_flavour);
            }
        }
    }

    /// By flavour in and by term, the quarks that come of functions with the values `input`.
    /// `convolved` gives their convolution with each kernel of the span with this index.
    fn quarks<'a>(
        &self,
        span: usize,
        nf: u8,
        input: &AtPoints,
        convolved: impl Fn(usize) -> &'a AtPoints,
    ) -> Vec<Vec<QuarkSums<AtPoints>>> {
        let flavours = self.of.evolution.flavours();
        let mut by_flavour = vec![Vec::new(); flavours.len()];
        let mut partons = vec![[AtPoints::ZERO; Flavour::COUNT]; flavours.len()];
        for (first, term) in (0..).step_by(self.spans[span].mixing.kernels).zip(self.of.terms()) {
            let kept = if term.has_identity() { input } else { &AtPoints::ZERO };
            // Every term sets the same blocks.
            for (to, from, values) in
                self.blocks[span].values(kept, |kernel| Some(convolved(first + kernel)))
            {
                partons[from][flavours[to] as usize] = values;
            }
            for (by_term, partons) in by_flavour.iter_mut().zip(&partons) {
                by_term.push(sum_quarks(nf, |flavour| &partons[flavour as usize]));
            }
        }
        by_flavour
    }

    /// Sets the entries of the cardinal functions from `first` on, from their [`quarks`](Self::quarks).
    fn store(&self, row: &mut Row, first: usize, by_flavour: &[Vec<QuarkSums<AtPoints>>]) {
        let width = row.entries.len() / self.functions.len();
        for (lane, column) in self.cardinals.columns(first) {
            for (from, quarks) in by_flavour.iter().enumerate() {
                let values = self.of.combine(quarks, row.x, &row.place, |sum| sum[lane]);
                let place = from * (width / by_flavour.len()) + column;
                for (entries, &function) in row.entries.chunks_mut(width).zip(self.functions) {
                    entries[place] = values[function];
                }
            }
        }
    }
}
