//! Saved games.

mod file;
mod progress;
mod summary;

#[cfg(test)]
pub(crate) use file::SAVE;
pub use file::{Save, SaveError};
pub use progress::{CampaignProgress, LevelStats};
pub use summary::Summary;
