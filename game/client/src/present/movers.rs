//! Movers in the Scene: their poses, the belts of conveyors, and the glow of lasers.

use halfspace_engine::render::{Mover, Scene};

use super::interpolation::Interpolation;
use super::level_resources::LevelResources;

const MOVEWALL_IS_SEEN: u32 = 1;
/// The opacity of a laser that has no `alpha`. The compiler builds that key into the faces of one that has.
const LASER_ALPHA: f32 = 0.5;

/// Adds every mover that is seen. The camera must be in place, as a laser's glow depends on it.
pub(super) fn add_to_scene(resources: &LevelResources, interp: &Interpolation, scene: &mut Scene) {
    for brush in interp.brushes() {
        let index = resources.entity_index(&brush);
        let entity = &resources.level.entities()[index];
        let mut mover = Mover::posed(index, brush.pose());
        mover.pressed = brush.pressed;
        match entity.class() {
            "func_togglewall" => continue,
            "func_movewall" if !entity.has_flag(MOVEWALL_IS_SEEN) => continue,
            "func_conveyor" => mover.scroll = entity.belt_direction() * brush.belt_travel,
            "func_laser" if entity.number("alpha").is_none_or(|alpha| alpha <= 0.0) => mover.alpha = LASER_ALPHA,
            _ => {}
        }
        scene.movers.push(mover);
        if let Some(laser) = resources.lasers.get(&brush.model) {
            laser.add_to_scene(&resources.art, &brush.pose(), interp.seconds(), scene);
        }
    }
}
