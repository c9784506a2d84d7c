//! The levels, textures, models and sounds that are built into the Halfspace binaries, as the bytes of their files.
//!
//! Which files there are, and what they hold, may change in any release.

mod layout;

use include_dir::{Dir, DirEntry, include_dir};
pub use layout::{LEVEL_EXTENSIONS, MOD_FOLDERS, PICTURE_EXTENSIONS, normalised};

static DATA: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/data");

/// The built-in file at `path`, such as `levels/intake.rhai`.
pub fn file(path: &str) -> Option<&'static [u8]> {
    DATA.get_file(path).map(|file| file.contents())
}

/// Every built-in file in or below `folder`, sorted, as its path from that folder and its bytes.
pub fn files(folder: &str) -> Vec<(String, &'static [u8])> {
    let mut found = Vec::new();
    if let Some(folder) = DATA.get_dir(folder) {
        collect(folder, "", &mut found);
    }
    found.sort();
    found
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
