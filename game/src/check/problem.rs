//! A problem that `check` found, with its file and line, as text for people and as JSON for programs.

use std::fmt::{self, Display, Formatter};

use halfspace_engine::text::printable;
use halfspace_sim::assets::FileError;
use serde::Serialize;

use crate::level_loading::{Diagnostic, LevelLoadError};

/// How many further lines a repeated problem lists.
const MAX_LISTED_LINES: usize = 5;

/// The kind of a problem. Errors come first, which `default_severity` relies on. docs/modding.md explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[expect(missing_docs, reason = "the names say it")]
pub enum ProblemKind {
    BrokenFile,
    Leak,
    NoStart,
    StartInWall,
    NoExit,
    UnreachableExit,
    UnreachableKey,
    LongDive,
    MissingTexture,
    MissingFile,
    MissingClip,
    MissingPart,
    ModelSize,
    UnknownClass,
    UnknownKey,
    IgnoredKey,
    Unsupported,
    BadValue,
    MissingTarget,
    InWall,
    Oddity,
}

impl ProblemKind {
    /// The kind of a warning from the compiler or the game, which have only its text.
    pub(super) fn of_warning(text: &str) -> Self {
        let phrases =
            [("` should be ", Self::BadValue), (" not supported", Self::Unsupported), ("inside a wall", Self::InWall)];
        phrases.into_iter().find(|(phrase, _)| text.contains(phrase)).map_or(Self::Oddity, |(_, kind)| kind)
    }

    /// The severity, unless a check overrides it.
    pub(super) fn default_severity(self) -> Severity {
        if self <= Self::UnreachableExit { Severity::Error } else { Severity::Warning }
    }
}

/// Whether a problem must be fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The level cannot be loaded, started or finished.
    Error,
    /// The level works, but probably not as intended.
    Warning,
}

/// One problem, with every line that has it. The JSON report calls it a finding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Problem {
    pub severity: Severity,
    pub kind: ProblemKind,
    pub file: String,
    /// From 1. `None` for a whole file, such as a model.
    pub line: Option<u32>,
    pub more_lines: Vec<u32>,
    pub message: String,
    #[serde(skip)]
    source_line: Option<String>,
}

impl Problem {
    pub(super) fn new(kind: ProblemKind, file: String, line: Option<u32>, message: String) -> Self {
        Self { severity: kind.default_severity(), kind, file, line, more_lines: Vec::new(), message, source_line: None }
    }

    pub(super) fn from_diagnostic(kind: ProblemKind, diagnostic: Diagnostic) -> Self {
        let Diagnostic { file, lines, cause, quoted: source_line, .. } = diagnostic;
        let more_lines = lines.iter().skip(1).copied().collect();
        Self { more_lines, source_line, ..Self::new(kind, file, lines.first().copied(), cause) }
    }

    pub(super) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// The error that stopped the check of the level `name`.
    pub(super) fn from_error(name: &str, error: LevelLoadError) -> Self {
        match (error.diagnostic().cloned(), error) {
            (Some(diagnostic), _) => Self::from_diagnostic(ProblemKind::BrokenFile, diagnostic),
            (_, LevelLoadError::File(error)) => error.into(),
            (_, LevelLoadError::Rules(error)) => {
                Self::new(ProblemKind::BrokenFile, error.file, Some(error.line as u32), error.cause)
            }
            (_, other) => Self::new(ProblemKind::BrokenFile, name.to_owned(), None, other.to_string()),
        }
    }
}

impl From<FileError> for Problem {
    fn from(FileError { file, cause }: FileError) -> Self {
        Self::new(ProblemKind::BrokenFile, file, None, cause)
    }
}

/// In a compiler's `file:line: severity: message` format, so that editors can jump to the line.
impl Display for Problem {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        write!(out, "{}{line}: {severity}: {}", printable(&self.file), printable(&self.message))?;
        if !self.more_lines.is_empty() {
            let listed: Vec<String> = self.more_lines.iter().take(MAX_LISTED_LINES).map(u32::to_string).collect();
            let rest = if self.more_lines.len() > MAX_LISTED_LINES { ", ..." } else { "" };
            write!(out, " (and {} more, at {}{rest})", self.more_lines.len(), listed.join(", "))?;
        }
        match (self.line, &self.source_line) {
            (Some(line), Some(text)) => write!(out, "\n{line:>7} | {}", printable(text)),
            _ => Ok(()),
        }
    }
}
