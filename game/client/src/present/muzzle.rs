//! The muzzle offset and flash duration, shared by the view model, projectiles and effects.

use glam::DVec3;
use halfspace_engine::math::Angles;

/// The approximate offset of a held weapon's muzzle from the line of aim, for use where no model is at hand.
pub(super) fn muzzle_offset(view: Angles) -> DVec3 {
    view.right() * 5.0 - view.up() * 6.0
}

/// How long a muzzle flash lasts.
pub(super) const MUZZLE_FLASH_SECONDS: f64 = 0.075;
