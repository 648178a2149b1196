//! The solution on one list of scales, for one x after another.

use multiversion::multiversion;
use rayon::prelude::*;

use super::Evolution;
use super::basis::{Component, WIDTH};
use super::operator::Share;
use super::sources::Sources;
use super::span::{AtPoints, POINTS};
use crate::base::error::Result;
use crate::numerics::laplace::{GROUP, Lanes, fused, multiply_add};
use crate::qcd::{Flavour, Partons, Table};

/// x f in the order of [`Flavour::ALL`], with zeros after it to fill the vector registers.
pub(crate) type Values = Lanes<WIDTH>;
/// The values at one x, by scale.
pub(crate) type Row = Vec<Values>;

impl From<&Partons> for Values {
    #[inline(always)]
    fn from(partons: &Partons) -> Self {
        Self::from_fn(|flavour| partons.0.get(flavour).copied().unwrap_or(0.0))
    }
}

/// An evolution with the kernels that some x and scales need.
pub(crate) struct Scan<'a> {
    evolution: &'a Evolution,
    shares: Vec<Share<'a>>,
    columns: usize,
    /// The columns at the input scale.
    at_start: Vec<usize>,
}

impl<'a> Scan<'a> {
    /// Refuses `xs` that the solution does not hold at.
    pub(super) fn new(
        evolution: &'a Evolution,
        xs: &[f64],
        shares: Vec<Share<'a>>,
        at_start: Vec<usize>,
    ) -> Result<Self> {
        let lowest_x = xs.iter().copied().fold(1.0, f64::min);
        for share in &shares {
            share.clearance.check(evolution.theory(), lowest_x)?;
        }
        evolution.operator.prepare(&shares, evolution.sampled.panels(), &vs(xs));
        let columns = shares.iter().map(|share| share.columns.len()).sum();
        Ok(Self { evolution, shares, columns, at_start })
    }

    /// The rows of some of the scan's x, computed on this thread as they are asked for.
    pub fn rows(&self, xs: &[f64]) -> impl Iterator<Item = Result<Row>> {
        let mut sources = Sources::default();
        xs.chunks(GROUP).flat_map(move |xs| self.group(&mut sources, xs))
    }

    /// The same on all threads, each row turned into what is to be kept of it.
    pub fn collect<T: Send>(&self, xs: &[f64], keep: impl Fn(Row) -> T + Sync) -> Result<Vec<T>> {
        let groups = xs.par_chunks(GROUP).map_init(Sources::default, |sources, xs| {
            Vec::from_iter(self.group(sources, xs).into_iter().map(|row| row.map(&keep)))
        });
        // In order, so that the error is that of the first x.
        Vec::from_par_iter(groups).into_iter().flatten().collect()
    }

    pub fn table(&self, xs: &[f64]) -> Result<Table> {
        let partons = |values: &Values| Partons(std::array::from_fn(|flavour| values[flavour]));
        self.collect(xs, |row| row.iter().map(partons).collect()).map(Table::from_rows)
    }

    fn group(&self, sources: &mut Sources, xs: &[f64]) -> Vec<Result<Row>> {
        let input = self.evolution.input();
        sources.look(&self.evolution.sampled, &vs(xs));
        let inputs: Vec<_> = xs.iter().map(|&x| input.at(x)).collect();
        let mut rows: Vec<_> = xs.iter().map(|_| vec![Values::ZERO; self.columns]).collect();
        let mut is_finite = [true; GROUP];
        for alike in self.shares.chunk_by(|a, b| a.wiring.basis.classes == b.wiring.basis.classes) {
            sources.sum_classes(&alike[0].wiring.basis);
            for share in alike {
                convolve(share, sources, &inputs, &mut rows, &mut is_finite);
            }
        }
        let finish = |(i, mut row): (usize, Row)| {
            // At x = 1 nothing but the input itself is left.
            if xs[i] == 1.0 {
                row.fill(Values::ZERO);
                self.at_start.iter().for_each(|&column| row[column] = Values::from(&inputs[i]));
            } else if !is_finite[i] {
                return Err(input.not_finite_near(xs[i]));
            }
            Ok(row)
        };
        rows.into_iter().enumerate().map(finish).collect()
    }
}

/// x = 1 has no convolution, and borrows any other v.
fn vs(xs: &[f64]) -> Vec<f64> {
    xs.iter().map(|&x| if x < 1.0 { -x.ln() } else { 0.5 }).collect()
}

/// Fills one span's columns in the rows of one group of x.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn convolve(
    share: &Share,
    sources: &Sources,
    inputs: &[Partons],
    rows: &mut [Row],
    is_finite: &mut [bool],
) {
    const FUSED: bool = fused!();
    let octave = share.octaves();
    let mut changes = [[AtPoints::ZERO; GROUP]; Component::COUNT];
    for channel in &share.wiring.channels {
        if let Some(source) = sources.of(channel.source) {
            let sums = &mut changes[channel.target.index()];
            source.convolve::<FUSED, _>(sums, |level| octave(channel.kernel, level));
        }
    }

    for (i, (row, input)) in rows.iter_mut().zip(inputs).enumerate() {
        let by_flavour = share.wiring.basis.assemble(input, |target| &changes[target.index()][i]);
        let mut by_point = [Values::ZERO; POINTS];
        let mut sum = AtPoints::ZERO;
        for (flavour, at_points) in by_flavour[..Flavour::COUNT].iter().enumerate() {
            by_point.iter_mut().zip(at_points.0).for_each(|(all, own)| all[flavour] = own);
            sum.add_scaled::<FUSED>(1.0, at_points);
        }
        is_finite[i] &= sum.iter().fold(true, |all, value| all & value.is_finite());
        for columns in share.columns.chunks(4) {
            let weights = |j: usize| &columns[j.min(columns.len() - 1)].1;
            let weights = [weights(0), weights(1), weights(2), weights(3)];
            let mut values = [Lanes::ZERO; 4];
            multiply_add::<FUSED, _, _>(&mut values, |j, point| weights[j][point], &by_point);
            for ((column, _), values) in columns.iter().zip(&values) {
                row[*column] = *values;
            }
        }
    }
}
