//! The module `partongrid._native`: the library with arrays in and out. The package around it, in
//! Python, gives the API its shape, and `_native.pyi` has the types.

#[path = "../../src/cli/mod.rs"]
#[expect(unexpected_cfgs, reason = "the wheel never links LHAPDF, so it lacks that feature")]
mod cli;
mod config;
mod converting;
mod errors;
mod evolution;
mod loaded;
mod sets;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::config::{Builder, Config, Input};
    #[pymodule_export]
    use crate::converting::{combine, convert};
    #[pymodule_export]
    use crate::evolution::{Evolution, kernels};
    #[pymodule_export]
    use crate::loaded::{Loaded, load};
    #[pymodule_export]
    use crate::sets::{Inspection, Report, compare, generate, inspect, install, validate};

    #[pymodule_export]
    use crate::work::die_of;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Work that Ctrl-C abandoned may still have an archive unpacked when Python ends.
    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let clean_up = wrap_pyfunction!(crate::work::clean_up, module)?;
        module.py().import("atexit")?.call_method1("register", (clean_up,)).map(drop)
    }

    /// Runs the command and returns its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
        crate::errors::guarded(|| Ok(py.detach(|| crate::cli::main(arguments))))
    }
}
