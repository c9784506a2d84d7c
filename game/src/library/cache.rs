//! Compiled levels on disk, each named for a hash of its source, its revision and the program that compiled it.
//!
//! A file appears whole or not at all and is checked when read, so copies of the game share the folder without a
//! lock, and anything wrong with a file only costs a compile.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::SystemTime;

use halfspace_engine::level::{Level, Source};

use super::Quality;

/// Past this, the levels that were used longest ago are removed. It is room for about a hundred large ones.
const MAX_CACHE_BYTES: u64 = 1 << 30;

/// What tells this program from any other build: a version number would not change while the compiler is being
/// worked on. It is noted once, since an update may replace the file while the game runs.
static BUILD: LazyLock<Option<String>> = LazyLock::new(|| {
    let path = std::env::current_exe().ok()?;
    let file = fs::metadata(&path).ok()?;
    Some(format!("{:?}", (env!("CARGO_PKG_VERSION"), path, file.len(), file.modified().ok()?)))
});

#[derive(Clone, Debug)]
pub(super) struct Cache {
    pub(super) folder: PathBuf,
    build: &'static str,
}

/// The place for the compiles of one source.
pub(super) struct Shelf<'a> {
    folder: &'a Path,
    source: &'a Source,
    key: String,
}

impl Cache {
    /// `None` if this build could not tell its own levels from another's.
    pub(super) fn new(folder: PathBuf) -> Option<Self> {
        Some(Self { folder, build: BUILD.as_deref()? })
    }

    pub(super) fn shelf<'a>(&'a self, source: &'a Source) -> Shelf<'a> {
        let mut hasher = blake3::Hasher::new();
        hasher.update(self.build.as_bytes());
        hasher.update(&postcard::to_stdvec(source).expect("plain data always serialises"));
        // A serialised source leaves its revision out.
        hasher.update(&source.revision.number().to_le_bytes());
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
        store_in_cache(&self.path(quality), &level.to_bytes()).map_err(|cause| {
            format!("{}: the compiled level cannot be kept for next time: {cause}", self.folder.display())
        })?;
        if quality == Quality::Full {
            // There may be none.
            let _ = fs::remove_file(self.path(Quality::Fast));
        }
        Ok(())
    }

    fn path(&self, quality: Quality) -> PathBuf {
        let quality = if quality == Quality::Fast { "fast" } else { "full" };
        self.folder.join(format!("{}-{quality}.level", self.key))
    }
}

/// Writes a file into a folder of the cache, and keeps that folder within its limit.
pub fn store_in_cache(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    halfspace_tools::write_atomically(path, bytes)?;
    trim(folder, MAX_CACHE_BYTES);
    Ok(())
}

#[expect(clippy::disallowed_methods, reason = "it only orders the cache's files")]
fn mark_as_used(path: &Path) {
    let _ = File::options().append(true).open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

/// Removes all but the newest file and those after it that fit in `budget` bytes.
fn trim(folder: &Path, budget: u64) {
    let describe = |entry: fs::DirEntry| {
        let file = entry.metadata().ok()?;
        Some((Reverse(file.modified().ok()?), file.len(), entry.path()))
    };
    let mut files: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().filter_map(describe).collect();
    files.sort();
    let mut total = 0;
    for (index, (_, bytes, path)) in files.into_iter().enumerate() {
        total += bytes;
        if total > budget && index > 0 {
            // It may be in use, or another copy may have got there first. The rest must still go.
            let _ = fs::remove_file(path);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use halfspace_engine::level::Revision;

    use super::*;

    #[test]
    fn one_source_has_a_different_key_under_each_revision() {
        let cache = Cache { folder: PathBuf::new(), build: "a build" };
        let latest = Source::new("{}", Vec::new());
        let mut first = latest.clone();
        first.revision = Revision::R1;
        assert_ne!(cache.shelf(&first).key, cache.shelf(&latest).key);
    }

    #[test]
    fn the_files_used_longest_ago_go_first() {
        let folder = tempfile::tempdir().unwrap();
        for (second, name) in (1..).zip(["a", "b", "c"]) {
            let file = File::create(folder.path().join(name)).unwrap();
            file.set_len(10).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(second)).unwrap();
        }
        mark_as_used(&folder.path().join("a"));
        trim(folder.path(), 25);
        assert_eq!(["a", "b", "c"].map(|name| folder.path().join(name).exists()), [true, false, true]);
    }
}
