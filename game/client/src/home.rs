//! What the game has on this computer: its levels and mods, and the user's saves, demos and screenshots.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Outcome, Supply};
use crate::system::{LoadError, StoredFile, System};
use halfspace_replay::LevelRef;
use halfspace_sim::assets::Assets;

/// The built-in level that is played when none is named.
pub const FIRST_LEVEL: &str = "intake";

/// The saves that the player can name by number.
pub(crate) const SLOTS: u32 = 8;
/// Each level has its own autosave, so trying a map never costs the campaign's. Past this many, the oldest go.
const MAX_AUTOSAVES: usize = 30;

/// The system interface, the assets in use and the user's folder.
pub struct Home {
    /// Files, levels and the network.
    pub system: System,
    /// The built-in assets under the mods in use.
    pub assets: Assets,
    /// The mods that were named on the command line. They lie over those that the menu chooses.
    flagged: Vec<PathBuf>,
    data: Option<PathBuf>,
}

/// A save or a demo.
pub(crate) struct Kept {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) age: Duration,
}

impl Home {
    /// A home that keeps the user's files in `data`, if they have such a folder.
    pub fn new(system: System, assets: Assets, data: Option<PathBuf>) -> Self {
        Self { system, flagged: assets.mods().map(Path::to_owned).collect(), assets, data }
    }

    /// Starts to load a level, and reports the warnings about its source.
    pub(crate) fn supply(&self, level: LevelRef, assets: &Assets) -> Result<(Supply, Assets), LoadError> {
        let loading = self.system.levels.load(level, assets)?;
        loading.warnings.iter().for_each(|warning| (self.system.warn)(warning));
        let assets = loading.assets.clone();
        Ok((Supply::start(loading, self.system.warn), assets))
    }

    /// Where a new game begins.
    pub fn first_level(&self) -> PathBuf {
        self.assets.campaign().first().map_or(FIRST_LEVEL, String::as_str).into()
    }

    pub(crate) fn installed_mods(&self) -> Vec<String> {
        self.mods_with_paths().into_iter().map(|(name, _)| name).collect()
    }

    /// Uses the installed mods of these names. If one cannot be used, nothing changes.
    pub(crate) fn use_mods(&mut self, names: &[String]) -> Outcome {
        let installed = self.mods_with_paths();
        let path = |name: &String| match installed.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)) {
            Some((_, path)) => Ok(path.clone()),
            None => Err(format!("the mod `{}` is not installed", name.escape_debug())),
        };
        let paths = [names.iter().map(path).collect::<Result<_, _>>()?, self.flagged.clone()].concat();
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
        for old in self.saves().iter().filter(|kept| kept.name.starts_with("auto-")).skip(MAX_AUTOSAVES) {
            // One that cannot be removed only takes a little room.
            let _ = self.system.storage.remove(&old.path);
        }
    }

    pub(crate) fn autosave_path(&self, level: &str) -> Result<PathBuf, &'static str> {
        let plain = level.chars().map(|letter| if letter.is_alphanumeric() { letter } else { '_' });
        self.save_path(&format!("auto-{}", plain.take(48).collect::<String>()))
    }

    /// Where runs are recorded. Its folder is made if need be.
    pub(crate) fn last_run_path(&self) -> Outcome<PathBuf> {
        Ok(self.made("demos")?.join("last.demo"))
    }

    /// Has `write` fill the first of `stem-1.ending`, `stem-2.ending` and so on that is not yet in one of the user's
    /// folders. No other game can take the same name, and a failure leaves nothing there.
    pub(crate) fn write_new<T>(
        &self,
        folder: &str,
        stem: &str,
        ending: &str,
        write: impl FnOnce(&Path) -> Outcome<T>,
    ) -> Outcome<(PathBuf, T)> {
        let folder = self.made(folder)?;
        let paths = (1u32..).map(|number| folder.join(format!("{stem}-{number}.{ending}")));
        let is_taken = |made: &io::Result<()>| made.as_ref().is_err_and(|it| it.kind() == io::ErrorKind::AlreadyExists);
        let mut tries = paths.map(|path| (self.system.storage.create_new(&path), path));
        let (made, path) = tries.find(|(made, _)| !is_taken(made)).expect("numbers outlast files");
        made.map_err(about(&path))?;
        let written = write(&path).inspect_err(|_| _ = self.system.storage.remove(&path))?;
        Ok((path, written))
    }

    /// As [`write_new`](Self::write_new), for a file that holds `bytes`. Returns its path.
    pub(crate) fn store_new(&self, folder: &str, stem: &str, ending: &str, bytes: &[u8]) -> Outcome<PathBuf> {
        let write = |path: &Path| Ok(self.system.storage.write(path, bytes).map_err(about(path))?);
        Ok(self.write_new(folder, stem, ending, write)?.0)
    }

    /// The newest first.
    pub(crate) fn saves(&self) -> Vec<Kept> {
        self.kept("saves", "save")
    }

    /// The newest first.
    pub(crate) fn demos(&self) -> Vec<Kept> {
        self.kept("demos", "demo")
    }

    fn made(&self, name: &str) -> Outcome<PathBuf> {
        let folder = self.folder(name)?;
        self.system.storage.create_folder(&folder).map_err(about(&folder))?;
        Ok(folder)
    }

    fn kept(&self, folder: &str, ending: &str) -> Vec<Kept> {
        let files = self.folder(folder).map(|folder| self.system.storage.list(&folder)).unwrap_or_default();
        let describe = |StoredFile { path, age }| {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            Kept { name, path, age }
        };
        files.into_iter().filter(|file| file.path.extension().is_some_and(|it| it == ending)).map(describe).collect()
    }
}

/// Puts `path` before what went wrong with it.
pub(crate) fn about(path: &Path) -> impl FnOnce(io::Error) -> String {
    move |cause| format!("{}: {cause}", path.display())
}
