//! Things (items, projectiles and explosive boxes): their state, creation, update and removal. A thing at rest is
//! skipped until something disturbs it.

mod item;
mod projectile;
mod prop;
mod scripted;
mod toss;

use glam::DVec3;
use halfspace_engine::math::Degrees;
pub(crate) use scripted::ThingChange;
use serde::{Deserialize, Serialize};

use super::World;
use crate::entity_ref::EntityRef;
use crate::hash::Added;
use crate::player_movement::is_speed_factor;
use crate::protocol::{AttackKind, ItemKind, Noise, PropKind, ThingKind, ThingView, Tick};
use crate::rules::Rules;
use crate::scenario::{Scenario, ThingClass, ThingDef};

/// No thing is added beyond this count. A thousand machines keep about a tenth of it in the air.
pub(crate) const MAX_THINGS: usize = 8192;
pub(crate) const MAX_PROPS: usize = 256;
/// At the start a thing drops to a floor that is at most this far below it.
const MAX_DROP: f64 = 256.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Thing {
    /// For a thing that the map placed, the index of its spawn definition.
    id: u32,
    #[serde(rename = "nature")]
    state: ThingState,
    position: DVec3,
    velocity: DVec3,
    /// What it rests on, once it has stopped.
    #[serde(rename = "support")]
    ground: Option<EntityRef>,
    /// When it explodes or expires.
    #[serde(rename = "ends")]
    expires: Tick,
    /// The way that a script has turned it, and the factor on the passing of its time in flight.
    #[serde(default)]
    yaw: Added<f64>,
    #[serde(default)]
    speed: Added<Option<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum ThingState {
    /// The item is absent until `respawn_at`.
    Item {
        kind: ItemKind,
        #[serde(rename = "returns")]
        respawn_at: Tick,
        was_taken: bool,
    },
    Projectile {
        attack: AttackKind,
        by: EntityRef,
    },
    /// `by` last damaged the prop, and is credited with its explosion.
    Prop {
        kind: PropKind,
        health: i32,
        by: EntityRef,
    },
    /// A removed thing. An explosive box keeps its slot in this state.
    #[serde(rename = "gone")]
    Removed,
}

impl Thing {
    pub(crate) fn view(&self, rules: &Rules, now: Tick) -> Option<ThingView> {
        let is_away = matches!(self.state, ThingState::Item { respawn_at, .. } if now < respawn_at);
        let kind = self.kind(rules).filter(|_| !is_away)?;
        Some(ThingView { id: self.id, kind, position: self.position, velocity: self.velocity, yaw: Degrees(*self.yaw) })
    }

    /// Whether `rules` have its rows, and its speed is in range.
    pub(crate) fn is_valid(&self, rules: &Rules) -> bool {
        is_speed_factor(*self.speed)
            && match self.state {
                ThingState::Item { kind, .. } => rules.items.get(kind).is_some(),
                ThingState::Projectile { attack, .. } => {
                    rules.attacks.get(attack).is_some_and(|row| row.projectile.is_some())
                }
                ThingState::Prop { kind, .. } => rules.props.get(kind).is_some(),
                ThingState::Removed => true,
            }
    }

    fn kind(&self, rules: &Rules) -> Option<ThingKind> {
        match self.state {
            ThingState::Item { kind, .. } => Some(ThingKind::Item(kind)),
            ThingState::Projectile { attack, .. } => rules[attack].projectile.map(ThingKind::Projectile),
            ThingState::Prop { kind, .. } => Some(ThingKind::Prop(kind)),
            ThingState::Removed => None,
        }
    }
}

impl World {
    /// Spawns the map's things and drops them to the floor. They are swept as bodies, since mappers stand them on clip
    /// brushes.
    pub(crate) fn spawn_things(&mut self, scenario: &Scenario) {
        let fall = DVec3::NEG_Z * MAX_DROP;
        for &ThingDef { class, shape, centre, is_dormant, .. } in &scenario.things {
            let state = match class {
                ThingClass::Item(kind) if is_dormant => ThingState::dormant_item(kind),
                ThingClass::Item(kind) => ThingState::item(kind),
                ThingClass::Prop(kind) => ThingState::prop(kind, &scenario.rules()[kind]),
            };
            let region = shape.bounds(centre).union(shape.bounds(centre + fall));
            let floor = self.obstacles(scenario, region, EntityRef::is_brush).sweep(shape, centre, fall);
            let position = centre + fall * floor.map_or(0.0, |(hit, _)| hit.fraction);
            let thing = Thing { ground: floor.map(|(_, entity)| entity), ..self.new_thing(state, position) };
            let list = if matches!(state, ThingState::Prop { .. }) { &mut self.props } else { &mut self.things };
            list.push(thing.into());
        }
    }

    pub(crate) fn update_things(&mut self, scenario: &Scenario) {
        let now = self.now;
        let mut has_gaps = false;
        // Things that an explosion adds wait for the next tick.
        for index in 0..self.things.len() {
            let thing = &self.things[index];
            if matches!(thing.state, ThingState::Item { respawn_at, .. } if respawn_at == now) {
                let at = thing.position;
                self.emit_sound(Noise::Respawn, at);
            } else if thing.ground.is_none() || now >= thing.expires {
                let mut thing = **thing;
                self.update_thing(scenario, &mut thing);
                has_gaps |= thing.state == ThingState::Removed;
                *self.things[index] = thing;
            }
        }
        if has_gaps {
            self.things.retain(|thing| thing.state != ThingState::Removed);
        }
        self.update_props(scenario);
    }

    /// Whether all ids are distinct, and will stay so.
    pub(crate) fn has_valid_thing_ids(&self) -> bool {
        let mut ids: Vec<u32> = self.things.iter().chain(&self.props).map(|thing| thing.id).collect();
        ids.sort_unstable();
        ids.extend([self.next_thing_id, u32::MAX / 2]);
        ids.is_sorted_by(|a, b| a < b)
    }

    /// Removes the thing that the spawn definition at `index` placed.
    pub(crate) fn remove_thing(&mut self, index: usize) {
        self.things.retain(|thing| thing.id as usize != index);
        for prop in self.props.iter_mut().filter(|prop| prop.id as usize == index) {
            prop.state = ThingState::Removed;
        }
    }

    fn update_thing(&mut self, scenario: &Scenario, thing: &mut Thing) {
        match thing.state {
            ThingState::Projectile { attack, by } => self.update_projectile(scenario, thing, attack, by),
            _ if self.now >= thing.expires => thing.state = ThingState::Removed,
            _ => self.fall(scenario, thing),
        }
    }

    /// A motionless, unsupported thing with a new id.
    fn new_thing(&mut self, state: ThingState, position: DVec3) -> Thing {
        let id = self.next_thing_id;
        self.next_thing_id = id.wrapping_add(1);
        Thing {
            id,
            state,
            position,
            velocity: DVec3::ZERO,
            ground: None,
            expires: Tick::NEVER,
            yaw: Added(0.0),
            speed: Added(None),
        }
    }

    /// Adds an item or a projectile, unless there are too many.
    fn add_thing(&mut self, thing: Thing) -> bool {
        let has_room = self.things.len() < MAX_THINGS;
        self.things.extend(has_room.then(|| thing.into()));
        has_room
    }
}
