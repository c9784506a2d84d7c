//! How strongly the player feels an explosion, for screen shake and rumble.

use glam::DVec3;
use halfspace_sim::protocol::{AttackKind, PlayerView};

use crate::present::level_resources::LevelResources;

/// How strongly `player` feels an explosion at `at`, from 0 to 1.
pub(super) fn explosion_strength(
    resources: &LevelResources,
    player: &PlayerView,
    attack: AttackKind,
    at: DVec3,
) -> f64 {
    /// An explosion is felt out to this many times its splash radius.
    const REACH: f64 = 4.0;
    let reach = resources.rules.attacks.get(attack).map_or(0.0, |attack| attack.splash_radius * REACH);
    (1.0 - at.distance(player.position) / reach.max(1.0)).max(0.0)
}
