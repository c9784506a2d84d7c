//! File access: reads are limited in size, names match in any letter case, and writes are atomic.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files")]

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use halfspace_engine::container;
use tempfile::TempPath;

use crate::limits::MAX_FILE_BYTES;
use crate::reserved_names::refuse_reserved_names;

/// Reads a file of at most `MAX_FILE_BYTES`. A level, a demo or a save holds many such files, and has a higher limit.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    refuse_reserved_names(path)?;
    let file = File::open(path)?;
    let mut bytes = Vec::new();
    (&file).take(container::MAGIC_PREFIX.len() as u64).read_to_end(&mut bytes)?;
    let limit = if bytes == container::MAGIC_PREFIX { container::MAX_FILE_BYTES as u64 } else { MAX_FILE_BYTES };
    let too_large = || io::Error::other(format!("the file is larger than the limit of {} MB", limit >> 20));
    let length = file.metadata()?.len();
    if length > limit {
        return Err(too_large());
    }
    // A pipe or a device has no length, so the read is bounded too.
    bytes.reserve_exact(length as usize);
    file.take(limit).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// The entries of `folder` with their names in lower case, sorted. A folder that cannot be read has none.
pub fn entries(folder: &Path) -> Vec<(String, PathBuf)> {
    let listed = fs::read_dir(or_current_folder(folder)).into_iter().flatten().flatten();
    let named =
        listed.map(|entry| (entry.file_name().to_string_lossy().to_lowercase(), folder.join(entry.file_name())));
    let mut entries: Vec<(String, PathBuf)> = named.collect();
    entries.sort();
    entries
}

/// The file or folder at `path` below `folder`, in any letter case and with either kind of slash.
pub(crate) fn find(folder: &Path, path: &str) -> Option<PathBuf> {
    let start = if path.starts_with('/') { Path::new("/") } else { folder };
    path.split(['/', '\\']).filter(|part| !part.is_empty()).try_fold(start.to_owned(), |folder, part| {
        // Windows takes `C:` alone for the current folder on that drive.
        let root = if cfg!(windows) && part.ends_with(':') { "\\" } else { "" };
        let exact = folder.join(format!("{part}{root}"));
        let part = part.to_lowercase();
        let in_other_case = || entries(&folder).into_iter().find(|(name, _)| *name == part).map(|(_, path)| path);
        if exact.exists() { Some(exact) } else { in_other_case() }
    })
}

/// The folder that holds `file`.
pub(crate) fn folder_of(file: &Path) -> &Path {
    or_current_folder(file.parent().unwrap_or(file))
}

/// The root of the mod that holds `folder`, if `folder` is a mod's `levels` or `maps`.
pub(crate) fn enclosing_mod(folder: &Path) -> Option<PathBuf> {
    let real = or_current_folder(folder).canonicalize().ok()?;
    let name = real.file_name().filter(|name| ["levels", "maps"].iter().any(|own| name.eq_ignore_ascii_case(own)))?;
    Some(if folder.ends_with(name) { folder.parent()?.to_owned() } else { folder.join("..") })
}

/// `folder`, or `.` if it is the empty path.
pub(crate) fn or_current_folder(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// Replaces the file at `path` atomically: whatever happens meanwhile, it holds its old bytes or all the new ones.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let atomic_file = AtomicFile::create(path)?;
    atomic_file.file().write_all(bytes)?;
    atomic_file.commit()
}

/// A temporary file that atomically replaces another when it is committed. If it is dropped first, it is deleted.
pub struct AtomicFile {
    file: File,
    /// The temporary path and the final one. `None` if the destination is written directly.
    paths: Option<(TempPath, PathBuf)>,
}

impl AtomicFile {
    /// Starts a file that will replace `path`. A link is followed. A destination that is not a regular file, such as a
    /// pipe, is written directly and never replaced.
    pub fn create(path: &Path) -> io::Result<Self> {
        refuse_reserved_names(path)?;
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let old = fs::metadata(&path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: File::create(path)?, paths: None });
        }
        let temporary =
            tempfile::Builder::new().prefix(".halfspace-").make_in(folder_of(&path), |at| File::create_new(at));
        let (file, temporary) = temporary?.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file, paths: Some((temporary, path)) })
    }

    /// The file to write to.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Syncs the file and renames it to its final path.
    pub fn commit(self) -> io::Result<()> {
        let Some((mut temporary, path)) = self.paths else { return Ok(()) };
        self.file.sync_data()?;
        // Unlike `persist`, this also replaces a file that another process is reading on Windows.
        fs::rename(&temporary, path)?;
        temporary.disable_cleanup(true);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_is_found_in_any_case() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("Wads")).unwrap();
        write_atomically(&folder.path().join("Wads/base.WAD"), b"bytes").unwrap();
        assert_eq!(read(&find(folder.path(), "wads\\BASE.wad").unwrap()).unwrap(), b"bytes");
        assert_eq!(entries(&folder.path().join("Wads")).len(), 1, "no temporary file is left");
    }

    #[test]
    fn a_file_past_the_limit_is_refused_unread() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(MAX_FILE_BYTES + 1).unwrap();
        assert!(read(file.path()).unwrap_err().to_string().contains("256 MB"));
    }

    #[test]
    fn a_level_past_its_own_limit_is_refused_unread() {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(b"HSPLEVEL").unwrap();
        file.as_file().set_len(container::MAX_FILE_BYTES as u64 + 1).unwrap();
        assert!(read(file.path()).unwrap_err().to_string().contains("1024 MB"));
    }
}
