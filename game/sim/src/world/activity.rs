//! What acted in the last tick, and what a player touches, for test coverage and for explaining a failed demo. The sim
//! never reads it, and it is no part of the state.

use halfspace_engine::geometry::Bounds;

use super::World;
use crate::entity_ref::EntityRef;
use crate::protocol::{PlayerId, ScriptKind};
use crate::rules::ITEM_RADIUS;
use crate::scenario::{Scenario, TargetRef, TriggerEffect};
use crate::scripting::Hook;

/// A body this near an entity counts as touching it. It is a little more than a tick's run.
const NEAR: f64 = 8.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Activity {
    entities: Vec<TargetRef>,
    hooks: Vec<(ScriptKind, Hook)>,
}

impl PartialEq for Activity {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Activity {
    pub(crate) fn add(&mut self, entity: TargetRef) {
        self.entities.push(entity);
    }

    pub(crate) fn add_hook(&mut self, script: ScriptKind, hook: Hook) {
        if self.hooks.last() != Some(&(script, hook)) {
            self.hooks.push((script, hook));
        }
    }

    pub(crate) fn clear(&mut self) {
        self.entities.clear();
        self.hooks.clear();
    }
}

impl World {
    /// The level's index of each trigger that fired in the last tick, each mover that was set off or ridden, and each
    /// item that was taken.
    pub fn active_entities(&self, scenario: &Scenario) -> impl Iterator<Item = usize> {
        // A gravity trigger acts without firing.
        let is_gravity = |&index: &usize| {
            let effect = &scenario.triggers[index].effect;
            matches!(effect, TriggerEffect::GravityZone(_) | TriggerEffect::SetGravity(_))
        };
        let entered = self.players().flat_map(|(_, player)| triggers_touching(scenario, player.movement.body.bounds()));
        let fields = entered.filter(is_gravity).filter(|&index| self.triggers[index].is_enabled());
        let active = self.activity.entities.iter().copied().chain(fields.map(TargetRef::Trigger));
        active.filter_map(|target| scenario.entity_of(target))
    }

    /// The script and the name of each hook that ran in the last tick.
    pub fn called_hooks(&self) -> impl Iterator<Item = (ScriptKind, &'static str)> {
        self.activity.hooks.iter().map(|&(script, hook)| (script, hook.name()))
    }

    /// The level's index of each mover, trigger, item and machine that a player touches or has just taken.
    pub fn entities_touching(&self, scenario: &Scenario, id: PlayerId) -> Vec<usize> {
        let Some(player) = self.player(id) else { return Vec::new() };
        let region = player.movement.body.bounds().grown(NEAR);
        let movers = scenario.mover_index.touching(region).into_iter();
        let movers = movers.filter(|&index| !self.movers[index].removed && self.mover_touches(scenario, index, region));
        let things = self.thing_views(scenario.rules());
        let things = things.filter(|thing| region.grown(ITEM_RADIUS).contains(thing.position));
        let machines = self.characters(region).filter_map(|character| match character.entity {
            EntityRef::Machine(id) if character.shape.bounds(character.centre).touches(&region) => Some(id),
            _ => None,
        });
        let taken = self.activity.entities.iter().copied().filter(|target| matches!(target, TargetRef::Thing(_)));
        let touched = movers
            .map(TargetRef::Mover)
            .chain(triggers_touching(scenario, region).map(TargetRef::Trigger))
            .chain(things.map(|thing| TargetRef::Thing(thing.id as usize)))
            .chain(machines.map(TargetRef::Machine))
            .chain(taken);
        touched.filter_map(|target| scenario.entity_of(target)).collect()
    }
}

fn triggers_touching(scenario: &Scenario, region: Bounds) -> impl Iterator<Item = usize> {
    let near = scenario.trigger_index.touching(region).into_iter();
    near.filter(move |&index| scenario.triggers[index].model.is_some_and(|model| scenario.touches(model, region)))
}
