//! The kernels of one theory. They know nothing of x or the input, so members share them.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use multiversion::multiversion;
use rayon::prelude::*;

use super::basis::{Basis, Component, MAX_CLASSES, Parity, WIDTH};
use super::clearance::Clearance;
use super::route::Route;
use super::span::{AtPoints, POINTS, Span, weights};
use super::walk;
use super::wiring::Wiring;
use crate::base::error::Result;
use crate::numerics::laplace::{
    Contour, GROUP, Lanes, Octaves, Panels, Window, Windows, fused, multiply_add,
};
use crate::qcd::{Flavour, Partons, Scale, Table};

/// One span's kernels, by contour. Each contour's are made when first needed.
type Kernels = [OnceLock<Vec<Octaves<POINTS>>>; Contour::COUNT];

/// The requested scales that lie in one span.
pub(super) struct Share<'a> {
    span: Span,
    pub clearance: Clearance,
    pub wiring: &'a Wiring,
    kernels: Arc<Kernels>,
    /// Each scale's place in the request, and the weights of the span's points there.
    columns: Vec<(usize, AtPoints)>,
}

impl Share<'_> {
    /// By kernel and v, the convolutions of all functions behind `windows`, at the first scale.
    pub fn convolve_each<const N: usize>(&self, windows: &Windows<N>) -> Vec<[Lanes<N>; GROUP]> {
        let (kernels, (_, weights)) = (self.prepared(), &self.columns[0]);
        let with = |kernel: usize| {
            windows.convolve_each(weights, |level| {
                let (contour, place) = Contour::locate(level);
                &kernels[contour][kernel][place]
            })
        };
        (0..self.wiring.kernels).map(with).collect()
    }

    #[inline(always)]
    fn prepared(&self) -> [&[Octaves<POINTS>]; Contour::COUNT] {
        self.kernels.each_ref().map(|kernels| kernels.get().map_or(&[][..], Vec::as_slice))
    }
}

/// Evolution from one scale to any other.
pub(super) struct Operator {
    pub route: Route,
    pub flavours: Vec<Flavour>,
    kernels: Mutex<BTreeMap<Span, Arc<Kernels>>>,
}

impl Operator {
    pub fn new(route: Route) -> Self {
        Self { flavours: route.coupling.theory().flavours(), route, kernels: Mutex::default() }
    }

    /// Evolves the function behind `panels`, whose exact values are `input(x)`.
    pub fn apply(
        &self,
        panels: &Panels<WIDTH>,
        input: &(dyn Fn(f64) -> Partons + Sync),
        xs: &[f64],
        scales: &[Scale],
    ) -> Result<Table> {
        let mut rows = self.rows(panels, input, xs, &self.share_out(scales)?)?;
        for (row, _) in rows.iter_mut().zip(xs).filter(|(_, x)| **x == 1.0) {
            for (value, &scale) in row.iter_mut().zip(scales) {
                *value = if scale == self.route.start { input(1.0) } else { Partons::default() };
            }
        }
        Ok(Table::from_rows(rows))
    }

    /// The same on the points of one span, for `xs` below 1.
    pub fn apply_at_points(
        &self,
        panels: &Panels<WIDTH>,
        input: &(dyn Fn(f64) -> Partons + Sync),
        xs: &[f64],
        span: Span,
    ) -> Result<Table> {
        let alone = |point| (point, AtPoints::from_fn(|own| if own == point { 1.0 } else { 0.0 }));
        let share = self.share(span, (0..POINTS).map(alone).collect());
        self.rows(panels, input, xs, &[share]).map(Table::from_rows)
    }

    /// A row for x = 1 has no meaning.
    fn rows(
        &self,
        panels: &Panels<WIDTH>,
        input: &(dyn Fn(f64) -> Partons + Sync),
        xs: &[f64],
        shares: &[Share],
    ) -> Result<Vec<Vec<Partons>>> {
        let columns = shares.iter().map(|share| share.columns.len()).sum();
        let lowest_x = xs.iter().copied().fold(1.0, f64::min);
        for share in shares {
            share.clearance.check(self.route.coupling.theory(), lowest_x)?;
        }
        let vs: Vec<_> = xs.iter().map(|&x| if x < 1.0 { -x.ln() } else { 0.5 }).collect();
        self.prepare(shares, panels, &vs);

        let groups = xs.par_chunks(GROUP).zip(vs.par_chunks(GROUP));
        let groups = groups.map_init(Sources::default, |sources, (xs, vs)| {
            sources.components.fill(panels, vs);
            let inputs: Vec<_> = xs.iter().map(|&x| input(x)).collect();
            let mut rows = vec![vec![Partons::default(); columns]; xs.len()];
            for alike in shares.chunk_by(|a, b| a.wiring.basis.classes == b.wiring.basis.classes) {
                sources.sum_classes(alike[0].wiring);
                alike.iter().for_each(|share| convolve(share, sources, &inputs, &mut rows));
            }
            rows
        });
        Ok(groups.flatten_iter().collect())
    }

    pub fn share_out(&self, scales: &[Scale]) -> Result<Vec<Share<'_>>> {
        let mut columns = BTreeMap::<_, Vec<_>>::new();
        for (column, &scale) in scales.iter().enumerate() {
            let (span, place) = self.route.locate(scale)?;
            columns.entry(span).or_default().push((column, weights(place)));
        }
        Ok(columns.into_iter().map(|(span, columns)| self.share(span, columns)).collect())
    }

    fn share(&self, span: Span, columns: Vec<(usize, AtPoints)>) -> Share<'_> {
        let mut known = self.kernels.lock().unwrap_or_else(PoisonError::into_inner);
        Share {
            span,
            clearance: Clearance::of(&self.route, span),
            wiring: &self.route.legs[span.leg].wiring,
            kernels: Arc::clone(known.entry(span).or_default()),
            columns,
        }
    }

    /// Tabulates the kernels that these points need. Threads that race here get equal results,
    /// so none has to wait for another.
    pub fn prepare<const N: usize>(&self, shares: &[Share], panels: &Panels<N>, vs: &[f64]) {
        let levels = vs.iter().map(|&v| panels.levels(v).into_inner());
        let Some((lowest, highest)) = levels.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            return;
        };
        let mut missing = BTreeMap::<_, Vec<_>>::new();
        for index in Contour::locate(highest).0..=Contour::locate(lowest).0 {
            for share in shares.iter().filter(|share| share.kernels[index].get().is_none()) {
                missing.entry((index, share.clearance.shift)).or_default().push(share);
            }
        }
        Vec::from_iter(missing).into_par_iter().with_max_len(1).for_each(
            |((index, shift), shares)| {
                let contour = Contour::get(index, shift);
                let spans: Vec<_> = shares.iter().map(|share| share.span).collect();
                for (share, transforms) in
                    shares.iter().zip(walk::transforms(&self.route, &spans, contour))
                {
                    let octaves =
                        transforms.into_iter().map(|kernel| contour.invert(&kernel)).collect();
                    share.kernels[index].get_or_init(|| octaves);
                }
            },
        );
    }
}

/// The input as one group of x sees it.
#[derive(Default)]
struct Sources {
    components: Windows<WIDTH>,
    /// By class and parity.
    classes: [[Window; 2]; MAX_CLASSES],
}

impl Sources {
    fn sum_classes(&mut self, Wiring { basis: Basis { classes, .. }, channels, .. }: &Wiring) {
        for (class, (quarks, sums)) in classes.iter().zip(&mut self.classes).enumerate() {
            let is_read =
                |parity| channels.iter().any(|own| own.source == Component::Class(parity, class));
            for parity in Parity::ALL.into_iter().filter(|&parity| is_read(parity)) {
                let indices: Vec<_> =
                    quarks.iter().map(|&quark| Component::Quark(parity, quark).index()).collect();
                self.components.sum(&indices, &mut sums[parity as usize]);
            }
        }
    }
}

/// Fills one span's columns in the rows of one group of x.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn convolve(share: &Share, sources: &Sources, inputs: &[Partons], rows: &mut [Vec<Partons>]) {
    const FUSED: bool = fused!();
    let kernels = share.prepared();

    let mut changes = [[AtPoints::ZERO; GROUP]; Component::COUNT];
    for channel in &share.wiring.channels {
        let sums = &mut changes[channel.target.index()];
        let octave_at = |level| {
            let (contour, place) = Contour::locate(level);
            &kernels[contour][channel.kernel][place]
        };
        if let Component::Class(parity, class) = channel.source {
            sources.classes[class][parity as usize].convolve::<FUSED, _>(
                sums,
                |sum| *sum,
                octave_at,
            );
        } else {
            // The remainder spares a bounds check in the innermost loop.
            let index = channel.source.index() % WIDTH;
            sources.components.convolve::<FUSED, _>(sums, |all| all[index], octave_at);
        }
    }

    for (i, (row, input)) in rows.iter_mut().zip(inputs).enumerate() {
        let by_flavour = share.wiring.basis.assemble(input, |target| &changes[target.index()][i]);
        let by_point: [Lanes<WIDTH>; POINTS] =
            std::array::from_fn(|point| Lanes::from_fn(|flavour| by_flavour[flavour][point]));
        for columns in share.columns.chunks(4) {
            let weights = [0, 1, 2, 3].map(|j| &columns[j.min(columns.len() - 1)].1);
            let mut values = [Lanes::ZERO; 4];
            multiply_add::<FUSED, _, _>(&mut values, |j, point| weights[j][point], &by_point);
            for ((column, _), values) in columns.iter().zip(&values) {
                row[*column].0.copy_from_slice(&values[..Flavour::COUNT]);
            }
        }
    }
}
