//! The `halfspace` command.
// See `platform::console`.
#![cfg_attr(not(test), windows_subsystem = "windows")]

#[global_allocator]
static ALLOCATOR: halfspace_tools::MeteredAllocator = halfspace_tools::MeteredAllocator;

fn main() -> std::process::ExitCode {
    halfspace::cli::run()
}
