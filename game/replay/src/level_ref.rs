//! How the inner crates ask for a level. Finding and compiling it is the caller's work.

use std::path::Path;

use halfspace_engine::level::Source;

/// A reference to a level.
#[derive(Clone, Copy, Debug)]
pub enum LevelRef<'a> {
    /// What a user typed: a `.rhai`, `.map` or `.level` file, or else a name among the assets.
    Typed {
        /// The file or name.
        level: &'a Path,
        /// The folder that a relative path starts from.
        folder: &'a Path,
    },
    /// A name among the assets, such as an exit gives. It is never taken for a path.
    Name(&'a str),
    /// A source that a demo, a save or a server carries.
    Embedded {
        /// The level's name.
        name: &'a str,
        /// Its map and textures.
        source: &'a Source,
    },
}

impl<'a> LevelRef<'a> {
    /// A file or name, from the working folder.
    pub fn typed(level: &'a Path) -> Self {
        Self::Typed { level, folder: Path::new("") }
    }
}
