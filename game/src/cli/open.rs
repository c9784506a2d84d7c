//! Opens a LEVEL argument for a subcommand that has no window, with warnings and progress on the terminal.

use std::path::Path;

use halfspace_engine::level::Level;

use super::Outcome;

/// The level with its full visibility and light.
pub fn level(level: &Path) -> Outcome<Level> {
    let read = || -> Outcome<Level> { Ok(Level::from_bytes(&std::fs::read(level)?)?) };
    Ok(read().map_err(|cause| format!("{}: {cause}", level.display()))?)
}
