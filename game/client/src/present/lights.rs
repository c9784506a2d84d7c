//! The lights of a Scene: which baked styles are off, the dynamic lights that a mapper placed, and the order of all
//! dynamic lights.

use halfspace_engine::render::Scene;
use halfspace_sim::LevelEffect;

use super::interpolation::Interpolation;
use super::level_resources::LevelResources;

/// Sets the scene's time and styles, and adds each placed light that is on.
pub(super) fn add_to_scene(resources: &LevelResources, interp: &Interpolation, scene: &mut Scene) {
    scene.time = interp.seconds();
    scene.styles_off.extend((0..=u8::MAX).filter(|&style| interp.after.dark.has(style)));
    for (_, effect) in resources.active_effects(interp.after) {
        let LevelEffect::Light(placed) = effect else { continue };
        let mut light = placed.light;
        if let Some(parent) = placed.parent {
            // It goes when its parent does.
            let Some(pose) = interp.brush(parent).map(|brush| brush.pose()) else { continue };
            light.position = pose.transform_point(light.position);
            if let Some(cone) = &mut light.spotlight {
                cone.direction = pose.transform_vector(cone.direction);
            }
        }
        light.colour *= scene.style_brightness(placed.style);
        if light.colour.max_element() > 0.0 {
            scene.lights.push(light);
        }
    }
}

/// The renderer takes a limited number of lights from the front of the list, so the nearest go first.
pub(super) fn sort(scene: &mut Scene) {
    let eye = scene.camera.eye;
    scene.lights.sort_by_key(|light| (light.position.distance(eye) - f64::from(light.radius)) as i64);
}
