//! The `halfspace` command.
// See `platform::console`.
#![cfg_attr(not(test), windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    halfspace::cli::run()
}
