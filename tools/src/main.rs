//! The `halfspace-tools` command.

mod cli;

#[global_allocator]
static ALLOCATOR: halfspace_tools::MeteredAllocator = halfspace_tools::MeteredAllocator;

fn main() -> std::process::ExitCode {
    cli::run()
}
