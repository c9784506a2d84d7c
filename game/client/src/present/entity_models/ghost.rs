//! The ghost of a recorded run. The player's model is cut into level contours of glowing dots, so that it hides
//! nothing and is never taken for a player.

use glam::{DQuat, DVec3, Vec3};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{Blend, Particle, Scene};
use halfspace_replay::race::{Ghost, GhostPose};
use halfspace_sim::protocol::{TICK_SECONDS, Tick};
use halfspace_sim::rules::ClipRole;

use super::walk_cycle::{MAX_PLAYER_CADENCE, MIN_WALK_SPEED, is_crouching_height};
use crate::present::animation::{ClipChoice, ClipTime, posed_actor};
use crate::present::colour::{TEAL, faded, mixed};
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;

/// A dot's size as a fraction of its distance from the eye: a pixel or two.
const DOT_SCALE: f64 = 1.0 / 240.0;
const MIN_DOT: f64 = 0.3;
/// The contours are this many dots apart.
const CONTOUR_PITCH: f64 = 2.0;
/// It fades out between these distances, so that it never fills the view.
const FADE_DISTANCES: [f64; 2] = [24.0, 96.0];
/// Bounds the work on a mod's model.
const MAX_DOTS: usize = 12_000;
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
        // A brighter rim gives it an outline.
        let colour = faded(mixed(TEAL, u32::MAX, 0.6 * (1.0 - facing)), opacity * (0.9 - 0.45 * facing));
        let room = (first + MAX_DOTS).saturating_sub(scene.particles.len());
        let dots = contour_dots(corners, size).take(room);
        scene.particles.extend(dots.map(|dot| Particle::new(feet + rotation * dot, size as f32, colour)));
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

/// Points `spacing` apart, along the lines in which evenly spaced level planes cut a triangle.
fn contour_dots(mut corners: [DVec3; 3], spacing: f64) -> impl Iterator<Item = DVec3> {
    corners.sort_by(|a, b| a.z.total_cmp(&b.z));
    let [low, middle, high] = corners;
    let pitch = spacing * CONTOUR_PITCH;
    let at_height = |from: DVec3, to: DVec3, z: f64| from.lerp(to, (z - from.z) / (to.z - from.z).max(f64::EPSILON));
    ((low.z / pitch).ceil() as i32..(high.z / pitch).ceil() as i32).flat_map(move |contour| {
        let z = f64::from(contour) * pitch;
        let start = at_height(low, high, z);
        let end = if z < middle.z { at_height(low, middle, z) } else { at_height(middle, high, z) };
        let count = (start.distance(end) / spacing).ceil().max(1.0);
        (0..count as u32).map(move |dot| start.lerp(end, (f64::from(dot) + 0.5) / count))
    })
}

fn add_trail(ghost: &Ghost, now: Tick, scene: &mut Scene) {
    for tick in (now.0.saturating_sub(TRAIL_TICKS)..now.0).filter(|tick| tick.is_multiple_of(2)) {
        let Some((pose, next)) = ghost.at(Tick(tick)).zip(ghost.at(Tick(tick + 1))) else { continue };
        if pose.feet != next.feet {
            let position = pose.feet.as_dvec3() + DVec3::Z * TRAIL_HEIGHT;
            let size = (position.distance(scene.camera.eye) * DOT_SCALE * 1.5).max(1.0);
            let colour = faded(TEAL, 1.0 - f64::from(now.0 - tick) / f64::from(TRAIL_TICKS));
            let mut dot = Particle::new(position, size as f32, colour);
            dot.blend = Blend::Add;
            scene.particles.push(dot);
        }
    }
}
