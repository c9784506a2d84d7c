//! Finds levels, and compiles those that come as source. It is the only module that calls the compiler.

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;

/// The names of the levels in the binary, sorted.
pub fn built_in_levels() -> Vec<String> {
    let files = halfspace_assets::files("levels");
    files.iter().filter_map(|(path, _)| path.strip_suffix(".map")).map(str::to_owned).collect()
}

/// The player's eye at the start, and where it looks.
pub fn start_view(level: &Level) -> (DVec3, Angles) {
    const EYE_ABOVE_ORIGIN: f64 = 22.0;
    let of_class = |class| level.entities().iter().find(|entity| entity.class() == class);
    let start = ["info_player_start", "info_player_coop", "info_player_deathmatch"].into_iter().find_map(of_class);
    let origin = start.and_then(|start| start.vector("origin")).unwrap_or_default();
    let yaw = start.and_then(|start| start.number("angle")).unwrap_or_default();
    (origin + DVec3::Z * EYE_ABOVE_ORIGIN, Angles::new(yaw, 0.0))
}
