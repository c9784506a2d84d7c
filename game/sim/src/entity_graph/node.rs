//! The nodes of the entity graph.

use std::ops::Range;

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::BrushModelId;

use crate::protocol::MachineId;
use crate::scenario::{ElevatorCall, KeySet, model_touches};

/// A node's index in the entity graph.
pub type EntityNodeId = usize;

/// A node of the graph: an entity that takes part in the game.
#[derive(Clone, Debug)]
pub struct EntityNode {
    /// Its index among the level's entities.
    pub entity: u32,
    /// Its brushes, if it has any.
    pub model: Option<BrushModelId>,
    /// Where it was built or placed.
    pub bounds: Bounds,
    /// What it is.
    pub role: EntityRole,
    /// How a player activates it.
    pub activation: Activation,
    /// A body this near it touches it.
    pub margin: f64,
    /// The damage that activates a mover or a trigger that is shot.
    pub health: i32,
    /// If a use opens it only for a while, the seconds from that use until it starts to shut, and until it has shut.
    pub closing: Option<Range<f64>>,
    /// Whether it can fire its targets more than once.
    pub repeats: bool,
    /// Whether activating it ends the level.
    pub ends_level: bool,
    /// Whether it is a trigger, wall or item that is absent until its first use, which does nothing else.
    pub is_dormant: bool,
    /// Whether it is used once by a timer that starts with the level.
    pub has_timer: bool,
    /// The seconds from its activation until its targets are used.
    pub delay: f64,
    /// Its targets, and the doors that move with it.
    pub uses: Vec<EntityNodeId>,
    /// Its killtargets.
    pub removes: Vec<EntityNodeId>,
    /// Whether it ignores uses and players until another entity enables it. A filter waits so for its flag.
    pub is_disabled: bool,
    /// What it enables when it fires.
    pub enables: Vec<EntityNodeId>,
    /// The keys without which a player cannot activate it.
    pub needs_keys: KeySet,
    /// The keys that it gives when it fires.
    pub gives_keys: KeySet,
    /// The elevators that it calls.
    pub calls: Vec<(EntityNodeId, ElevatorCall)>,
}

/// What an entity is, and so what using it does.
#[derive(Clone, Debug, PartialEq)]
pub enum EntityRole {
    /// A door, button, lift, train or wall.
    Mover(MoverInfo),
    /// A trigger that fires its targets when used.
    Relay {
        /// It fires from this use on.
        count: u32,
    },
    /// A `trigger_teleport`.
    Teleporter {
        /// The centre of a body that arrives.
        to: DVec3,
        /// Whether it works only just after it is used.
        needs_use: bool,
    },
    /// A `trigger_hurt`.
    Hurt,
    /// An `event_lightning`, which damages the bosses that are awake.
    Lightning {
        /// The doors that must all be open.
        electrodes: Vec<EntityNodeId>,
    },
    /// An item to pick up.
    Item {
        /// Its id among a Snapshot's things.
        thing: u32,

        /// A body that touches this box, and has a line of sight to the item, takes it too.
        long_reach: Option<Bounds>,
    },
    /// A machine.
    Machine {
        /// Its id.
        id: MachineId,
        /// Whether it is absent until it is used.
        is_dormant: bool,
        /// Whether it is a boss.
        is_boss: bool,
    },
    /// An explosive box.
    Prop {
        /// Its id among a Snapshot's things.
        thing: u32,
    },
    /// Being used has no effect on it that matters to a route.
    Inert,
}

/// How a player activates an entity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activation {
    /// A player cannot, except through another entity.
    None,
    /// By entering its volume.
    Touch {
        /// The direction that the player must face, to within 90 degrees.
        facing: Option<DVec3>,
    },
    /// By walking into it, or with the use key.
    Press,
    /// By walking into it, or with the use key, while holding the keys that it needs.
    Unlock,
    /// By damaging it.
    Shoot,
    /// By picking it up.
    Take,
    /// By destroying it.
    Kill,
}

/// How a mover moves.
#[derive(Clone, Debug, PartialEq)]
pub struct MoverInfo {
    /// What kind of mover it is.
    pub mover_type: MoverType,
    /// The stops, numbered as in the navigation mesh: the mover starts at the first.
    pub stops: Vec<RouteStop>,
    /// In units a second. For a mover that rotates, that of its `rim`.
    pub speed: f64,
    /// The fastest point of a mover that rotates, where it was built.
    pub rim: Option<DVec3>,
    /// The mover that it is attached to.
    pub parent: Option<EntityNodeId>,
    /// Whether it blocks bodies and shots.
    pub is_solid: bool,
}

/// A place where a mover stops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RouteStop {
    /// Its [displacement](MoverInfo::displacement) here.
    pub offset: DVec3,
    /// Where its brushes are.
    pub pose: Pose,
    /// Whether the mover stays here until it is used.
    pub holds: bool,
}

/// The kind of a mover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MoverType {
    /// A wall or a gate. It never moves, but can be removed.
    Wall,
    /// A wall that each use takes away or brings back.
    ToggledWall,
    /// A wall that fires and is gone, once it is shot or used.
    Breakable,
    /// A `func_button`.
    Button,
    /// A `func_door` or a `func_door_secret`.
    Door {
        /// Whether it opens for anybody who comes near.
        is_automatic: bool,
    },
    /// A `func_plat`.
    Lift {
        /// Whether it waits at the top until it is used.
        is_parked: bool,
    },
    /// A `func_train`.
    Train {
        /// Whether it waits at its first stop until it is used.
        is_parked: bool,
    },
    /// A wheel, fan or turntable. It passes its stops without resting.
    Rotator {
        /// Whether it stands still until it is used.
        is_parked: bool,
    },
    /// It rests at any of its stops until it is called to another.
    Elevator,
}

impl MoverInfo {
    /// How far the mover is from where it was built, at `pose` with its parent at rest. One that rotates is measured at its
    /// rim, so that each place on its route has a displacement of its own.
    pub fn displacement(&self, pose: &Pose) -> DVec3 {
        self.rim.map_or(pose.offset, |rim| pose.transform_point(rim) - rim)
    }
}

impl EntityNode {
    /// Its movement, if it is a mover.
    pub fn mover(&self) -> Option<&MoverInfo> {
        if let EntityRole::Mover(route) = &self.role { Some(route) } else { None }
    }

    /// Whether the entity, where it was built or placed, touches `region`.
    pub fn touches(&self, level: &Level, region: Bounds) -> bool {
        self.touches_at(level, &Pose::IDENTITY, region)
    }

    /// Whether the entity touches `region` when it is at `pose`.
    pub fn touches_at(&self, level: &Level, pose: &Pose, region: Bounds) -> bool {
        let region = region.grown(self.margin);
        self.model.map_or_else(
            || pose.transform_bounds(self.bounds).touches(&region),
            |model| model_touches(level.geometry(), model, pose, region),
        )
    }

    /// Whether it is a door or a button: a mover that opens when it is used.
    pub fn is_door(&self) -> bool {
        self.mover().is_some_and(|route| matches!(route.mover_type, MoverType::Door { .. } | MoverType::Button))
    }

    /// Whether it is a mover of this type.
    pub fn is(&self, mover_type: MoverType) -> bool {
        self.mover().is_some_and(|route| route.mover_type == mover_type)
    }

    /// Whether it is a mover that fires its own targets when it is used.
    pub fn fires_when_used(&self) -> bool {
        self.is_door() || self.is(MoverType::Breakable)
    }

    /// Whether it is a machine that enters the level only when it is triggered.
    pub fn starts_dormant(&self) -> bool {
        matches!(self.role, EntityRole::Machine { is_dormant: true, .. })
    }

    /// Whether `other` is a machine that was placed inside this entity.
    pub fn holds_machine(&self, other: &Self) -> bool {
        matches!(other.role, EntityRole::Machine { .. }) && self.bounds.touches(&other.bounds)
    }
}
