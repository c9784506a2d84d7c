//! File names that Windows reserves. It would open a device or a hidden stream for one, or quietly use another name.

use std::io;
use std::path::{Component, Path};

const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "conin$", "conout$"];
const NUMBERED_DEVICES: [&str; 2] = ["com", "lpt"];
const DEVICE_NUMBERS: &str = "123456789¹²³";
const FORBIDDEN_CHARACTERS: &str = "<>:\"|?*";

/// On Windows, refuses a path with a reserved name in it. Other systems reserve none.
pub fn refuse_reserved_names(path: &Path) -> io::Result<()> {
    if !cfg!(windows) {
        return Ok(());
    }
    for component in path.components() {
        if let Component::Normal(name) = component
            && let Some(cause) = why_reserved(&name.to_string_lossy())
        {
            return Err(io::Error::new(io::ErrorKind::InvalidFilename, cause));
        }
    }
    Ok(())
}

fn why_reserved(name: &str) -> Option<String> {
    // No extension makes a device's name a file's.
    let stem = name.split('.').next().unwrap_or(name).trim_end_matches(' ');
    if is_device(&stem.to_ascii_lowercase()) {
        return Some(format!("Windows reserves the name \"{stem}\" for a device"));
    }
    if let Some(character) = name.chars().find(|&character| FORBIDDEN_CHARACTERS.contains(character)) {
        return Some(format!("Windows allows no {character} in a name"));
    }
    name.ends_with(['.', ' ']).then(|| "Windows allows no dot or space at the end of a name".to_owned())
}

fn is_device(stem: &str) -> bool {
    let unnumbered = stem.strip_suffix(|last| DEVICE_NUMBERS.contains(last));
    DEVICES.contains(&stem) || unnumbered.is_some_and(|device| NUMBERED_DEVICES.contains(&device))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn devices_streams_and_trimmed_endings_are_reserved() {
        for name in ["CON", "nul.save", "Aux.tar.gz", "com1.demo", "LPT³", "prn .map", "a:b.demo", "what?", "a.", "a "]
        {
            assert!(why_reserved(name).is_some(), "{name}");
        }
    }

    #[test]
    fn names_that_only_resemble_them_are_not() {
        for name in ["console.map", "com.demo", "com10.demo", "null", "my.con", ".lock", "a b.save"] {
            assert_eq!(why_reserved(name), None, "{name}");
        }
    }
}
