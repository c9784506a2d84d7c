//! Walk cycles. They advance by distance and not by time, so that feet do not slide.

use std::collections::BTreeMap;

use glam::{DVec3, FloatExt};
use halfspace_engine::level::BodySize;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_sim::protocol::{Action, Actor, Event, MachineId, PlayerId, PlayerView};

use crate::present::curves::smoothing;
use crate::present::interpolation::{Interpolation, feet, previous_state};
use crate::present::level_resources::LevelResources;

/// The distance that the player model covers in one cycle, standing and crouched.
const PLAYER_STRIDES: [f64; 2] = [52.0, 24.0];
/// The cap on cycles per second. A player runs far faster than legs could, and they would blur.
pub(super) const MAX_PLAYER_CADENCE: f64 = 1.7;
/// A player who is slower than this counts as standing.
pub(super) const MIN_WALK_SPEED: f64 = 20.0;
/// How many degrees a walker turns from its facing towards its direction of travel, and the time constant of the turn.
const MAX_TWIST: f64 = 50.0;
const TWIST_LAG: f64 = 0.12;

#[derive(Clone, Copy, Default)]
struct WalkPhase {
    cycles: f64,
    twist: f64,
}

/// An entity's walk animation state in one frame.
#[derive(Clone, Copy)]
pub(in crate::present) struct WalkCycle {
    /// Walk cycles so far; walking backwards counts down.
    pub(in crate::present) cycles: f64,
    /// Degrees to add to its yaw.
    pub(super) twist: f64,
    /// Seconds since it was last hurt.
    pub(super) since_hurt: f64,
}

#[derive(Clone, Copy, Default)]
struct Walker {
    before: WalkPhase,
    after: WalkPhase,
    hurt_at: Option<f64>,
}

impl Walker {
    /// Advances by `cycles` along `direction`, and returns whether a foot came down.
    fn walk(&mut self, facing: Degrees, direction: DVec3, cycles: f64, seconds: f64) -> bool {
        let deviation = if cycles > 0.0 { facing.swing(Angles::along(direction).yaw) } else { 0.0 };
        let (sign, deviation) =
            if deviation.abs() > 110.0 { (-1.0, deviation - 180.0 * deviation.signum()) } else { (1.0, deviation) };
        let twist = self.after.twist.lerp(deviation.clamp(-MAX_TWIST, MAX_TWIST), smoothing(seconds, TWIST_LAG));
        self.before = self.after;
        self.after = WalkPhase { cycles: self.after.cycles + sign * cycles, twist };
        (self.before.cycles * 2.0).floor() != (self.after.cycles * 2.0).floor()
    }

    fn at(&self, interp: &Interpolation) -> WalkCycle {
        WalkCycle {
            cycles: self.before.cycles.lerp(self.after.cycles, interp.fraction),
            twist: self.before.twist.lerp(self.after.twist, interp.fraction),
            since_hurt: self.hurt_at.map_or(f64::INFINITY, |hurt_at| (interp.seconds() - hurt_at).max(0.0)),
        }
    }
}

/// The walk cycle and last damage time of every machine and player.
#[derive(Default)]
pub(in crate::present) struct WalkCycles {
    machines: BTreeMap<MachineId, Walker>,
    players: BTreeMap<PlayerId, Walker>,
}

impl WalkCycles {
    /// Advances every walker from one Snapshot to the next, and calls `step` for each footstep.
    pub(in crate::present) fn advance(
        &mut self,
        resources: &LevelResources,
        interp: &Interpolation,
        mut step: impl FnMut(Actor, DVec3),
    ) {
        let after = interp.after;
        let seconds = interp.interval();
        self.machines.retain(|&id, _| after.machine(id).is_some());
        self.players.retain(|&id, _| after.player(id).is_some());
        for machine in after.machines.iter().filter(|machine| machine.is_awake || machine.action != Action::Idle) {
            let Some(row) = resources.rules.machines.get(machine.kind) else { continue };
            let direction =
                (machine.position - previous_state(&interp.before.machines, machine, |it| it.id).position).with_z(0.0);
            let cycles =
                if machine.action == Action::Move && !row.flies { direction.length() / row.stride } else { 0.0 };
            if self.machines.entry(machine.id).or_default().walk(machine.yaw, direction, cycles, seconds) {
                step(Actor::Machine(machine.id), machine.position);
            }
        }
        for player in &after.players {
            let speed = player.velocity.truncate().length();
            let stride = PLAYER_STRIDES[usize::from(is_crouched(player))];
            let cycles = if is_walking(player) { (speed / stride).min(MAX_PLAYER_CADENCE) * seconds } else { 0.0 };
            if self.players.entry(player.id).or_default().walk(player.angles.yaw, player.velocity, cycles, seconds) {
                step(Actor::Player(player.id), feet(player));
            }
        }
    }

    pub(in crate::present) fn on_event(&mut self, event: &Event, now: f64) {
        match *event {
            Event::Hurt { victim: Actor::Machine(id), .. } => self.machines.entry(id).or_default().hurt_at = Some(now),
            Event::Hurt { victim: Actor::Player(id), .. } => self.players.entry(id).or_default().hurt_at = Some(now),
            _ => {}
        }
    }

    pub(super) fn of_machine(&self, id: MachineId, interp: &Interpolation) -> WalkCycle {
        self.machines.get(&id).copied().unwrap_or_default().at(interp)
    }

    pub(in crate::present) fn of_player(&self, id: PlayerId, interp: &Interpolation) -> WalkCycle {
        self.players.get(&id).copied().unwrap_or_default().at(interp)
    }
}

pub(super) fn is_walking(player: &PlayerView) -> bool {
    player.on_ground && player.health > 0 && player.velocity.truncate().length() > MIN_WALK_SPEED
}

pub(super) fn is_crouched(player: &PlayerView) -> bool {
    is_crouching_height(player.shape.tall())
}

pub(super) fn is_crouching_height(half_height: f64) -> bool {
    half_height < BodySize::Crouching.half_height().midpoint(BodySize::Standing.half_height())
}
