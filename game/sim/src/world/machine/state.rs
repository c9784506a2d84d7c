//! A machine's state: its body, enemy, attack in progress and steering.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::navigation::PathFollower;
use halfspace_engine::physics::Body;
use serde::{Deserialize, Serialize};

use crate::entity_ref::EntityRef;
use crate::hash::Added;
use crate::protocol::{Action, MachineId, MachineKind, MachineView, MoveKind, Tick};
use crate::rules::MachineRow;

/// A machine, alive or wrecked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Machine {
    pub(crate) kind: MachineKind,
    pub(super) origin: SpawnCause,
    /// The body that collides with the level.
    pub(crate) body: Body<EntityRef>,
    /// The hit shape, which collides with shots and other bodies. It stands on the body's feet.
    pub(crate) shape: Ellipsoid,
    pub(super) yaw: Degrees,
    /// Whether it is fixed in place, and immune to liquids.
    #[serde(rename = "is_moored")]
    pub(super) is_anchored: bool,
    /// Whether the body, or its ground, has been moved since physics last ran.
    #[serde(rename = "is_jolted")]
    pub(super) needs_physics: bool,
    /// Whether it is out of the level: with health, it has yet to teleport in; without, it left no wreck.
    #[serde(rename = "is_gone")]
    pub(super) is_absent: bool,
    pub(crate) health: i32,
    /// Who destroyed it, until it has finished dying.
    pub(super) killer: Option<EntityRef>,
    pub(super) phase: u8,
    pub(super) action: Action,
    pub(super) since: Tick,
    pub(super) until: Tick,
    #[serde(rename = "foe")]
    pub(super) enemy: Option<Enemy>,
    #[serde(rename = "assault")]
    pub(super) active_move: Option<ActiveMove>,
    /// When it may next attack.
    #[serde(rename = "ready")]
    pub(super) next_attack: Tick,
    /// Recent damage, which decays; and the earliest time of the next flinch.
    #[serde(rename = "shock")]
    pub(super) recent_damage: i32,
    #[serde(rename = "steady_until")]
    pub(super) next_flinch: Tick,
    #[serde(rename = "course")]
    pub(super) steering: Steering,
    /// The goal of a path that it has asked for and not yet been given.
    #[serde(rename = "errand")]
    pub(super) path_request: Option<DVec3>,
    /// Its position at the last think, if it was trying to move.
    #[serde(rename = "set_out_from")]
    pub(super) last_think_position: Option<DVec3>,
    /// The last position at which it had made progress, and when.
    #[serde(rename = "landmark")]
    pub(super) last_progress: (DVec3, Tick),
    /// The side to which it prefers to step.
    #[serde(rename = "leans_left")]
    pub(super) prefers_left: bool,
    pub(super) wants_cover: bool,
    /// The index of the patrol corner that it is heading for.
    pub(super) corner: Option<usize>,
    /// Whether a `trigger_monsterjump` has thrown it. It does not steer until it lands, or it would turn back.
    #[serde(default)]
    pub(crate) is_thrown: Added<bool>,
    /// The factor on its speed that a script has set.
    #[serde(default)]
    pub(crate) speed: Added<Option<f64>>,
    /// Whether a script has said where it is to go, so that it keeps to its path when it sees its enemy.
    #[serde(default)]
    pub(super) has_orders: Added<bool>,
}

/// How a machine was spawned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum SpawnCause {
    Placed,
    Summoned(MachineId),
    Cheat,
    Spawner,
}

impl Machine {
    pub(crate) fn is_awake(&self) -> bool {
        self.enemy.is_some()
    }

    pub(crate) fn is_alive(&self) -> bool {
        self.health > 0 && !self.is_absent
    }

    pub(crate) fn feet(&self) -> DVec3 {
        self.body.position() - DVec3::Z * self.body.shape().tall()
    }

    /// The centre of its [shape](Self::shape).
    pub(crate) fn centre(&self) -> DVec3 {
        self.feet() + DVec3::Z * self.shape.tall()
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.shape.bounds(self.centre())
    }

    /// Whether movers and blasts can move it.
    pub(crate) fn is_pushable(&self) -> bool {
        !self.is_anchored && !self.is_absent
    }

    /// Whether it is a boss that sleeps or cannot walk. Quake's bosses never move, and so never touch a trigger, and
    /// mappers guard them with a `trigger_hurt`.
    pub(crate) fn is_stationary_boss(&self, row: &MachineRow) -> bool {
        row.is_boss() && (!self.is_awake() || self.is_anchored || row.speed == 0.0)
    }

    /// Wakes its physics, after its body or its ground has been moved.
    pub(crate) fn wake_physics(&mut self) {
        self.needs_physics = true;
        if self.is_anchored {
            self.body.set_velocity(DVec3::ZERO);
        }
    }

    pub(crate) fn turn(&mut self, degrees: f64) {
        self.yaw = Degrees((self.yaw.0 + degrees).rem_euclid(360.0));
    }

    pub(crate) fn view(&self, id: MachineId) -> Option<MachineView> {
        let &Self { kind, yaw, action, since, until, health, phase, .. } = self;
        let position = self.feet();
        let is_awake = self.is_awake();
        (!self.is_absent).then_some(MachineView {
            id,
            kind,
            position,
            yaw,
            action,
            since,
            until,
            health,
            phase,
            is_awake,
        })
    }

    pub(super) fn facing(&self) -> DVec3 {
        self.angles().forward()
    }

    pub(crate) fn angles(&self) -> Angles {
        Angles { yaw: self.yaw, ..Angles::default() }
    }

    pub(crate) fn enemy(&self) -> Option<EntityRef> {
        self.enemy.map(|enemy| enemy.entity)
    }

    /// Whether a script has brought it to a standstill.
    pub(super) fn is_frozen(&self) -> bool {
        *self.speed == Some(0.0)
    }

    /// Whether it is in an action that it will not interrupt.
    pub(crate) fn is_busy(&self) -> bool {
        !matches!(self.action, Action::Idle | Action::Move)
    }

    pub(super) fn begin(&mut self, action: Action, now: Tick, seconds: f64) {
        self.action = action;
        self.since = now;
        self.until = now.after(seconds);
    }
}

/// A machine's enemy, as the machine remembers it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Enemy {
    #[serde(rename = "who")]
    pub(super) entity: EntityRef,
    pub(super) is_in_sight: bool,
    /// Whether it has hurt the machine since the last think, which reveals its position.
    #[serde(rename = "felt")]
    pub(super) has_attacked: bool,
    /// When it was last seen or revealed, and where its centre was.
    pub(super) seen: Tick,
    #[serde(rename = "seen_at")]
    pub(super) last_seen_position: DVec3,
}

/// The attack move in progress.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct ActiveMove {
    pub(super) kind: MoveKind,
    /// The volleys so far, and when the next is due.
    #[serde(rename = "made")]
    pub(super) volleys_fired: u16,
    pub(super) due: Tick,
}

/// How a machine is moving. Every position is that of its feet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Steering {
    Stand,
    /// Straight to a position, where it stays until the time is up.
    Go {
        to: DVec3,
        until: Tick,
    },
    /// Along a path to `goal`, or to the nearest reachable point.
    Follow {
        #[serde(rename = "pilot")]
        follower: PathFollower,
        goal: DVec3,
        planned: Tick,
        is_direct: bool,
    },
}
