//! A set in memory, on flat arrays.

use std::path::PathBuf;

use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use partongrid::PdfSet;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::{guarded, setting};
use crate::evolution::{Values, pairs};
use crate::work::{brief, watched};

#[pyclass(frozen)]
pub struct Loaded {
    set: PdfSet,
    members: partongrid::LoadedSet,
}

/// The set, and its path unless it is built in.
#[pyfunction]
pub fn load(set: PathBuf, watcher: &Bound<'_, PyAny>) -> PyResult<(Loaded, Option<PathBuf>)> {
    watched(watcher, |reporter| {
        let (path, set) = (PdfSet::find(&set)?, PdfSet::open(&set)?);
        let members = set.load(&|step| reporter.progress(step))?;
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
        let ranges = self.members.members().take(1).flat_map(|own| [own.x_range(), own.q_range()]);
        ranges.flat_map(|range| [*range.start(), *range.end()]).collect()
    }

    fn only(&self, index: usize) -> PyResult<Self> {
        let members =
            self.members.only(index).ok_or_else(|| setting("member", "there is none such"))?;
        Ok(Self { set: self.set.clone(), members })
    }

    /// By member, then by point.
    fn xf<'py>(
        &self,
        code: i32,
        x: PyReadonlyArray1<'py, f64>,
        q: PyReadonlyArray1<f64>,
    ) -> Values<'py> {
        let points = pairs(&x, &q);
        Ok(PyArray1::from_vec(x.py(), brief(x.py(), || Ok(self.members.xf(code, &points)?))?))
    }

    /// By member, then by scale.
    fn alphas<'py>(&self, q: PyReadonlyArray1<'py, f64>) -> Values<'py> {
        let qs = q.as_array().to_vec();
        let all = || {
            let of_members =
                self.members.members().flat_map(|own| qs.iter().map(|&q| own.alphas(q)));
            Ok(of_members.collect::<Result<_, _>>()?)
        };
        Ok(PyArray1::from_vec(q.py(), brief(q.py(), all)?))
    }

    /// Five numbers for each column of `values`, which has a row for each member.
    fn uncertainty<'py>(&self, values: PyReadonlyArray2<'py, f64>) -> Values<'py> {
        let (model, all) = (guarded(|| Ok(self.set.error_model()?))?, by_number(&values));
        let of = |values: &[f64]| {
            let own = model.uncertainty(values)?;
            Ok([own.central, own.errplus, own.errminus, own.errsymm, own.errsymm_pdf])
        };
        let each =
            || Ok(all.par_chunks(self.size()).map(of).collect::<partongrid::Result<Vec<_>>>()?);
        Ok(PyArray1::from_vec(values.py(), brief(values.py(), each)?.into_flattened()))
    }

    fn correlation<'py>(
        &self,
        first: PyReadonlyArray2<'py, f64>,
        second: PyReadonlyArray2<f64>,
    ) -> Values<'py> {
        let model = guarded(|| Ok(self.set.error_model()?))?;
        let (a, b) = (by_number(&first), by_number(&second));
        let each = || {
            let both = a.par_chunks(self.size()).zip(b.par_chunks(self.size()));
            Ok(both.map(|(a, b)| model.correlation(a, b)).collect::<Result<_, _>>()?)
        };
        Ok(PyArray1::from_vec(first.py(), brief(first.py(), each)?))
    }
}
