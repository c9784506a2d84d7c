//! How far each walker has come. A walk is played by distance and not by time, so feet stay where they were put.

use std::collections::BTreeMap;

use glam::{DVec3, FloatExt};
use halfspace_engine::level::BodySize;
use halfspace_engine::math::{Angles, Degrees};

use crate::present::moment::{Moment, catch_up, feet, find};
use crate::present::theatre::Theatre;
use halfspace_sim::protocol::{Action, Event, MachineId, PlayerId, PlayerView, Who};

/// The ground that the diver covers in a cycle, upright and crouched.
const DIVER_STRIDES: [f64; 2] = [52.0, 24.0];
/// Cycles a second. A player runs far faster than legs could, and past this they would be a blur.
const DIVER_CADENCE: f64 = 1.7;
/// A player who is slower than this is standing.
const AMBLE: f64 = 20.0;
/// How far a walker turns from what it faces towards where it goes, and how many seconds that takes.
const MAX_TWIST: f64 = 50.0;
const TWIST_LAG: f64 = 0.12;

#[derive(Clone, Copy, Default)]
struct Stride {
    cycles: f64,
    twist: f64,
}

/// A walker at one moment.
#[derive(Clone, Copy)]
pub(in crate::present) struct Gait {
    /// Walk cycles so far, less those that it took backwards.
    pub(in crate::present) cycles: f64,
    /// Degrees to add to its yaw.
    pub(super) twist: f64,
    /// Seconds since it was last hurt.
    pub(super) unhurt: f64,
}

#[derive(Clone, Copy, Default)]
struct Walker {
    before: Stride,
    after: Stride,
    hurt_at: Option<f64>,
}

impl Walker {
    /// Takes `cycles` steps along `way`, and says whether a foot came down.
    fn walk(&mut self, facing: Degrees, way: DVec3, cycles: f64, seconds: f64) -> bool {
        let aside = if cycles > 0.0 { facing.swing(Angles::along(way).yaw) } else { 0.0 };
        let (sense, aside) = if aside.abs() > 110.0 { (-1.0, aside - 180.0 * aside.signum()) } else { (1.0, aside) };
        let twist = self.after.twist.lerp(aside.clamp(-MAX_TWIST, MAX_TWIST), catch_up(seconds, TWIST_LAG));
        (self.before, self.after) = (self.after, Stride { cycles: self.after.cycles + sense * cycles, twist });
        (self.before.cycles * 2.0).floor() != (self.after.cycles * 2.0).floor()
    }

    fn at(&self, moment: &Moment) -> Gait {
        Gait {
            cycles: self.before.cycles.lerp(self.after.cycles, moment.share),
            twist: self.before.twist.lerp(self.after.twist, moment.share),
            unhurt: self.hurt_at.map_or(f64::INFINITY, |hurt_at| (moment.seconds() - hurt_at).max(0.0)),
        }
    }
}

#[derive(Default)]
pub(in crate::present) struct Gaits {
    machines: BTreeMap<MachineId, Walker>,
    players: BTreeMap<PlayerId, Walker>,
}

impl Gaits {
    /// Walks everybody from one Snapshot of `moment` to the other, and tells of each footfall.
    pub(in crate::present) fn advance(&mut self, theatre: &Theatre, moment: &Moment, mut step: impl FnMut(Who, DVec3)) {
        let (after, seconds) = (moment.after, moment.interval());
        self.machines.retain(|&id, _| after.machine(id).is_some());
        self.players.retain(|&id, _| after.player(id).is_some());
        for machine in after.machines.iter().filter(|machine| machine.is_awake || machine.action != Action::Idle) {
            let Some(row) = theatre.rules.machines.get(machine.kind) else { continue };
            let way = (machine.position - find(&moment.before.machines, machine, |it| it.id).position).with_z(0.0);
            let cycles = if machine.action == Action::Move && !row.flies { way.length() / row.stride } else { 0.0 };
            if self.machines.entry(machine.id).or_default().walk(machine.yaw, way, cycles, seconds) {
                step(Who::Machine(machine.id), machine.position);
            }
        }
        for player in &after.players {
            let (speed, stride) =
                (player.velocity.truncate().length(), DIVER_STRIDES[usize::from(is_crouched(player))]);
            let cycles = if is_walking(player) { (speed / stride).min(DIVER_CADENCE) * seconds } else { 0.0 };
            if self.players.entry(player.id).or_default().walk(player.angles.yaw, player.velocity, cycles, seconds) {
                step(Who::Player(player.id), feet(player));
            }
        }
    }

    pub(in crate::present) fn hear(&mut self, event: &Event, now: f64) {
        match *event {
            Event::Hurt { who: Who::Machine(id), .. } => self.machines.entry(id).or_default().hurt_at = Some(now),
            Event::Hurt { who: Who::Player(id), .. } => self.players.entry(id).or_default().hurt_at = Some(now),
            _ => {}
        }
    }

    pub(super) fn of_machine(&self, id: MachineId, moment: &Moment) -> Gait {
        self.machines.get(&id).copied().unwrap_or_default().at(moment)
    }

    pub(in crate::present) fn of_player(&self, id: PlayerId, moment: &Moment) -> Gait {
        self.players.get(&id).copied().unwrap_or_default().at(moment)
    }
}

pub(super) fn is_walking(player: &PlayerView) -> bool {
    player.on_ground && player.health > 0 && player.velocity.truncate().length() > AMBLE
}

pub(super) fn is_crouched(player: &PlayerView) -> bool {
    player.shape.tall() < BodySize::Crouching.half_height().midpoint(BodySize::Standing.half_height())
}
