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
    for threshold in [libc::M_TRIM_THRESHOLD, libc::M_MMAP_THRESHOLD] {
        // SAFETY: it only sets a number, and no other thread has been started.
        unsafe { libc::mallopt(threshold, 32 << 20) };
    }
}
