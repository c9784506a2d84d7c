//! Lines for the terminal. `println!` and `eprintln!` panic on a closed pipe; these do not.

use std::fmt::Display;
use std::io::{self, Write};

/// Prints a result on standard output.
pub(super) fn result(line: impl Display) -> io::Result<()> {
    writeln!(io::stdout(), "{line}")
}

/// Prints a message on standard error. If nobody reads that, there is nobody to tell.
pub(super) fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
