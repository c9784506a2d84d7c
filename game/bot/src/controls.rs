//! Turns what a bot wants into a Command. It moves in any direction whichever way it looks, as a player does who aims
//! with one hand and runs with the other.

use glam::DVec3;
use halfspace_engine::physics::Intent;

use super::combat::Combat;
use super::gaze::{Gaze, Pace};
use super::senses::Senses;
use super::task::{Handiwork, Task};
use halfspace_sim::RUN_SPEED;
use halfspace_sim::protocol::{Buttons, Command};

/// On its way it looks up and down by this share of the slope ahead, and never by more than that many units in one.
const NOD: f64 = 0.5;
const STEEPEST_LOOK: f64 = 0.5;
/// A point nearer than this, as seen from above, gives no direction to look in.
const TOO_NEAR: f64 = 24.0;

pub(super) fn command(
    senses: &Senses,
    intent: Intent,
    task: Option<&Task>,
    combat: &Combat,
    gaze: &mut Gaze,
) -> Command {
    let handiwork = task.and_then(|task| task.handiwork(senses));
    let shot = match handiwork {
        Some(Handiwork::Shoot(mark)) => combat.shot(senses).or_else(|| Combat::shot_at(senses, mark)),
        _ => combat.shot(senses),
    };
    match (shot, handiwork) {
        (Some(shot), _) => gaze.turn(shot.aim, Pace::AIM),
        (_, Some(Handiwork::Press(way) | Handiwork::Face(way))) => gaze.turn(way, Pace::STROLL),
        _ => gaze.turn(task.and_then(|task| way_ahead(senses, task)).unwrap_or(level(gaze)), Pace::STROLL),
    }

    let view = Command::default().looking(gaze.angles());
    let (right, forward) = (view.angles().right(), view.angles().forward());
    let push = |along: DVec3| (intent.run.dot(along) / RUN_SPEED * f64::from(Command::FULL)).round() as i8;
    let held = [
        (Buttons::JUMP, intent.jump),
        (Buttons::CROUCH, intent.crouch),
        (Buttons::USE, matches!(handiwork, Some(Handiwork::Press(_))) && shot.is_none()),
        (Buttons::FIRE, shot.is_some_and(|shot| combat.fires(senses, shot, forward))),
    ];
    Command {
        forward: push(DVec3::Z.cross(right)),
        right: push(right),
        buttons: held.into_iter().filter(|(_, is_held)| *is_held).fold(Buttons::NONE, |all, (button, _)| all | button),
        weapon: shot.filter(|shot| shot.weapon != senses.me.weapon).map_or(0, |shot| shot.weapon.slot()),
        ..view
    }
}

fn way_ahead(senses: &Senses, task: &Task) -> Option<DVec3> {
    let offset = task.course.ahead(senses) - senses.feet();
    let (heading, distance) = offset.truncate().normalize_and_length();
    (distance > TOO_NEAR).then(|| heading.extend((offset.z / distance * NOD).clamp(-STEEPEST_LOOK, STEEPEST_LOOK)))
}

/// The way that it faces, with its head up.
fn level(gaze: &Gaze) -> DVec3 {
    DVec3::Z.cross(gaze.angles().right())
}
