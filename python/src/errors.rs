//! From the library's errors, and from any panic, to the classes of `partongrid._errors`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use partongrid::{Error, Remedy};
use pyo3::prelude::*;

/// An error of the library, or an exception that has to come back as it is.
pub enum Failure {
    Library(Error),
    Python(PyErr),
}

pub type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

/// Every call into the library goes through here.
pub fn guarded<T>(work: impl FnOnce() -> Outcome<T>) -> PyResult<T> {
    let outcome = catch_unwind(AssertUnwindSafe(work));
    Python::attach(|py| match outcome {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(Failure::Python(error))) => Err(error),
        Ok(Err(Failure::Library(error))) => Err(PyErr::from_value(exception(py, &error)?)),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            let message = format!("a fault in partongrid ({text}); please report it");
            Err(PyErr::from_value(new(py, "Error", &message)?))
        }
    })
}

/// A `SettingError` for an argument that only Python has.
pub fn setting(key: &str, problem: &str) -> PyErr {
    Python::attach(|py| {
        let exception = new(py, "SettingError", &format!("{key}: {problem}"))?;
        exception.setattr("key", key).map(|()| PyErr::from_value(exception))
    })
    .unwrap_or_else(|error| error)
}

fn new<'py>(py: Python<'py>, class: &str, message: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("partongrid._errors")?.getattr(class)?.call1((message,))
}

fn exception<'py>(py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    let hint = match error.remedy() {
        Some(Remedy::Force) => ", or pass force=True to replace it",
        Some(Remedy::Destination) => "\nor name one with to=",
        _ => "",
    };
    let of = |class| new(py, class, &format!("{error}{hint}"));
    match error {
        Error::Setting { key, .. } => {
            let exception = of("SettingError")?;
            exception.setattr("key", key).map(|()| exception)
        }
        Error::File { path, line, .. } => {
            let exception = of("FileError")?;
            exception.setattr("path", path)?;
            exception.setattr("line", line).map(|()| exception)
        }
        Error::Io { path, cause, .. } => {
            let exception = of("IoError")?;
            exception.setattr("path", path)?;
            exception.setattr("errno", cause.raw_os_error()).map(|()| exception)
        }
        _ => of("Error"),
    }
}
