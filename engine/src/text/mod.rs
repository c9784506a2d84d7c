//! Text handling: encoding detection, combining marks, control characters and "did you mean" suggestions.

mod encoding;
mod graphemes;
mod printable;
mod spelling;

pub use encoding::decode_text;
pub use graphemes::{character_count, file_stem, is_word_character, truncate, without_marks};
pub use printable::{escape_controls, is_printable, printable, printable_line, without_controls};
pub use spelling::{closest_match, did_you_mean};
