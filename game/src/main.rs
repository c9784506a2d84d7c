//! The `halfspace` command.

fn main() -> std::process::ExitCode {
    halfspace::cli::run()
}
