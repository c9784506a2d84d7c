//! The player's settings, saves, demos and screenshots. The client reads and writes them at once, in memory, and the
//! page copies each change to the browser's storage, which is asynchronous.

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use halfspace_client::system::{Outcome, StoredFile, UserStorage};
use halfspace_replay::{DemoSink, Storage};
use halfspace_sim::assets::{FileError, ModFiles};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::host;

/// A file system in memory. Clones share it.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
#[derive(Clone, Default)]
pub struct UserFiles(Arc<Mutex<Contents>>);

#[derive(Default)]
struct Contents {
    files: BTreeMap<PathBuf, File>,
    /// The files that were written or removed since the page last asked.
    changed: BTreeSet<PathBuf>,
    /// The demos that have only grown since then.
    grown: BTreeSet<PathBuf>,
    /// A file from outside, while it is being opened. It hides any of the player's own, and is never stored.
    borrowed: Option<(PathBuf, Vec<u8>)>,
    /// The site's mods.
    mods: Vec<Arc<dyn ModFiles>>,
}

struct File {
    bytes: Vec<u8>,
    /// Milliseconds since 1970.
    modified: f64,
}

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl UserFiles {
    /// No files yet.
    pub fn empty() -> Self {
        Self::default()
    }

    /// Adds a file from the browser's storage.
    pub fn restore(&self, path: &str, bytes: Vec<u8>, modified: f64) {
        self.lock().files.insert(path.into(), File { bytes, modified });
    }

    /// Every file's path, sorted.
    pub fn paths(&self) -> Vec<String> {
        self.lock().files.keys().map(|path| page_path(path)).collect()
    }

    /// A file's bytes, unless it has been removed.
    pub fn bytes(&self, path: &str) -> Option<Vec<u8>> {
        self.read(Path::new(path)).ok()
    }

    /// A file's size.
    pub fn size(&self, path: &str) -> Option<usize> {
        Some(self.lock().files.get(Path::new(path))?.bytes.len())
    }

    /// When a file was written, in milliseconds since 1970.
    pub fn modified(&self, path: &str) -> Option<f64> {
        Some(self.lock().files.get(Path::new(path))?.modified)
    }

    /// Deletes a file.
    pub fn delete(&self, path: &str) {
        _ = self.remove(Path::new(path));
    }

    /// The paths that were written or removed since the last call. A demo that is being recorded grows each second
    /// and is stored whole, so it counts only `with_growth`.
    pub fn take_changes(&self, with_growth: bool) -> Vec<String> {
        let mut contents = self.lock();
        let mut paths = mem::take(&mut contents.changed);
        if with_growth {
            paths.append(&mut contents.grown);
        }
        // The old run becomes `previous.demo`, which must be stored before the new run replaces `last.demo`.
        paths.iter().rev().map(|path| page_path(path)).collect()
    }
}

impl UserFiles {
    /// Lets the client open the site's mods.
    pub(crate) fn set_mods(&self, mods: Vec<Arc<dyn ModFiles>>) {
        self.lock().mods = mods;
    }

    /// Calls `open` while `bytes` can be read at `path`.
    pub(crate) fn with_borrowed<T>(&self, path: &Path, bytes: Vec<u8>, open: impl FnOnce() -> T) -> T {
        self.lock().borrowed = Some((path.to_owned(), bytes));
        let opened = open();
        self.lock().borrowed = None;
        opened
    }

    fn lock(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Contents {
    fn insert(&mut self, path: &Path, bytes: Vec<u8>) {
        // Continue takes the newest save, so a new file is the newest even if the clock is coarse or was set back.
        let modified = self.files.values().map(|file| file.modified + 1.0).fold(host::date(), f64::max);
        self.files.insert(path.to_owned(), File { bytes, modified });
        self.changed.insert(path.to_owned());
    }
}

fn page_path(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

fn not_found() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "there is no such file")
}

impl Storage for UserFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.read_start(path, u64::MAX)
    }

    fn read_start(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let contents = self.lock();
        let bytes = match &contents.borrowed {
            Some((borrowed, bytes)) if borrowed == path => bytes,
            _ => &contents.files.get(path).ok_or_else(not_found)?.bytes,
        };
        Ok(bytes[..limit.min(bytes.len() as u64) as usize].to_vec())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        self.lock().insert(path, bytes.to_vec());
        Ok(())
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        let mut contents = self.lock();
        contents.files.remove(path).ok_or_else(not_found)?;
        contents.changed.insert(path.to_owned());
        Ok(())
    }

    fn create_demo(&self, path: &Path) -> io::Result<DemoSink> {
        Ok(Box::new(DemoWriter { files: self.clone(), path: path.to_owned(), start: Some(Vec::new()) }))
    }

    fn open_mod(&self, path: &Path) -> Result<Arc<dyn ModFiles>, FileError> {
        let found = self.lock().mods.iter().find(|files| files.path() == path).cloned();
        found.ok_or_else(|| FileError::new(path.display(), "this site has no such mod"))
    }
}

impl UserStorage for UserFiles {
    fn create_folder(&self, _: &Path) -> io::Result<()> {
        Ok(())
    }

    fn create_new(&self, path: &Path) -> io::Result<()> {
        match self.locate(path) {
            Some(_) => Err(io::ErrorKind::AlreadyExists.into()),
            None => self.write(path, &[]),
        }
    }

    fn list(&self, folder: &Path) -> Vec<StoredFile> {
        let contents = self.lock();
        let mut files: Vec<_> = contents.files.iter().filter(|(path, _)| path.parent() == Some(folder)).collect();
        files.sort_by(|(_, first), (_, second)| second.modified.total_cmp(&first.modified));
        let age = |file: &File| Duration::from_millis((host::date() - file.modified) as u64);
        files.into_iter().map(|(path, file)| StoredFile { path: path.clone(), age: age(file) }).collect()
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.lock().files.contains_key(path).then(|| path.to_owned())
    }

    fn installed_mods(&self, _: &Path) -> Vec<(String, PathBuf)> {
        Vec::new()
    }

    /// Each tab has its own copy of the files, so there is nothing to lock.
    fn begin_last_run(&self, path: &Path, begin: &mut dyn FnMut(&Path) -> Outcome) -> Outcome<Option<Box<dyn Any>>> {
        let old = self.lock().files.remove(path);
        let begun = begin(path);
        let destination = if begun.is_ok() { path.with_file_name("previous.demo") } else { path.to_owned() };
        if let Some(old) = old {
            let mut contents = self.lock();
            contents.files.insert(destination.clone(), old);
            contents.changed.insert(destination);
        }
        begun.map(|()| Some(Box::new(()) as Box<dyn Any>))
    }
}

/// Appends to a demo. The first flush replaces the older one.
struct DemoWriter {
    files: UserFiles,
    path: PathBuf,
    /// What has been written before the first flush.
    start: Option<Vec<u8>>,
}

impl Write for DemoWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(start) = &mut self.start {
            return start.write(bytes);
        }
        let mut contents = self.files.lock();
        let file = contents.files.get_mut(&self.path).ok_or_else(|| io::Error::other("it has been deleted"))?;
        file.bytes.extend_from_slice(bytes);
        file.modified = file.modified.max(host::date());
        contents.grown.insert(self.path.clone());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Some(start) = self.start.take() {
            self.files.lock().insert(&self.path, start);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(files: &UserFiles, start: &str) -> DemoSink {
        let mut sink = files.create_demo(Path::new("demos/last.demo")).unwrap();
        let mut begin = |_: &Path| Ok(sink.write_all(start.as_bytes()).and_then(|()| sink.flush())?);
        files.begin_last_run(Path::new("demos/last.demo"), &mut begin).unwrap();
        sink
    }

    #[test]
    fn the_old_run_is_stored_before_the_new_one_replaces_it() {
        let files = UserFiles::empty();
        files.restore("demos/last.demo", b"old".to_vec(), 0.0);
        record(&files, "new");
        assert_eq!(files.take_changes(false), ["demos/previous.demo", "demos/last.demo"]);
        assert_eq!(files.bytes("demos/previous.demo").unwrap(), b"old");
    }

    #[test]
    fn a_growing_demo_is_a_change_only_when_growth_is_asked_for() {
        let files = UserFiles::empty();
        let mut sink = record(&files, "start");
        files.take_changes(false);
        sink.write_all(b", more").unwrap();
        assert!(files.take_changes(false).is_empty());
        assert_eq!(files.take_changes(true), ["demos/last.demo"]);
        assert_eq!(files.bytes("demos/last.demo").unwrap(), b"start, more");
    }

    #[test]
    fn a_new_save_is_the_newest_though_the_clock_was_set_back() {
        let files = UserFiles::empty();
        files.restore("saves/a.save", Vec::new(), 9e12);
        files.write(Path::new("saves/b.save"), &[]).unwrap();
        assert_eq!(files.list(Path::new("saves"))[0].path, Path::new("saves/b.save"));
    }

    #[test]
    fn a_borrowed_file_replaces_none_of_the_players() {
        let files = UserFiles::empty();
        let path = Path::new("saves/quick.save");
        files.restore("saves/quick.save", b"mine".to_vec(), 0.0);
        assert_eq!(files.with_borrowed(path, b"theirs".to_vec(), || files.read(path).unwrap()), b"theirs");
        assert_eq!(files.read(path).unwrap(), b"mine");
        assert!(files.take_changes(true).is_empty());
    }
}
