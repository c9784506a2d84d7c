//! The enemies. All of them run the same code, and differ only in their rows.
//!
//! A machine moves in every tick but thinks only in some, each in its own, and paths are searched on a shared budget.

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
use moves::Assault;
pub(crate) use plan::MachinePlan;
use route::Course;
pub(crate) use route::Router;
pub use rows::{Frame, MachineRow, MoveRow, Style};
use sense::Foe;
use serde::{Deserialize, Serialize};
use turn::Turn;

use super::check::is_sound_body;
use super::space::Owner;
use super::{Scenario, World};
use crate::protocol::{Action, MachineId, MachineKind, MachineView, Tick};

/// The most machines that a level may ever have had. The largest community maps have about a thousand.
pub(crate) const MAX_MACHINES: usize = 4096;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Machine {
    pub(crate) kind: MachineKind,
    origin: Origin,
    /// What gets through the level.
    pub(crate) body: Body<Owner>,
    /// What shots and other bodies meet. It stands on the body's feet.
    pub(crate) shape: Ellipsoid,
    yaw: Degrees,
    /// It stays where it is, and no liquid harms it.
    is_moored: bool,
    /// Something has moved it, or what it stood on, since physics last looked.
    is_jolted: bool,
    /// It is nowhere: with health, it has yet to be called; without, not even a wreck is left.
    is_gone: bool,
    pub(crate) health: i32,
    /// Who destroyed it, until it has finished dying.
    killer: Option<Owner>,
    phase: u8,
    action: Action,
    since: Tick,
    until: Tick,
    foe: Option<Foe>,
    assault: Option<Assault>,
    /// When it may next attack.
    ready: Tick,
    /// The damage of late, which fades; and when that can next make it flinch.
    shock: i32,
    steady_until: Tick,
    course: Course,
    /// Where it is waiting to be given a path to.
    errand: Option<DVec3>,
    /// Where it was when it last thought, if it was trying to get somewhere.
    set_out_from: Option<DVec3>,
    /// The last place that it made headway to, and when.
    landmark: (DVec3, Tick),
    /// The side to which it prefers to step.
    leans_left: bool,
    wants_cover: bool,
    /// The corner of its patrol that it is making for.
    corner: Option<usize>,
}

/// How a machine came to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Origin {
    Placed,
    Summoned(MachineId),
    Cheat,
}

impl Machine {
    pub(crate) fn is_awake(&self) -> bool {
        self.foe.is_some()
    }

    pub(crate) fn is_alive(&self) -> bool {
        self.health > 0 && !self.is_gone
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
    pub(crate) fn is_loose(&self) -> bool {
        !self.is_moored && !self.is_gone
    }

    /// Tells it that its body, or what that stood on, has been moved.
    pub(crate) fn jolt(&mut self) {
        self.is_jolted = true;
        if self.is_moored {
            self.body.launch(DVec3::ZERO);
        }
    }

    pub(crate) fn view(&self, id: MachineId) -> Option<MachineView> {
        let &Self { kind, yaw, action, since, until, health, phase, .. } = self;
        let (position, is_awake) = (self.feet(), self.is_awake());
        (!self.is_gone).then_some(MachineView {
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

    /// Whether it is in the middle of something that it will not break off.
    fn is_busy(&self) -> bool {
        !matches!(self.action, Action::Idle | Action::Move)
    }

    fn begin(&mut self, action: Action, now: Tick, seconds: f64) {
        (self.action, self.since, self.until) = (action, now, now.after(seconds));
    }
}

impl World {
    pub(crate) fn move_machines(&mut self, scenario: &Scenario) {
        for id in self.machines.ids() {
            Turn::new(self, scenario, id).take();
        }
        self.find_paths(scenario);
    }

    /// The living machines that `master` has summoned.
    pub(crate) fn minions(&self, master: MachineId) -> impl Iterator<Item = MachineId> {
        let is_minion = move |machine: &Machine| machine.origin == Origin::Summoned(master) && machine.is_alive();
        self.machines.iter().filter(move |(_, machine)| is_minion(machine)).map(|(id, _)| id)
    }

    /// Whether machines that were read from a file can be played with `scenario`.
    pub(crate) fn has_sound_machines(&self, scenario: &Scenario) -> bool {
        self.machines.iter().all(|(_, machine)| {
            scenario.rules().machines.get(machine.kind).is_some_and(|row| {
                is_sound_body(&machine.body, row.build())
                    && machine.shape == row.shape()
                    && (0..=row.health).contains(&machine.health)
                    && usize::from(machine.phase) <= row.phases.len()
                    && machine.assault.is_none_or(|assault| row.moves.contains(&assault.kind))
            })
        })
    }
}
