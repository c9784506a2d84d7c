//! A level's workings as plain data, read from the same plans that the sim plays by: what can be worked and how, what
//! it then signals, and where each mover stops. It is for those who plan a way through a level.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Entity, Level};

use super::Scenario;
use super::rules::{Cast, ITEM_RADIUS, Key, spawnflags};
use super::signal::{Device, Outlet};
use super::space::model_touches;
use crate::protocol::{Keys, MachineId};

/// No more of those that share a name are listed, or many parts that all target each other would fill the memory.
const MAX_TARGETS: usize = 256;

/// A part's place in the outline.
pub type PartId = usize;

/// An entity that takes part in a game.
#[derive(Clone, Debug)]
pub struct Part {
    /// Its place among the level's entities.
    pub entity: u32,
    pub model: Option<BrushModelId>,
    /// Where it was built or placed.
    pub bounds: Bounds,
    pub nature: Nature,
    pub handle: Handle,
    /// Whether it can fire more than once.
    pub repeats: bool,
    pub ends_level: bool,
    /// The seconds from being worked to its signals.
    pub delay: f64,
    /// Its targets, and the doors that move with it.
    pub uses: Vec<PartId>,
    pub removes: Vec<PartId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Nature {
    Mover(Route),
    /// It fires on being used, from the `count`th time on.
    Relay {
        count: u32,
    },
    Teleporter {
        to: DVec3,
        needs_use: bool,
    },
    /// `thing` is its id in Snapshots.
    Item {
        thing: u32,
        key: Option<Key>,
    },
    /// A dormant one is not there until it is used.
    Machine {
        id: MachineId,
        is_dormant: bool,
    },
    /// An explosive box.
    Prop {
        thing: u32,
    },
    /// Signals do nothing to it that bears on the way.
    Deaf,
}

/// How a player works a part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    None,
    /// By being in it, and perhaps looking this way.
    Touch {
        facing: Option<DVec3>,
    },
    /// By walking into it, or with the use key.
    Press,
    /// Likewise, with these keys.
    Unlock(Keys),
    Shoot,
    Take,
    Kill,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub gait: Gait,
    /// Numbered as the navigation mesh numbers them: it begins at the first.
    pub stops: Vec<Halt>,
    pub speed: f64,
    pub is_solid: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Halt {
    pub offset: DVec3,
    /// It stays there until it is used.
    pub holds: bool,
}

/// What a mover is. A parked one does nothing until it is first used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gait {
    Wall,
    Button,
    Door { is_automatic: bool },
    Lift { is_parked: bool },
    Train { is_parked: bool },
}

/// What an entity was read into.
#[derive(Clone, Debug)]
pub(crate) struct Fitting {
    pub(crate) entity: u32,
    pub(crate) device: Device,
    /// Only a boss has more than one.
    pub(crate) outlets: Vec<Outlet>,
}

impl Part {
    pub fn route(&self) -> Option<&Route> {
        if let Nature::Mover(route) = &self.nature { Some(route) } else { None }
    }

    /// Whether it touches `region`, where it was built or placed.
    pub fn touches(&self, level: &Level, region: Bounds) -> bool {
        self.model.map_or_else(|| self.bounds.touches(&region), |model| model_touches(level.geometry(), model, region))
    }
}

impl Scenario {
    /// Every entity that takes part in this game, bar lights.
    pub fn outline(&self) -> Vec<Part> {
        let ids: BTreeMap<Device, PartId> = self.fittings.iter().map(|fitting| fitting.device).zip(0..).collect();
        let ids = |devices: &[Device]| {
            devices.iter().take(MAX_TARGETS).filter_map(|device| ids.get(device).copied()).collect::<Vec<_>>()
        };
        let part = |&Fitting { entity: index, device, ref outlets }: &Fitting| {
            let entity = &self.level().entities()[index as usize];
            let bounds = entity.model.map(|model| self.level().geometry().models[model].bounds);
            let mut part = Part {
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
            for (delay, [uses, removes]) in outlets.iter().map(|&outlet| self.wiring.effects(outlet)) {
                part.delay = part.delay.max(delay);
                part.uses.extend(ids(uses));
                part.removes.extend(ids(removes));
            }
            match device {
                Device::Mover(index) => {
                    part.uses.extend(ids(&self.fellow_doors(index)));
                    self.outline_mover(index, &mut part);
                }
                Device::Trigger(index) => self.triggers[index].outline(&mut part),
                _ => self.outline_row(entity, device, &mut part),
            }
            part
        };
        self.fittings.iter().map(part).collect()
    }

    /// The centre of a player at each place where one may enter, the usual one first.
    pub fn entrances(&self) -> impl Iterator<Item = DVec3> {
        self.starts.spots.iter().map(|spot| spot.centre)
    }

    fn outline_row(&self, entity: &Entity, device: Device, part: &mut Part) {
        let rules = self.rules();
        match (device, rules.cast(entity.class(), spawnflags(entity))) {
            (Device::Thing(index), Some(Cast::Item(kind))) => {
                part.bounds = Bounds::around([self.things[index].centre]).grown(ITEM_RADIUS);
                (part.nature, part.handle) = (Nature::Item { thing: index as u32, key: rules[kind].key }, Handle::Take);
            }
            (Device::Thing(index), Some(Cast::Prop(kind))) => {
                part.bounds = rules[kind].shape().bounds(self.things[index].centre);
                (part.nature, part.handle) = (Nature::Prop { thing: index as u32 }, Handle::Shoot);
            }
            (Device::Machine(id), Some(Cast::Machine(kind))) => {
                let (row, plan) = (&rules[kind], &self.machines[id.index()]);
                part.bounds = row.shape().bounds(row.centre(plan.feet));
                part.nature = Nature::Machine { id, is_dormant: plan.is_absent };
                (part.handle, part.ends_level) = (Handle::Kill, row.ends_level);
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

    /// Whether `other` is a machine that was placed inside this part.
    pub fn holds_machine(&self, other: &Self) -> bool {
        matches!(other.nature, Nature::Machine { .. }) && self.bounds.touches(&other.bounds)
    }
}
