//! Text that people type and read: its encoding, its control characters and its misspellings.

mod encoding;
mod printable;
mod spelling;

pub use encoding::decode_text;
pub use printable::{is_printable, printable, printable_line, without_controls};
pub use spelling::{closest_match, did_you_mean};
