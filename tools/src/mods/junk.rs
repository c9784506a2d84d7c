//! The files beside a user's own that are never part of a mod.

/// What archivers and file managers leave, in lower case.
const METADATA: [&str; 3] = ["__macosx", "thumbs.db", "desktop.ini"];

/// Whether `name` is that of a hidden file, a backup or metadata.
pub fn is_junk_file(name: &str) -> bool {
    name.starts_with('.') || name.ends_with('~') || METADATA.iter().any(|known| name.eq_ignore_ascii_case(known))
}
