//! The user's folders: the game's, which the compiler's command shares, and the level editor's.

use std::path::PathBuf;

pub use halfspace_tools::user_folders::{cache, config, data};

/// The folder where TrenchBroom looks for custom game configurations.
pub fn editor_games() -> Option<PathBuf> {
    let uses_data_dir = cfg!(any(windows, target_os = "macos"));
    let editor =
        if uses_data_dir { dirs::data_dir()?.join("TrenchBroom") } else { dirs::home_dir()?.join(".TrenchBroom") };
    Some(editor.join("games"))
}
