//! The ghost of a recorded run. The player's model is cut into level contours of translucent dots, so that it hides
//! little and is never taken for a player.

use glam::{DQuat, DVec3, Vec3};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{Particle, Scene};
use halfspace_replay::race::{Ghost, GhostPose};
use halfspace_sim::protocol::{TICK_SECONDS, Tick};
use halfspace_sim::rules::ClipRole;

use super::walk_cycle::{MAX_PLAYER_CADENCE, MIN_WALK_SPEED, is_crouching_height};
use crate::present::animation::{ClipChoice, ClipTime, posed_actor};
use crate::present::colour::{faded, mixed};
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;

/// No level is built in violet. Contours are light and dark in turn, so that it shows against any wall.
const LIGHT: u32 = 0xffe8_70ff;
const DARK: u32 = 0xff48_1090;
/// A dot's size as a fraction of its distance from the eye: a pixel or two.
const DOT_SCALE: f64 = 1.0 / 280.0;
const MIN_DOT: f64 = 0.5;
/// Beyond this it is small, and an arrow stands over it.
const ARROW_DISTANCE: f64 = 320.0;
const ARROW_ROWS: i32 = 7;
/// It fades out between these distances, so that it never fills the view.
const FADE_DISTANCES: [f64; 2] = [24.0, 96.0];
/// Bounds the work on a mod's model.
const MAX_DOTS: usize = 16_000;
/// The trail shows where it was for this many ticks, which is the line to follow.
const TRAIL_TICKS: u32 = 90;
const TRAIL_HEIGHT: f64 = 3.0;

pub(in crate::present) fn add_to_scene(
    resources: &LevelResources,
    interp: &Interpolation,
    ghost: &Ghost,
    scene: &mut Scene,
) {
    let now = interp.after.tick;
    add_trail(ghost, now, scene);
    let Some(after) = ghost.at(now) else { return };
    let before = ghost.at(interp.before.tick).filter(|before| before.teleports == after.teleports).unwrap_or(after);
    let feet = before.feet.as_dvec3().lerp(after.feet.as_dvec3(), interp.fraction);
    let yaw = Degrees(before.yaw.into()).turn(Degrees(after.yaw.into()), interp.fraction);
    let distance = scene.camera.eye.distance(feet + DVec3::Z * f64::from(after.half_height));
    let Some(fitted) = resources.models.player().filter(|_| distance > FADE_DISTANCES[0]) else { return };
    let actor = posed_actor(fitted, clip(before, after, interp.seconds()), feet, Angles::new(yaw.0, 0.0));
    let rotation = DQuat::from_rotation_z(yaw.0.to_radians());
    let size = (distance * DOT_SCALE).max(MIN_DOT);
    let opacity = ((distance - FADE_DISTANCES[0]) / (FADE_DISTANCES[1] - FADE_DISTANCES[0])).min(1.0);
    let to_eye = rotation.inverse() * (scene.camera.eye - feet).normalize_or_zero();
    let first = scene.particles.len();
    for triangle in actor.model.triangles(&actor.model.posed(actor.animation, actor.seconds)) {
        let corners = triangle.map(Vec3::as_dvec3);
        let facing = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or_zero().dot(to_eye);
        if facing <= 0.0 {
            continue;
        }
        // It is paler and more opaque at its rim, which gives it an outline.
        let rim = (1.0 - facing) * (1.0 - facing);
        let colours = [(mixed(LIGHT, u32::MAX, 0.7 * rim), 0.55 + 0.4 * rim), (DARK, 0.3 + 0.4 * rim)];
        let colours = colours.map(|(colour, alpha)| faded(colour, alpha * opacity));
        let room = (first + MAX_DOTS).saturating_sub(scene.particles.len());
        let dot = |(contour, at): (i32, DVec3)| {
            Particle::new(feet + rotation * at, size as f32, colours[(contour & 1) as usize])
        };
        scene.particles.extend(contour_dots(corners, size).take(room).map(dot));
    }
    if distance > ARROW_DISTANCE {
        add_arrow(feet + DVec3::Z * 2.0 * f64::from(after.half_height), size, scene);
    }
}

/// Points down at `head`, in dots of `size`.
fn add_arrow(head: DVec3, size: f64, scene: &mut Scene) {
    let across = scene.camera.angles.right() * size;
    for row in 0..ARROW_ROWS {
        for column in -row..=row {
            let is_edge = column.abs() == row || row == ARROW_ROWS - 1;
            let position = head + DVec3::Z * size * f64::from(row + ARROW_ROWS / 2) + across * f64::from(column);
            scene.particles.push(Particle::new(position, 1.2 * size as f32, if is_edge { DARK } else { LIGHT }));
        }
    }
}

fn clip(before: &GhostPose, after: &GhostPose, seconds: f64) -> ClipChoice {
    let speed = f64::from((after.feet - before.feet).truncate().length()) / TICK_SECONDS;
    let walking = ClipTime::Fraction((seconds * MAX_PLAYER_CADENCE).fract());
    let (role, time) = match (is_crouching_height(after.half_height.into()), speed > MIN_WALK_SPEED) {
        (true, true) => (ClipRole::Creep, walking),
        (true, false) => (ClipRole::Crouch, ClipTime::Looping(seconds)),
        _ if !after.on_ground => (ClipRole::Jump, ClipTime::Fraction(1.0)),
        (false, true) => (ClipRole::Move, walking),
        (false, false) => (ClipRole::Idle, ClipTime::Looping(seconds)),
    };
    ClipChoice { role, time }
}

/// Points `spacing` apart, along the lines in which level planes as far apart cut a triangle, each with its plane's number.
fn contour_dots(mut corners: [DVec3; 3], spacing: f64) -> impl Iterator<Item = (i32, DVec3)> {
    corners.sort_by(|a, b| a.z.total_cmp(&b.z));
    let [low, middle, high] = corners;
    let at_height = |from: DVec3, to: DVec3, z: f64| from.lerp(to, (z - from.z) / (to.z - from.z).max(f64::EPSILON));
    ((low.z / spacing).ceil() as i32..(high.z / spacing).ceil() as i32).flat_map(move |contour| {
        let z = f64::from(contour) * spacing;
        let start = at_height(low, high, z);
        let end = if z < middle.z { at_height(low, middle, z) } else { at_height(middle, high, z) };
        let count = (start.distance(end) / spacing).ceil().max(1.0);
        (0..count as u32).map(move |dot| (contour, start.lerp(end, (f64::from(dot) + 0.5) / count)))
    })
}

fn add_trail(ghost: &Ghost, now: Tick, scene: &mut Scene) {
    for tick in (now.0.saturating_sub(TRAIL_TICKS)..now.0).filter(|tick| tick.is_multiple_of(2)) {
        let Some((pose, next)) = ghost.at(Tick(tick)).zip(ghost.at(Tick(tick + 1))) else { continue };
        if pose.feet != next.feet {
            let position = pose.feet.as_dvec3() + DVec3::Z * TRAIL_HEIGHT;
            let size = (position.distance(scene.camera.eye) * DOT_SCALE * 2.0).max(1.2);
            let colour = faded(LIGHT, 1.0 - f64::from(now.0 - tick) / f64::from(TRAIL_TICKS));
            scene.particles.push(Particle::new(position, size as f32, colour));
        }
    }
}
