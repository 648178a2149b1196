//! A set in memory, on flat arrays.

use std::path::PathBuf;

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use partongrid::PdfSet;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::{guarded, setting};
use crate::evolution::pairs;
use crate::work::{Values, array, watched};

#[pyclass(frozen)]
pub struct Loaded {
    set: PdfSet,
    members: partongrid::LoadedSet,
}

/// The set, and its path unless it is built in.
#[pyfunction]
pub fn load(set: PathBuf, watcher: &Bound<'_, PyAny>) -> PyResult<(Loaded, Option<PathBuf>)> {
    // A report waits for Python's thread. With nobody watching, a few are enough to notice Ctrl-C.
    let members_per_report = if watcher.getattr("is_quiet")?.is_truthy()? { 32 } else { 1 };
    watched(watcher, |reporter| {
        let report = |step: partongrid::Progress| {
            if step.done.is_multiple_of(members_per_report) {
                (reporter.progress)(step);
            }
        };
        let (path, set) = (PdfSet::find(&set)?, PdfSet::open(&set)?);
        let members = set.load(&report)?;
        Ok((Loaded { set, members }, path))
    })
}

/// A copy in which the values of all members for one number lie together.
fn by_number(values: &PyReadonlyArray2<f64>) -> Vec<f64> {
    values.as_array().t().iter().copied().collect()
}

#[pymethods]
impl Loaded {
    fn name(&self) -> &str {
        self.set.name()
    }

    fn size(&self) -> usize {
        self.members.members().len()
    }

    fn codes(&self) -> Vec<i32> {
        self.members.codes()
    }

    /// The ends of the first member's x, then those of its Q.
    fn ranges(&self) -> Vec<f64> {
        let ranges =
            self.members.members().take(1).flat_map(|member| [member.x_range(), member.q_range()]);
        ranges.flat_map(|range| [*range.start(), *range.end()]).collect()
    }

    fn only(&self, index: usize) -> PyResult<Self> {
        let members =
            self.members.only(index).ok_or_else(|| setting("member", "there is none such"))?;
        Ok(Self { set: self.set.clone(), members })
    }

    /// x f by member, then by point.
    fn xf<'py>(
        &self,
        code: i32,
        x: PyReadonlyArray1<'py, f64>,
        q: PyReadonlyArray1<f64>,
    ) -> Values<'py> {
        let points = pairs(&x, &q);
        array(x.py(), || self.members.xf(code, &points))
    }

    /// alpha_s by member, then by scale.
    fn alphas<'py>(&self, q: PyReadonlyArray1<'py, f64>) -> Values<'py> {
        let qs = q.as_array().to_vec();
        array(q.py(), || {
            self.members.members().flat_map(|member| qs.iter().map(|&q| member.alphas(q))).collect()
        })
    }

    /// Five numbers for each column of `values`, which has a row for each member.
    fn uncertainty<'py>(&self, values: PyReadonlyArray2<'py, f64>) -> Values<'py> {
        let (model, all) = (guarded(|| Ok(self.set.error_model()?))?, by_number(&values));
        let of = |values: &[f64]| {
            let value = model.uncertainty(values)?;
            Ok([value.central, value.errplus, value.errminus, value.errsymm, value.errsymm_pdf])
        };
        array(values.py(), || {
            all.par_chunks(self.size()).map(of).collect::<Result<_, _>>().map(Vec::into_flattened)
        })
    }

    fn correlation<'py>(
        &self,
        first: PyReadonlyArray2<'py, f64>,
        second: PyReadonlyArray2<f64>,
    ) -> Values<'py> {
        let model = guarded(|| Ok(self.set.error_model()?))?;
        let (a, b) = (by_number(&first), by_number(&second));
        let both = a.par_chunks(self.size()).zip(b.par_chunks(self.size()));
        array(first.py(), || both.map(|(a, b)| model.correlation(a, b)).collect())
    }
}
