//! A machine's state.

mod aim;
mod gait;
mod moves;
mod plan;
mod route;
mod rows;
mod sense;
mod skill;
mod tactics;
mod terrain;
mod turn;
mod wound;

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::physics::Body;
use moves::ActiveMove;
pub(crate) use plan::MachineDef;
pub(crate) use route::PathScheduler;
use route::Steering;
pub use rows::{Frame, MachineRow, MoveRow, Style};
use sense::Enemy;
use serde::{Deserialize, Serialize};
use turn::MachineAi;

use super::check::is_valid_body;
use super::space::EntityRef;
use super::{Scenario, World};
use crate::protocol::{Action, MachineId, MachineKind, MachineView, Tick};

/// The most machines that a level may ever have had. The largest community maps have about a thousand.
pub(crate) const MAX_MACHINES: usize = 4096;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Machine {
    pub(crate) kind: MachineKind,
    origin: SpawnCause,
    /// The body that collides with the level.
    pub(crate) body: Body<EntityRef>,
    /// The hit shape, which collides with shots and other bodies. It stands on the body's feet.
    pub(crate) shape: Ellipsoid,
    yaw: Degrees,
    /// Whether it is fixed in place, and immune to liquids.
    #[serde(rename = "is_moored")]
    is_anchored: bool,
    /// Whether the body, or its ground, has been moved since physics last ran.
    #[serde(rename = "is_jolted")]
    needs_physics: bool,
    /// Whether it is out of the level: with health, it has yet to teleport in; without, it left no wreck.
    #[serde(rename = "is_gone")]
    is_absent: bool,
    pub(crate) health: i32,
    /// Who destroyed it, until it has finished dying.
    killer: Option<EntityRef>,
    phase: u8,
    action: Action,
    since: Tick,
    until: Tick,
    #[serde(rename = "foe")]
    enemy: Option<Enemy>,
    #[serde(rename = "assault")]
    active_move: Option<ActiveMove>,
    /// When it may next attack.
    #[serde(rename = "ready")]
    next_attack: Tick,
    /// Recent damage, which decays; and the earliest time of the next flinch.
    #[serde(rename = "shock")]
    recent_damage: i32,
    #[serde(rename = "steady_until")]
    next_flinch: Tick,
    #[serde(rename = "course")]
    steering: Steering,
    /// The goal of a path that it has asked for and not yet been given.
    #[serde(rename = "errand")]
    path_request: Option<DVec3>,
    /// Its position at the last think, if it was trying to move.
    #[serde(rename = "set_out_from")]
    last_think_position: Option<DVec3>,
    /// The last position at which it had made progress, and when.
    #[serde(rename = "landmark")]
    last_progress: (DVec3, Tick),
    /// The side to which it prefers to step.
    #[serde(rename = "leans_left")]
    prefers_left: bool,
    wants_cover: bool,
    /// The index of the patrol corner that it is heading for.
    corner: Option<usize>,
}

/// How a machine was spawned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum SpawnCause {
    Placed,
    Summoned(MachineId),
    Cheat,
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

    /// Wakes its physics, after its body or its ground has been moved.
    pub(crate) fn wake_physics(&mut self) {
        self.needs_physics = true;
        if self.is_anchored {
            self.body.launch(DVec3::ZERO);
        }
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

    fn facing(&self) -> DVec3 {
        Angles { yaw: self.yaw, ..Angles::default() }.forward()
    }

    /// Whether it is in an action that it will not interrupt.
    fn is_busy(&self) -> bool {
        !matches!(self.action, Action::Idle | Action::Move)
    }

    fn begin(&mut self, action: Action, now: Tick, seconds: f64) {
        self.action = action;
        self.since = now;
        self.until = now.after(seconds);
    }
}

impl World {
    pub(crate) fn update_machines(&mut self, scenario: &Scenario) {
        for id in self.machines.ids() {
            MachineAi::new(self, scenario, id).update();
        }
        self.find_paths(scenario);
    }

    /// The living machines that `master` has summoned.
    pub(crate) fn minions(&self, master: MachineId) -> impl Iterator<Item = MachineId> {
        let is_minion = move |machine: &Machine| machine.origin == SpawnCause::Summoned(master) && machine.is_alive();
        self.machines.iter().filter(move |(_, machine)| is_minion(machine)).map(|(id, _)| id)
    }

    /// Whether machines that were read from a file can be played with `scenario`.
    pub(crate) fn has_valid_machines(&self, scenario: &Scenario) -> bool {
        self.machines.iter().all(|(_, machine)| {
            scenario.rules().machines.get(machine.kind).is_some_and(|row| {
                is_valid_body(&machine.body, row.build())
                    && machine.shape == row.shape()
                    && (0..=row.health).contains(&machine.health)
                    && usize::from(machine.phase) <= row.phases.len()
                    && machine.active_move.is_none_or(|active_move| row.moves.contains(&active_move.kind))
            })
        })
    }
}
