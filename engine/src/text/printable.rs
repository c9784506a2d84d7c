//! Printable text. Text from files and from other players goes to terminals, logs and the screen, where it must not act
//! as an escape sequence or a line break.

/// Whether `text` has no control character.
pub fn is_printable(text: &str) -> bool {
    !text.contains(char::is_control)
}

/// `text` with a space for each control character, so that every other character keeps its column.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The first `limit` characters of `text` that are not control characters.
///
/// The sim passes a level's messages through this, so its result must never change.
pub fn without_controls(text: &str, limit: usize) -> String {
    text.chars().filter(|character| !character.is_control()).take(limit).collect()
}

/// `text` as one line of at most `limit` characters, with single spaces between its words. Invisible and
/// direction-changing characters are dropped too, so that one player's name cannot imitate another's.
pub fn printable_line(text: &str, limit: usize) -> String {
    // Rust escapes exactly the characters that do not print as themselves, and the quotes.
    let prints = |&character: &char| matches!(character, '"' | '\'' | '\\') || character.escape_debug().len() == 1;
    let words = text.split_whitespace().map(|word| word.chars().filter(prints).collect::<String>());
    let line = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    line.chars().take(limit).collect::<String>().trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_spaces() {
        assert_eq!(printable("a\x1b[2J\té"), "a [2J é");
        assert!(is_printable("a [2J é"));
        assert!(!is_printable("a\u{9b}"));
    }

    #[test]
    fn the_limit_counts_the_characters_that_are_kept() {
        assert_eq!(without_controls("\x07\x07é  b\nc", 4), "é  b");
    }

    #[test]
    fn a_line_has_no_escapes_line_breaks_or_hidden_characters() {
        assert_eq!(printable_line(" \x1b[2Jhi\r\nthere\u{202e}\u{9b} \"Zoë\" ", 99), "[2Jhi there \"Zoë\"");
        assert_eq!(printable_line("ééé ééé", 4), "ééé");
    }
}
