//! Names and chat. They come from strangers and go to terminals, logs and screens, where they must stay text.

/// The most characters in a player's name.
pub const MAX_NAME: usize = 16;
/// The most characters in a line of chat.
pub const MAX_CHAT: usize = 120;

/// `text` as one line of at most `limit` characters, with nothing that a terminal would obey or hide.
pub(crate) fn tamed(text: &str, limit: usize) -> String {
    // Rust escapes exactly the characters that do not print as themselves, and the quotes.
    let prints = |&letter: &char| matches!(letter, '"' | '\'' | '\\') || letter.escape_debug().len() == 1;
    let words = text.split_whitespace().map(|word| word.chars().filter(prints).collect::<String>());
    let line = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    line.chars().take(limit).collect::<String>().trim_end().to_owned()
}

/// The name that a player who asks for `wanted` gets, given those that are taken.
pub(crate) fn free_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let name = Some(tamed(wanted, MAX_NAME)).filter(|name| !name.is_empty()).unwrap_or_else(|| "Diver".into());
    let numbered = (2..).map(|number: u32| format!("{} {number}", tamed(&name, MAX_NAME - 3)));
    std::iter::once(name.clone()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_line_breaks_and_hidden_characters_are_dropped() {
        assert_eq!(tamed(" \x1b[2Jhi\r\nthere\u{202e}\u{9b} \"Zoë\" ", 99), "[2Jhi there \"Zoë\"");
        assert_eq!(tamed("ééé ééé", 4), "ééé");
    }

    #[test]
    fn no_two_players_share_a_name() {
        assert_eq!(free_name("Ada", |name| ["Ada", "Ada 2"].contains(&name)), "Ada 3");
        assert_eq!(free_name("\u{7}", |_| false), "Diver");
    }
}
