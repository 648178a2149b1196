//! The kernels for a list of scales. They know nothing of x or the input, so members share them.

use std::sync::OnceLock;

use multiversion::multiversion;
use rayon::prelude::*;

use super::basis::{self, Parity};
use super::route::Route;
use crate::error::Result;
use crate::laplace::{Contour, GROUP, LANES, Lanes, Octave, Panels, Windows};
use crate::qcd::{Coupling, Partons, Scale, Theory};
use crate::table::Table;

/// The scales with one flavour number.
struct Region {
    route: Route,
    /// Where they stand in the operator's list.
    columns: Vec<usize>,
    /// By contour, made when first needed; then by block of sixteen scales, kernel and octave.
    octaves: [OnceLock<Vec<[Octave; 4]>>; Contour::COUNT],
}

impl Region {
    fn tabulate(&self, theory: &Theory, contour: &Contour) -> Vec<[Octave; 4]> {
        let kernels = self.route.wiring.kernel_count();
        let rows = 2 * contour.nodes().len();
        let mut transforms = vec![Lanes::ZERO; self.columns.len().div_ceil(LANES) * kernels * rows];
        for (node, &s) in contour.nodes().iter().enumerate() {
            self.route.transforms(theory, s, |scale, kernel, k| {
                let row = (scale / LANES * kernels + kernel) * rows + 2 * node;
                transforms[row][scale % LANES] = k.re;
                transforms[row + 1][scale % LANES] = k.im;
            });
        }
        transforms.chunks(rows).map(|transforms| contour.invert(transforms)).collect()
    }
}

/// Evolution from one scale to many.
pub(super) struct Operator {
    theory: Theory,
    start: Scale,
    scales: Vec<Scale>,
    regions: Vec<Region>,
}

impl Operator {
    pub fn new(coupling: &Coupling, start: Scale, scales: &[Scale]) -> Result<Self> {
        let mut regions = Vec::new();
        for nf in coupling.theory().scheme.nf_range() {
            let columns: Vec<_> = (0..scales.len()).filter(|&i| scales[i].nf == nf).collect();
            if !columns.is_empty() {
                let qs: Vec<_> = columns.iter().map(|&i| scales[i].q).collect();
                let route = Route::new(coupling, start, nf, &qs)?;
                regions.push(Region { route, columns, octaves: Default::default() });
            }
        }
        Ok(Self { theory: coupling.theory().clone(), start, scales: scales.to_vec(), regions })
    }

    pub fn fits(&self, theory: &Theory, start: Scale) -> bool {
        self.theory == *theory && self.start == start
    }

    /// Evolves the function behind `panels`, whose exact values are `input(x)`.
    pub fn apply(
        &self,
        panels: &Panels,
        input: &(dyn Fn(f64) -> Partons + Sync),
        xs: &[f64],
    ) -> Table {
        let mut table = Table::zeros(xs.len(), self.scales.len());
        if self.scales.is_empty() {
            return table;
        }
        // x = 1 borrows another point's v and is overwritten below.
        let vs: Vec<_> = xs.iter().map(|&x| if x < 1.0 { -x.ln() } else { 0.1 }).collect();
        self.prepare(panels, &vs);

        let rows = table.values_mut().par_chunks_mut(GROUP * self.scales.len());
        let groups = rows.zip(xs.par_chunks(GROUP).zip(vs.par_chunks(GROUP)));
        groups.for_each_init(Windows::default, |windows, (rows, (xs, vs))| {
            windows.fill(panels, vs);
            let inputs: Vec<_> = xs.iter().map(|&x| input(x)).collect();
            for region in &self.regions {
                convolve(region, windows, &inputs, rows);
            }
            for ((row, &x), input) in rows.chunks_mut(self.scales.len()).zip(xs).zip(&inputs) {
                if x == 1.0 {
                    for (value, &scale) in row.iter_mut().zip(&self.scales) {
                        *value = if scale == self.start { *input } else { Partons::default() };
                    }
                }
            }
        });
        table
    }

    /// Tabulates the contours that these points need. Threads that race here get equal results,
    /// so none has to wait for another.
    fn prepare(&self, panels: &Panels, vs: &[f64]) {
        let levels = vs.iter().map(|&v| panels.levels(v).into_inner());
        let Some((lowest, highest)) = levels.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            return;
        };
        let missing: Vec<_> = (Contour::locate(highest).0..=Contour::locate(lowest).0)
            .flat_map(|contour| self.regions.iter().map(move |region| (region, contour)))
            .filter(|(region, contour)| region.octaves[*contour].get().is_none())
            .collect();
        missing.into_par_iter().with_max_len(1).for_each(|(region, contour)| {
            let octaves = region.tabulate(&self.theory, Contour::get(contour));
            region.octaves[contour].get_or_init(|| octaves);
        });
    }
}

/// Fills a region's columns in the rows of one group of x.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn convolve(region: &Region, windows: &mut Windows, inputs: &[Partons], rows: &mut [Partons]) {
    let Route { nf, ref wiring, .. } = region.route;
    for parity in [Parity::Plus, Parity::Minus] {
        windows.store_sum(parity.light(), parity.quark(1)..=parity.quark(wiring.light));
    }
    let tables = region.octaves.each_ref().map(|table| table.get().map_or(&[][..], Vec::as_slice));
    let row_length = rows.len() / inputs.len();

    for (block, columns) in region.columns.chunks(LANES).enumerate() {
        // By lane of the flavour basis, then x, then scale.
        let mut changes = [[Lanes::ZERO; GROUP]; LANES];
        for channel in &wiring.channels {
            let kernel = block * wiring.kernel_count() + channel.kernel;
            windows.convolve(&mut changes[channel.target], channel.source, |level| {
                let (contour, place) = Contour::locate(level);
                &tables[contour][kernel][place]
            });
        }
        for (i, (row, input)) in rows.chunks_mut(row_length).zip(inputs).enumerate() {
            for (scale, &column) in columns.iter().enumerate() {
                let change = |lane: usize| changes[lane][i][scale];
                row[column] = basis::assemble(input, change, wiring.light, nf);
            }
        }
    }
}
