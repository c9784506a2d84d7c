//! One thing that is wrong, with its place, as a line for people and as JSON for programs.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::library::{Diagnostic, LibraryError};
use halfspace_engine::text::printable;
use halfspace_sim::assets::FileError;

/// How many more places a repeated finding lists.
const LISTED_LINES: usize = 5;

/// What sort of fault a finding is, the errors first. docs/modding.md explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[expect(missing_docs, reason = "the names say it")]
pub enum Kind {
    BrokenFile,
    Leak,
    NoStart,
    StartInWall,
    NoExit,
    UnreachableExit,
    UnreachableKey,
    MissingTexture,
    MissingFile,
    UnknownClass,
    UnknownKey,
    BadValue,
    MissingTarget,
    InWall,
    Oddity,
}

impl Kind {
    /// Unless there is a reason for another.
    pub(super) fn severity(self) -> Severity {
        if self <= Self::UnreachableExit { Severity::Error } else { Severity::Warning }
    }
}

/// Whether a finding must be mended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The level cannot be loaded, started or finished.
    Error,
    /// It can, but likely not as was meant.
    Warning,
}

/// One fault, at every line that has it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Finding {
    pub severity: Severity,
    pub kind: Kind,
    pub file: String,
    /// From 1. `None` for a whole file, such as a model.
    pub line: Option<u32>,
    pub more_lines: Vec<u32>,
    pub message: String,
    #[serde(skip)]
    quoted: Option<String>,
}

impl Finding {
    pub(super) fn new(kind: Kind, file: String, line: Option<u32>, message: String) -> Self {
        Self { severity: kind.severity(), kind, file, line, more_lines: Vec::new(), message, quoted: None }
    }

    pub(super) fn of(kind: Kind, Diagnostic { file, lines, cause, quoted, .. }: Diagnostic) -> Self {
        let more_lines = lines.iter().skip(1).copied().collect();
        Self { more_lines, quoted, ..Self::new(kind, file, lines.first().copied(), cause) }
    }

    pub(super) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// What stopped the check of the level called `name`.
    pub(super) fn of_error(name: &str, error: LibraryError) -> Self {
        match (error.diagnostic().cloned(), error) {
            (Some(diagnostic), _) => Self::of(Kind::BrokenFile, diagnostic),
            (_, LibraryError::File(error)) => error.into(),
            (_, LibraryError::Rules(error)) => {
                Self::new(Kind::BrokenFile, error.file, Some(error.line as u32), error.cause)
            }
            (_, other) => Self::new(Kind::BrokenFile, name.to_owned(), None, other.to_string()),
        }
    }
}

impl From<FileError> for Finding {
    fn from(FileError { file, cause }: FileError) -> Self {
        Self::new(Kind::BrokenFile, file, None, cause)
    }
}

/// In the form that editors know from compilers, so that a click goes to the line.
impl Display for Finding {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        write!(out, "{}{line}: {severity}: {}", printable(&self.file), printable(&self.message))?;
        if !self.more_lines.is_empty() {
            let listed: Vec<String> = self.more_lines.iter().take(LISTED_LINES).map(u32::to_string).collect();
            let rest = if self.more_lines.len() > LISTED_LINES { ", ..." } else { "" };
            write!(out, " (and {} more, at {}{rest})", self.more_lines.len(), listed.join(", "))?;
        }
        match (self.line, &self.quoted) {
            (Some(line), Some(text)) => write!(out, "\n{line:>7} | {}", printable(text)),
            _ => Ok(()),
        }
    }
}
