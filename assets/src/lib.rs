//! The levels, textures, models and sounds that are built into the Halfspace binaries, as the bytes of their files.
//!
//! Which files there are, and what they hold, may change in any release.

mod layout;

use std::path::Path;

use include_dir::{Dir, DirEntry, include_dir};
pub use layout::{LEVEL_EXTENSIONS, MOD_FOLDERS, PICTURE_EXTENSIONS, normalised};

/// The folders of `data`. A browser's module is smaller without what only the compiler reads, and without the sounds,
/// which a published site sends after its first level.
static FOLDERS: &[(&str, Dir<'static>)] = &[
    ("interface", include_dir!("$CARGO_MANIFEST_DIR/data/interface")),
    ("levels", include_dir!("$CARGO_MANIFEST_DIR/data/levels")),
    ("models", include_dir!("$CARGO_MANIFEST_DIR/data/models")),
    ("rules", include_dir!("$CARGO_MANIFEST_DIR/data/rules")),
    ("sprites", include_dir!("$CARGO_MANIFEST_DIR/data/sprites")),
    #[cfg(not(target_family = "wasm"))]
    ("demos", include_dir!("$CARGO_MANIFEST_DIR/data/demos")),
    #[cfg(not(target_family = "wasm"))]
    ("env", include_dir!("$CARGO_MANIFEST_DIR/data/env")),
    #[cfg(not(target_family = "wasm"))]
    ("kit", include_dir!("$CARGO_MANIFEST_DIR/data/kit")),
    #[cfg(not(target_family = "wasm"))]
    ("music", include_dir!("$CARGO_MANIFEST_DIR/data/music")),
    #[cfg(not(target_family = "wasm"))]
    ("sounds", include_dir!("$CARGO_MANIFEST_DIR/data/sounds")),
    #[cfg(not(target_family = "wasm"))]
    ("textures", include_dir!("$CARGO_MANIFEST_DIR/data/textures")),
];

/// The built-in file at `path`, such as `levels/intake.rhai`.
pub fn file(path: &str) -> Option<&'static [u8]> {
    let (top, rest) = split_top(path)?;
    top.get_file(rest).map(|file| file.contents())
}

/// Every built-in file in or below `folder`, sorted, as its path from that folder and its bytes.
pub fn files(folder: &str) -> Vec<(String, &'static [u8])> {
    let mut found = Vec::new();
    let folder = split_top(folder)
        .and_then(|(top, rest)| if rest.as_os_str().is_empty() { Some(top) } else { top.get_dir(rest) });
    if let Some(folder) = folder {
        collect(folder, "", &mut found);
    }
    found.sort();
    found
}

/// The folder that `path` starts with, and the rest of the path.
fn split_top(path: &str) -> Option<(&'static Dir<'static>, &Path)> {
    FOLDERS.iter().find_map(|(name, top)| Some((top, Path::new(path).strip_prefix(name).ok()?)))
}

fn collect(folder: &Dir<'static>, prefix: &str, found: &mut Vec<(String, &'static [u8])>) {
    for entry in folder.entries() {
        let path = format!("{prefix}{}", entry.path().file_name().unwrap_or_default().to_string_lossy());
        match entry {
            DirEntry::Dir(inner) => collect(inner, &format!("{path}/"), found),
            DirEntry::File(file) => found.push((path, file.contents())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[expect(clippy::disallowed_methods, reason = "it uses files")]
    fn every_folder_of_the_data_is_built_in() {
        for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/data")).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            assert_eq!(!files(&name).is_empty(), entry.path().is_dir(), "{name}");
        }
    }
}
