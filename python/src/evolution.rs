//! The solution, on flat arrays.

use numpy::{PyArray1, PyReadonlyArray1};
use partongrid::{Flavour, Kernels, StructureFunction, StructureOptions};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::{guarded, setting};
use crate::work::{Values, abandonable, array};

/// A copy, since another thread may write to the arrays once the GIL is released.
pub fn pairs(first: &PyReadonlyArray1<f64>, second: &PyReadonlyArray1<f64>) -> Vec<(f64, f64)> {
    first.as_array().iter().copied().zip(second.as_array().iter().copied()).collect()
}

fn functions(codes: Vec<i32>) -> PyResult<Vec<StructureFunction>> {
    let unknown = |code| setting("functions", &format!("{code} is not a structure function"));
    let function = |code| StructureFunction::from_code(code).ok_or_else(|| unknown(code));
    codes.into_iter().map(function).collect()
}

/// The solution, with the config's options for structure functions, or the defaults.
#[pyclass(frozen)]
pub struct Evolution(pub partongrid::Evolution, pub StructureOptions);

impl Evolution {
    fn flavour(&self, code: i32) -> PyResult<Flavour> {
        match Flavour::from_pdg(code) {
            Some(Flavour::Photon) if self.0.theory().qed().is_none() => {
                Err(setting("pid", "the photon is evolved only with `theory.qed: true`"))
            }
            Some(flavour) => Ok(flavour),
            None => Err(setting("pid", &format!("{code} is not a parton; give -6 to 6, 21 or 22"))),
        }
    }
}

#[pymethods]
impl Evolution {
    fn codes(&self) -> Vec<i32> {
        self.0.flavours().iter().map(|flavour| flavour.pdg()).collect()
    }

    fn min_x(&self, q: f64) -> PyResult<f64> {
        guarded(|| Ok(self.0.min_x(q)?))
    }

    /// Where heavy quarks have inputs of their own, if these are fragmentation functions.
    fn fragmentation_thresholds(&self) -> Vec<f64> {
        let theory = self.0.theory();
        if theory.kind().is_timelike() { theory.scheme().thresholds() } else { Vec::new() }
    }

    fn scattered<'py>(
        &self,
        codes: Vec<i32>,
        x: PyReadonlyArray1<'py, f64>,
        q: PyReadonlyArray1<f64>,
    ) -> Values<'py> {
        let flavours = codes.into_iter().map(|code| self.flavour(code));
        let (flavours, points) = (flavours.collect::<PyResult<Vec<_>>>()?, pairs(&x, &q));
        array(x.py(), || self.0.scattered(&flavours, &points))
    }

    fn alphas<'py>(&self, q: PyReadonlyArray1<'py, f64>) -> Values<'py> {
        let qs = q.as_array().to_vec();
        array(q.py(), || qs.par_iter().map(|&q| self.0.alphas(q)).collect())
    }

    /// Whether the kind is polarised, and whether time-like: PineAPPL's type of convolution.
    fn convolution_type(&self) -> (bool, bool) {
        let kind = self.0.theory().kind();
        (kind.is_spin_dependent(), kind.is_timelike())
    }

    fn input_q(&self) -> f64 {
        self.0.input_q()
    }

    fn operators<'py>(
        &self,
        py: Python<'py>,
        x_in: Vec<f64>,
        x_out: Vec<f64>,
        qs: Vec<f64>,
    ) -> Values<'py> {
        let evolution = self.0.clone();
        let matrices = abandonable(py, move || evolution.operators(&x_in, &x_out, &qs))?;
        Ok(PyArray1::from_vec(py, matrices))
    }

    fn structure_functions<'py>(
        &self,
        codes: Vec<i32>,
        x: PyReadonlyArray1<'py, f64>,
        q: PyReadonlyArray1<f64>,
    ) -> Values<'py> {
        let (functions, points) = (functions(codes)?, pairs(&x, &q));
        array(x.py(), || self.0.structure_functions(&self.1)?.scattered(&functions, &points))
    }

    fn structure_operator<'py>(
        &self,
        codes: Vec<i32>,
        x_in: Vec<f64>,
        x: PyReadonlyArray1<'py, f64>,
        q: PyReadonlyArray1<f64>,
    ) -> Values<'py> {
        let (functions, points) = (functions(codes)?, pairs(&x, &q));
        let structure = guarded(|| Ok(self.0.structure_functions(&self.1)?))?;
        let matrix = abandonable(x.py(), move || structure.operator(&functions, &x_in, &points))?;
        Ok(PyArray1::from_vec(x.py(), matrix))
    }
}

/// ff, fg, gf, gg and ns at each point in turn.
#[pyfunction]
pub fn kernels<'py>(
    nf: u8,
    v: PyReadonlyArray1<'py, f64>,
    tau: PyReadonlyArray1<f64>,
) -> Values<'py> {
    let at = |&(v, tau): &_| Kernels::lo(nf, v, tau).map(|k| [k.ff, k.fg, k.gf, k.gg, k.ns]);
    let points = pairs(&v, &tau);
    array(v.py(), || points.par_iter().map(at).collect::<Result<_, _>>().map(Vec::into_flattened))
}
