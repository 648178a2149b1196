//! The `partongrid` command.

mod cli;

// Each member takes and frees megabytes. The system's allocator may hand them back to the kernel
// every time, and faulting them in again then takes up to a quarter of a job.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main(std::env::args_os()).into()
}
