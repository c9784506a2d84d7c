//! Resolves a script's setup lines: its level, mods, rule tables, settings and revision.

use std::path::Path;
use std::sync::Arc;

use halfspace_engine::level::Revision;
use halfspace_engine::text::decode_text;
use halfspace_sim::assets::Assets;
use halfspace_sim::{RuleText, Rules, Settings};

use super::syntax::Action;
use super::{Script, ScriptError};
use crate::{LevelRef, Storage};

/// The most text of tables that a script's `rules` lines read.
const MAX_READ_BYTES: usize = 256 << 20;

impl Script {
    /// The settings that the game starts with.
    pub fn settings(&self) -> Settings {
        self.setup.settings
    }

    /// The revision that it names. Without one, each level is played under its own.
    pub fn revision(&self) -> Option<Revision> {
        self.setup.revision.map(|(_, revision)| revision)
    }

    /// Makes it run under `revision`, unless it names its own or starts from a save. Returns whether it did.
    pub fn default_to_revision(&mut self, revision: Revision) -> bool {
        let (Some((line, _)), None) = (&self.setup.level, self.setup.revision) else { return false };
        self.setup.revision = Some((*line, revision));
        true
    }

    /// `assets` with the script's mods on top.
    pub fn assets(&self, storage: &dyn Storage, assets: &Assets) -> Result<Assets, ScriptError> {
        self.setup.mods.iter().try_fold(assets.clone(), |assets, (line, path)| {
            storage.add_mod(&assets, &self.folder().join(path)).map_err(|cause| self.error_at(*line, cause))
        })
    }

    /// The tables that `assets` has under `revision`, with the script's own on top.
    pub fn rules(&self, storage: &dyn Storage, assets: &Assets, revision: Revision) -> Result<Arc<Rules>, ScriptError> {
        let first = self.setup.mods.first().or(self.setup.level.as_ref()).map_or(1, |(line, _)| *line);
        let rules = assets.rules_at(revision).map_err(|cause| self.error_at(first, cause))?;
        let Some((last, _)) = self.setup.tables.last() else { return Ok(rules) };
        let mut texts = rules.texts().to_vec();
        for (line, path) in &self.setup.tables {
            match path {
                Some(path) => texts.push(self.table(storage, *line, path)?),
                None => texts.clear(),
            }
            // Stop reading: the parser's own limit is far lower, and it reports the error.
            if texts.iter().map(|table| table.text.len()).sum::<usize>() > MAX_READ_BYTES {
                break;
            }
        }
        Rules::parse(&texts).map(Arc::new).map_err(|cause| self.error_at(*last, cause))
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
        let full_path = self.folder().join(path);
        let bytes = storage
            .read(&full_path)
            .map_err(|cause| self.error_at(line, format!("{}: {cause}", full_path.display())))?;
        Ok(RuleText { file: path.display().to_string(), text: decode_text(&bytes) })
    }
}
