//! Chooses the level and tables that each of a demo's bundles is replayed on: its own, or today's.

use std::path::Path;

use halfspace_replay::demo::{Demo, LoadedBundle};
use halfspace_sim::assets::Assets;

use crate::cli::{Outcome, open};
use crate::headless::{CurrentFiles, LevelChange};
use crate::level_loading::{CompileQuality, ResolvedLevel};

/// What a demo is replayed on. Both lists have an entry for each of its bundles.
pub(super) struct ReplayedLevels {
    pub(super) loaded: Vec<LoadedBundle>,
    pub(super) sources: Vec<LevelSource>,
    /// The assets to draw the demo with.
    pub(super) assets: Assets,
}

/// The source of a level that is replayed.
pub(super) struct LevelSource {
    pub(super) level: ResolvedLevel,
    /// How it differs from the demo's own.
    pub(super) changes: Vec<LevelChange>,
}

impl ReplayedLevels {
    /// For the demo at `path`. How today's files differ is added to `changes`, whichever are replayed.
    pub(super) fn load(
        demo: &Demo,
        path: &Path,
        assets: &Assets,
        is_current: bool,
        changes: &mut Vec<String>,
    ) -> Outcome<Self> {
        let current_files = CurrentFiles::new(demo, path, assets);
        let mut levels = Self { loaded: Vec::new(), sources: Vec::new(), assets: current_files.assets().clone() };
        for bundle in &demo.bundles {
            let current = current_files.bundle(bundle);
            let differences = current.as_ref().map_or_else(|cause| vec![cause.clone()], |it| it.changes.clone());
            changes.extend(differences.into_iter().filter(|new| !changes.contains(new)).collect::<Vec<_>>());
            let own = || ResolvedLevel::from_ref(bundle.level(), assets);
            let compile = |resolved: &ResolvedLevel| open::compile_quietly(resolved, CompileQuality::Fast);
            if is_current {
                let current = current.map_err(|_| "today's files cannot be read")?;
                if let Some(table) = current.missing_table {
                    return Err(
                        format!("it was recorded with the table {table}; give that table's mod with --mod").into()
                    );
                }
                let level = current.resolved.map_or_else(own, Ok)?;
                levels.loaded.push(LoadedBundle { level: compile(&level)?, rules: current.rules });
                levels.sources.push(LevelSource { level, changes: current.level_changes });
            } else {
                let own = own()?;
                levels.loaded.push(LoadedBundle { level: compile(&own)?, rules: bundle.rules()? });
                // Only today's file knows the lines of its blueprint.
                let same = current.ok().and_then(|it| it.resolved).filter(|it| it.source().map == bundle.source.map);
                levels.sources.push(LevelSource { level: same.unwrap_or(own), changes: Vec::new() });
            }
        }
        Ok(levels)
    }
}
