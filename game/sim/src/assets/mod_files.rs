//! One mod's files, wherever they are stored.

use std::fmt::Debug;
use std::io;
use std::path::Path;

use halfspace_engine::text::printable;

/// A file that is missing, broken or past a limit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: {}", printable(.file), printable(.cause))]
pub struct FileError {
    /// The file's path, as the user would find it.
    pub file: String,
    /// What is wrong with it.
    pub cause: String,
}

impl FileError {
    /// An error in `file`.
    pub fn new(file: impl ToString, cause: impl ToString) -> Self {
        Self { file: file.to_string(), cause: cause.to_string() }
    }
}

/// An open mod. Paths in it are [`normalised`](halfspace_assets::normalised).
pub trait ModFiles: Debug + Send + Sync {
    /// The mod's path as the user wrote it.
    fn path(&self) -> &Path;

    /// The mod's path with every link followed, which identifies it.
    fn real_path(&self) -> &Path;

    /// The name that messages give the file at `path`, and its bytes. `None` if the mod has no such file.
    fn read(&self, path: &str) -> Option<(String, io::Result<Vec<u8>>)>;

    /// The files in and below `folder`, as paths relative to it.
    fn list(&self, folder: &str) -> Vec<String>;
}
