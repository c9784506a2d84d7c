//! Counts and cuts text by grapheme cluster, so that a letter and its combining marks are one character.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

/// A longer cluster counts as several characters, so that a limit on characters also bounds the bytes.
const MAX_CLUSTER_CODE_POINTS: usize = 8;
/// File systems allow a name 255 bytes. The rest is for a prefix, a number and an extension.
const MAX_STEM_BYTES: usize = 200;

/// How many characters a reader sees in `text`.
pub fn character_count(text: &str) -> usize {
    character_starts(text).count()
}

/// The first `limit` characters of `text`, each with its combining marks.
pub fn truncate(text: &str, limit: usize) -> &str {
    if text.len() <= limit {
        return text;
    }
    character_starts(text).nth(limit).map_or(text, |end| &text[..end])
}

/// The first `limit` characters of `name`, or fewer if they have too many bytes for a file's name.
pub fn file_stem(name: &str, limit: usize) -> &str {
    let name = truncate(name, limit);
    let ends = character_starts(name).chain([name.len()]);
    &name[..ends.take_while(|&end| end <= MAX_STEM_BYTES).last().unwrap_or(0)]
}

/// Whether `character` is drawn as part of the letter before it, as an accent or a vowel sign is.
pub(super) fn is_combining_mark(character: char) -> bool {
    !character.is_ascii() && !is_invisible(character) && format!("a{character}").graphemes(true).count() == 1
}

/// Whether `character` is a letter, a digit or a combining mark, in any script.
pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || is_combining_mark(character)
}

/// `text` with its base letters only, for a font that has no combining marks.
pub fn without_marks(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.replace(is_combining_mark, "").into() }
}

/// The joiners, variation selectors and tags. They extend a cluster, but show nothing.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{34f}' | '\u{17b4}'..='\u{17b5}' | '\u{180b}'..='\u{180f}' | '\u{200c}'..='\u{200d}')
        || matches!(character, '\u{fe00}'..='\u{fe0f}' | '\u{e0000}'..='\u{e0fff}')
}

/// The byte offset of each character.
fn character_starts(text: &str) -> impl Iterator<Item = usize> {
    text.grapheme_indices(true).flat_map(|(start, cluster)| {
        cluster.char_indices().step_by(MAX_CLUSTER_CODE_POINTS).map(move |(offset, _)| start + offset)
    })
}
