//! Structure functions as the columns of a file.

use std::sync::Arc;

use super::convolution::Workspace;
use super::functions::{Place, StructureFunctions};
use crate::base::error::Result;
use crate::evolution::kernel_cache::{SpanKernels, index_of};
use crate::evolution::span::AtPoints;
use crate::numerics::laplace::CHUNK;
use crate::qcd::{Columns, Kinks, Row, Scale, Scan, Scheme, StructureFunction, Values};

impl Columns for StructureFunctions {
    fn codes(&self) -> Vec<i32> {
        StructureFunction::IN_SETS.iter().map(|function| function.code()).collect()
    }

    fn scheme(&self) -> &Scheme {
        &self.evolution.theory().scheme
    }

    fn scan(&self, xs: &[f64], scales: &[Scale]) -> Result<Box<dyn Scan + '_>> {
        xs.iter().try_for_each(|&x| self.evolution.check_x(x))?;
        let places: Vec<_> =
            scales.iter().map(|&scale| self.place(scale)).collect::<Result<_>>()?;
        let spans = self.spans(&places);
        self.kernels.prepare(&spans, self.evolution.sampled.panels(), xs)?;
        let located = |place: Place| (place, index_of(place.span, &spans), place.weights());
        let places = places.into_iter().map(located).collect();
        Ok(Box::new(StructureScan { functions: self, spans, places }))
    }

    /// They lie where muF is the scale of a table.
    fn kinks(&self) -> Option<Kinks> {
        if self.evolution.input().knots.is_empty() {
            return None;
        }
        let (functions, start) = (self.clone(), self.evolution.start());
        let scale = Scale { q: start.q / self.options.muf2_over_q2.sqrt(), ..start };
        let values = move |xs: &[f64]| {
            let scan = functions.scan(xs, &[scale]);
            let rows = scan.and_then(|scan| scan.rows(xs).map(|row| Ok(row?[0])).collect());
            // The scans of the mesh itself meet the same error, and report it.
            rows.unwrap_or_else(|_| vec![Values::ZERO; xs.len()])
        };
        Some(Kinks { q: scale.q, values: Box::new(values) })
    }
}

struct StructureScan<'a> {
    functions: &'a StructureFunctions,
    spans: Vec<Arc<SpanKernels>>,
    /// Each with its index in `spans`, and its weights there.
    places: Vec<(Place, usize, AtPoints)>,
}

impl StructureScan<'_> {
    /// The rows of up to [`CHUNK`] x.
    fn solve(&self, workspace: &mut Workspace, xs: &[f64]) -> Vec<Result<Row>> {
        workspace.move_to(&self.functions.evolution.sampled, xs);
        let by_span: Vec<_> =
            self.spans.iter().map(|kernels| self.functions.solve(workspace, kernels)).collect();
        let row = |(i, &x): (usize, &f64)| {
            let values = |(place, span, weights): &(Place, usize, AtPoints)| {
                let all = self.functions.interpolate(&by_span[*span][i], x, place, weights)?;
                let column = |lane| {
                    StructureFunction::IN_SETS.get(lane).map_or(0.0, |&function| all[function])
                };
                Ok(Values::from_fn(column))
            };
            self.places.iter().map(values).collect()
        };
        xs.iter().enumerate().map(row).collect()
    }
}

impl Scan for StructureScan<'_> {
    fn rows<'a>(&'a self, xs: &'a [f64]) -> Box<dyn Iterator<Item = Result<Row>> + 'a> {
        let mut workspace = Workspace::default();
        Box::new(xs.chunks(CHUNK).flat_map(move |xs| self.solve(&mut workspace, xs)))
    }
}
