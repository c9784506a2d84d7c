//! The user's cache, data and configuration folders. The XDG variables apply on every system; without them, the
//! system's defaults do.
#![expect(clippy::disallowed_methods, reason = "it uses the environment")]

use std::env;
use std::path::PathBuf;

/// The folder for files that can be rebuilt, such as compiled levels. `None` if the user has no home.
pub fn cache() -> Option<PathBuf> {
    game_folder("XDG_CACHE_HOME", dirs::cache_dir)
}

/// The folder for files that cannot be rebuilt, such as screenshots. `None` if the user has no home.
pub fn data() -> Option<PathBuf> {
    game_folder("XDG_DATA_HOME", dirs::data_dir)
}

/// The folder for the settings. `None` if the user has no home.
pub fn config() -> Option<PathBuf> {
    game_folder("XDG_CONFIG_HOME", dirs::config_dir)
}

fn game_folder(variable: &str, system_default: fn() -> Option<PathBuf>) -> Option<PathBuf> {
    let from_variable = env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(from_variable.or_else(system_default)?.join("halfspace"))
}
