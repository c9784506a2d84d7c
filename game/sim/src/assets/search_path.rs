//! The search path: the files in the binary, under any number of mods. A later mod's file hides an earlier one's.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfspace_assets::{LEVEL_EXTENSIONS, normalised};
use halfspace_engine::level::Revision;
use halfspace_engine::text::{decode_text, printable};

use super::mod_files::{FileError, ModFiles};
use crate::rules::{RuleText, Rules, RulesError};

/// Why the mods' rule tables cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum TablesError {
    /// A table's file cannot be read.
    #[error(transparent)]
    File(#[from] FileError),
    /// A table is wrong.
    #[error(transparent)]
    Rules(#[from] RulesError),
}

/// Where files are looked for. It is cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Assets {
    /// The lowest first.
    mods: Vec<Arc<dyn ModFiles>>,
    level_folder: Option<PathBuf>,
}

/// A file of the game or of a mod.
#[derive(Clone, Debug)]
pub struct AssetFile {
    /// Its name in messages.
    pub name: String,
    /// Its path in its mod, in lower case and with no `..`.
    pub path: String,
    /// Its contents.
    pub bytes: Cow<'static, [u8]>,
}

impl Assets {
    /// The files in the binary alone.
    pub fn built_in() -> Self {
        Self::default()
    }

    /// These files with `top` above them. A mod that is already in use moves to the top.
    pub fn with_mod(&self, top: Arc<dyn ModFiles>) -> Self {
        let mut assets = self.clone();
        assets.mods.retain(|earlier| earlier.real_path() != top.real_path());
        assets.mods.push(top);
        assets
    }

    /// These files for a level that lies in `folder`. `own_mod` is the mod that the level is part of, and goes lowest
    /// unless it is already in use.
    pub fn with_level_folder(&self, folder: &Path, own_mod: Option<Arc<dyn ModFiles>>) -> Self {
        let mut assets = Self { level_folder: Some(folder.to_owned()), ..self.clone() };
        if let Some(own_mod) = own_mod.filter(|own| self.mods().all(|path| path != own.real_path())) {
            assets.mods.insert(0, own_mod);
        }
        assets
    }

    /// The same mods, each opened again by `open`.
    pub fn reopened_by(&self, open: impl Fn(&Path) -> Result<Arc<dyn ModFiles>, FileError>) -> Result<Self, FileError> {
        let mods = self.mods.iter().map(|files| open(files.path())).collect::<Result<_, _>>()?;
        Ok(Self { mods, level_folder: self.level_folder.clone() })
    }

    /// The folder of a level that was given by its path. The other levels in it can be played by name.
    pub fn level_folder(&self) -> Option<&Path> {
        self.level_folder.as_deref()
    }

    /// The paths of the mods, the lowest first.
    pub fn mods(&self) -> impl Iterator<Item = &Path> {
        self.mods.iter().map(|files| files.real_path())
    }

    /// The file at `path`, such as `interface/logo.png`, if there is one.
    pub fn read(&self, path: &str) -> Result<Option<AssetFile>, FileError> {
        self.read_any(&[path.to_owned()])
    }

    /// The first of `paths` in the topmost place that has any of them.
    pub fn read_any(&self, paths: &[String]) -> Result<Option<AssetFile>, FileError> {
        Ok(self.read_from_mods(paths)?.or_else(|| paths.iter().find_map(|path| built_in(path))))
    }

    /// As [`read_any`](Self::read_any), without the built-in files.
    pub fn read_from_mods(&self, paths: &[String]) -> Result<Option<AssetFile>, FileError> {
        let found = self.mods.iter().rev().find_map(|files| paths.iter().find_map(|path| read(files, path)));
        found.transpose()
    }

    /// The files in and below `folder`, as their paths from it, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let built_in = halfspace_assets::files(folder).into_iter().map(|(path, _)| path);
        built_in.chain(self.listed_in_mods(folder)).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// As [`list`](Self::list), without the built-in files, unsorted and with repeats.
    pub fn listed_in_mods(&self, folder: &str) -> impl Iterator<Item = String> {
        self.mods.iter().flat_map(move |files| files.list(folder))
    }

    /// The names of the levels, sorted.
    pub fn levels(&self) -> Vec<String> {
        let name = |path: &String| {
            let (name, extension) = path.rsplit_once('.')?;
            (LEVEL_EXTENSIONS.contains(&extension) && !name.contains('/')).then(|| printable(name))
        };
        self.list("levels").iter().filter_map(name).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The levels of a new game, in order: those lines of `levels/campaign.txt` that name a level.
    pub fn campaign(&self) -> Vec<String> {
        let file = self.read("levels/campaign.txt").ok().flatten();
        let levels = self.levels();
        let text = file.map(|file| decode_text(&file.bytes)).unwrap_or_default();
        let names = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim().to_lowercase());
        names.filter(|name| levels.contains(name)).collect()
    }

    /// The built-in rules of the latest revision, with every mod's tables merged over them.
    pub fn rules(&self) -> Result<Arc<Rules>, TablesError> {
        self.rules_at(Revision::LATEST)
    }

    /// As [`rules`](Self::rules), without the built-in rows that came after `revision`. Every row, a mod's too, has
    /// the index that it had in that revision's release.
    pub fn rules_at(&self, revision: Revision) -> Result<Arc<Rules>, TablesError> {
        let built_in = Rules::built_in_at(revision);
        let tables = self.tables()?;
        if tables.is_empty() {
            return Ok(built_in);
        }
        let texts = tables.into_iter().map(|file| RuleText { text: decode_text(&file.bytes), file: file.name });
        Ok(Arc::new(built_in.with_texts(texts)?))
    }

    /// Every mod's tables and scripts, in the order in which they apply. A table never hides another.
    pub fn tables(&self) -> Result<Vec<AssetFile>, FileError> {
        let of_mod = |files: &Arc<dyn ModFiles>| {
            let tables =
                files.list("rules").into_iter().filter(|path| path.ends_with(".toml") || path.ends_with(".rhai"));
            tables.filter_map(|path| read(files, &format!("rules/{path}"))).collect::<Vec<_>>()
        };
        self.mods.iter().flat_map(of_mod).collect()
    }
}

fn read(files: &Arc<dyn ModFiles>, path: &str) -> Option<Result<AssetFile, FileError>> {
    let path = normalised(path)?;
    let (name, bytes) = files.read(&path)?;
    Some(match bytes {
        Ok(bytes) => Ok(AssetFile { name, path, bytes: bytes.into() }),
        Err(cause) => Err(FileError::new(name, cause)),
    })
}

fn built_in(path: &str) -> Option<AssetFile> {
    let path = path.to_lowercase();
    Some(AssetFile { bytes: halfspace_assets::file(&path)?.into(), name: path.clone(), path })
}
