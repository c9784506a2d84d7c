//! Chooses the clip that shows what a machine or a player is doing.

use halfspace_sim::MachineRow;
use halfspace_sim::protocol::{Action, MachineView, PlayerView};
use halfspace_sim::rules::ClipRole;

use super::walk_cycle::{WalkCycle, is_crouched, is_walking};
use crate::present::animation::{ClipChoice, ClipTime};
use crate::present::curves::phase_offset;
use crate::present::interpolation::Interpolation;

/// How long a standing player plays the fire or pain animation.
const REACTION_SECONDS: f64 = 0.3;

pub(super) fn of_machine(
    row: &MachineRow,
    interp: &Interpolation,
    walk: WalkCycle,
    machine: &MachineView,
) -> ClipChoice {
    let idling = ClipTime::Looping(interp.seconds() + 4.0 * phase_offset(machine.id.0));
    let timed = ClipTime::Fraction(action_progress(interp, machine));
    let (role, time) = match machine.action {
        Action::Idle => (ClipRole::Idle, idling),
        Action::Move if row.flies => (ClipRole::Move, idling),
        Action::Move => (ClipRole::Move, ClipTime::Fraction(walk.cycles.rem_euclid(1.0))),
        Action::Warn => (ClipRole::Warn, timed),
        Action::Strike => (ClipRole::Strike, timed),
        Action::Flinch => (ClipRole::Flinch, timed),
        Action::Die => (ClipRole::Die, ClipTime::Seconds(interp.since(machine.since))),
    };
    ClipChoice { role, time }
}

/// The progress of a warning, strike or flinch, from 0 to 1.
pub(super) fn action_progress(interp: &Interpolation, machine: &MachineView) -> f64 {
    (interp.since(machine.since) / (machine.until.seconds() - machine.since.seconds()).max(f64::EPSILON)).min(1.0)
}

pub(super) fn of_player(interp: &Interpolation, walk: WalkCycle, player: &PlayerView) -> ClipChoice {
    let since_shot = interp.since_last(player.fired);
    let walking = ClipTime::Fraction(walk.cycles.rem_euclid(1.0));
    let idling = ClipTime::Looping(interp.seconds());
    let (role, time) = match (is_crouched(player), is_walking(player)) {
        _ if player.health <= 0 => (ClipRole::Die, ClipTime::Seconds(interp.since(player.hurt))),
        (true, true) => (ClipRole::Creep, walking),
        (true, false) => (ClipRole::Crouch, idling),
        (false, true) => (ClipRole::Move, walking),
        _ if !player.on_ground && player.velocity.z != 0.0 => (ClipRole::Jump, ClipTime::Fraction(1.0)),
        _ if since_shot < REACTION_SECONDS => (ClipRole::Strike, ClipTime::Seconds(since_shot)),
        _ if walk.since_hurt < REACTION_SECONDS => (ClipRole::Flinch, ClipTime::Seconds(walk.since_hurt)),
        _ => (ClipRole::Idle, idling),
    };
    ClipChoice { role, time }
}
