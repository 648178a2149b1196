//! The `partongrid` command.

mod cli;

fn main() -> std::process::ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    keep_freed_memory();
    cli::main(std::env::args_os()).into()
}

/// Each member takes and frees megabytes. By default glibc hands them back to the kernel, and they
/// are faulted in again for the next.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "no safe call sets the allocator's thresholds")]
fn keep_freed_memory() {
    // Without fast bins, freeing a large block does not first merge all the small ones.
    let settings = [
        (libc::M_TRIM_THRESHOLD, 32 << 20),
        (libc::M_MMAP_THRESHOLD, 32 << 20),
        (libc::M_MXFAST, 0),
    ];
    for (parameter, value) in settings {
        // SAFETY: it only sets a number, and no other thread has been started.
        unsafe { libc::mallopt(parameter, value) };
    }
}
