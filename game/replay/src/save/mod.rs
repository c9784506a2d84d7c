//! Saved games.

mod file;
mod progress;
mod summary;

#[cfg(test)]
pub(crate) use file::SAVE;
pub use file::{Save, SaveError};
pub use progress::{Journey, Record};
pub use summary::Summary;
