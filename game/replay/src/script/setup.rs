//! How a script's run begins: its level or save, its mods and rule tables, and its settings.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Action, Script, ScriptError};
use crate::demo::limits::MAX_FILE_BYTES;
use crate::{LevelRef, Storage};
use halfspace_engine::text::decode_text;
use halfspace_sim::assets::Assets;
use halfspace_sim::{RuleText, Rules, Settings};

/// Each path comes after the number of its line.
#[derive(Clone, Debug, Default)]
pub(super) struct Setup {
    pub(super) level: Option<(usize, PathBuf)>,
    pub(super) mods: Vec<(usize, PathBuf)>,
    /// Laid over the mods' tables in order. `None` drops all before it.
    pub(super) tables: Vec<(usize, Option<PathBuf>)>,
    pub(super) settings: Settings,
}

impl Script {
    /// What its run begins with.
    pub fn settings(&self) -> Settings {
        self.setup.settings
    }

    /// `assets` under the mods that it names.
    pub fn assets(&self, storage: &dyn Storage, assets: &Assets) -> Result<Assets, ScriptError> {
        self.setup.mods.iter().try_fold(assets.clone(), |assets, (line, path)| {
            storage.add_mod(&assets, &self.folder().join(path)).map_err(|cause| self.blame(*line, cause))
        })
    }

    /// The tables of `assets`, under those that it names.
    pub fn rules(&self, storage: &dyn Storage, assets: &Assets) -> Result<Arc<Rules>, ScriptError> {
        let first = self.setup.mods.first().or(self.setup.level.as_ref()).map_or(1, |(line, _)| *line);
        let rules = assets.rules().map_err(|cause| self.blame(first, cause))?;
        let Some((last, _)) = self.setup.tables.last() else { return Ok(rules) };
        let mut texts = rules.texts().to_vec();
        for (line, path) in &self.setup.tables {
            match path {
                Some(path) => texts.push(self.table(storage, *line, path)?),
                None => texts.clear(),
            }
            // Parsing refuses far less than this, and says so.
            if texts.iter().map(|table| table.text.len()).sum::<usize>() > MAX_FILE_BYTES {
                break;
            }
        }
        Rules::parse(&texts).map(Arc::new).map_err(|cause| self.blame(*last, cause))
    }

    /// The level called `name`, and the number of the line that leads to it, if one does.
    pub fn level_named(&self, name: &str) -> Option<(usize, LevelRef<'_>)> {
        let later = self.actions.iter().filter_map(|(line, action)| match action {
            Action::Next(Some(path)) => Some((*line, path)),
            _ => None,
        });
        let mut levels = self.setup.level.iter().map(|(line, path)| (*line, path)).chain(later);
        let (line, path) = levels.find(|(_, path)| path.file_stem().is_some_and(|stem| stem == name))?;
        Some((line, LevelRef::Typed { level: path, folder: self.folder() }))
    }

    fn table(&self, storage: &dyn Storage, line: usize, path: &Path) -> Result<RuleText, ScriptError> {
        let place = self.folder().join(path);
        let bytes = storage.read(&place).map_err(|cause| self.blame(line, format!("{}: {cause}", place.display())))?;
        Ok(RuleText { file: path.display().to_string(), text: decode_text(&bytes) })
    }
}
