//! The built-in sounds and music. They are a quarter of all that a new game needs, so they are downloaded last.

use std::io;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use halfspace_sim::assets::ModFiles;

/// The lowest mod, which is empty until its files arrive.
#[derive(Debug, Default)]
pub(crate) struct LateSounds(pub(crate) OnceLock<Arc<dyn ModFiles>>);

impl ModFiles for LateSounds {
    /// It has no name, so no save records it as a mod.
    fn path(&self) -> &Path {
        Path::new("/")
    }

    fn real_path(&self) -> &Path {
        self.path()
    }

    fn read(&self, path: &str) -> Option<(String, io::Result<Vec<u8>>)> {
        self.0.get()?.read(path)
    }

    fn list(&self, folder: &str) -> Vec<String> {
        self.0.get().map(|files| files.list(folder)).unwrap_or_default()
    }
}
