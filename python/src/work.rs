//! Running the library without the GIL. No thread but the caller's ever runs Python code.

use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{io, process, thread};

use numpy::PyArray1;
use partongrid::Progress;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use signal_hook::low_level::emulate_default_handler;

use crate::errors::{Outcome, guarded};

/// How often a waiting thread looks for Ctrl-C: more often than people notice.
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

fn new_pool() -> PyResult<ThreadPool> {
    let failed = |error| PyRuntimeError::new_err(format!("cannot start threads: {error}"));
    ThreadPoolBuilder::new().build().map_err(failed)
}

/// A forked child has none of its parent's threads, so it would wait for ever on rayon's own pool.
/// The GIL keeps a fork from happening while the lock is held.
fn shared_pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    match *known {
        Some((owner, pool)) if owner == process::id() => Ok(pool),
        _ => Ok(known.insert((process::id(), Box::leak(Box::new(new_pool()?)))).1),
    }
}

/// Runs work of about a second at most.
pub fn brief<T: Send>(py: Python<'_>, work: impl FnOnce() -> Outcome<T> + Send) -> PyResult<T> {
    let pool = shared_pool(py)?;
    guarded(|| py.detach(|| pool.install(work)))
}

pub type Values<'py> = PyResult<Bound<'py, PyArray1<f64>>>;

/// [`brief`] work that gives a flat array.
pub fn array<'py>(
    py: Python<'py>,
    work: impl FnOnce() -> partongrid::Result<Vec<f64>> + Send,
) -> Values<'py> {
    Ok(PyArray1::from_vec(py, brief(py, || Ok(work()?))?))
}

/// Runs longer work that changes nothing. After Ctrl-C it runs to its end unseen.
pub fn abandonable<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> partongrid::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (done, inbox) = channel();
    shared_pool(py)?.spawn(move || drop(done.send(catch_unwind(AssertUnwindSafe(work)))));
    let wait = move || loop {
        match inbox.recv_timeout(BETWEEN_LOOKS) {
            Ok(outcome) => return Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic))?),
            Err(_) => Python::attach(|py| py.check_signals())?,
        }
    };
    guarded(|| py.detach(wait))
}

#[pyfunction]
pub fn clean_up(py: Python<'_>) {
    py.detach(|| partongrid::remove_temporary_files(|| ()));
}

/// Removes all temporary files, and ends the process as `signal` would have.
#[pyfunction]
pub fn die_of(py: Python<'_>, signal: c_int) -> io::Result<()> {
    py.detach(|| partongrid::remove_temporary_files(|| emulate_default_handler(signal)))
}

/// The callbacks of the library's options.
pub struct Reporter<'a> {
    pub progress: &'a (dyn Fn(Progress) + Sync),
    pub notice: &'a (dyn Fn(&str) + Sync),
}

enum News {
    Progress(Progress),
    Notice(String),
}

/// Passes `news` of the work to the caller's thread, and waits until that has dealt with it. After
/// an exception there it unwinds, which removes any draft.
fn send(reports: &Sender<(News, Sender<()>)>, news: News) {
    let (go_on, answer) = channel();
    if reports.send((news, go_on)).is_err() || answer.recv().is_err() {
        resume_unwind(Box::new(()));
    }
}

/// Runs work that reports to `watcher`, a `partongrid._progress.Listener`. Ctrl-C stops it at its
/// next report.
pub fn watched<T: Send>(
    watcher: &Bound<'_, PyAny>,
    work: impl FnOnce(&Reporter) -> Outcome<T> + Send,
) -> PyResult<T> {
    // A pool of its own, so that `watcher` may call the library while these threads wait.
    let (py, watcher, pool) = (watcher.py(), watcher.as_unbound(), new_pool()?);
    let (reports, inbox) = channel();
    let work = move || {
        work(&Reporter {
            progress: &|progress| send(&reports, News::Progress(progress)),
            notice: &|text| send(&reports, News::Notice(text.into())),
        })
    };
    let tell = |py: Python<'_>, news| match news {
        News::Progress(Progress { stage, done, total, .. }) => {
            watcher.call_method1(py, "progress", (stage, done, total))
        }
        News::Notice(text) => watcher.call_method1(py, "notice", (text,)),
    };
    // The inbox closes when this returns, which is how the work learns of an exception.
    let watch = |inbox: Receiver<(News, Sender<()>)>| -> PyResult<()> {
        loop {
            match inbox.recv_timeout(BETWEEN_LOOKS) {
                Ok((news, go_on)) => {
                    Python::attach(|py| {
                        py.check_signals().and_then(|()| tell(py, news)).map(drop)
                    })?;
                    go_on.send(()).unwrap_or_default();
                }
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    };
    let run = || {
        thread::scope(|scope| {
            let worker = scope.spawn(move || pool.install(work));
            let (watched, outcome) = (watch(inbox), worker.join());
            watched?;
            outcome.unwrap_or_else(|panic| resume_unwind(panic))
        })
    };
    guarded(|| py.detach(run))
}
