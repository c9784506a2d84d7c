//! Items: how they are dropped, picked up, and come back.

use glam::DVec3;

use super::{Nature, Thing};
use crate::protocol::{Event, ItemKind, Mode, PlayerId, Tick};
use crate::rules::ITEM_RADIUS;
use crate::space::Owner;
use crate::{Scenario, World};

/// An item is picked up from this far beyond its sides, which makes it as wide as mappers expect.
const GRASP: f64 = 4.0;
/// How fast a dropped item is tossed up, and at most sideways.
const TOSS: (f64, f64) = (250.0, 100.0);
/// How long it then lies there.
const LITTER_SECONDS: f64 = 120.0;

impl Nature {
    pub(super) fn item(kind: ItemKind) -> Self {
        Self::Item { kind, returns: Tick::default(), was_taken: false }
    }
}

impl World {
    pub(crate) fn spawn_item(&mut self, kind: ItemKind, centre: DVec3) -> bool {
        let item = self.new_thing(Nature::item(kind), centre);
        self.add_thing(item)
    }

    /// Throws out an item that a machine or a player has dropped.
    pub(crate) fn toss_item(&mut self, kind: ItemKind, centre: DVec3) {
        let (up, aside) = TOSS;
        let velocity = DVec3::new(self.random.between(-aside..aside), self.random.between(-aside..aside), up);
        let item =
            Thing { velocity, ends: self.now.after(LITTER_SECONDS), ..self.new_thing(Nature::item(kind), centre) };
        self.add_thing(item);
    }

    pub(crate) fn touch_items(&mut self, scenario: &Scenario, id: PlayerId) {
        let Some(reach) = self.body(Owner::Player(id)).map(|body| body.bounds().grown(ITEM_RADIUS + GRASP)) else {
            return;
        };
        for index in (0..self.things.len()).rev() {
            if reach.contains(self.things[index].position) {
                self.touch_item(scenario, id, index);
            }
        }
    }

    fn touch_item(&mut self, scenario: &Scenario, id: PlayerId, index: usize) {
        let (thing, rules, mode) = (*self.things[index], scenario.rules(), scenario.settings().mode);
        let Nature::Item { kind, returns, was_taken } = thing.nature else { return };
        let plan = scenario.things.get(thing.id as usize);
        // In co-op the level's weapons stay for the others, and give nothing to those who have them.
        let shared = rules[kind].weapon.filter(|&weapon| mode == Mode::Coop && plan.is_some() && !rules[weapon].starts);
        let has_it = shared.zip(self.player(id)).is_some_and(|(weapon, player)| player.kit.weapons.has(weapon));
        if self.now < returns || (has_it && was_taken) {
            return;
        }
        // An item that fires targets is always taken, or a player with no use for it could not go on.
        let outlet = plan.and_then(|plan| plan.outlet).filter(|_| shared.is_none() || !was_taken);
        if !self.give(scenario, id, kind) && outlet.is_none() {
            return;
        }
        self.events.push(Event::PickedUp { player: id, item: kind, at: thing.position });
        self.fire(scenario, outlet, Owner::Player(id));
        let returns = match plan {
            Some(_) if mode == Mode::Deathmatch => self.now.after(rules[kind].respawn),
            Some(_) if shared.is_some() => returns,
            _ => {
                self.things.remove(index);
                return;
            }
        };
        self.things[index].nature = Nature::Item { kind, returns, was_taken: true };
    }
}
