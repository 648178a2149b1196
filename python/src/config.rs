//! Configs, and the inputs that Python gives them.

use std::path::PathBuf;

use numpy::ndarray::ArrayView2;
use numpy::{PyArray1, PyReadonlyArray2};
use partongrid::{ConfigBuilder, Flavour, Partons};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde::{Serialize, Serializer};

use crate::errors::{Outcome, guarded};
use crate::evolution::Evolution;
use crate::work::{abandonable, brief};

#[pyclass(frozen)]
pub struct Input(partongrid::Input);

/// One for each row. The columns are the flavours in the order of `Input.codes()`.
fn partons(values: ArrayView2<'_, f64>) -> Vec<Partons> {
    let mut all = vec![Partons::default(); values.nrows()];
    for (partons, row) in all.iter_mut().zip(values.rows()) {
        partons.iter().zip(row).for_each(|((flavour, _), value)| partons[flavour] = *value);
    }
    all
}

#[pymethods]
impl Input {
    #[staticmethod]
    fn codes() -> Vec<i32> {
        Partons::default().iter().map(|(flavour, _)| Flavour::pdg(flavour)).collect()
    }

    #[staticmethod]
    fn from_function(q: f64, min_x: f64, function: &Bound<'_, PyAny>) -> PyResult<Self> {
        let call = |xs: &[f64]| -> Outcome<_> {
            function.py().check_signals()?;
            let values = function.call1((PyArray1::from_slice(function.py(), xs),))?;
            let values: PyReadonlyArray2<f64> = values.extract()?;
            Ok(partons(values.as_array()))
        };
        guarded(|| partongrid::Input::from_batches(q, min_x, call).map(Self))
    }

    #[staticmethod]
    fn none(q: f64) -> Self {
        Self(partongrid::Input::none(q))
    }

    #[staticmethod]
    fn from_columns(q: f64, columns: Vec<(String, Vec<f64>)>) -> PyResult<Self> {
        guarded(|| Ok(Self(partongrid::Input::from_columns(q, &columns)?)))
    }
}

/// A value such as `json.loads` gives. Dicts keep their order, which is that of the formulas.
struct Plain<'py>(Bound<'py, PyAny>);

impl Serialize for Plain<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let value = &self.0;
        if let Ok(dict) = value.cast::<PyDict>() {
            to.collect_map(dict.iter().map(|(key, value)| (Self(key), Self(value))))
        } else if let Ok(list) = value.cast::<PyList>() {
            to.collect_seq(list.iter().map(Self))
        } else if value.is_none() {
            to.serialize_none()
        } else if let Ok(flag) = value.extract() {
            to.serialize_bool(flag)
        } else if let Ok(whole) = value.extract() {
            to.serialize_i64(whole)
        } else if let Ok(number) = value.extract() {
            to.serialize_f64(number)
        } else {
            to.serialize_str(&value.to_string())
        }
    }
}

#[pyclass(frozen)]
pub struct Builder(ConfigBuilder);

#[pymethods]
impl Builder {
    #[staticmethod]
    fn load(path: PathBuf) -> PyResult<Self> {
        guarded(|| Ok(Self(ConfigBuilder::load(path)?)))
    }

    #[staticmethod]
    fn from_dict(keys: &Bound<'_, PyDict>) -> PyResult<Self> {
        let set = |builder: ConfigBuilder, (key, value): (Bound<'_, PyAny>, _)| -> Outcome<_> {
            Ok(builder.set(&key.to_string(), Plain(value))?)
        };
        guarded(|| keys.iter().try_fold(ConfigBuilder::new(""), set).map(Self))
    }

    fn warn(&self, warning: String) -> Self {
        Self(self.0.clone().warn(warning))
    }

    fn input_set(&self, set: PathBuf, members: Option<Vec<usize>>) -> PyResult<Self> {
        guarded(|| Ok(Self(self.0.clone().input_set(set, members.as_deref())?)))
    }

    fn input_functions(&self, count: usize, function: &Bound<'_, PyAny>) -> PyResult<Self> {
        let call = |member: usize, xs: &[f64], parameters: &[(&str, f64)]| -> Outcome<_> {
            function.py().check_signals()?;
            let xs = PyArray1::from_slice(function.py(), xs);
            let values: PyReadonlyArray2<f64> =
                function.call1((member, xs, parameters.to_vec()))?.extract()?;
            Ok(partons(values.as_array()))
        };
        guarded(|| self.0.clone().input_functions(count, call).map(Self))
    }

    fn input_q(&self) -> PyResult<Option<f64>> {
        guarded(|| Ok(self.0.input_q()?))
    }

    fn build(&self, py: Python<'_>, inputs: Option<Vec<PyRef<'_, Input>>>) -> PyResult<Config> {
        let mut builder = self.0.clone();
        if let Some(inputs) = inputs {
            builder = builder.inputs(inputs.iter().map(|input| input.0.clone()).collect());
        }
        abandonable(py, move || builder.build().map(Config))
    }
}

#[pyclass(frozen)]
pub struct Config(pub partongrid::Config);

#[pymethods]
impl Config {
    /// Each note, with whether it is a warning.
    fn notes(&self) -> Vec<(bool, String)> {
        self.0.notes().iter().map(|note| (note.is_warning(), note.to_string())).collect()
    }

    fn members(&self) -> usize {
        self.0.members()
    }

    fn evolution(&self, py: Python<'_>, member: usize) -> PyResult<Evolution> {
        brief(py, || {
            let options = self.0.structure_options().copied().unwrap_or_default();
            Ok(Evolution(self.0.evolution(member)?, options))
        })
    }
}
