//! The light around a thing that moves: the level's probes, plus the scene's dynamic lights.

use glam::{DVec3, Vec3};

use super::moment::Moment;
use super::spots::{falloff, lights};
use crate::collision;
use crate::level::parts::AmbientCube;

/// No side of a model is darker than this, so that it keeps its shape in an unlit room.
const DARKEST: f32 = 0.12;
const BRIGHTEST: f32 = 4.0;

pub(super) fn at(moment: &Moment, point: DVec3, highlight: Vec3) -> AmbientCube {
    let (level, brightness) = (&moment.stage.level, |style| moment.styles.factor(style));
    let grid = &level.light().grid;
    let baked = if grid.probes.is_empty() {
        AmbientCube::PAINTED
    } else {
        // A thing whose middle has sunk into a wall sees no probe, and makes do with those around it.
        let in_sight = grid.cube_at(point, brightness, |probe| collision::ray(level, point, probe).is_none());
        in_sight.or_else(|| grid.cube_at(point, brightness, |_| true)).unwrap_or(AmbientCube([Vec3::ZERO; 6]))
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
