//! Ctrl-C and other requests to end: remove the temporary files, then die of that signal.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::{io, mem, ptr, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

static IS_ENDING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Signals that are caught, and wait for [`Caught::handle`].
pub struct Caught(Signals);

/// Starts no thread.
pub fn catch() -> io::Result<Caught> {
    // `nohup`, or a shell that starts a job in the background, has some ignored on purpose.
    let wanted = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
    let wanted: Vec<_> = wanted.collect();
    let signals = Signals::new(&wanted)?;
    for signal in wanted {
        signal_hook::flag::register(signal, Arc::clone(&IS_ENDING))?;
    }
    Ok(Caught(signals))
}

impl Caught {
    /// Starts the thread that answers the first signal.
    pub fn handle(mut self) -> io::Result<()> {
        let answer = move || {
            let signal = self.0.forever().next()?;
            partongrid::remove_temporary_files(|| emulate_default_handler(signal)).ok()
        };
        thread::Builder::new().spawn(answer).map(drop)
    }
}

/// Never returns once a signal has come. A job whose files are being removed must not report that
/// as an error or a verdict, or end the process with a status of its own.
pub fn wait_if_ending() {
    while IS_ENDING.load(Ordering::SeqCst) {
        thread::park();
    }
}

#[expect(unsafe_code, reason = "no safe call tells how a signal is handled")]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
