//! Hears when a level or anything in its mods is saved.
//!
//! It listens to folders and not to files, since many editors save by renaming a new file over the old one.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use halfspace_tools::folder_entries;
use notify::{Config, Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::Whereabouts;
use crate::disk::is_litter;
use halfspace_client::art::is_art;
use halfspace_sim::assets::{FileError, MOD_FOLDERS};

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
    /// Why some saves will not be heard, such as the system's limit on watches.
    pub(super) trouble: Option<String>,
    watcher: Option<RecommendedWatcher>,
    places: Places,
    /// One of the places has gone, so nothing would tell of its return.
    lacks_a_folder: bool,
    sender: Sender<Saved>,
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
    /// The mods that are folders, and the folders that hold the level and the zips.
    folders: Vec<PathBuf>,
}

impl Saves {
    /// Starts listening. Each save sets `is_stale` at once.
    pub(super) fn listen(level: &Whereabouts, is_stale: Arc<AtomicBool>) -> Result<Self, FileError> {
        let places =
            Places::of(level).map_err(|cause| FileError::new(&level.name, format!("cannot watch: {cause}")))?;
        let (sender, heard) = mpsc::channel();
        let mut saves = Self { trouble: None, watcher: None, places, lacks_a_folder: false, sender, heard, is_stale };
        saves.cover();
        Ok(saves)
    }

    /// Waits up to `patience` for a save, and then for its end, which clears `is_stale`.
    pub(super) fn wait(&mut self, patience: Duration) -> Option<Saved> {
        let returned = || (self.lacks_a_folder && self.places.are_all_there()).then_some(Saved::Art);
        let first = self.heard.recv_timeout(patience).ok().or_else(returned)?;
        let saved = std::iter::from_fn(|| self.heard.recv_timeout(QUIET).ok()).fold(first, Saved::max);
        self.is_stale.store(false, Ordering::Relaxed);
        // The save may have made a folder, or put a new one in an old one's place.
        self.cover();
        Some(saved)
    }

    fn cover(&mut self) {
        self.lacks_a_folder = !self.places.are_all_there();
        let cause = self.renew_watcher().err();
        self.trouble = cause.map(|cause| format!("{}: not every save will be seen: {cause}", self.places.level_name));
    }

    /// An old watcher cannot be told of its folders again: on Windows and macOS it would keep them all twice.
    fn renew_watcher(&mut self) -> notify::Result<()> {
        let (places, sender, is_stale) = (self.places.clone(), self.sender.clone(), Arc::clone(&self.is_stale));
        let on_event = move |event: notify::Result<Event>| {
            let saved = match event {
                Ok(event) if event.kind.is_access() => None,
                Ok(event) if !event.need_rescan() => event.paths.iter().filter_map(|path| places.judge(path)).max(),
                // Events were lost, so anything may have changed.
                _ => Some(Saved::Art),
            };
            if let Some(saved) = saved {
                is_stale.store(true, Ordering::Relaxed);
                let _ = sender.send(saved);
            }
        };
        let mut watcher = RecommendedWatcher::new(on_event, Config::default().with_follow_symlinks(false))?;
        let (mut paths, mut outcome) = (watcher.paths_mut(), Ok(()));
        for (folder, mode) in self.places.to_watch() {
            // One that has gone again needs no watching.
            outcome = outcome
                .and(paths.add(&folder, mode).or_else(|cause| if folder.exists() { Err(cause) } else { Ok(()) }));
        }
        paths.commit()?;
        self.watcher = Some(watcher);
        outcome
    }
}

impl Places {
    fn of(level: &Whereabouts) -> std::io::Result<Self> {
        let mut level_files = Vec::new();
        if let Some(path) = &level.path {
            let folder = Path::new(".").join(path.parent().unwrap_or(path)).canonicalize()?;
            level_files = vec![folder.join(path.file_name().unwrap_or_default()), path.canonicalize()?];
        }
        let mods: Vec<PathBuf> = level.assets.mods().map(Path::to_owned).collect();
        let folder =
            |path: &PathBuf| if path.is_dir() { Some(path.clone()) } else { path.parent().map(Path::to_owned) };
        let folders = level_files.iter().chain(&mods).filter_map(folder).collect();
        Ok(Self { level_files, level_name: level.name.to_lowercase(), mods, folders })
    }

    fn are_all_there(&self) -> bool {
        self.folders.iter().all(|folder| folder.is_dir())
    }

    /// A level may lie in a home folder, so only a mod's own kinds of folder are followed down, and no link is.
    fn to_watch(&self) -> BTreeMap<PathBuf, RecursiveMode> {
        let is_script = |path: &PathBuf| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("rhai"));
        let may_import = self.level_files.first().is_none_or(is_script);
        let has_scripts = |folder: &Path| folder_entries(folder).iter().any(|(_, file)| is_script(file));
        let inner = self.folders.iter().flat_map(|folder| folder_entries(folder)).filter_map(|(name, path)| {
            let is_own = MOD_FOLDERS.contains(&&*name);
            let mode =
                if is_own && !path.is_symlink() { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
            (path.is_dir() && (is_own || may_import && has_scripts(&path))).then_some((path, mode))
        });
        let mut all: BTreeMap<_, _> = self.folders.iter().map(|it| (it.clone(), RecursiveMode::NonRecursive)).collect();
        all.extend(inner);
        all
    }

    /// `None` for what the level is not made from, such as an editor's backup or the demo that is being recorded.
    fn judge(&self, path: &Path) -> Option<Saved> {
        if self.level_files.iter().any(|file| file == path) {
            return Some(Saved::Source);
        }
        if self.mods.iter().any(|root| root == path) {
            return Some(Saved::Art);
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
            (Some(top), None) => (name == top || path.is_dir()).then_some(Saved::Art),
            (None, None) => None,
        }
    }
}
