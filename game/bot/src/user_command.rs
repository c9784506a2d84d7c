//! Builds the tick's Command from the move input, the task and the shot. Movement is independent of the view direction,
//! as with a keyboard and mouse.

use glam::DVec3;
use halfspace_engine::physics::MoveInput;
use halfspace_sim::RUN_SPEED;
use halfspace_sim::protocol::{Buttons, Command};

use crate::combat::Combat;
use crate::perception::Perception;
use crate::task::{Interaction, Task};
use crate::view_angles::{TurnRate, ViewController};

/// While travelling, the view pitches by this fraction of the slope ahead, up to a slope of `MAX_LOOK_SLOPE`.
const LOOK_SLOPE_SCALE: f64 = 0.5;
const MAX_LOOK_SLOPE: f64 = 0.5;
/// A point nearer than this horizontally gives no direction to look in.
const MIN_LOOK_DISTANCE: f64 = 24.0;

pub(super) fn build_command(
    perception: &Perception,
    input: MoveInput,
    task: Option<&Task>,
    combat: &Combat,
    view_controller: &mut ViewController,
) -> Command {
    let ladder_facing = task.and_then(|task| task.path.ladder_facing());
    let interaction = ladder_facing.map(Interaction::Face).or_else(|| task?.interaction(perception));
    let shot = match interaction {
        // A climber that turns away falls.
        _ if ladder_facing.is_some() => None,
        Some(Interaction::Shoot(aim_point)) => {
            combat.shot(perception).or_else(|| Combat::shot_at(perception, aim_point))
        }
        _ => combat.shot(perception),
    };
    match (shot, interaction) {
        (Some(shot), _) => view_controller.turn(shot.aim, perception.traits.aim_rate),
        (_, Some(Interaction::Press(direction) | Interaction::Face(direction))) => {
            view_controller.turn(direction, TurnRate::TRAVEL)
        }
        _ => view_controller.turn(
            task.and_then(|task| look_direction(perception, task)).unwrap_or(horizontal_forward(view_controller)),
            TurnRate::TRAVEL,
        ),
    }

    let view = Command::default().with_angles(view_controller.angles());
    let right = view.angles().right();
    let forward = view.angles().forward();
    let axis = |along: DVec3| (input.run.dot(along) / RUN_SPEED * f64::from(Command::FULL)).round() as i8;
    let held = [
        (Buttons::JUMP, input.jump),
        // A ladder that is passed on the way down would hold the bot.
        (Buttons::CROUCH, input.crouch || (ladder_facing.is_none() && perception.is_by_ladder())),
        (Buttons::USE, matches!(interaction, Some(Interaction::Press(_))) && shot.is_none()),
        (Buttons::FIRE, shot.is_some_and(|shot| combat.should_fire(perception, shot, forward))),
    ];
    Command {
        forward: axis(DVec3::Z.cross(right)),
        right: axis(right),
        buttons: held.into_iter().filter(|(_, is_held)| *is_held).fold(Buttons::NONE, |all, (button, _)| all | button),
        weapon: shot.filter(|shot| shot.weapon != perception.me.weapon).map_or(0, |shot| shot.weapon.slot()),
        ..view
    }
}

fn look_direction(perception: &Perception, task: &Task) -> Option<DVec3> {
    let offset = task.path.ahead(perception) - perception.feet();
    let (heading, distance) = offset.truncate().normalize_and_length();
    (distance > MIN_LOOK_DISTANCE)
        .then(|| heading.extend((offset.z / distance * LOOK_SLOPE_SCALE).clamp(-MAX_LOOK_SLOPE, MAX_LOOK_SLOPE)))
}

/// The view direction with no pitch.
fn horizontal_forward(view_controller: &ViewController) -> DVec3 {
    DVec3::Z.cross(view_controller.angles().right())
}
