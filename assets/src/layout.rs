//! The layout of the assets, which mods share.

/// The folders of a mod, which are those of the built-in assets, and `gfx` for skyboxes in Quake's `gfx/env`.
pub const MOD_FOLDERS: [&str; 10] =
    ["env", "gfx", "interface", "levels", "models", "music", "rules", "sounds", "sprites", "textures"];

/// The file extensions of levels. Where one name has several, the earlier wins.
pub const LEVEL_EXTENSIONS: [&str; 3] = ["rhai", "map", "level"];

/// The file extensions of pictures. Where one name has several, the earlier wins.
pub const PICTURE_EXTENSIONS: [&str; 4] = ["png", "tga", "jpg", "jpeg"];

/// `path` in lower case, with `/` between its parts and no `.` or `..`, unless it leads out of where it starts.
pub fn normalised(path: &str) -> Option<String> {
    if path.starts_with(['/', '\\']) || path.contains(':') {
        return None;
    }
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/").to_lowercase())
}
