//! What both binaries need of the terminal. `println!` and `eprintln!` panic on a closed pipe; these do not.

use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// What a subcommand comes to. An error names its own file and cause, and is printed as it is.
pub type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// Prints a result on standard output.
pub fn result(line: impl Display) -> io::Result<()> {
    writeln!(io::stdout(), "{line}")
}

/// Prints a message on standard error. If nobody reads that, there is nobody to tell.
pub fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints the error, if there is one. A reader such as `head` that has seen enough is no failure.
pub fn exit_code(outcome: Outcome) -> ExitCode {
    match outcome {
        Err(error)
            if error.downcast_ref::<io::Error>().is_none_or(|error| error.kind() != io::ErrorKind::BrokenPipe) =>
        {
            note(format_args!("error: {error}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
