//! Text handling: encoding detection, control characters and "did you mean" suggestions.

mod encoding;
mod printable;
mod spelling;

pub use encoding::decode_text;
pub use printable::{is_printable, printable, printable_line, without_controls};
pub use spelling::{closest_match, did_you_mean};
