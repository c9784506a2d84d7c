//! Printable text. Text from files and from other players goes to terminals, logs and the screen, where it must not act
//! as an escape sequence or a line break.

use super::graphemes::{is_combining_mark, truncate};

/// Whether `text` has no control character.
pub fn is_printable(text: &str) -> bool {
    !text.contains(char::is_control)
}

/// `text` with a space for each control character, so that every other character keeps its column.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// `text` with an escape such as `\u001b` for each character that a terminal would obey or that XML forbids. JSON has
/// the same escapes, so a JSON text keeps its meaning.
///
/// A message continues on indented lines. Any other line break has come from a file's name, and is escaped too.
pub fn escape_controls(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        if needs_escape(character) && !text[at..].starts_with("\n ") {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Besides the control characters: Unicode's line breaks, its direction overrides, and two noncharacters.
fn needs_escape(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The first `limit` code points of `text` that are not control characters.
///
/// The sim passes a level's messages through this, so its result must never change.
pub fn without_controls(text: &str, limit: usize) -> String {
    text.chars().filter(|character| !character.is_control()).take(limit).collect()
}

/// `text` as one line of at most `limit` characters, with single spaces between its words. Invisible and
/// direction-changing characters are dropped too, so that one player's name cannot imitate another's. A letter keeps
/// its combining marks, which do not count towards the limit.
pub fn printable_line(text: &str, limit: usize) -> String {
    let words = text.split_whitespace().map(|word| {
        let visible = word.chars().filter(|&character| is_visible(character));
        // A mark with no letter would join the text that is printed before it.
        visible.skip_while(|&character| is_combining_mark(character)).collect::<String>()
    });
    let line = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    truncate(&line, limit).trim_end().to_owned()
}

/// Rust escapes exactly the characters that do not print as themselves, the quotes, and most combining marks.
fn is_visible(character: char) -> bool {
    matches!(character, '"' | '\'' | '\\') || character.escape_debug().len() == 1 || is_combining_mark(character)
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
