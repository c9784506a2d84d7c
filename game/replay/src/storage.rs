//! The files that demos, saves and scripts need, as the caller provides them.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use halfspace_sim::assets::{Assets, FileError, ModFiles};

/// Where a demo is written. Each write is one whole chunk.
pub type DemoSink = Box<dyn Write + Send>;

/// A file system.
pub trait Storage {
    /// A whole file. One past the size limit is an error.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// At most the first `limit` bytes of a file.
    fn read_start(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>>;

    /// Replaces a file atomically, and makes its folder if that is missing.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    /// Deletes a file.
    fn remove(&self, path: &Path) -> io::Result<()>;

    /// Opens a demo file for writing. An older demo at `path` is replaced at the first flush, and any other file there
    /// is an error.
    fn create_demo(&self, path: &Path) -> io::Result<DemoSink>;

    /// Opens a mod's folder or zip.
    fn open_mod(&self, path: &Path) -> Result<Arc<dyn ModFiles>, FileError>;

    /// `assets` with the mod at `path` on top.
    fn add_mod(&self, assets: &Assets, path: &Path) -> Result<Assets, FileError> {
        Ok(assets.with_mod(self.open_mod(path)?))
    }
}

/// Files in memory, for tests. It has no mods and records no demos.
#[cfg(test)]
#[derive(Default)]
pub(crate) struct MemoryStorage(std::cell::RefCell<std::collections::BTreeMap<std::path::PathBuf, Vec<u8>>>);

#[cfg(test)]
impl Storage for MemoryStorage {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.borrow().get(path).cloned().ok_or(io::ErrorKind::NotFound.into())
    }

    fn read_start(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        Ok(self.read(path)?.into_iter().take(limit as usize).collect())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().insert(path.to_owned(), bytes.to_vec());
        Ok(())
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        self.0.borrow_mut().remove(path);
        Ok(())
    }

    fn create_demo(&self, _: &Path) -> io::Result<DemoSink> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn open_mod(&self, path: &Path) -> Result<Arc<dyn ModFiles>, FileError> {
        Err(FileError::new(path.display(), "there are no mods in memory"))
    }
}
