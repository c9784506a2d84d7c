//! Loose things: items, projectiles and explosive boxes. They fly, bounce and come to rest by plane shifting, and
//! one that is at rest is not touched again until something happens to it.

mod flight;
mod item;
mod plan;
mod projectile;
mod prop;

use glam::DVec3;
pub(crate) use plan::ThingPlan;
use serde::{Deserialize, Serialize};

use super::rules::Rules;
use super::space::Owner;
use super::{Scenario, World};
use crate::protocol::{AttackKind, ItemKind, Noise, PropKind, ThingKind, ThingView, Tick};

/// None is added while there are this many: a thousand machines keep about a tenth of it in the air.
pub(crate) const MAX_THINGS: usize = 8192;
pub(crate) const MAX_PROPS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Thing {
    /// For one that the map put there, it is the place of its plan.
    id: u32,
    nature: Nature,
    position: DVec3,
    velocity: DVec3,
    /// What it lies on, once it has stopped.
    support: Option<Owner>,
    /// When it bursts, or is gone.
    ends: Tick,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Nature {
    /// It is not there until it `returns`.
    Item {
        kind: ItemKind,
        returns: Tick,
        was_taken: bool,
    },
    Projectile {
        attack: AttackKind,
        by: Owner,
    },
    /// `by` is who last damaged it, and is credited with its blast.
    Prop {
        kind: PropKind,
        health: i32,
        by: Owner,
    },
    /// What an explosive box leaves in its list.
    Gone,
}

impl Thing {
    pub(crate) fn view(&self, rules: &Rules, now: Tick) -> Option<ThingView> {
        let is_away = matches!(self.nature, Nature::Item { returns, .. } if now < returns);
        let kind = self.kind(rules).filter(|_| !is_away)?;
        Some(ThingView { id: self.id, kind, position: self.position, velocity: self.velocity })
    }

    /// Whether `rules` have its rows.
    pub(crate) fn is_sound(&self, rules: &Rules) -> bool {
        match self.nature {
            Nature::Item { kind, .. } => rules.items.get(kind).is_some(),
            Nature::Projectile { attack, .. } => rules.attacks.get(attack).is_some_and(|row| row.projectile.is_some()),
            Nature::Prop { kind, .. } => rules.props.get(kind).is_some(),
            Nature::Gone => true,
        }
    }

    fn kind(&self, rules: &Rules) -> Option<ThingKind> {
        match self.nature {
            Nature::Item { kind, .. } => Some(ThingKind::Item(kind)),
            Nature::Projectile { attack, .. } => rules[attack].projectile.map(ThingKind::Projectile),
            Nature::Prop { kind, .. } => Some(ThingKind::Prop(kind)),
            Nature::Gone => None,
        }
    }
}

impl World {
    pub(crate) fn move_things(&mut self, scenario: &Scenario) {
        let (now, mut has_gaps) = (self.now, false);
        // What a blast adds waits for the next tick.
        for index in 0..self.things.len() {
            let thing = &self.things[index];
            if matches!(thing.nature, Nature::Item { returns, .. } if returns == now) {
                let at = thing.position;
                self.noise(Noise::Respawn, at);
            } else if thing.support.is_none() || now >= thing.ends {
                let mut thing = **thing;
                self.move_thing(scenario, &mut thing);
                has_gaps |= thing.nature == Nature::Gone;
                *self.things[index] = thing;
            }
        }
        if has_gaps {
            self.things.retain(|thing| thing.nature != Nature::Gone);
        }
        self.move_props(scenario);
    }

    /// Whether no two things have one id, or ever will.
    pub(crate) fn has_sound_thing_ids(&self) -> bool {
        let mut ids: Vec<u32> = self.things.iter().chain(&self.props).map(|thing| thing.id).collect();
        ids.sort_unstable();
        ids.extend([self.things_made, u32::MAX / 2]);
        ids.is_sorted_by(|a, b| a < b)
    }

    /// Takes out what the plan at `index` put in the level.
    pub(crate) fn remove_thing(&mut self, index: usize) {
        self.things.retain(|thing| thing.id as usize != index);
        self.props.iter_mut().filter(|prop| prop.id as usize == index).for_each(|prop| prop.nature = Nature::Gone);
    }

    fn move_thing(&mut self, scenario: &Scenario, thing: &mut Thing) {
        match thing.nature {
            Nature::Projectile { attack, by } => self.move_projectile(scenario, thing, attack, by),
            _ if self.now >= thing.ends => thing.nature = Nature::Gone,
            _ => self.fall(scenario, thing),
        }
    }

    /// A thing at rest in the air, with an id of its own.
    fn new_thing(&mut self, nature: Nature, position: DVec3) -> Thing {
        let id = self.things_made;
        self.things_made = id.wrapping_add(1);
        Thing { id, nature, position, velocity: DVec3::ZERO, support: None, ends: Tick::NEVER }
    }

    /// Adds an item or a projectile, unless there are too many.
    fn add_thing(&mut self, thing: Thing) -> bool {
        let has_room = self.things.len() < MAX_THINGS;
        self.things.extend(has_room.then(|| thing.into()));
        has_room
    }
}
