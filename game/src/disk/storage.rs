//! [`Storage`] and [`UserStorage`] on the local file system.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files and the clock")]

use std::any::Any;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use halfspace_client::system::{Outcome, StoredFile, UserStorage};
use halfspace_replay::{DemoSink, Storage};
use halfspace_sim::assets::{FileError, ModFiles};
use halfspace_tools::mods::installed_mods;
use halfspace_tools::terminal::refuse_reserved_names;
use halfspace_tools::{read_file, write_atomically};

use super::demo_writer::DemoWriter;
use super::last_run::LastRunLock;
use super::mod_files::open_checked;

/// The local file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Storage for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        read_file(path)
    }

    fn read_start(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        refuse_reserved_names(path)?;
        let mut start = Vec::new();
        File::open(path)?.take(limit).read_to_end(&mut start)?;
        Ok(start)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        refuse_reserved_names(path)?;
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        write_atomically(path, bytes)
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        fs::remove_file(path)
    }

    fn create_demo(&self, path: &Path) -> io::Result<DemoSink> {
        refuse_reserved_names(path)?;
        Ok(Box::new(DemoWriter::open(path)?))
    }

    fn open_mod(&self, path: &Path) -> Result<Arc<dyn ModFiles>, FileError> {
        open_checked(path)
    }
}

impl UserStorage for Disk {
    fn create_folder(&self, path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }

    fn create_new(&self, path: &Path) -> io::Result<()> {
        refuse_reserved_names(path)?;
        File::create_new(path).map(drop)
    }

    fn list(&self, folder: &Path) -> Vec<StoredFile> {
        let with_time = |entry: fs::DirEntry| {
            let modified = fs::metadata(entry.path()).ok().filter(fs::Metadata::is_file)?.modified().ok()?;
            Some((modified, entry.path()))
        };
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let mut files: Vec<(SystemTime, PathBuf)> = entries.filter_map(with_time).collect();
        files.sort();
        let newest_first = files.into_iter().rev();
        newest_first.map(|(modified, path)| StoredFile { path, age: modified.elapsed().unwrap_or_default() }).collect()
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        // Saves store this path and messages show it, so on Windows it has no `\\?\` prefix.
        dunce::canonicalize(path).ok().filter(|path| path.is_file())
    }

    fn installed_mods(&self, data_folder: &Path) -> Vec<(String, PathBuf)> {
        installed_mods(data_folder)
    }

    fn begin_last_run(&self, path: &Path, begin: &mut dyn FnMut(&Path) -> Outcome) -> Outcome<Option<Box<dyn Any>>> {
        let Some(lock) = LastRunLock::try_acquire(path)? else { return Ok(None) };
        lock.rotate(path, begin)?;
        Ok(Some(Box::new(lock)))
    }
}
