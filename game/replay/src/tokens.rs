//! The tokenizer for one line of a script. Each error says what was expected and what was found.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use glam::DVec3;
use halfspace_engine::text::{is_printable, truncate};

/// Errors cut a word to this length, in case the file is not a script at all.
const MAX_QUOTED_CHARACTERS: usize = 40;
/// Word processors turn straight quotes into curly ones.
const QUOTES: [char; 3] = ['"', '\u{201c}', '\u{201d}'];
/// Ends the condition of an `until`, so it is reserved.
pub(crate) const HOLDING: &str = "holding";
pub(crate) const SWITCH: [(&str, bool); 2] = [("on", true), ("off", false)];

#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(line: &'a str) -> Self {
        Self { rest: line.trim() }
    }

    /// Whether only a comment is left.
    pub(crate) fn is_empty(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    /// Takes characters up to white space, a comment or one for which `ends` is true. The result may be empty.
    pub(crate) fn until(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|character: char| character.is_whitespace() || character == '#' || ends(character));
        let (word, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        word
    }

    /// The rest of the line.
    pub(crate) fn rest(&self) -> &'a str {
        self.rest
    }

    /// Takes the rest of the line, in which `#` starts no comment.
    pub(crate) fn take_rest(&mut self) -> &'a str {
        std::mem::take(&mut self.rest).trim_end()
    }

    /// Takes the next word if it is `word`.
    pub(crate) fn skip(&mut self, word: &str) -> bool {
        let mut ahead = self.clone();
        let is_next = ahead.until(|_| false).eq_ignore_ascii_case(word);
        if is_next {
            *self = ahead;
        }
        is_next
    }

    /// The name of a class or a row. If there is none, nothing is taken.
    pub(crate) fn name(&mut self, expected: &str) -> Result<&'a str, String> {
        let word = self.clone().until(is_operator);
        if word.is_empty() || word.eq_ignore_ascii_case(HOLDING) {
            return Err(unexpected(expected, self.clone().until(|_| false)));
        }
        Ok(self.until(is_operator))
    }

    /// The meaning of the next word, in any letter case.
    pub(crate) fn one_of<T: Copy>(&mut self, meanings: &[(&str, T)]) -> Result<T, String> {
        lookup(self.until(|_| false), meanings)
    }

    pub(crate) fn integer<T: FromStr + PartialOrd + Display>(&mut self, range: RangeInclusive<T>) -> Result<T, String> {
        let word = self.until(|_| false);
        let error = || unexpected(&format!("a whole number from {} to {}", range.start(), range.end()), word);
        word.parse().ok().filter(|number| range.contains(number)).ok_or_else(error)
    }

    pub(crate) fn number(&mut self) -> Result<f64, String> {
        number(self.until(|_| false))
    }

    pub(crate) fn point(&mut self) -> Result<DVec3, String> {
        Ok(DVec3::new(self.number()?, self.number()?, self.number()?))
    }

    /// A quoted string, or else the rest of the line up to a comment: a file name may contain spaces and `#`.
    pub(crate) fn text(&mut self, expected: &str) -> Result<&'a str, String> {
        let (text, rest) = match self.rest.strip_prefix(QUOTES) {
            Some(quoted) => quoted.split_once(QUOTES).ok_or("the quote is not closed")?,
            None => {
                let is_comment = |&at: &usize| at == 0 || self.rest[..at].ends_with(char::is_whitespace);
                let comment = self.rest.match_indices('#').map(|(at, _)| at).find(is_comment);
                self.rest.split_at(comment.unwrap_or(self.rest.len()))
            }
        };
        self.rest = rest.trim_start();
        if text.trim().is_empty() { Err(unexpected(expected, "")) } else { Ok(text.trim_end()) }
    }

    /// A path that is the rest of the line, unless it is quoted.
    pub(crate) fn path(&mut self, expected: &str) -> Result<PathBuf, String> {
        path(self.text(expected)?, expected)
    }

    /// A path that is one word, unless it is quoted.
    pub(crate) fn short_path(&mut self, expected: &str) -> Result<PathBuf, String> {
        if self.rest.starts_with(QUOTES) { self.path(expected) } else { path(self.name(expected)?, expected) }
    }

    pub(crate) fn end(mut self) -> Result<(), String> {
        if self.is_empty() { Ok(()) } else { Err(unexpected("the end of the line", self.until(|_| false))) }
    }
}

/// Whether `character` can be part of a comparison operator.
pub(crate) fn is_operator(character: char) -> bool {
    "<=>!".contains(character)
}

/// The meaning of `word`, in any letter case. The error lists the valid words.
pub(crate) fn lookup<T: Copy>(word: &str, meanings: &[(&str, T)]) -> Result<T, String> {
    let found = meanings.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    found.map(|&(_, meaning)| meaning).ok_or_else(|| {
        let names: Vec<&str> = meanings.iter().map(|&(name, _)| name).collect();
        unexpected(&format!("one of: {}", names.join(" ")), word)
    })
}

pub(crate) fn number(word: &str) -> Result<f64, String> {
    let number = word.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| unexpected("a number such as -12.5", word))
}

/// Accepts either kind of slash, so that a script written on Windows runs anywhere.
fn path(text: &str, expected: &str) -> Result<PathBuf, String> {
    if is_printable(text) { Ok(text.replace('\\', "/").into()) } else { Err(unexpected(expected, text)) }
}

pub(crate) fn unexpected(expected: &str, word: &str) -> String {
    if word.is_empty() {
        return format!("the line ends too soon; expected {expected}");
    }
    let quoted = truncate(word, MAX_QUOTED_CHARACTERS).escape_debug();
    format!("found `{quoted}`, but expected {expected}")
}
