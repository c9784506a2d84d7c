//! Diagnostics: errors and warnings, each with its file, line, cause and source text.

use std::fmt::{self, Display, Formatter};

use glam::DVec3;
use halfspace_engine::foreign_format;
use halfspace_engine::text::{printable, truncate};
use rustc_hash::FxHashMap;

/// How much of a source line is quoted.
const QUOTED_CHARACTERS: usize = 160;
/// How many lines a repeated warning lists.
const LISTED_LINES: usize = 5;

/// An error or a warning about a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file, as it was named.
    pub file: String,
    /// The lines that it applies to, counted from 1. Empty if it is about the whole file.
    pub lines: Vec<u32>,
    /// The message.
    pub cause: String,
    /// The text of the first of the lines.
    pub quoted: Option<String>,
}

impl Diagnostic {
    pub(crate) fn about(file: impl Display, cause: impl Display) -> Self {
        Self { file: file.to_string(), lines: Vec::new(), cause: cause.to_string(), quoted: None }
    }
}

impl Display for Diagnostic {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Some((line, others)) = self.lines.split_first() else {
            return write!(out, "{}: {}", printable(&self.file), printable(&self.cause));
        };
        write!(out, "{}:{line}: {}", printable(&self.file), printable(&self.cause))?;
        if !others.is_empty() {
            let listed: Vec<String> = others.iter().take(LISTED_LINES).map(u32::to_string).collect();
            let rest = if others.len() > LISTED_LINES { ", ..." } else { "" };
            write!(out, " (and {} more, at {}{rest})", others.len(), listed.join(", "))?;
        }
        if let Some(text) = &self.quoted {
            write!(out, "\n{line:>7} | {}", printable(text))?;
        }
        Ok(())
    }
}

/// Why a load or a compile failed. It prints as `file:line: cause`, with the line quoted below.
///
/// ```
/// use halfspace_tools::{Error, Loaded};
///
/// let Err(Error::Input(diagnostic)) = Loaded::from_text("broken.map", "{\n{\n( 0 0 x )") else { panic!() };
/// assert_eq!(diagnostic.lines, [3]);
/// assert_eq!(diagnostic.cause, "expected a finite number, but found `x`");
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is missing, broken or past a limit.
    #[error("{0}")]
    Input(Diagnostic),
    /// The inside of the level is open to the void.
    #[error("{diagnostic}")]
    #[non_exhaustive]
    Leak {
        /// Names the entity that the void reaches, and the narrowest gap on the way.
        diagnostic: Diagnostic,
        /// The pointfile: the shortest path from the entity to the void.
        #[doc(alias = "pointfile")]
        trail: Vec<DVec3>,
    },
    /// The caller cancelled the compile before there was a level.
    #[error("the compile was stopped")]
    Cancelled,
}

impl Error {
    pub(crate) fn about(file: impl Display, cause: impl Display) -> Self {
        Self::Input(Diagnostic::about(file, cause))
    }

    /// This error, unless the file that could not be read is in one of Quake's other formats.
    pub(crate) fn or_foreign_format(self, file: &str, bytes: &[u8]) -> Self {
        foreign_format::explain(file, bytes).map_or(self, |explanation| Self::about(file, explanation))
    }
}

/// An error or a warning at a line of the map, from a stage that does not know the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remark {
    pub line: u32,
    pub cause: String,
}

impl Remark {
    pub(crate) fn new(line: u32, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into() }
    }
}

/// A map or a script that remarks are about.
#[derive(Clone, Copy)]
pub(crate) struct SourceFile<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl SourceFile<'_> {
    /// One diagnostic for each cause, in the order of the file.
    pub(crate) fn diagnostics(self, mut remarks: Vec<Remark>) -> Vec<Diagnostic> {
        remarks.sort_by_key(|remark| remark.line);
        remarks.dedup();
        let mut groups: Vec<Diagnostic> = Vec::new();
        let mut group_of: FxHashMap<String, usize> = FxHashMap::default();
        let mut lines = (1..).zip(self.text.lines()).peekable();
        for Remark { line, cause } in remarks {
            let group = *group_of.entry(cause).or_insert_with_key(|cause| {
                while lines.next_if(|&(number, _)| number < line).is_some() {}
                let text = lines.peek().map(|(_, text)| text.trim()).filter(|text| text.len() > 1);
                let quoted = text.map(|text| truncate(text, QUOTED_CHARACTERS).to_owned());
                groups.push(Diagnostic { quoted, ..Diagnostic::about(self.name, cause) });
                groups.len() - 1
            });
            groups[group].lines.push(line);
        }
        groups
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: SourceFile = SourceFile { name: "a.map", text: "one\ntwo \u{1b}[2J\nthree" };

    #[test]
    fn an_error_quotes_its_line_without_control_characters() {
        assert_eq!(FILE.diagnostics(vec![Remark::new(2, "bad")])[0].to_string(), "a.map:2: bad\n      2 | two  [2J");
    }

    #[test]
    fn repeated_warnings_are_reported_once() {
        let reported = FILE.diagnostics(vec![Remark::new(3, "flat"), Remark::new(2, "odd"), Remark::new(1, "flat")]);
        assert_eq!(reported.len(), 2);
        assert_eq!(reported[0].to_string(), "a.map:1: flat (and 1 more, at 3)\n      1 | one");
    }
}
