//! The words of one line of a script, taken from the left. Each error says what was wanted and what was there.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use glam::DVec3;

use super::condition::is_sign;

/// Enough of a word to know it by, when a file is no script at all.
const MAX_QUOTED_CHARACTERS: usize = 40;
/// Word processors curl them.
const QUOTES: [char; 3] = ['"', '\u{201c}', '\u{201d}'];
/// Ends the condition of an `until`, so it can be no name.
pub(super) const HOLDING: &str = "holding";
pub(super) const SWITCH: [(&str, bool); 2] = [("on", true), ("off", false)];

#[derive(Clone)]
pub(super) struct Words<'a> {
    rest: &'a str,
}

impl<'a> Words<'a> {
    pub(super) fn new(line: &'a str) -> Self {
        Self { rest: line.trim() }
    }

    /// Whether only a comment is left.
    pub(super) fn is_empty(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    /// The characters up to the first that `ends` the word, which may be none.
    pub(super) fn until(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|letter: char| letter.is_whitespace() || letter == '#' || ends(letter));
        let (word, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        word
    }

    /// All that has not been taken.
    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    /// Takes the next word if it is `word`.
    pub(super) fn skip(&mut self, word: &str) -> bool {
        let mut ahead = self.clone();
        let is_next = ahead.until(|_| false).eq_ignore_ascii_case(word);
        if is_next {
            *self = ahead;
        }
        is_next
    }

    /// The name of a class or a row. If there is none, nothing is taken.
    pub(super) fn name(&mut self, wanted: &str) -> Result<&'a str, String> {
        let word = self.clone().until(is_sign);
        if word.is_empty() || word.eq_ignore_ascii_case(HOLDING) {
            return Err(unexpected(wanted, self.clone().until(|_| false)));
        }
        Ok(self.until(is_sign))
    }

    /// The meaning of the next word, in any letter case.
    pub(super) fn one_of<T: Copy>(&mut self, meanings: &[(&str, T)]) -> Result<T, String> {
        look_up(self.until(|_| false), meanings)
    }

    pub(super) fn whole<T: FromStr + PartialOrd + Display>(&mut self, range: RangeInclusive<T>) -> Result<T, String> {
        let word = self.until(|_| false);
        let wanted = || unexpected(&format!("a whole number from {} to {}", range.start(), range.end()), word);
        word.parse().ok().filter(|number| range.contains(number)).ok_or_else(wanted)
    }

    pub(super) fn number(&mut self) -> Result<f64, String> {
        number(self.until(|_| false))
    }

    pub(super) fn point(&mut self) -> Result<DVec3, String> {
        Ok(DVec3::new(self.number()?, self.number()?, self.number()?))
    }

    /// All between quotes, or else all up to a comment: a file's name may hold spaces and `#`.
    pub(super) fn text(&mut self, wanted: &str) -> Result<&'a str, String> {
        let (text, rest) = match self.rest.strip_prefix(QUOTES) {
            Some(quoted) => quoted.split_once(QUOTES).ok_or("the quote is not closed")?,
            None => {
                let is_comment = |&at: &usize| at == 0 || self.rest[..at].ends_with(char::is_whitespace);
                let comment = self.rest.match_indices('#').map(|(at, _)| at).find(is_comment);
                self.rest.split_at(comment.unwrap_or(self.rest.len()))
            }
        };
        self.rest = rest.trim_start();
        if text.trim().is_empty() { Err(unexpected(wanted, "")) } else { Ok(text.trim_end()) }
    }

    /// A path that is the rest of the line, unless it is quoted.
    pub(super) fn path(&mut self, wanted: &str) -> Result<PathBuf, String> {
        path(self.text(wanted)?, wanted)
    }

    /// A path that is one word, unless it is quoted.
    pub(super) fn short_path(&mut self, wanted: &str) -> Result<PathBuf, String> {
        if self.rest.starts_with(QUOTES) { self.path(wanted) } else { path(self.name(wanted)?, wanted) }
    }

    pub(super) fn end(mut self) -> Result<(), String> {
        if self.is_empty() { Ok(()) } else { Err(unexpected("the end of the line", self.until(|_| false))) }
    }
}

pub(super) fn look_up<T: Copy>(word: &str, meanings: &[(&str, T)]) -> Result<T, String> {
    let found = meanings.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    found.map(|&(_, meaning)| meaning).ok_or_else(|| {
        let names: Vec<&str> = meanings.iter().map(|&(name, _)| name).collect();
        unexpected(&format!("one of: {}", names.join(" ")), word)
    })
}

pub(super) fn number(word: &str) -> Result<f64, String> {
    let number = word.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| unexpected("a number such as -12.5", word))
}

/// With either kind of slash, so that a script that was typed on Windows runs anywhere.
fn path(text: &str, wanted: &str) -> Result<PathBuf, String> {
    if text.contains(char::is_control) { Err(unexpected(wanted, text)) } else { Ok(text.replace('\\', "/").into()) }
}

fn unexpected(wanted: &str, word: &str) -> String {
    if word.is_empty() {
        return format!("the line ends too soon; expected {wanted}");
    }
    let quoted: String = word.chars().take(MAX_QUOTED_CHARACTERS).flat_map(char::escape_debug).collect();
    format!("found `{quoted}`, but expected {wanted}")
}
