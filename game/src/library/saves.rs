//! Hears when a level or anything in its mods is saved.
//!
//! It listens to folders and not to files, since many editors save by renaming a new file over the old one.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use halfspace_tools::folder_entries;
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::art::is_art;
use super::pack::is_litter;
use super::{FileError, MOD_FOLDERS, Whereabouts};

/// One save is several events, and is taken to be over after this long without one.
const QUIET: Duration = Duration::from_millis(30);
/// Besides art and the level itself, what a level is made from.
const SOURCE_ENDINGS: [&str; 3] = ["rhai", "wad", "toml"];

/// What kind of file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Saved {
    Source,
    /// It may be a model, a picture or a sound.
    Art,
}

pub(super) struct Saves {
    watcher: RecommendedWatcher,
    places: Places,
    heard: Receiver<Saved>,
    is_stale: Arc<AtomicBool>,
}

/// What is listened to, with every link followed.
#[derive(Clone)]
struct Places {
    /// The level where it was named, and where that leads if it is a link.
    level_files: Vec<PathBuf>,
    level_name: String,
    mods: Vec<PathBuf>,
}

impl Saves {
    /// Starts listening. Each save sets `is_stale` at once.
    pub(super) fn listen(level: &Whereabouts, is_stale: Arc<AtomicBool>) -> Result<Self, FileError> {
        let blame = |cause: &dyn ToString| FileError::new(&level.name, format!("cannot watch: {}", cause.to_string()));
        let places = Places::of(level).map_err(|cause| blame(&cause))?;
        let ((sender, heard), known, flag) = (mpsc::channel(), places.clone(), Arc::clone(&is_stale));
        let on_event = move |event: notify::Result<Event>| {
            let saved = match event {
                Ok(event) if event.need_rescan() => Some(Saved::Art),
                Ok(event) if !event.kind.is_access() => event.paths.iter().filter_map(|path| known.judge(path)).max(),
                _ => None,
            };
            if let Some(saved) = saved {
                flag.store(true, Ordering::Relaxed);
                let _ = sender.send(saved);
            }
        };
        let watcher = notify::recommended_watcher(on_event).map_err(|cause| blame(&cause))?;
        let mut saves = Self { watcher, places, heard, is_stale };
        saves.cover().map_err(|cause| blame(&cause))?;
        Ok(saves)
    }

    /// Waits up to `patience` for a save, and then for its end, which clears `is_stale`.
    pub(super) fn wait(&mut self, patience: Duration) -> Option<Saved> {
        let first = self.heard.recv_timeout(patience).ok()?;
        let saved = std::iter::from_fn(|| self.heard.recv_timeout(QUIET).ok()).fold(first, Saved::max);
        self.is_stale.store(false, Ordering::Relaxed);
        // The save may have made a folder. One that has gone again needs no watching.
        let _ = self.cover();
        Some(saved)
    }

    /// A level may lie in a home folder, so only a mod's own kinds of folder are followed down.
    fn cover(&mut self) -> notify::Result<()> {
        let Places { level_files, mods, .. } = &self.places;
        let zips = mods.iter().filter(|path| path.is_file());
        let folders = level_files.iter().chain(zips).filter_map(|file| file.parent());
        let folders: Vec<&Path> = folders.chain(mods.iter().filter(|path| path.is_dir()).map(|path| &**path)).collect();
        folders.iter().try_for_each(|folder| self.watcher.watch(folder, RecursiveMode::NonRecursive))?;
        let inner = folders.into_iter().flat_map(folder_entries);
        let mut inner = inner.filter(|(name, path)| MOD_FOLDERS.contains(&&**name) && path.is_dir());
        inner.try_for_each(|(_, folder)| self.watcher.watch(&folder, RecursiveMode::Recursive))
    }
}

impl Places {
    fn of(level: &Whereabouts) -> std::io::Result<Self> {
        let mut level_files = Vec::new();
        if let Some(path) = &level.path {
            let folder = Path::new(".").join(path.parent().unwrap_or(path)).canonicalize()?;
            level_files = vec![folder.join(path.file_name().unwrap_or_default()), path.canonicalize()?];
        }
        let mods = level.assets.mods().map(Path::to_owned).collect();
        Ok(Self { level_files, level_name: level.name.to_lowercase(), mods })
    }

    /// `None` for what the level is not made from, such as an editor's backup or the demo that is being recorded.
    fn judge(&self, path: &Path) -> Option<Saved> {
        if self.level_files.iter().any(|file| file == path) {
            return Some(Saved::Source);
        }
        if self.mods.iter().any(|zip| zip == path) {
            return path.is_file().then_some(Saved::Art);
        }
        let name = path.file_name()?.to_str().filter(|name| !is_litter(name))?.to_lowercase();
        let roots =
            self.mods.iter().map(|path| &**path).chain(self.level_files.iter().filter_map(|file| file.parent()));
        let top = |root| path.strip_prefix(root).ok()?.iter().next()?.to_str().map(str::to_lowercase);
        let folder = roots.filter_map(top).rfind(|top| MOD_FOLDERS.contains(&&**top));
        match (folder.as_deref(), name.rsplit_once('.')) {
            (Some("models" | "sounds" | "music" | "sprites" | "interface"), Some((_, ending))) => {
                (is_art(ending) || ending == "bin").then_some(Saved::Art)
            }
            (Some("textures"), Some((_, ending))) if is_art(ending) => Some(Saved::Source),
            (Some("levels"), Some((stem, "map" | "level"))) => {
                (self.level_files.is_empty() && stem == self.level_name).then_some(Saved::Source)
            }
            (_, Some((_, ending))) => SOURCE_ENDINGS.contains(&ending).then_some(Saved::Source),
            (Some(_), None) => path.is_dir().then_some(Saved::Art),
            (None, None) => None,
        }
    }
}
