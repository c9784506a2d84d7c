//! What the compiler tells a mapper: errors and warnings, each with its file, line, cause and source text.

use std::fmt::{self, Display, Formatter};

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::blueprint::Origins;

/// How much of a source line is quoted.
const QUOTED_CHARACTERS: usize = 160;
/// How many lines a repeated warning lists.
const LISTED_LINES: usize = 5;

/// Something to say about a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file, as it was named.
    pub file: String,
    /// The lines that it is true of, counted from 1. Empty if it is about the whole file.
    pub lines: Vec<u32>,
    /// What is the matter.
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
        self.quoted.iter().try_for_each(|text| write!(out, "\n{line:>7} | {}", printable(text)))
    }
}

/// A file's text must not steer the terminal.
fn printable(text: &str) -> String {
    text.chars().map(|character| if character.is_control() { ' ' } else { character }).collect()
}

/// Why there is no level. It prints as `file:line: cause`, with the line quoted below.
///
/// ```
/// use halfspace_tools::{Error, Loaded};
///
/// let Err(Error::Input(fault)) = Loaded::from_text("broken.map", "{\n{\n( 0 0 x )") else { panic!() };
/// assert_eq!(fault.lines, [3]);
/// assert_eq!(fault.cause, "expected a finite number, but found `x`");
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
        /// Names the entity that can get out, and where.
        diagnostic: Diagnostic,
        /// The shortest way out, from the entity to the void.
        trail: Vec<DVec3>,
    },
    /// The caller asked to stop before there was a level.
    #[error("the compile was stopped")]
    Cancelled,
}

impl Error {
    pub(crate) fn about(file: impl Display, cause: impl Display) -> Self {
        Self::Input(Diagnostic::about(file, cause))
    }
}

/// A cause and its line, from a stage that does not know the file.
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

/// The map that remarks are about.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub name: &'a str,
    pub text: &'a str,
    /// If a blueprint wrote the map, its lines are blamed instead.
    pub origins: Option<&'a Origins>,
}

impl Subject<'_> {
    pub(crate) fn diagnostic(self, remark: Remark) -> Diagnostic {
        self.grouped(vec![remark]).remove(0)
    }

    pub(crate) fn error(self, remark: Remark) -> Error {
        Error::Input(self.diagnostic(remark))
    }

    /// One diagnostic for each cause, in the order of the file.
    pub(crate) fn grouped(self, mut remarks: Vec<Remark>) -> Vec<Diagnostic> {
        if let Some(origins) = self.origins {
            return origins.trace(remarks);
        }
        remarks.sort_by_key(|remark| remark.line);
        remarks.dedup();
        let mut groups: Vec<Diagnostic> = Vec::new();
        let mut group_of: FxHashMap<String, usize> = FxHashMap::default();
        let mut lines = (1..).zip(self.text.lines()).peekable();
        for Remark { line, cause } in remarks {
            let group = *group_of.entry(cause).or_insert_with_key(|cause| {
                while lines.next_if(|&(number, _)| number < line).is_some() {}
                let text = lines.peek().map(|(_, text)| text.trim()).filter(|text| text.len() > 1);
                let quoted = text.map(|text| text.chars().take(QUOTED_CHARACTERS).collect());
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

    const SUBJECT: Subject = Subject { name: "a.map", text: "one\ntwo \u{1b}[2J\nthree", origins: None };

    #[test]
    fn an_error_quotes_its_line_without_control_characters() {
        assert_eq!(SUBJECT.error(Remark::new(2, "bad")).to_string(), "a.map:2: bad\n      2 | two  [2J");
    }

    #[test]
    fn repeated_warnings_are_said_once() {
        let said = SUBJECT.grouped(vec![Remark::new(3, "flat"), Remark::new(2, "odd"), Remark::new(1, "flat")]);
        assert_eq!(said.len(), 2);
        assert_eq!(said[0].to_string(), "a.map:1: flat (and 1 more, at 3)\n      1 | one");
    }
}
