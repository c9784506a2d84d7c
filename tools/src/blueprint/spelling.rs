//! Words that must come from a list, and what to say when one does not.

use super::solid::Made;

/// How alike two words must be, from 0 to 1, for one to be offered in place of the other.
const ALIKE: f64 = 0.8;

/// The value of `word`, which should be `what`.
pub(super) fn choose<T: Copy>(what: &str, word: &str, choices: &[(&str, T)]) -> Made<T> {
    let found = choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value);
    found.ok_or_else(|| refusal(what, word, &choices.iter().map(|&(name, _)| name).collect::<Vec<_>>()))
}

pub(super) fn refusal(what: &str, word: &str, known: &[&str]) -> String {
    match nearest(word, known.iter().copied()) {
        Some(meant) => format!("`{word}` is not {what}; did you mean `{meant}`?"),
        None => format!("`{word}` is not {what}; there is: {}", known.join(", ")),
    }
}

pub(super) fn nearest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let scored = known.map(|name| (strsim::jaro_winkler(word, name), name));
    scored.filter(|&(score, _)| score > ALIKE).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}
