//! What a server tells its owner.

use std::fmt::{self, Display, Formatter};

/// An entry in a server's log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LogLine {
    /// Chat, or something that happened in the game.
    Event(String),
    /// A warning from reading the source of a level that can still be played.
    SourceWarning(String),
    /// A level cannot be played, or not by everybody.
    Warning(String),
}

impl Display for LogLine {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Event(text) => out.write_str(text),
            Self::SourceWarning(text) | Self::Warning(text) => write!(out, "warning: {text}"),
        }
    }
}
