//! Which scripts run in a game: the game modes, the level's own, and those of the entities that scripts define.

use halfspace_engine::level::Entity;
use halfspace_engine::text::did_you_mean;

use super::spawn_context::SpawnContext;
use super::trigger_def::{TriggerDef, TriggerEffect};
use super::{Scenario, SpawnedEntity, TargetRef, Warning, sanitise_message};

/// An entity of a class in the table `entity`.
pub(super) fn read(entity: &Entity, context: &mut SpawnContext) -> Option<TriggerDef> {
    let script = context.rules[context.rules.entities.find(entity.class())?].script;
    Some(TriggerDef {
        effect: TriggerEffect::Script(script),
        touched_by_machines: entity.model.is_some(),
        output: context.target_table.add_output(entity, entity.get("message")),
        ..TriggerDef::volume(entity)
    })
}

impl Scenario {
    pub(super) fn find_game_scripts(&mut self, entities: &[Entity]) {
        let has_class = |class: &String| entities.iter().any(|entity| entity.class() == class);
        let rows = self.rules.games.iter().map(|(_, row)| row);
        for row in rows.filter(|row| row.runs_in(self.settings.mode) && row.needs.as_ref().is_none_or(has_class)) {
            self.game_scripts.push(row.script);
            self.counts_frags &= row.frags;
        }
        if let Some((world, name)) = entities.first().and_then(|world| Some((world, world.get("logic")?))) {
            match self.rules.script_named(name) {
                Some(script) => self.game_scripts.push(script),
                None => {
                    let hint = did_you_mean(name, self.rules.scripts().iter().map(|script| script.name.as_str()));
                    let text = sanitise_message(&format!(
                        "the level's `logic` is left out: there is no rules/{name}.rhai{hint}"
                    ));
                    self.warnings.push(Warning { line: world.line, text });
                }
            }
        }
        self.game_scripts.sort();
        self.game_scripts.dedup();
    }

    /// What the level's entity with this index became.
    pub(crate) fn spawned_from(&self, entity: u32) -> Option<&SpawnedEntity> {
        self.spawned.binary_search_by_key(&entity, |spawned| spawned.entity).ok().map(|index| &self.spawned[index])
    }

    /// The level's entity that became `target_ref`.
    pub(crate) fn spawned_as(&self, target_ref: TargetRef) -> Option<&SpawnedEntity> {
        self.spawned.iter().find(|spawned| spawned.target_ref == target_ref)
    }
}
