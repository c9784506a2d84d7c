//! Air: how long a swimmer takes to get to it.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, contents, sweep};
use halfspace_engine::level::Level;
use halfspace_sim::BREATH_SECONDS;

/// A swimmer's speeds along a path, allowing for its turns, and straight up.
pub(crate) const SWIM_SPEED: f64 = 190.0;
const ASCENT_SPEED: f64 = 150.0;
/// A little narrower than a player, so that it fits wherever one does. Its centre is the eye.
const HEAD: Ellipsoid = Ellipsoid::new(14.0, 8.0);
/// The depth of the surface is found by this many bisections.
const BISECTIONS: usize = 7;

/// The seconds that it takes to swim straight up from `eye` to air: 0 if it is in air, and `None` if the static world
/// is in the way or the air is over a breath away.
pub(crate) fn ascent_seconds(level: &Level, eye: DVec3) -> Option<f64> {
    let is_wet = |rise: f64| contents(level, eye + DVec3::Z * rise).is_liquid();
    if !is_wet(0.0) {
        return Some(0.0);
    }
    let reach = ASCENT_SPEED * BREATH_SECONDS;
    let mut wet = 0.0;
    let mut dry = reach * sweep(level, HEAD, eye, eye + DVec3::Z * reach).map_or(1.0, |hit| hit.fraction);
    if is_wet(dry) {
        return None;
    }
    for _ in 0..BISECTIONS {
        let middle = dry.midpoint(wet);
        if is_wet(middle) { wet = middle } else { dry = middle }
    }
    Some(dry / ASCENT_SPEED)
}

/// The height that a swimmer rises in `seconds`.
pub(crate) fn ascent_height(seconds: f64) -> f64 {
    seconds * ASCENT_SPEED
}
