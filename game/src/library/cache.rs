//! Compiled levels on disk, each named for a hash of its source and of the program that compiled it.
//!
//! A file appears whole or not at all and is checked when read, so copies of the game share the folder without a
//! lock, and anything wrong with a file only costs a compile.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use halfspace_engine::level::{Level, Source};

use super::Quality;

/// Past this, the levels that were used longest ago are removed. It is room for about a hundred large ones.
const MAX_CACHE_BYTES: u64 = 1 << 30;

#[derive(Clone, Debug)]
pub(super) struct Cache {
    pub(super) folder: PathBuf,
}

/// The place for the compiles of one source.
pub(super) struct Shelf<'a> {
    folder: &'a Path,
    source: &'a Source,
    key: String,
}

impl Cache {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    pub(super) fn shelf<'a>(&'a self, source: &'a Source) -> Shelf<'a> {
        // A version number would not change while the compiler is being worked on; the program's file does.
        let program = std::env::current_exe().and_then(fs::metadata).ok();
        let build = (env!("CARGO_PKG_VERSION"), program.map(|file| (file.len(), file.modified().ok())));
        let mut hasher = blake3::Hasher::new();
        hasher.update(format!("{build:?}").as_bytes());
        hasher.update(&postcard::to_stdvec(source).expect("plain data always serialises"));
        Shelf { folder: &self.folder, source, key: hasher.finalize().to_hex()[..32].to_owned() }
    }
}

impl Shelf<'_> {
    /// The best compile here that is at least as good as `wanted`.
    pub(super) fn take(&self, wanted: Quality) -> Option<(Level, Quality)> {
        [Quality::Full, Quality::Fast].into_iter().filter(|&held| held == Quality::Full || held == wanted).find_map(
            |held| {
                let path = self.path(held);
                let level = Level::from_bytes(&halfspace_tools::read_file(&path).ok()?)
                    .ok()
                    .filter(|level| level.source().map == self.source.map)?;
                mark_as_used(&path);
                Some((level, held))
            },
        )
    }

    /// Keeps `level`, or says why not.
    pub(super) fn put(&self, level: &Level, quality: Quality) -> Result<(), String> {
        let explain = |cause: &dyn std::fmt::Display| {
            format!("{}: the compiled level cannot be kept for next time: {cause}", self.folder.display())
        };
        fs::create_dir_all(self.folder).map_err(|cause| explain(&cause))?;
        halfspace_tools::write_atomically(&self.path(quality), &level.to_bytes()).map_err(|cause| explain(&cause))?;
        // Tidying may fail, as when another copy got there first, and nothing is lost by that.
        if quality == Quality::Full {
            let _ = fs::remove_file(self.path(Quality::Fast));
        }
        let _ = trim(self.folder, MAX_CACHE_BYTES);
        Ok(())
    }

    fn path(&self, quality: Quality) -> PathBuf {
        let quality = if quality == Quality::Fast { "fast" } else { "full" };
        self.folder.join(format!("{}-{quality}.level", self.key))
    }
}

#[expect(clippy::disallowed_methods, reason = "it only orders the cache's files")]
fn mark_as_used(path: &Path) {
    let _ = File::options().append(true).open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

/// Removes all but the newest file and those after it that fit in `budget` bytes.
fn trim(folder: &Path, budget: u64) -> io::Result<()> {
    let describe = |entry: fs::DirEntry| {
        let file = entry.metadata().ok()?;
        Some((Reverse(file.modified().ok()?), file.len(), entry.path()))
    };
    let mut files: Vec<_> = fs::read_dir(folder)?.flatten().filter_map(describe).collect();
    files.sort();
    let mut total = 0;
    for (index, (_, bytes, path)) in files.into_iter().enumerate() {
        total += bytes;
        if total > budget && index > 0 {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_files_used_longest_ago_go_first() {
        let folder = tempfile::tempdir().unwrap();
        for (second, name) in (1..).zip(["a", "b", "c"]) {
            let file = File::create(folder.path().join(name)).unwrap();
            file.set_len(10).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(second)).unwrap();
        }
        mark_as_used(&folder.path().join("a"));
        trim(folder.path(), 25).unwrap();
        assert_eq!(["a", "b", "c"].map(|name| folder.path().join(name).exists()), [true, false, true]);
    }
}
