//! The game's files: those in the binary, under any number of mods. A later mod's file hides an earlier one's.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfspace_tools::{decode_text, folder_entries, mod_around};

use super::LibraryError;
use super::pack::{FileError, MOD_FOLDERS, Pack, is_litter, normalised, printable};
use halfspace_sim::{RuleText, Rules};

/// The kinds of level. Where one name has several, the earlier wins.
pub(super) const LEVEL_ENDINGS: [&str; 3] = ["rhai", "map", "level"];

/// Where files are looked for. It is cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Assets {
    /// The lowest first.
    packs: Vec<Arc<Pack>>,
    /// The folder of a level that was given by its path. Its neighbours can be played by name.
    pub(super) neighbourhood: Option<PathBuf>,
}

/// A file of the game or of a mod.
#[derive(Clone, Debug)]
pub struct AssetFile {
    /// What messages call it.
    pub name: String,
    /// Its path in its mod, in lower case and with no `..`.
    pub path: String,
    /// What it holds.
    pub bytes: Cow<'static, [u8]>,
}

impl Assets {
    /// The files in the binary alone.
    pub fn built_in() -> Self {
        Self::default()
    }

    /// These files under each of `mods` in turn, which are folders or zips.
    pub fn with_mods(&self, mods: &[impl AsRef<Path>]) -> Result<Self, FileError> {
        let mut assets = self.clone();
        for path in mods.iter().map(AsRef::as_ref) {
            let pack = Pack::open(path)?;
            if !MOD_FOLDERS.iter().any(|folder| pack.has(folder)) {
                let cause = format!("not a mod: it has none of the folders {}", MOD_FOLDERS.join(", "));
                return Err(FileError::new(path.display(), cause));
            }
            assets.packs.retain(|earlier| earlier.real_path != pack.real_path);
            assets.packs.push(Arc::new(pack));
        }
        Ok(assets)
    }

    /// With the folder that `level` lies in as the lowest mod, or the one above if that is `levels` or `maps`.
    pub fn around(&self, level: &Path) -> Self {
        let folder = level.parent().unwrap_or(Path::new(""));
        let mut assets = Self { neighbourhood: Some(folder.to_owned()), ..self.clone() };
        if let Ok(home) = Pack::open(&mod_around(folder).unwrap_or_else(|| folder.to_owned()))
            && self.packs.iter().all(|pack| pack.real_path != home.real_path)
        {
            assets.packs.insert(0, Arc::new(home));
        }
        assets
    }

    /// The same mods with their zips read again.
    pub(super) fn reopened(&self) -> Result<Self, FileError> {
        let packs = self.packs.iter().map(|pack| Pack::open(&pack.path).map(Arc::new)).collect::<Result<_, _>>()?;
        Ok(Self { packs, neighbourhood: self.neighbourhood.clone() })
    }

    /// The paths of the mods, the lowest first.
    pub fn mods(&self) -> impl Iterator<Item = &Path> {
        self.packs.iter().map(|pack| pack.real_path.as_path())
    }

    /// The file at `path`, such as `interface/logo.png`, if there is one.
    pub fn read(&self, path: &str) -> Result<Option<AssetFile>, FileError> {
        self.read_any(&[path.to_owned()])
    }

    /// The first of `paths` in the topmost place that has any of them.
    pub(super) fn read_any(&self, paths: &[String]) -> Result<Option<AssetFile>, FileError> {
        Ok(self.read_from_mods(paths)?.or_else(|| paths.iter().find_map(|path| built_in(path))))
    }

    pub(super) fn read_from_mods(&self, paths: &[String]) -> Result<Option<AssetFile>, FileError> {
        let found = self.packs.iter().rev().find_map(|pack| paths.iter().find_map(|path| read(pack, path)));
        found.transpose()
    }

    /// The files in and below `folder`, as their paths from it, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let built_in = halfspace_assets::files(folder).into_iter().map(|(path, _)| path);
        built_in.chain(self.listed_in_mods(folder)).collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub(super) fn listed_in_mods(&self, folder: &str) -> impl Iterator<Item = String> {
        self.packs.iter().flat_map(move |pack| pack.list(folder))
    }

    /// The names of the levels, sorted.
    pub fn levels(&self) -> Vec<String> {
        let name = |path: &String| {
            let (name, ending) = path.rsplit_once('.')?;
            (LEVEL_ENDINGS.contains(&ending) && !name.contains('/')).then(|| printable(name))
        };
        self.list("levels").iter().filter_map(name).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The levels of a new game, in order: those lines of `levels/campaign.txt` that name a level.
    pub fn campaign(&self) -> Vec<String> {
        let (file, levels) = (self.read("levels/campaign.txt").ok().flatten(), self.levels());
        let text = file.map(|file| decode_text(&file.bytes)).unwrap_or_default();
        let names = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim().to_lowercase());
        names.filter(|name| levels.contains(name)).collect()
    }

    /// The built-in rules under every mod's tables.
    pub fn rules(&self) -> Result<Arc<Rules>, LibraryError> {
        let (built_in, tables) = (Rules::built_in(), self.tables()?);
        if tables.is_empty() {
            return Ok(built_in);
        }
        let texts = tables.into_iter().map(|file| RuleText { text: decode_text(&file.bytes), file: file.name });
        Ok(Arc::new(Rules::parse(&built_in.texts().iter().cloned().chain(texts).collect::<Vec<_>>())?))
    }

    /// Every mod's tables, in the order in which they apply. One never hides another.
    pub fn tables(&self) -> Result<Vec<AssetFile>, FileError> {
        let of_pack = |pack: &Arc<Pack>| {
            let tables = pack.list("rules").into_iter().filter(|path| path.ends_with(".toml"));
            tables.filter_map(|path| read(pack, &format!("rules/{path}"))).collect::<Vec<_>>()
        };
        self.packs.iter().flat_map(of_pack).collect()
    }
}

fn read(pack: &Pack, path: &str) -> Option<Result<AssetFile, FileError>> {
    let path = normalised(path)?;
    let (name, bytes) = pack.read(&path)?;
    Some(match bytes {
        Ok(bytes) => Ok(AssetFile { name, path, bytes: bytes.into() }),
        Err(cause) => Err(FileError::new(name, cause)),
    })
}

fn built_in(path: &str) -> Option<AssetFile> {
    let path = path.to_lowercase();
    Some(AssetFile { bytes: halfspace_assets::file(&path)?.into(), name: path.clone(), path })
}

/// The folders and zips in `mods` under the user's data folder, each with its name, sorted.
pub fn installed_mods(data_folder: &Path) -> Vec<(String, PathBuf)> {
    let describe = |(name, path): (String, PathBuf)| {
        let name = if path.is_dir() { &name } else { name.strip_suffix(".zip")? };
        (!is_litter(name)).then(|| (printable(name), path))
    };
    folder_entries(&data_folder.join("mods")).into_iter().filter_map(describe).collect()
}
