//! The user's folders. The XDG variables are followed on every system; without them, the system's own places are used.

use std::env;
use std::path::PathBuf;

/// For what can be made again, such as compiled levels. `None` if the user has no home.
pub fn cache() -> Option<PathBuf> {
    ours("XDG_CACHE_HOME", dirs::cache_dir)
}

/// For what the user would miss, such as pictures. `None` if the user has no home.
pub fn data() -> Option<PathBuf> {
    ours("XDG_DATA_HOME", dirs::data_dir)
}

/// Where TrenchBroom looks for the configurations of a user's own games.
pub fn editor_games() -> Option<PathBuf> {
    let is_by_the_system = cfg!(any(windows, target_os = "macos"));
    let editor =
        if is_by_the_system { dirs::data_dir()?.join("TrenchBroom") } else { dirs::home_dir()?.join(".TrenchBroom") };
    Some(editor.join("games"))
}

/// For the settings. `None` if the user has no home.
pub fn config() -> Option<PathBuf> {
    ours("XDG_CONFIG_HOME", dirs::config_dir)
}

fn ours(variable: &str, usual: fn() -> Option<PathBuf>) -> Option<PathBuf> {
    let chosen = env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(chosen.or_else(usual)?.join("halfspace"))
}
