//! The entity graph: a level's game logic as plain data, for the bot and anything else that plans a way through a
//! level. It says how a player activates each entity, what the entity then targets, and where each mover stops. It is
//! built from the same spawn definitions that the sim plays by.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Entity, Level};

use super::Scenario;
use super::rules::{Cast, ITEM_RADIUS, Key, spawnflags};
use super::signal::{OutputId, TargetRef};
use super::space::model_touches;
use crate::protocol::{Keys, MachineId};

/// The most targets listed for one name. Without a limit, many entities that all target each other would fill the
/// memory.
const MAX_TARGETS: usize = 256;

/// A node's index in the entity graph.
pub type PartId = usize;

/// A node of the graph: an entity that takes part in the game.
#[derive(Clone, Debug)]
pub struct Part {
    /// Its index among the level's entities.
    pub entity: u32,
    pub model: Option<BrushModelId>,
    /// Where it was built or placed.
    pub bounds: Bounds,
    pub nature: Nature,
    pub handle: Handle,
    /// Whether it can fire its targets more than once.
    pub repeats: bool,
    pub ends_level: bool,
    /// The seconds from its activation until its targets are used.
    pub delay: f64,
    /// Its targets, and the doors that move with it.
    pub uses: Vec<PartId>,
    pub removes: Vec<PartId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Nature {
    Mover(Route),
    /// A trigger that fires its targets when used, from the `count`th use on.
    Relay {
        count: u32,
    },
    Teleporter {
        to: DVec3,
        needs_use: bool,
    },
    /// An item to pick up.
    Item {
        thing: u32,
        key: Option<Key>,
    },
    /// A machine.
    Machine {
        id: MachineId,
        is_dormant: bool,
    },
    /// An explosive box.
    Prop {
        thing: u32,
    },
    /// Being used has no effect on it that matters to a route.
    Deaf,
}

/// How a player activates an entity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    None,
    /// By entering its volume.
    Touch {
        facing: Option<DVec3>,
    },
    /// By walking into it, or with the use key.
    Press,
    /// By walking into it, or with the use key, while holding these keys.
    Unlock(Keys),
    Shoot,
    Take,
    Kill,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub gait: Gait,
    /// The stops, numbered as in the navigation mesh: the mover starts at the first.
    pub stops: Vec<Halt>,
    pub speed: f64,
    pub is_solid: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Halt {
    pub offset: DVec3,
    /// Whether the mover stays here until it is used.
    pub holds: bool,
}

/// The kind of a mover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gait {
    Wall,
    Button,
    Door { is_automatic: bool },
    Lift { is_parked: bool },
    Train { is_parked: bool },
}

/// A map entity that was spawned: its index in the level, what it became, and its outputs.
#[derive(Clone, Debug)]
pub(crate) struct SpawnedEntity {
    pub(crate) entity: u32,
    pub(crate) target_ref: TargetRef,
    /// Only a boss has more than one.
    pub(crate) outputs: Vec<OutputId>,
}

impl Part {
    pub fn route(&self) -> Option<&Route> {
        if let Nature::Mover(route) = &self.nature { Some(route) } else { None }
    }

    /// Whether the entity, where it was built or placed, touches `region`.
    pub fn touches(&self, level: &Level, region: Bounds) -> bool {
        self.model.map_or_else(|| self.bounds.touches(&region), |model| model_touches(level.geometry(), model, region))
    }
}

impl Scenario {
    /// The entity graph: a node for every entity that takes part in this game, except lights.
    pub fn outline(&self) -> Vec<Part> {
        let ids: BTreeMap<TargetRef, PartId> = self.spawned.iter().map(|spawned| spawned.target_ref).zip(0..).collect();
        let ids = |target_refs: &[TargetRef]| {
            target_refs
                .iter()
                .take(MAX_TARGETS)
                .filter_map(|target_ref| ids.get(target_ref).copied())
                .collect::<Vec<_>>()
        };
        let node = |&SpawnedEntity { entity: index, target_ref, ref outputs }: &SpawnedEntity| {
            let entity = &self.level().entities()[index as usize];
            let bounds = entity.model.map(|model| self.level().geometry().models[model].bounds);
            let mut node = Part {
                entity: index,
                model: entity.model,
                bounds: bounds.unwrap_or(Bounds::around([entity.origin()])),
                nature: Nature::Deaf,
                handle: Handle::None,
                repeats: false,
                ends_level: false,
                delay: 0.0,
                uses: Vec::new(),
                removes: Vec::new(),
            };
            for (delay, [uses, removes]) in outputs.iter().map(|&output| self.target_table.delay_and_targets(output)) {
                node.delay = node.delay.max(delay);
                node.uses.extend(ids(uses));
                node.removes.extend(ids(removes));
            }
            match target_ref {
                TargetRef::Mover(index) => {
                    node.uses.extend(ids(&self.linked_doors(index)));
                    self.describe_mover(index, &mut node);
                }
                TargetRef::Trigger(index) => self.triggers[index].describe(&mut node),
                _ => self.describe_row_entity(entity, target_ref, &mut node),
            }
            node
        };
        self.spawned.iter().map(node).collect()
    }

    /// The centre of a player's body at each player start, the preferred one first.
    pub fn entrances(&self) -> impl Iterator<Item = DVec3> {
        self.starts.points.iter().map(|point| point.centre)
    }

    fn describe_row_entity(&self, entity: &Entity, target_ref: TargetRef, node: &mut Part) {
        let rules = self.rules();
        match (target_ref, rules.cast(entity.class(), spawnflags(entity))) {
            (TargetRef::Thing(index), Some(Cast::Item(kind))) => {
                node.bounds = Bounds::around([self.things[index].centre]).grown(ITEM_RADIUS);
                node.nature = Nature::Item { thing: index as u32, key: rules[kind].key };
                node.handle = Handle::Take;
            }
            (TargetRef::Thing(index), Some(Cast::Prop(kind))) => {
                node.bounds = rules[kind].shape().bounds(self.things[index].centre);
                node.nature = Nature::Prop { thing: index as u32 };
                node.handle = Handle::Shoot;
            }
            (TargetRef::Machine(id), Some(Cast::Machine(kind))) => {
                let row = &rules[kind];
                let def = &self.machines[id.index()];
                node.bounds = row.shape().bounds(row.centre(def.feet));
                node.nature = Nature::Machine { id, is_dormant: def.is_absent };
                node.handle = Handle::Kill;
                node.ends_level = row.ends_level;
            }
            _ => {}
        }
    }
}

impl Part {
    pub fn is_door(&self) -> bool {
        self.route().is_some_and(|route| matches!(route.gait, Gait::Door { .. } | Gait::Button))
    }

    /// Whether it is a machine that enters the level only when it is triggered.
    pub fn starts_dormant(&self) -> bool {
        matches!(self.nature, Nature::Machine { is_dormant: true, .. })
    }

    /// Whether `other` is a machine that was placed inside this entity.
    pub fn holds_machine(&self, other: &Self) -> bool {
        matches!(other.nature, Nature::Machine { .. }) && self.bounds.touches(&other.bounds)
    }
}
