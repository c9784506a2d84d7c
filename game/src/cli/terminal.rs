//! Terminal and file output for the commands. Nothing here panics on a closed pipe.

pub(super) use halfspace_tools::terminal::{
    AtomicFile, Completions, Outcome, ProgressBar, exit_code, guard_output, note, parse_arguments, result, write_new,
    write_output, write_png,
};

/// Prints a warning on standard error.
pub(super) fn warn(warning: &str) {
    note(format_args!("warning: {warning}"));
}
