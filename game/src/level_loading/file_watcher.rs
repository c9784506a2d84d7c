//! The file watcher behind `play --watch`: reports changes to a level or to any file of its mods.
//!
//! It watches folders and not files, since many editors save by renaming a new file over the old one.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use halfspace_client::art::is_art;
use halfspace_sim::assets::{FileError, MOD_FOLDERS};
use halfspace_tools::folder_entries;
use halfspace_tools::mods::is_junk_file;
use notify::{Config, Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::resolve::LevelLocation;

/// One save raises several events. It counts as finished after this long without one.
const DEBOUNCE: Duration = Duration::from_millis(30);
/// The files that a level depends on, besides art and its own file.
const SOURCE_EXTENSIONS: [&str; 3] = ["rhai", "wad", "toml"];

/// What must be reloaded. A later variant includes the earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    Source,
    /// A model, a picture or a sound may have changed.
    Art,
}

pub(super) struct FileWatcher {
    /// Why some changes will be missed, such as the system's limit on watches.
    pub(super) warning: Option<String>,
    watcher: Option<RecommendedWatcher>,
    paths: WatchedPaths,
    /// A watched folder has been removed. No event would report its return, so it is polled for.
    is_folder_missing: bool,
    sender: Sender<Change>,
    receiver: Receiver<Change>,
    is_stale: Arc<AtomicBool>,
}

/// The paths to watch, with symbolic links resolved.
#[derive(Clone)]
struct WatchedPaths {
    /// The level's path as given, and its target if it is a symbolic link.
    level_files: Vec<PathBuf>,
    level_name: String,
    mods: Vec<PathBuf>,
    /// The mods that are folders, and the folders that hold the level and the zips.
    folders: Vec<PathBuf>,
    /// The level's external maps, which need not exist.
    external_maps: Vec<PathBuf>,
}

impl FileWatcher {
    /// Starts watching. Each change sets `is_stale` at once.
    pub(super) fn start(level: &LevelLocation, is_stale: Arc<AtomicBool>) -> Result<Self, FileError> {
        let paths =
            WatchedPaths::of(level).map_err(|cause| FileError::new(&level.name, format!("cannot watch: {cause}")))?;
        let (sender, receiver) = mpsc::channel();
        let mut watcher =
            Self { warning: None, watcher: None, paths, is_folder_missing: false, sender, receiver, is_stale };
        watcher.rewatch();
        Ok(watcher)
    }

    /// Watches these external maps, in place of any earlier ones.
    pub(super) fn watch_external_maps(&mut self, paths: &[PathBuf]) {
        let paths: Vec<PathBuf> = paths.iter().filter_map(|path| with_links_resolved(path)).collect();
        if paths != self.paths.external_maps {
            self.paths.external_maps = paths;
            self.rewatch();
        }
    }

    /// Waits up to `timeout` for a change, then for its events to stop, and clears `is_stale`.
    pub(super) fn wait(&mut self, timeout: Duration) -> Option<Change> {
        let returned = || (self.is_folder_missing && self.paths.all_exist()).then_some(Change::Art);
        let first = self.receiver.recv_timeout(timeout).ok().or_else(returned)?;
        let change = std::iter::from_fn(|| self.receiver.recv_timeout(DEBOUNCE).ok()).fold(first, Change::max);
        self.is_stale.store(false, Ordering::Relaxed);
        // The change may have created a folder, or replaced one.
        self.rewatch();
        Some(change)
    }

    fn rewatch(&mut self) {
        self.is_folder_missing = !self.paths.all_exist();
        let cause = self.recreate_watcher().err();
        self.warning = cause.map(|cause| format!("{}: not every save will be seen: {cause}", self.paths.level_name));
    }

    /// The old watcher cannot be reused: on Windows and macOS, adding its folders again would watch each twice.
    fn recreate_watcher(&mut self) -> notify::Result<()> {
        let paths = self.paths.clone();
        let sender = self.sender.clone();
        let is_stale = Arc::clone(&self.is_stale);
        let on_event = move |event: notify::Result<Event>| {
            let change = match event {
                Ok(event) if event.kind.is_access() => None,
                Ok(event) if !event.need_rescan() => event.paths.iter().filter_map(|path| paths.classify(path)).max(),
                // Events were lost, so anything may have changed.
                _ => Some(Change::Art),
            };
            if let Some(change) = change {
                is_stale.store(true, Ordering::Relaxed);
                let _ = sender.send(change);
            }
        };
        let mut watcher = RecommendedWatcher::new(on_event, Config::default().with_follow_symlinks(false))?;
        let mut update = watcher.paths_mut();
        let mut outcome = Ok(());
        for (folder, mode) in self.paths.watch_list() {
            // It is no error if the folder has been removed meanwhile.
            outcome = outcome
                .and(update.add(&folder, mode).or_else(|cause| if folder.exists() { Err(cause) } else { Ok(()) }));
        }
        update.commit()?;
        self.watcher = Some(watcher);
        outcome
    }
}

impl WatchedPaths {
    fn of(level: &LevelLocation) -> std::io::Result<Self> {
        let mut level_files = Vec::new();
        if let Some(path) = &level.path {
            let folder = Path::new(".").join(path.parent().unwrap_or(path)).canonicalize()?;
            level_files = vec![folder.join(path.file_name().unwrap_or_default()), path.canonicalize()?];
        }
        let mods: Vec<PathBuf> = level.assets.mods().map(Path::to_owned).collect();
        let folder =
            |path: &PathBuf| if path.is_dir() { Some(path.clone()) } else { path.parent().map(Path::to_owned) };
        let folders = level_files.iter().chain(&mods).filter_map(folder).collect();
        Ok(Self { level_files, level_name: level.name.to_lowercase(), mods, folders, external_maps: Vec::new() })
    }

    fn all_exist(&self) -> bool {
        self.folders.iter().all(|folder| folder.is_dir())
    }

    /// A level may lie in a home folder, so only a mod's standard folders are watched recursively, and never a link.
    fn watch_list(&self) -> BTreeMap<PathBuf, RecursiveMode> {
        let is_script =
            |path: &PathBuf| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rhai"));
        let may_import = self.level_files.first().is_none_or(is_script);
        let has_scripts = |folder: &Path| folder_entries(folder).iter().any(|(_, file)| is_script(file));
        let inner = self.folders.iter().flat_map(|folder| folder_entries(folder)).filter_map(|(name, path)| {
            let is_mod_folder = MOD_FOLDERS.contains(&&*name);
            let mode = if is_mod_folder && !path.is_symlink() {
                RecursiveMode::Recursive
            } else {
                RecursiveMode::NonRecursive
            };
            (path.is_dir() && (is_mod_folder || may_import && has_scripts(&path))).then_some((path, mode))
        });
        let mut all: BTreeMap<_, _> = self.folders.iter().map(|it| (it.clone(), RecursiveMode::NonRecursive)).collect();
        all.extend(inner);
        for folder in self.external_maps.iter().filter_map(|map| map.ancestors().find(|above| above.is_dir())) {
            if !folder.ancestors().any(|above| all.get(above) == Some(&RecursiveMode::Recursive)) {
                all.insert(folder.to_owned(), RecursiveMode::NonRecursive);
            }
        }
        all
    }

    /// `None` for a file that the level does not depend on, such as an editor's backup or a demo being recorded.
    fn classify(&self, path: &Path) -> Option<Change> {
        if self.level_files.iter().any(|file| file == path) {
            return Some(Change::Source);
        }
        if self.mods.iter().any(|root| root == path) {
            return Some(Change::Art);
        }
        if self.external_maps.iter().any(|map| may_supply(path, map)) {
            return Some(Change::Source);
        }
        let name = path.file_name()?.to_str().filter(|name| !is_junk_file(name))?.to_lowercase();
        let roots =
            self.mods.iter().map(|path| &**path).chain(self.level_files.iter().filter_map(|file| file.parent()));
        let top = |root| path.strip_prefix(root).ok()?.iter().next()?.to_str().map(str::to_lowercase);
        let folder = roots.filter_map(top).rfind(|top| MOD_FOLDERS.contains(&&**top));
        match (folder.as_deref(), name.rsplit_once('.')) {
            (Some("models" | "sounds" | "music" | "sprites" | "interface"), Some((_, extension))) => {
                (is_art(extension) || extension == "bin").then_some(Change::Art)
            }
            (Some("textures" | "env" | "gfx"), Some((_, extension))) if is_art(extension) => Some(Change::Source),
            (Some("levels"), Some((stem, "map" | "level"))) => {
                (self.level_files.is_empty() && stem == self.level_name).then_some(Change::Source)
            }
            (_, Some((_, extension))) => SOURCE_EXTENSIONS.contains(&extension).then_some(Change::Source),
            (Some(top), None) => (name == top || path.is_dir()).then_some(Change::Art),
            (None, None) => None,
        }
    }
}

/// `path` from the root, with the links resolved in as much of it as exists.
fn with_links_resolved(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    path.ancestors().find_map(|above| {
        let mut resolved = above.canonicalize().ok()?;
        resolved.extend(path.strip_prefix(above).ok()?);
        Some(resolved)
    })
}

/// Whether a change at `path` may be to `external_map`. That is found by its file name too, in any letter case, and its
/// folder may be new.
fn may_supply(path: &Path, external_map: &Path) -> bool {
    let names = path.file_name().zip(external_map.file_name());
    external_map.starts_with(path) || names.is_some_and(|(changed, wanted)| changed.eq_ignore_ascii_case(wanted))
}
