//! "Did you mean": the known word that is closest to a misspelt one, by edit distance.

/// A misspelling is at most one edit away, plus one for this many letters.
const LETTERS_PER_EDIT: usize = 5;
/// Longer words get no suggestion, because comparing them is slow.
const MAX_WORD_BYTES: usize = 64;

/// The one of `known` that `word` is most likely a misspelling of. Case is ignored, and a tie goes to the word that
/// sorts first.
pub fn closest_match<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > MAX_WORD_BYTES {
        return None;
    }
    let word = word.to_lowercase();
    let max_edits = 1 + word.len() / LETTERS_PER_EDIT;
    let candidates = known.into_iter().filter(|other| other.len().abs_diff(word.len()) <= max_edits);
    let scored = candidates.map(|other| (strsim::osa_distance(&word, &other.to_lowercase()), other));
    scored.filter(|&(edits, _)| edits <= max_edits).min().map(|(_, other)| other)
}

/// The end of an error message that suggests the [`closest_match`]. Empty if there is none.
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    closest_match(word, known).map(|other| format!("; did you mean `{other}`?")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    const KNOWN: [&str; 5] = ["north", "south", "item_shells", "item_cells", "width"];

    #[test]
    fn a_swapped_missing_or_capital_letter_is_a_misspelling() {
        assert_eq!(closest_match("nroth", KNOWN), Some("north"));
        assert_eq!(closest_match("item_shels", KNOWN), Some("item_shells"));
        assert_eq!(did_you_mean("WIDTH", KNOWN), "; did you mean `width`?");
    }

    #[test]
    fn an_unrelated_or_very_long_word_gets_no_suggestion() {
        assert_eq!(did_you_mean("east", KNOWN), "");
        let long = "a".repeat(MAX_WORD_BYTES + 1);
        assert_eq!(closest_match(&long, [long.as_str()]), None);
    }
}
