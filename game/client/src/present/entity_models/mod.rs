//! Entity models: machines, players, items, projectiles and scenery. A pose depends only on the Snapshots and the time,
//! except for the walk cycles and the cross-fades, which are accumulated.

mod clip_choice;
mod cross_fades;
mod ghost;
mod machines;
mod players;
mod scenery;
mod things;
mod walk_cycle;

pub(super) use cross_fades::CrossFades;
pub(super) use ghost::add_to_scene as add_ghost;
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
    cross_fades: &CrossFades,
    viewer: Option<PlayerId>,
    scene: &mut Scene,
) {
    machines::add_to_scene(resources, interp, walk_cycles, cross_fades, scene);
    players::add_to_scene(resources, interp, walk_cycles, cross_fades, viewer, scene);
    things::add_to_scene(resources, interp, viewer.is_some(), scene);
    scenery::add_to_scene(resources, interp, scene);
    scenery::add_placed_models(resources, interp, scene);
}
