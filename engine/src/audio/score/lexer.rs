//! Score lexer: splits a line into words, and parses numbers, names and pitches. An error says what was expected and
//! what was found.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::limits::MAX_WORD_BYTES;

/// A line's words, up to any comment. A `#` inside a word is a sharp.
pub(super) fn split(line: &str) -> Result<Vec<&str>, String> {
    let words: Vec<_> = line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
    match words.iter().position(|word| word.len() > MAX_WORD_BYTES) {
        Some(index) => Err(format!("word {} is longer than {MAX_WORD_BYTES} bytes", index + 1)),
        None => Ok(words),
    }
}

pub(super) fn number<T>(what: &str, word: &str, range: RangeInclusive<T>) -> Result<T, String>
where
    T: FromStr + PartialOrd + Display,
{
    let lowest = range.start();
    let highest = range.end();
    let number = word.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("{what} must be from {lowest} to {highest}, not {word:?}"))
}

pub(super) fn name(word: &str) -> Result<&str, String> {
    if word.is_empty() || !word.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
        return Err(format!("{word:?} is not a name: use letters, digits and `_`"));
    }
    Ok(word)
}

/// Semitones above C0, of a word such as `c4`, `f#2` or `Bb3`.
pub(super) fn semitones(word: &str) -> Result<i32, String> {
    let parse = || {
        let (letter, accidental, octave) = match *word.as_bytes() {
            [letter, octave] => (letter, 0, octave),
            [letter, b'#', octave] => (letter, 1, octave),
            [letter, b'b', octave] => (letter, -1, octave),
            _ => return None,
        };
        let scale = [(b'c', 0), (b'd', 2), (b'e', 4), (b'f', 5), (b'g', 7), (b'a', 9), (b'b', 11)];
        let (_, degree) = scale.into_iter().find(|(name, _)| letter.eq_ignore_ascii_case(name))?;
        Some(char::from(octave).to_digit(10)? as i32 * 12 + degree + accidental)
    };
    parse().ok_or_else(|| format!("{word:?} is not a note such as c4, f#2 or bb3"))
}
