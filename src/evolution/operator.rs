//! The kernels of one theory. They know nothing of x or the input, so members share them.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use multiversion::multiversion;
use rayon::prelude::*;

use super::basis::{self, Parity};
use super::route::Route;
use super::span::Span;
use super::transfer::Wiring;
use crate::base::error::Result;
use crate::numerics::laplace::{
    Contour, GROUP, LANES, Lanes, Octaves, Panels, Windows, fused, multiply_add,
};
use crate::qcd::{Partons, Scale, Table};

/// One span's kernels, by contour. Each contour's are made when first needed.
type Kernels = [OnceLock<Vec<Octaves>>; Contour::COUNT];

/// The requested scales that lie in one span.
struct Share<'a> {
    span: Span,
    wiring: &'a Wiring,
    kernels: Arc<Kernels>,
    /// Each scale's place in the request, and the weights of the span's points there.
    columns: Vec<(usize, Lanes)>,
}

/// Evolution from one scale to any other.
pub(super) struct Operator {
    pub route: Route,
    kernels: Mutex<BTreeMap<Span, Arc<Kernels>>>,
}

impl Operator {
    pub fn new(route: Route) -> Self {
        Self { route, kernels: Mutex::default() }
    }

    /// Evolves the function behind `panels`, whose exact values are `input(x)`.
    pub fn apply(
        &self,
        panels: &Panels,
        input: &(dyn Fn(f64) -> Partons + Sync),
        xs: &[f64],
        scales: &[Scale],
    ) -> Result<Table> {
        let shares = self.share_out(scales)?;
        // x = 1 borrows another point's v and is overwritten below.
        let vs: Vec<_> = xs.iter().map(|&x| if x < 1.0 { -x.ln() } else { 0.5 }).collect();
        self.prepare(&shares, panels, &vs);

        let groups = xs.par_chunks(GROUP).zip(vs.par_chunks(GROUP));
        let groups = groups.map_init(Windows::default, |windows, (xs, vs)| {
            windows.fill(panels, vs);
            let inputs: Vec<_> = xs.iter().map(|&x| input(x)).collect();
            let mut rows = vec![vec![Partons::default(); scales.len()]; xs.len()];
            let mut light = self.route.start.nf;
            for share in &shares {
                if light != share.wiring.light {
                    light = share.wiring.light;
                    for parity in [Parity::Plus, Parity::Minus] {
                        windows.store_sum(parity.light(), parity.quark(1)..=parity.quark(light));
                    }
                }
                convolve(share, windows, &inputs, &mut rows);
            }
            for ((row, _), input) in
                rows.iter_mut().zip(xs).zip(inputs).filter(|((_, x), _)| **x == 1.0)
            {
                for (value, &scale) in row.iter_mut().zip(scales) {
                    *value = if scale == self.route.start { input } else { Partons::default() };
                }
            }
            rows
        });
        Ok(Table::from_rows(groups.flatten_iter().collect()))
    }

    fn share_out(&self, scales: &[Scale]) -> Result<Vec<Share<'_>>> {
        let mut columns = BTreeMap::<_, Vec<_>>::new();
        for (column, &scale) in scales.iter().enumerate() {
            let (span, weights) = self.route.locate(scale)?;
            columns.entry(span).or_default().push((column, weights));
        }
        let mut known = self.kernels.lock().unwrap_or_else(PoisonError::into_inner);
        let share = |(span, columns): (Span, _)| {
            let kernels = Arc::clone(known.entry(span).or_default());
            Share { span, wiring: self.route.wiring(span.nf), kernels, columns }
        };
        Ok(columns.into_iter().map(share).collect())
    }

    /// Tabulates the kernels that these points need. Threads that race here get equal results,
    /// so none has to wait for another.
    fn prepare(&self, shares: &[Share], panels: &Panels, vs: &[f64]) {
        let levels = vs.iter().map(|&v| panels.levels(v).into_inner());
        let Some((lowest, highest)) = levels.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            return;
        };
        let lacking =
            |index: usize| shares.iter().filter(move |share| share.kernels[index].get().is_none());
        let contours = Contour::locate(highest).0..=Contour::locate(lowest).0;
        let missing = contours.map(|index| (index, lacking(index).collect::<Vec<_>>()));
        let missing: Vec<_> = missing.filter(|(_, shares)| !shares.is_empty()).collect();

        missing.into_par_iter().with_max_len(1).for_each(|(index, shares)| {
            let (contour, spans) =
                (Contour::get(index), shares.iter().map(|share| share.span).collect::<Vec<_>>());
            for (share, transforms) in
                shares.iter().zip(self.route.transforms(&spans, contour.nodes()))
            {
                let octaves =
                    transforms.into_iter().map(|kernel| contour.invert(&kernel)).collect();
                share.kernels[index].get_or_init(|| octaves);
            }
        });
    }
}

/// Fills one span's columns in the rows of one group of x.
#[multiversion(targets("x86_64+avx512f+fma", "x86_64+avx2+fma"))]
fn convolve(share: &Share, windows: &Windows, inputs: &[Partons], rows: &mut [Vec<Partons>]) {
    const FUSED: bool = fused!();
    let Share { span, wiring, .. } = *share;
    let kernels =
        share.kernels.each_ref().map(|kernels| kernels.get().map_or(&[][..], Vec::as_slice));

    // By lane of the flavour basis, then x, then point of the span.
    let mut changes = [[Lanes::ZERO; GROUP]; LANES];
    for channel in &wiring.channels {
        windows.convolve::<FUSED>(&mut changes[channel.target], channel.source, |level| {
            let (contour, place) = Contour::locate(level);
            &kernels[contour][channel.kernel][place]
        });
    }

    for (i, (row, input)) in rows.iter_mut().zip(inputs).enumerate() {
        let by_flavour = basis::assemble(input, |lane| &changes[lane][i], wiring.light, span.nf);
        let by_point: [_; LANES] =
            std::array::from_fn(|point| Lanes::from_fn(|flavour| by_flavour[flavour][point]));
        for columns in share.columns.chunks(4) {
            let weights = [0, 1, 2, 3].map(|j| &columns[j.min(columns.len() - 1)].1);
            let mut values = [Lanes::ZERO; 4];
            multiply_add::<FUSED, _>(&mut values, |j, point| weights[j][point], &by_point);
            for ((column, _), values) in columns.iter().zip(&values) {
                row[*column].0.copy_from_slice(&values[..13]);
            }
        }
    }
}
