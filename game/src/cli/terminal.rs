//! Lines for the terminal, none of which panics on a closed pipe.

use std::io;

pub(super) use halfspace_tools::terminal::{
    Bar, Completions, Outcome, exit_code, guard_output, note, result, write_output, write_png,
};

/// Prints a warning on standard error.
pub(super) fn warn(warning: &str) {
    note(format_args!("warning: {warning}"));
}

/// For a check, whose verdict must not depend on whether anybody reads its output to the end.
pub(super) fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|cause| if cause.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(cause) })
}
