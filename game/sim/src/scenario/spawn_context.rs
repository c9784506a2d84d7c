//! What reading one entity's spawn definition needs to know of the rest of the level.

use halfspace_engine::level::{Entity, Level};

use super::key_names::KeyNames;
use super::settings::Settings;
use super::target_table::{PointTargets, TargetTable, sanitise_message};
use super::warnings::Warning;
use crate::rules::Rules;

pub(super) struct SpawnContext<'a> {
    pub(super) level: &'a Level,
    pub(super) rules: &'a Rules,
    pub(super) settings: Settings,
    pub(super) point_targets: &'a PointTargets<'a>,
    pub(super) key_names: &'a KeyNames,
    pub(super) target_table: &'a mut TargetTable,
    pub(super) warnings: &'a mut Vec<Warning>,
}

impl SpawnContext<'_> {
    /// Warns that `entity` has `fault`, which completes "a `class`".
    pub(super) fn warn(&mut self, entity: &Entity, fault: &str) {
        self.warnings
            .push(Warning { line: entity.line, text: sanitise_message(&format!("a `{}` {fault}", entity.class())) });
    }

    /// Warns of `fault`, for which `entity` is left out.
    pub(super) fn refuse<T>(&mut self, entity: &Entity, fault: &str) -> Option<T> {
        self.warn(entity, &format!("{fault}, and is left out"));
        None
    }
}
