//! The solution on one list of scales, for one x after another.

use multiversion::multiversion;
use rayon::prelude::*;

use super::Evolution;
use super::basis::{Component, WIDTH};
use super::operator::{Columns, Share};
use super::patches::Patches;
use super::sources::Sources;
use super::span::{AtPoints, POINTS, Span};
use crate::base::error::Result;
use crate::numerics::lanes::{Lanes, fused, product};
use crate::numerics::laplace::{Detail, GROUP};
use crate::qcd::{Partons, Table};

/// x f in the order of `Flavour::ALL`, with zeros after it to fill the vector registers.
pub(crate) type Values = Lanes<WIDTH>;
/// The values at one x, by scale.
pub(crate) type Row = Vec<Values>;

impl From<&Partons> for Values {
    #[inline(always)]
    fn from(partons: &Partons) -> Self {
        Self::from_fn(|flavour| partons.0.get(flavour).copied().unwrap_or(0.0))
    }
}

/// The values at one x, on the points of one span.
pub(super) type Fan = [Values; POINTS];

/// An evolution with the kernels that some x and scales need.
pub(crate) struct Scan<'a> {
    evolution: &'a Evolution,
    columns: Columns<'a>,
    pub(super) detail: Detail,
    /// Series for the same spans, which stand for the convolutions as far as they go.
    pub(super) patches: Option<&'a Patches>,
}

/// Room for the work on one group of x.
#[derive(Default)]
pub(super) struct Bench {
    sources: Sources,
    /// By share and x.
    pub fans: Vec<[Fan; GROUP]>,
}

impl<'a> Scan<'a> {
    /// Refuses `xs` that the solution does not hold at.
    pub(super) fn new(evolution: &'a Evolution, xs: &[f64], columns: Columns<'a>) -> Result<Self> {
        let lowest_x = xs.iter().copied().fold(1.0, f64::min);
        for share in &columns.shares {
            share.clearance.check(evolution.theory(), lowest_x)?;
        }
        evolution.operator.prepare(&columns.shares, evolution.sampled.panels(), &vs(xs));
        Ok(Self { evolution, columns, detail: Detail::Full, patches: None })
    }

    /// The rows of some of the scan's x, computed on this thread as they are asked for.
    pub fn rows(&self, xs: &[f64]) -> impl Iterator<Item = Result<Row>> {
        let mut bench = Bench::default();
        xs.chunks(GROUP).flat_map(move |xs| self.group(&mut bench, xs))
    }

    /// The same on all threads, each row turned into what is to be kept of it.
    pub fn collect<T: Send>(&self, xs: &[f64], keep: impl Fn(Row) -> T + Sync) -> Result<Vec<T>> {
        let groups = xs.par_chunks(GROUP).map_init(Bench::default, |bench, xs| {
            Vec::from_iter(self.group(bench, xs).into_iter().map(|row| row.map(&keep)))
        });
        // In order, so that the error is that of the first x.
        Vec::from_par_iter(groups).into_iter().flatten().collect()
    }

    pub fn table(&self, xs: &[f64]) -> Result<Table> {
        let partons = |values: &Values| Partons(std::array::from_fn(|flavour| values[flavour]));
        self.collect(xs, |row| row.iter().map(partons).collect()).map(Table::from_rows)
    }

    pub(super) fn spans(&self) -> Vec<Span> {
        self.columns.shares.iter().map(|share| share.span).collect()
    }

    /// Fills the fans of up to [`GROUP`] x.
    pub(super) fn solve(&self, Bench { sources, fans }: &mut Bench, xs: &[f64]) {
        let (shares, vs) = (&self.columns.shares, vs(xs));
        fans.resize(shares.len(), [[Values::ZERO; POINTS]; GROUP]);
        if !xs.contains(&1.0) && self.patches.is_some_and(|patches| patches.fill(&vs, fans)) {
            return;
        }
        sources.look(&self.evolution.sampled, &vs, self.detail);
        let inputs = &mut [Partons::default(); GROUP][..xs.len()];
        self.evolution.input().fill(xs, inputs);
        let mut classes = None;
        for (share, fans) in shares.iter().zip(fans) {
            let basis = &share.wiring.basis;
            if classes.replace(&basis.classes) != Some(&basis.classes) {
                sources.sum_classes(basis);
            }
            convolve(share, sources, inputs, fans);
        }
    }

    fn group(&self, bench: &mut Bench, xs: &[f64]) -> Vec<Result<Row>> {
        self.solve(bench, xs);
        let (input, Columns { runs, at_start, .. }) = (self.evolution.input(), &self.columns);
        let row = |(i, &x): (usize, &f64)| {
            let mut row = Vec::with_capacity(runs.iter().map(|(_, run)| run.len()).sum());
            let is_finite = spread(&bench.fans, i, runs, &mut row);
            // At x = 1 nothing but the input itself is left.
            if x == 1.0 {
                row.fill(Values::ZERO);
                at_start.iter().for_each(|&column| row[column] = Values::from(&input.at(x)));
            } else if !is_finite {
                return Err(input.not_finite_near(x));
            }
            Ok(row)
        };
        xs.iter().enumerate().map(row).collect()
    }
}

/// x = 1 has no convolution, and borrows any other v.
fn vs(xs: &[f64]) -> Vec<f64> {
    xs.iter().map(|&x| if x < 1.0 { -x.ln() } else { 0.5 }).collect()
}

/// Fills one span's fans for one group of x.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn convolve(share: &Share, sources: &Sources, inputs: &[Partons], fans: &mut [Fan]) {
    const FUSED: bool = fused!();
    let octave = share.octaves();
    let mut changes = [[AtPoints::ZERO; GROUP]; Component::COUNT];
    for channel in &share.wiring.channels {
        if let Some(source) = sources.of(channel.source) {
            let sums = &mut changes[channel.target.index()];
            source.convolve::<FUSED, _>(sums, |level| octave(channel.kernel, level));
        }
    }
    for (i, (fan, input)) in fans.iter_mut().zip(inputs).enumerate() {
        let by_flavour = share.wiring.basis.assemble(input, |target| &changes[target.index()][i]);
        for (point, values) in fan.iter_mut().enumerate() {
            *values = Values::from_fn(|flavour| by_flavour[flavour][point]);
        }
    }
}

/// Appends the columns of x number `i` to `row`, and says whether they are all finite.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn spread(fans: &[[Fan; GROUP]], i: usize, runs: &[(usize, Vec<AtPoints>)], row: &mut Row) -> bool {
    const FUSED: bool = fused!();
    for (share, run) in runs {
        let (fan, (fours, rest)) = (&fans[*share][i], run.as_chunks::<4>());
        for weights in fours {
            for values in &product::<FUSED, 4, _>(|j, point| weights[j][point], fan) {
                row.push(*values);
            }
        }
        for weights in rest {
            let mut values = Values::ZERO;
            for point in 0..POINTS {
                values.add_scaled::<FUSED>(weights[point], &fan[point]);
            }
            row.push(values);
        }
    }
    // Every column of a span is as finite as any other, since even a weight of zero passes that on.
    let mut end = 0;
    runs.iter().all(|(_, run)| {
        end += run.len();
        row[end - 1].iter().fold(true, |all, value| all & value.is_finite())
    })
}
