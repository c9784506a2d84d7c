//! Items: dropping, pickup and respawn.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;

use super::{Thing, ThingState};
use crate::entity_ref::EntityRef;
use crate::protocol::{Event, ItemKind, Mode, PlayerId, TICK_SECONDS, Tick};
use crate::revision::RevisionQuestions;
use crate::rules::ITEM_RADIUS;
use crate::scenario::{PLACED_PICKUP_BOX, Scenario, TargetRef};
use crate::scripting::Hook;
use crate::world::World;

/// Any item is picked up from this far beyond its sides.
const PICKUP_MARGIN: f64 = 4.0;
/// A body must be this far into a placed item's pickup box. Starts and items stand on one grid, so a player often
/// begins flush with such a box, 48 units from its item.
const LEAST_OVERLAP: DVec3 = DVec3::new(1e-6, 1e-6, 0.0);
/// How fast a dropped item is tossed up, and at most sideways.
const TOSS_UP: f64 = 250.0;
const TOSS_ASIDE: f64 = 100.0;
/// How long a dropped item lasts.
const DROPPED_ITEM_SECONDS: f64 = 120.0;

impl ThingState {
    pub(super) fn item(kind: ItemKind) -> Self {
        Self::Item { kind, respawn_at: Tick::default(), was_taken: false }
    }

    /// An item that is absent until it is used.
    pub(super) fn dormant_item(kind: ItemKind) -> Self {
        Self::Item { kind, respawn_at: Tick::NEVER, was_taken: false }
    }
}

impl World {
    pub(crate) fn spawn_item(&mut self, kind: ItemKind, centre: DVec3) -> bool {
        let item = self.new_thing(ThingState::item(kind), centre);
        self.add_thing(item)
    }

    /// Throws out an item that a machine or a player has dropped.
    pub(crate) fn toss_item(&mut self, kind: ItemKind, centre: DVec3) {
        let x = self.random.between(-TOSS_ASIDE..TOSS_ASIDE);
        let y = self.random.between(-TOSS_ASIDE..TOSS_ASIDE);
        let velocity = DVec3::new(x, y, TOSS_UP);
        let item = Thing {
            velocity,
            expires: self.now.after(DROPPED_ITEM_SECONDS),
            ..self.new_thing(ThingState::item(kind), centre)
        };
        self.add_thing(item);
    }

    /// Brings in the item that the spawn definition at `index` placed, if it is dormant.
    pub(crate) fn use_thing(&mut self, scenario: &Scenario, index: usize) {
        if scenario.things[index].is_dormant
            && let Some(thing) = self.things.iter_mut().find(|thing| thing.id as usize == index)
            && let ThingState::Item { respawn_at: respawn_at @ Tick::NEVER, .. } = &mut thing.state
        {
            *respawn_at = self.now.after(TICK_SECONDS);
        }
    }

    pub(crate) fn touch_items(&mut self, scenario: &Scenario, id: PlayerId) {
        let Some(bounds) = self.body(EntityRef::Player(id)).map(|body| body.bounds()) else { return };
        let reach = bounds.grown(ITEM_RADIUS + PICKUP_MARGIN);
        let long_reach = Bounds { min: bounds.min - PLACED_PICKUP_BOX.max, max: bounds.max - PLACED_PICKUP_BOX.min };
        let long_reach = Bounds { min: long_reach.min + LEAST_OVERLAP, max: long_reach.max - LEAST_OVERLAP };
        let either_reach = reach.union(long_reach);
        for index in (0..self.things.len()).rev() {
            let thing = &self.things[index];
            if either_reach.contains(thing.position)
                && (reach.contains(thing.position)
                    || (long_reach.contains(thing.position) && self.has_long_reach(scenario, id, thing)))
            {
                self.touch_item(scenario, id, index);
            }
        }
    }

    /// Whether a player may take `thing` from as far as Quake allows. Unlike there, it may not do so through a wall.
    fn has_long_reach(&self, scenario: &Scenario, id: PlayerId, thing: &Thing) -> bool {
        let is_placed = (thing.id as usize) < scenario.things.len();
        let Some(movement) = self.player(id).map(|player| &player.movement) else { return false };
        is_placed
            && scenario.revision().items_have_quake_reach()
            && [movement.eye(), movement.body.position()]
                .into_iter()
                .any(|from| self.is_line_clear(scenario, from, thing.position))
    }

    fn touch_item(&mut self, scenario: &Scenario, id: PlayerId, index: usize) {
        let thing = *self.things[index];
        let rules = scenario.rules();
        let mode = scenario.settings().mode;
        let ThingState::Item { kind, respawn_at, was_taken } = thing.state else { return };
        let def = scenario.things.get(thing.id as usize);
        // In co-op the level's weapons stay for the others, and give nothing to those who have them.
        let shared = rules[kind].weapon.filter(|&weapon| mode == Mode::Coop && def.is_some() && !rules[weapon].starts);
        let has_it = shared.zip(self.player(id)).is_some_and(|(weapon, player)| player.inventory.weapons.has(weapon));
        if self.now < respawn_at || (has_it && was_taken) {
            return;
        }
        let script = rules[kind].script.filter(|&script| rules.has_hook(Some(script), Hook::Pickup));
        if !self.script_pickup(scenario, thing.id, script, id) {
            return;
        }
        // An item that fires targets is always taken, or a player with no use for it could not go on.
        let output = def.and_then(|def| def.output).filter(|_| shared.is_none() || !was_taken);
        let has_new_key = def.is_some_and(|def| self.add_keys(scenario, def.key));
        if !self.give(scenario, id, kind) && !has_new_key && output.is_none() && script.is_none() {
            return;
        }
        if def.is_some() {
            self.activity.add(TargetRef::Thing(thing.id as usize));
        }
        self.events.push(Event::PickedUp { player: id, item: kind, at: thing.position });
        self.fire_targets(scenario, output, EntityRef::Player(id));
        let respawn_at = match def {
            Some(_) if mode == Mode::Deathmatch => self.now.after(rules[kind].respawn),
            Some(_) if shared.is_some() => respawn_at,
            _ => {
                self.things.remove(index);
                return;
            }
        };
        self.things[index].state = ThingState::Item { kind, respawn_at, was_taken: true };
    }
}
