//! Model lighting (Quake's `R_LightPoint`): an ambient cube from the level's light grid, plus the dynamic lights. Baked
//! light is sampled only from points in line of sight, so it does not leak through walls.

use glam::{DVec3, Vec3};

use crate::collision;
use crate::geometry::Bounds;
use crate::level::parts::AmbientCube;
use crate::render::world::{FrameContext, dynamic_lights, falloff};

/// No side of a model is darker than this, so that it keeps its shape in an unlit room.
const MIN_LIGHT: f32 = 0.12;
const MAX_LIGHT: f32 = 4.0;
/// How far below a model the floor's lightmap is still used to light it.
const MAX_FLOOR_DISTANCE: f64 = 256.0;

/// The light at the centre of `bounds`, or at their top if the centre is in a solid.
pub(super) fn light_at(context: &FrameContext, bounds: Bounds, highlight: Vec3) -> AmbientCube {
    let point = bounds.centre();
    let open = [point, point.with_z(bounds.max.z)]
        .into_iter()
        .find(|&at| !collision::contents(&context.world.level, at).is_solid());
    let baked = if context.world.level.light().grid.probes.is_empty() {
        AmbientCube::FULLBRIGHT
    } else {
        open.and_then(|open| context.probe_light(open).or_else(|| from_floor(context, open)))
            .unwrap_or(AmbientCube([Vec3::ZERO; 6]))
    };
    let mut sides = baked.0.map(|side| side.max(Vec3::splat(MIN_LIGHT)) + highlight);
    for light in dynamic_lights(context.scene) {
        let towards = (light.position - point).as_vec3();
        let colour = light.colour * falloff(towards.length(), light.radius);
        let towards = towards.normalize_or_zero();
        for (index, side) in sides.iter_mut().enumerate() {
            *side += colour * (0.5 + towards[index / 2] * if index % 2 == 0 { 0.5 } else { -0.5 });
        }
    }
    AmbientCube(sides.map(|side| side.clamp(Vec3::ZERO, Vec3::splat(MAX_LIGHT))))
}

/// The lightmap below `point`, for a place too narrow to hold a probe.
fn from_floor(context: &FrameContext, point: DVec3) -> Option<AmbientCube> {
    let level = &context.world.level;
    let hit = collision::ray(level, point, point - DVec3::Z * MAX_FLOOR_DISTANCE)?;
    let face = hit.face(level)?;
    let lightmap = level.light().lightmap(face)?;
    let blend = lightmap.grid.bilinear_weights(context.texturing(&context.world.bsp.faces[face]).0.texel(hit.point));
    let layers = lightmap.layers().flat_map(|(style, layer)| {
        blend.map(|(index, weight)| layer[index].factor() * (weight * context.styles.factor(style)))
    });
    Some(AmbientCube([layers.sum(); 6]))
}
