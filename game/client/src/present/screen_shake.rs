//! The screen shake of a `trigger_shake`. It moves only the camera, and never the aim.

use halfspace_engine::render::Camera;
use halfspace_sim::LevelEffect;

use super::curves::wave;
use super::interpolation::Interpolation;
use super::level_resources::LevelResources;

/// The amplitude at the centre of a shake of strength 1, and the most that shakes add up to.
const DEGREES: f64 = 1.5;
const MAX_DEGREES: f64 = 5.0;
const ATTACK_SECONDS: f64 = 0.1;
/// The last part of a shake's time, in which it dies away.
const RELEASE_FRACTION: f64 = 0.4;

/// Shakes `camera` by the shakes that are on. `scale` is the user's setting for view motion.
pub(super) fn apply(resources: &LevelResources, interp: &Interpolation, scale: f64, camera: &mut Camera) {
    let strengths = resources.active_effects(interp.after).filter_map(|(switch, effect)| {
        let LevelEffect::Shake { at, strength, radius, seconds } = *effect else { return None };
        let age = interp.since(switch.since);
        let envelope = (age / ATTACK_SECONDS).min((seconds - age) / (seconds * RELEASE_FRACTION)).clamp(0.0, 1.0);
        Some(strength * envelope * (1.0 - at.distance(camera.eye) / radius).max(0.0))
    });
    let degrees = (strengths.sum::<f64>() * DEGREES).min(MAX_DEGREES) * scale;
    if degrees > 0.0 {
        // Unrelated frequencies, so that no pattern shows.
        let noise = |slow: f64, fast: f64| 0.6 * wave(interp.seconds() * slow) + 0.4 * wave(interp.seconds() * fast);
        camera.angles.pitch.0 += degrees * noise(8.3, 13.9);
        camera.angles.yaw.0 += degrees * noise(5.9, 11.3) * 0.6;
        camera.roll.0 += degrees * noise(4.7, 9.7);
    }
}
