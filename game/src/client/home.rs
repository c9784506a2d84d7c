//! What the game has on this computer: its levels and mods, and the user's saves, demos and screenshots.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Outcome, Supply};
use crate::library::{self, Assets, FIRST_LEVEL, Found, Library};

/// The saves that the player can name by number.
pub(super) const SLOTS: u32 = 8;
/// Each level has its own autosave, so trying a map never costs the campaign's. Past this many, the oldest go.
const MAX_AUTOSAVES: usize = 30;

/// The library, the assets in use and the user's folder.
pub struct Home {
    /// Compiles levels, and keeps them.
    pub library: Library,
    /// The built-in assets under the mods in use.
    pub assets: Assets,
    /// Hears of what is odd, but stops nothing.
    pub warn: fn(&str),
    /// The mods that were named on the command line. They lie over those that the menu chooses.
    flagged: Vec<PathBuf>,
    data: Option<PathBuf>,
}

/// A save or a demo.
pub(super) struct Kept {
    pub(super) name: String,
    pub(super) path: PathBuf,
    pub(super) age: Duration,
}

impl Home {
    /// A home that keeps the user's files in `data`, if they have such a folder.
    pub fn new(library: Library, assets: Assets, data: Option<PathBuf>, warn: fn(&str)) -> Self {
        Self { library, flagged: assets.mods().map(Path::to_owned).collect(), assets, warn, data }
    }

    /// Starts on a level, and passes on the warnings about its source.
    pub(super) fn supply(&self, found: Found) -> Supply {
        found.warnings().iter().for_each(|warning| (self.warn)(warning));
        Supply::start(self.library.clone(), found, self.warn)
    }

    /// Where a new game begins.
    pub fn first_level(&self) -> PathBuf {
        self.assets.campaign().first().map_or(FIRST_LEVEL, String::as_str).into()
    }

    pub(super) fn installed_mods(&self) -> Vec<String> {
        self.mods_with_paths().into_iter().map(|(name, _)| name).collect()
    }

    /// Uses the installed mods of these names. If one cannot be used, nothing changes.
    pub(super) fn use_mods(&mut self, names: &[String]) -> Outcome {
        let installed = self.mods_with_paths();
        let path = |name: &String| match installed.iter().find(|(other, _)| other.eq_ignore_ascii_case(name)) {
            Some((_, path)) => Ok(path.clone()),
            None => Err(format!("the mod `{}` is not installed", name.escape_debug())),
        };
        let paths = [names.iter().map(path).collect::<Result<_, _>>()?, self.flagged.clone()].concat();
        let assets = Assets::built_in().with_mods(&paths)?;
        assets.rules()?;
        self.assets = assets;
        Ok(())
    }

    fn mods_with_paths(&self) -> Vec<(String, PathBuf)> {
        self.data.as_deref().map(library::installed_mods).unwrap_or_default()
    }

    /// One of the user's folders, which need not exist yet.
    pub(super) fn folder(&self, name: &str) -> Result<PathBuf, &'static str> {
        Ok(self.data.as_ref().ok_or("there is no folder for your files: set HOME or XDG_DATA_HOME")?.join(name))
    }

    pub(super) fn save_path(&self, name: &str) -> Result<PathBuf, &'static str> {
        Ok(self.folder("saves")?.join(format!("{name}.save")))
    }

    /// Removes the oldest autosaves, if there are too many.
    pub(super) fn prune_autosaves(&self) {
        for old in self.saves().iter().filter(|kept| kept.name.starts_with("auto-")).skip(MAX_AUTOSAVES) {
            // One that cannot be removed only takes a little room.
            let _ = fs::remove_file(&old.path);
        }
    }

    pub(super) fn autosave_path(&self, level: &str) -> Result<PathBuf, &'static str> {
        let plain = level.chars().map(|letter| if letter.is_alphanumeric() { letter } else { '_' });
        self.save_path(&format!("auto-{}", plain.take(48).collect::<String>()))
    }

    /// Where runs are recorded. Its folder is made if need be.
    pub(super) fn last_run_path(&self) -> Outcome<PathBuf> {
        Ok(self.made("demos")?.join("last.demo"))
    }

    /// Has `write` fill the first of `stem-1.ending`, `stem-2.ending` and so on that is not yet in one of the user's
    /// folders. No other game can take the same name, and a failure leaves nothing there.
    pub(super) fn write_new<T>(
        &self,
        folder: &str,
        stem: &str,
        ending: &str,
        write: impl FnOnce(&Path) -> Outcome<T>,
    ) -> Outcome<(PathBuf, T)> {
        let folder = self.made(folder)?;
        let paths = (1u32..).map(|number| folder.join(format!("{stem}-{number}.{ending}")));
        let is_taken = |made: &io::Result<()>| made.as_ref().is_err_and(|it| it.kind() == io::ErrorKind::AlreadyExists);
        let mut tries = paths.map(|path| (File::create_new(&path).map(drop), path));
        let (made, path) = tries.find(|(made, _)| !is_taken(made)).expect("numbers outlast files");
        made.map_err(about(&path))?;
        let written = write(&path).inspect_err(|_| _ = fs::remove_file(&path))?;
        Ok((path, written))
    }

    /// The newest first.
    pub(super) fn saves(&self) -> Vec<Kept> {
        self.kept("saves", "save")
    }

    /// The newest first.
    pub(super) fn demos(&self) -> Vec<Kept> {
        self.kept("demos", "demo")
    }

    fn made(&self, name: &str) -> Outcome<PathBuf> {
        let folder = self.folder(name)?;
        fs::create_dir_all(&folder).map_err(about(&folder))?;
        Ok(folder)
    }

    fn kept(&self, folder: &str, ending: &str) -> Vec<Kept> {
        let paths =
            self.folder(folder).into_iter().flat_map(fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let dated = paths
            .filter(|path| path.extension().is_some_and(|it| it == ending))
            .filter_map(|path| Some((fs::metadata(&path).ok().filter(fs::Metadata::is_file)?.modified().ok()?, path)));
        let mut dated: Vec<_> = dated.collect();
        dated.sort();
        let describe = |(modified, path): (std::time::SystemTime, PathBuf)| {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            Kept { name, path, age: modified.elapsed().unwrap_or_default() }
        };
        dated.into_iter().rev().map(describe).collect()
    }
}

/// Puts `path` before what went wrong with it.
pub(super) fn about(path: &Path) -> impl FnOnce(io::Error) -> String {
    move |cause| format!("{}: {cause}", path.display())
}
