//! The value of `--mod`: a path, the name of an installed mod, or a path with backslash escapes.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::path::{Path, PathBuf};

use halfspace_engine::text::printable;

use super::junk::is_junk_file;
use crate::{files, user_folders};

/// The path of the mod that `argument` means. If there is none it is `argument`, so that the error names that.
pub fn resolve_argument(argument: &Path) -> PathBuf {
    if argument.exists() {
        return argument.to_owned();
    }
    let installed = user_folders::data().map(|data| installed_mods(&data)).unwrap_or_default();
    let named = installed.into_iter().find(|(name, _)| argument.as_os_str().eq_ignore_ascii_case(name));
    let unescaped = || serde_json::from_str::<PathBuf>(&format!("\"{}\"", argument.to_str()?)).ok();
    let found = named.map(|(_, path)| path).or_else(|| unescaped().filter(|path| path.exists()));
    found.unwrap_or_else(|| argument.to_owned())
}

/// `path` in a form that may stand between quotes in TrenchBroom's parameters, and that [`resolve_argument`] reads.
///
/// The editor expands `${`, and passes `\"` on with its backslash, so no escape of its own gives every path. A path that
/// needs any gets those of a JSON string.
pub fn escape_argument(path: &str) -> String {
    let is_plain = !path.contains(|letter: char| letter == '"' || letter.is_control());
    if is_plain && !path.contains("${") && !path.ends_with('\\') {
        return path.to_owned();
    }
    let escape = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        _ if letter == '$' || letter.is_control() => format!("\\u{:04x}", u32::from(letter)),
        _ => letter.to_string(),
    };
    path.chars().map(escape).collect()
}

/// The folders and zips in `mods` under the user's data folder, each with its name, sorted.
pub fn installed_mods(data_folder: &Path) -> Vec<(String, PathBuf)> {
    let describe = |(name, path): (String, PathBuf)| {
        let name = if path.is_dir() { &name } else { name.strip_suffix(".zip")? };
        (!is_junk_file(name)).then(|| (printable(name), path))
    };
    files::entries(&data_folder.join("mods")).into_iter().filter_map(describe).collect()
}
