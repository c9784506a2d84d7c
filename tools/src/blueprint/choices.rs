//! Words that must come from a list, and the "did you mean" message for a word that does not.

use halfspace_engine::text::did_you_mean;

/// The value of `word` among `choices`. `what` names the kind of word for the message, as "an axis".
pub(super) fn choose<T: Copy>(what: &str, word: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let found = choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value);
    found.ok_or_else(|| unknown_word(what, word, &choices.iter().map(|&(name, _)| name).collect::<Vec<_>>()))
}

/// The message for a `word` that is not among `known`: it suggests the closest match, or else lists them all.
pub(super) fn unknown_word(what: &str, word: &str, known: &[&str]) -> String {
    let suggestion = did_you_mean(word, known.iter().copied());
    // Any one letter is a single edit from any other, so that match says nothing.
    if suggestion.is_empty() || word.chars().count() < 2 {
        format!("`{word}` is not {what}; there is: {}", known.join(", "))
    } else {
        format!("`{word}` is not {what}{suggestion}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misspelling_gets_a_suggestion_and_any_other_word_the_list() {
        let known = ["x", "north"];
        assert_eq!(unknown_word("a way", "nroth", &known), "`nroth` is not a way; did you mean `north`?");
        assert_eq!(unknown_word("a way", "down", &known), "`down` is not a way; there is: x, north");
        assert_eq!(unknown_word("a way", "w", &known), "`w` is not a way; there is: x, north");
    }
}
