//! From what the user typed to a level or its source. Nothing is compiled yet, so a mistake is reported at once.

use std::path::Path;

use halfspace_engine::level::Source;
use halfspace_tools::{Input, Loaded};

use super::LibraryError;

/// The built-in level that is played when none is named.
pub const FIRST_LEVEL: &str = "intake";

/// The names of the levels in the binary, sorted.
pub fn built_in_levels() -> Vec<String> {
    let files = halfspace_assets::files("levels");
    files.iter().filter_map(|(path, _)| path.strip_suffix(".map")).map(str::to_owned).collect()
}

/// A level as it was found: a source, or a `.level` that is played as it is.
pub struct Found {
    /// Without folder or extension.
    pub name: String,
    pub(super) input: Input,
}

impl Found {
    /// Finds a `.map` or `.level` file from `folder`, or else a built-in name.
    pub fn named(level: &Path, folder: &Path) -> Result<Self, LibraryError> {
        let mut path = folder.join(level);
        if !path.is_file() && level.extension().is_none() {
            let built_in = built_in_levels().into_iter().find(|name| level.as_os_str().eq_ignore_ascii_case(name));
            path = match built_in {
                Some(name) => name.into(),
                None if path.exists() => path,
                None => return Err(LibraryError::Missing(path)),
            };
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, input: Input::open(&path, &[])? })
    }

    /// A source that a demo carried.
    pub fn carried(name: &str, source: Source) -> Result<Self, LibraryError> {
        Ok(Self { name: name.to_owned(), input: Input::Source(Loaded::from_source(name, source)?) })
    }

    /// What was odd about its source.
    pub fn warnings(&self) -> Vec<String> {
        match &self.input {
            Input::Compiled(_) => Vec::new(),
            Input::Source(loaded) => loaded.warnings.iter().map(ToString::to_string).collect(),
        }
    }
}
