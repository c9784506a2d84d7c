//! The client's environment: the system interface, the active mods, and the user's saves, demos and screenshots.

use std::any::Any;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use halfspace_engine::text::{file_stem, is_word_character};
use halfspace_replay::LevelRef;
use halfspace_replay::demo::LevelBundle;
use halfspace_sim::assets::Assets;

use crate::level_loader::LevelLoader;
use crate::system::{LoadError, LoadingLevel, Outcome, StoredFile, System};

/// The built-in level that is played when none is named.
const FIRST_LEVEL: &str = "intake";

/// The number of save slots.
pub(crate) const SAVE_SLOTS: u32 = 8;
/// Each level has its own autosave, so trying a map never overwrites the campaign's. The oldest beyond this are
/// deleted.
const MAX_AUTOSAVES: usize = 30;
/// How many characters of a level's name are in a file's.
const MAX_LEVEL_STEM: usize = 48;

/// The system interface, the assets in use and the user's folder.
pub struct Environment {
    /// Files, levels and the network.
    pub(crate) system: System,
    /// The built-in assets under the mods in use.
    pub assets: Assets,
    /// The mods named on the command line. They override those chosen in the menu.
    command_line_mods: Vec<PathBuf>,
    data: Option<PathBuf>,
}

/// A save or a demo.
pub(crate) struct UserFile {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) age: Duration,
}

/// The recording of the current run. While it is held, no other game records to the same file.
pub(crate) struct LastRun {
    _lock: Option<Box<dyn Any>>,
    /// What the player is to be told of it.
    pub(crate) notice: Option<String>,
}

impl Environment {
    /// An environment that stores the user's files in `data`, if they have such a folder.
    pub fn new(system: System, assets: Assets, data: Option<PathBuf>) -> Self {
        Self { system, command_line_mods: assets.mods().map(Path::to_owned).collect(), assets, data }
    }

    /// Starts to load a level, and reports the warnings about its source.
    pub(crate) fn load_level(&self, level: LevelRef, assets: &Assets) -> Result<(LevelLoader, Assets), LoadError> {
        Ok(self.follow_level(self.system.levels.load(level, assets)?))
    }

    /// Follows a level that has started to load, and reports the warnings about its source.
    pub(crate) fn follow_level(&self, loading: LoadingLevel) -> (LevelLoader, Assets) {
        for warning in &loading.warnings {
            (self.system.warn)(warning);
        }
        let assets = loading.assets.clone();
        (LevelLoader::start(loading, self.system.warn), assets)
    }

    /// The level that a new game starts on.
    pub fn first_level(&self) -> PathBuf {
        let levels = self.system.levels.published_levels().unwrap_or_else(|| self.assets.campaign());
        levels.first().map_or(FIRST_LEVEL, String::as_str).into()
    }

    /// The names of the levels that can be played.
    pub(crate) fn levels(&self) -> Vec<String> {
        self.system.levels.published_levels().unwrap_or_else(|| self.assets.levels())
    }

    /// Whether the player can choose mods.
    pub(crate) fn offers_mods(&self) -> bool {
        self.system.levels.published_levels().is_none()
    }

    pub(crate) fn installed_mods(&self) -> Vec<String> {
        self.mods_with_paths().into_iter().map(|(name, _)| name).collect()
    }

    /// Activates the installed mods with these names. If one fails, nothing changes.
    pub(crate) fn use_mods(&mut self, names: &[String]) -> Outcome {
        let installed = self.mods_with_paths();
        let path = |name: &String| match installed.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)) {
            Some((_, path)) => Ok(path.clone()),
            None => Err(format!("the mod `{}` is not installed", name.escape_debug())),
        };
        let paths = [names.iter().map(path).collect::<Result<_, _>>()?, self.command_line_mods.clone()].concat();
        let assets =
            paths.iter().try_fold(Assets::built_in(), |assets, path| self.system.storage.add_mod(&assets, path))?;
        assets.rules()?;
        self.assets = assets;
        Ok(())
    }

    fn mods_with_paths(&self) -> Vec<(String, PathBuf)> {
        self.data.as_deref().map(|data| self.system.storage.installed_mods(data)).unwrap_or_default()
    }

    /// One of the user's folders, which need not exist yet.
    pub(crate) fn folder(&self, name: &str) -> Result<PathBuf, &'static str> {
        Ok(self.data.as_ref().ok_or("there is no folder for your files: set HOME or XDG_DATA_HOME")?.join(name))
    }

    pub(crate) fn save_path(&self, name: &str) -> Result<PathBuf, &'static str> {
        Ok(self.folder("saves")?.join(format!("{name}.save")))
    }

    /// Removes the oldest autosaves, if there are too many.
    pub(crate) fn prune_autosaves(&self) {
        for old in self.saves().iter().filter(|file| file.name.starts_with("auto-")).skip(MAX_AUTOSAVES) {
            // One that cannot be removed only wastes a little space.
            let _ = self.system.storage.remove(&old.path);
        }
    }

    pub(crate) fn autosave_path(&self, level: &str) -> Result<PathBuf, &'static str> {
        self.save_path(&format!("auto-{}", level_stem(level)))
    }

    /// The file of the best run of a level at a skill. Each version of the level and its tables has its own.
    pub(crate) fn best_run_path(&self, bundle: &LevelBundle, skill: u8) -> Result<PathBuf, &'static str> {
        let [level, rules] = [bundle.level_hash(), bundle.rules_hash()];
        let name = format!("best-{}-{skill}-{}{}.demo", level_stem(&bundle.name), &level[..6], &rules[..6]);
        Ok(self.folder("demos")?.join(name))
    }

    /// Calls `begin` to start a new `last.demo`, or another file if a second game is recording that.
    pub(crate) fn begin_last_run<T>(&self, mut begin: impl FnMut(&Path) -> Outcome<T>) -> Outcome<(T, LastRun)> {
        let mut begun = None;
        let mut begin_last = |path: &Path| begin(path).map(|value| begun = Some(value));
        let lock = self.system.storage.begin_last_run(&self.last_run_path()?, &mut begin_last)?;
        if let Some(value) = begun {
            return Ok((value, LastRun { _lock: lock, notice: None }));
        }
        let (path, value) = self.write_new("demos", "run", "demo", begin)?;
        let notice = format!("Another game is running, so this run is recorded as {}", path.display());
        Ok((value, LastRun { _lock: None, notice: Some(notice) }))
    }

    /// The file that the current run is recorded to. Creates its folder if needed.
    pub(crate) fn last_run_path(&self) -> Outcome<PathBuf> {
        Ok(self.ensure_folder("demos")?.join("last.demo"))
    }

    /// Calls `write` on the first unused name of `stem-1.extension`, `stem-2.extension` and so on, in one of the user's
    /// folders. No other process can take the same name, and a failure leaves no file.
    pub(crate) fn write_new<T>(
        &self,
        folder: &str,
        stem: &str,
        extension: &str,
        write: impl FnOnce(&Path) -> Outcome<T>,
    ) -> Outcome<(PathBuf, T)> {
        let folder = self.ensure_folder(folder)?;
        let paths = (1u32..).map(|number| folder.join(format!("{stem}-{number}.{extension}")));
        let is_taken =
            |created: &io::Result<()>| created.as_ref().is_err_and(|it| it.kind() == io::ErrorKind::AlreadyExists);
        let mut tries = paths.map(|path| (self.system.storage.create_new(&path), path));
        let (created, path) = tries.find(|(created, _)| !is_taken(created)).expect("numbers outlast files");
        created.map_err(with_path(&path))?;
        let written = write(&path).inspect_err(|_| _ = self.system.storage.remove(&path))?;
        Ok((path, written))
    }

    /// As [`write_new`](Self::write_new), for a file that holds `bytes`. Returns its path.
    pub(crate) fn store_new(&self, folder: &str, stem: &str, extension: &str, bytes: &[u8]) -> Outcome<PathBuf> {
        let write = |path: &Path| Ok(self.system.storage.write(path, bytes).map_err(with_path(path))?);
        Ok(self.write_new(folder, stem, extension, write)?.0)
    }

    /// The user's saves, newest first.
    pub(crate) fn saves(&self) -> Vec<UserFile> {
        self.list("saves", "save")
    }

    /// The user's demos, newest first.
    pub(crate) fn demos(&self) -> Vec<UserFile> {
        self.list("demos", "demo")
    }

    fn ensure_folder(&self, name: &str) -> Outcome<PathBuf> {
        let folder = self.folder(name)?;
        self.system.storage.create_folder(&folder).map_err(with_path(&folder))?;
        Ok(folder)
    }

    fn list(&self, folder: &str, extension: &str) -> Vec<UserFile> {
        let files = self.folder(folder).map(|folder| self.system.storage.list(&folder)).unwrap_or_default();
        let describe = |StoredFile { path, age }| {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            UserFile { name, path, age }
        };
        files.into_iter().filter(|file| file.path.extension().is_some_and(|it| it == extension)).map(describe).collect()
    }
}

/// A level's name as part of a file's.
fn level_stem(level: &str) -> String {
    file_stem(&level.replace(|character| !is_word_character(character), "_"), MAX_LEVEL_STEM).to_owned()
}

/// Prefixes an I/O error with `path`.
pub(crate) fn with_path(path: &Path) -> impl FnOnce(io::Error) -> String {
    move |cause| format!("{}: {cause}", path.display())
}
