//! Model lighting (Quake's `R_LightPoint`): an ambient cube from the level's light grid, plus the dynamic lights. Baked
//! light is sampled only from points in line of sight, so it does not leak through walls.

use glam::{DVec3, Vec3};

use crate::collision;
use crate::geometry::Bounds;
use crate::level::Effect;
use crate::level::parts::AmbientCube;
use crate::render::scene::Actor;
use crate::render::visibility::EntityCuller;
use crate::render::world::FrameContext;

/// No side of a model is darker than this, so that it keeps its shape in an unlit room.
const MIN_LIGHT: f32 = 0.12;
const MAX_LIGHT: f32 = 4.0;
/// How far below a model the floor's lightmap is still used to light it.
const MAX_FLOOR_DISTANCE: f64 = 256.0;

/// With [`MAX_LIGHT`], this keeps a vertex's light within the range of its fixed point.
const MAX_RIM: f32 = 3.5;

/// The light on one actor in one view.
#[derive(Clone, Copy)]
pub(super) struct ModelLight {
    pub(super) ambient: AmbientCube,
    /// What is added where a normal is square to `to_eye`.
    pub(super) rim: Vec3,
    pub(super) to_eye: Vec3,
}

impl ModelLight {
    pub(super) const FULLBRIGHT: Self = Self { ambient: AmbientCube::FULLBRIGHT, rim: Vec3::ZERO, to_eye: Vec3::Z };

    pub(super) fn new(&EntityCuller { context, view, .. }: &EntityCuller, actor: &Actor, bounds: Bounds) -> Self {
        let has_rim = context.effects.has(Effect::RimLight);
        Self {
            ambient: light_at(context, bounds, actor.highlight),
            rim: if has_rim { actor.rim.clamp(Vec3::ZERO, Vec3::splat(MAX_RIM)) } else { Vec3::ZERO },
            to_eye: (view.eye - bounds.centre()).normalize_or(view.axes.x_axis).as_vec3(),
        }
    }
}

/// The light at the centre of `bounds`, or at their top if the centre is in a solid.
fn light_at(context: &FrameContext, bounds: Bounds, highlight: Vec3) -> AmbientCube {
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
    for light in &context.lights {
        let towards = (light.position - point).as_vec3();
        let share = light.share_at(-towards);
        if share == 0.0 || light.casts_shadows && is_blocked(context, light.position, open.unwrap_or(point)) {
            continue;
        }
        let colour = light.colour * share;
        let towards = towards.normalize_or_zero();
        for (index, side) in sides.iter_mut().enumerate() {
            *side += colour * (0.5 + towards[index / 2] * if index % 2 == 0 { 0.5 } else { -0.5 });
        }
    }
    AmbientCube(sides.map(|side| (side * context.exposure).clamp(Vec3::ZERO, Vec3::splat(MAX_LIGHT))))
}

/// Whether the world or an opaque mover is between two points.
fn is_blocked(context: &FrameContext, from: DVec3, to: DVec3) -> bool {
    let geometry = context.geometry();
    let mut movers = context.movers.in_scene().filter(|(_, mover)| mover.alpha == 1.0);
    collision::ray(&context.world.level, from, to).is_some()
        || movers.any(|(model, mover)| collision::ray_posed(geometry, model, &mover.pose, from, to).is_some())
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
