//! A TOML file of rows, and an error at one of its lines.

use halfspace_engine::text::printable;
use serde::{Deserialize, Serialize};

/// One file of rows, or a script.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleText {
    /// The file's name, for error messages.
    pub file: String,
    /// Its TOML, or its Rhai.
    pub text: String,
}

impl RuleText {
    /// The name by which rows refer to it, if it is a script.
    pub fn script_name(&self) -> Option<&str> {
        self.file.strip_suffix(".rhai")?.rsplit(['/', '\\']).next()
    }
}

/// An error in a file of rows.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}: {cause}")]
pub struct RulesError {
    /// The file's name.
    pub file: String,
    /// The line number, from 1.
    pub line: usize,
    /// The message.
    pub cause: String,
}

impl RulesError {
    /// A demo or a server controls both `file` and the text that `cause` quotes, so control characters are replaced.
    pub(super) fn new(file: &str, line: usize, cause: &str) -> Self {
        Self { file: printable(file), line, cause: printable(cause) }
    }
}
