//! The light around a thing that moves: the level's probes, plus the scene's dynamic lights.
//! Baked light is only ever taken from a place in sight, so none comes through a wall.

use glam::{DVec3, Vec3};

use super::moment::Moment;
use super::spots::{falloff, lights};
use crate::collision;
use crate::geometry::Bounds;
use crate::level::parts::AmbientCube;

/// No side of a model is darker than this, so that it keeps its shape in an unlit room.
const DARKEST: f32 = 0.12;
const BRIGHTEST: f32 = 4.0;
/// How far below a thing a floor may be, to lend it its light.
const FLOOR_REACH: f64 = 256.0;

/// The light at the middle of `bounds`, or at their top if the middle has sunk into the floor.
pub(super) fn at(moment: &Moment, bounds: Bounds, highlight: Vec3) -> AmbientCube {
    let point = bounds.centre();
    let open = [point, point.with_z(bounds.max.z)]
        .into_iter()
        .find(|&at| !collision::contents(&moment.stage.level, at).is_solid());
    let baked = if moment.stage.level.light().grid.probes.is_empty() {
        AmbientCube::PAINTED
    } else {
        open.and_then(|open| from_probes(moment, open).or_else(|| from_floor(moment, open)))
            .unwrap_or(AmbientCube([Vec3::ZERO; 6]))
    };
    let mut sides = baked.0.map(|side| side.max(Vec3::splat(DARKEST)) + highlight);
    for light in lights(moment.scene) {
        let towards = (light.position - point).as_vec3();
        let (colour, towards) = (light.colour * falloff(towards.length(), light.radius), towards.normalize_or_zero());
        for (index, side) in sides.iter_mut().enumerate() {
            *side += colour * (0.5 + towards[index / 2] * if index % 2 == 0 { 0.5 } else { -0.5 });
        }
    }
    AmbientCube(sides.map(|side| side.clamp(Vec3::ZERO, Vec3::splat(BRIGHTEST))))
}

fn from_probes(moment: &Moment, point: DVec3) -> Option<AmbientCube> {
    let (level, brightness) = (&moment.stage.level, |style| moment.styles.factor(style));
    level.light().grid.cube_at(point, brightness, |probe| collision::ray(level, point, probe).is_none())
}

/// The lightmap below `point`, for a place too narrow to hold a probe.
fn from_floor(moment: &Moment, point: DVec3) -> Option<AmbientCube> {
    let level = &moment.stage.level;
    let hit = collision::ray(level, point, point - DVec3::Z * FLOOR_REACH)?;
    let face = hit.face(level)?;
    let lightmap = level.light().lightmap(face)?;
    let blend = lightmap.grid.blend(moment.look(&moment.stage.tables.faces[face]).0.texel(hit.point));
    let layers = lightmap.layers().flat_map(|(style, layer)| {
        blend.map(|(index, weight)| layer[index].factor() * (weight * moment.styles.factor(style)))
    });
    Some(AmbientCube([layers.sum(); 6]))
}
