//! The level cache's files. Each is named for a hash of its source, its revision and the build that compiled it.
//!
//! Files are written atomically and validated when read, so several processes share the folder without a lock, and a
//! damaged file only costs a compile.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files and the clock")]

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::SystemTime;

use halfspace_engine::level::{Level, PlayableLevel, Source};

use super::compile::CompileQuality;

/// Past this, the least recently used levels are evicted. It is room for about a hundred large ones.
const MAX_CACHE_BYTES: u64 = 1 << 30;

/// Identifies this executable. The version number alone would not change while the compiler is being worked on.
/// It is computed once, since an update may replace the file while the game runs.
static BUILD_ID: LazyLock<Option<String>> = LazyLock::new(|| {
    let path = std::env::current_exe().ok()?;
    let file = fs::metadata(&path).ok()?;
    Some(format!("{:?}", (env!("CARGO_PKG_VERSION"), path, file.len(), file.modified().ok()?)))
});

#[derive(Clone, Debug)]
pub(super) struct DiskCache {
    pub(super) folder: PathBuf,
    build_id: &'static str,
}

/// The cached compiles of one source: a file for each quality.
pub(super) struct CacheEntry<'a> {
    folder: &'a Path,
    source: &'a Source,
    key: String,
}

impl DiskCache {
    /// `None` if this build has no id, so that it could not tell its own levels from another build's.
    pub(super) fn new(folder: PathBuf) -> Option<Self> {
        Some(Self { folder, build_id: BUILD_ID.as_deref()? })
    }

    pub(super) fn entry<'a>(&'a self, source: &'a Source) -> CacheEntry<'a> {
        let mut hasher = blake3::Hasher::new();
        hasher.update(self.build_id.as_bytes());
        hasher.update(&source.content_hash());
        CacheEntry { folder: &self.folder, source, key: hasher.finalize().to_hex()[..32].to_owned() }
    }
}

impl CacheEntry<'_> {
    /// The best cached compile that is at least as good as `wanted`.
    pub(super) fn read(&self, wanted: CompileQuality) -> Option<(PlayableLevel, CompileQuality)> {
        let acceptable = [CompileQuality::Full, CompileQuality::Fast];
        let mut acceptable =
            acceptable.into_iter().filter(|&quality| quality == CompileQuality::Full || quality == wanted);
        acceptable.find_map(|quality| Some((self.read_exactly(quality)?, quality)))
    }

    fn read_exactly(&self, quality: CompileQuality) -> Option<PlayableLevel> {
        let path = self.path(quality);
        let bytes = halfspace_tools::read_file(&path).ok()?;
        let level = Level::from_bytes_sharing(&bytes, self.source).ok();
        let level = level.filter(|level| level.source().map == self.source.map)?;
        mark_as_used(&path);
        level.try_into().ok()
    }

    /// Stores `level`. The error is a warning for the user.
    pub(super) fn write(&self, level: &Level, quality: CompileQuality) -> Result<(), String> {
        store_in_cache(&self.path(quality), &level.to_bytes()).map_err(|cause| {
            format!("{}: the compiled level cannot be kept for next time: {cause}", self.folder.display())
        })?;
        if quality == CompileQuality::Full {
            // The fast compile is now redundant, if there is one.
            let _ = fs::remove_file(self.path(CompileQuality::Fast));
        }
        Ok(())
    }

    fn path(&self, quality: CompileQuality) -> PathBuf {
        let quality = if quality == CompileQuality::Fast { "fast" } else { "full" };
        self.folder.join(format!("{}-{quality}.level", self.key))
    }
}

/// Writes a file into a folder of the cache, and keeps that folder within its limit.
pub(crate) fn store_in_cache(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    halfspace_tools::write_atomically(path, bytes)?;
    evict(folder, MAX_CACHE_BYTES);
    Ok(())
}

fn mark_as_used(path: &Path) {
    let _ = File::options().append(true).open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

/// Removes the least recently used files until the rest fit in `budget` bytes. The newest always stays.
fn evict(folder: &Path, budget: u64) {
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
            // It may be in use, or another process may have removed it. The rest must still go.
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
        let cache = DiskCache { folder: PathBuf::new(), build_id: "a build" };
        let latest = Source::new("{}", Vec::new());
        let mut first = latest.clone();
        first.revision = Revision::R1;
        assert_ne!(cache.entry(&first).key, cache.entry(&latest).key);
    }

    #[test]
    fn the_least_recently_used_files_are_evicted_first() {
        let folder = tempfile::tempdir().unwrap();
        for (second, name) in (1..).zip(["a", "b", "c"]) {
            let file = File::create(folder.path().join(name)).unwrap();
            file.set_len(10).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(second)).unwrap();
        }
        mark_as_used(&folder.path().join("a"));
        evict(folder.path(), 25);
        assert_eq!(["a", "b", "c"].map(|name| folder.path().join(name).exists()), [true, false, true]);
    }
}
