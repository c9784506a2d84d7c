//! Entity models: machines, players, items, projectiles and scenery. A pose depends only on the Snapshots and the time,
//! except for the walk cycles, which `walk_cycle` accumulates.

mod machines;
mod players;
mod scenery;
mod things;
mod walk_cycle;

use halfspace_engine::render::Scene;
use halfspace_sim::protocol::PlayerId;
pub(super) use machines::{machine_actor, torn_parts};
pub(super) use players::{aura, player_actor};
pub(super) use walk_cycle::{WalkCycle, WalkCycles};

use super::interpolation::Interpolation;
use super::level_resources::LevelResources;

/// Adds every entity's model to `scene`. `viewer` is the player whose first-person view it is, if any.
pub(super) fn add_to_scene(
    resources: &LevelResources,
    interp: &Interpolation,
    walk_cycles: &WalkCycles,
    viewer: Option<PlayerId>,
    scene: &mut Scene,
) {
    machines::add_to_scene(resources, interp, walk_cycles, scene);
    players::add_to_scene(resources, interp, walk_cycles, viewer, scene);
    things::add_to_scene(resources, interp, viewer.is_some(), scene);
    scenery::add_to_scene(resources, interp.seconds(), scene);
}
