//! The light around a thing that moves: the level's probes, blended, plus the scene's dynamic lights.

use glam::{DVec3, IVec3, Vec3};

use super::moment::Moment;
use super::spots::{falloff, lights};
use crate::level::parts::Probe;

/// No side of a model is darker than this, so that it keeps its shape in an unlit room.
const DARKEST: f32 = 0.12;
/// What a probe counts for at least, so that one is found even if all those nearer are in a wall.
const LEAST_WEIGHT: f32 = 1e-4;

/// The light on a surface that faces +x, -x, +y, -y, +z and -z.
pub(super) struct Ambience([Vec3; 6]);

impl Ambience {
    pub(super) fn at(moment: &Moment, point: DVec3, highlight: Vec3) -> Self {
        let baked = if moment.stage.level.light().grid.probes.is_empty() {
            [Vec3::ONE; 6]
        } else {
            blend_probes(moment, point, 0).or_else(|| blend_probes(moment, point, 1)).unwrap_or_default()
        };
        let mut sides = baked.map(|side| side.max(Vec3::splat(DARKEST)) + highlight);
        for light in lights(moment.scene) {
            let towards = (light.position - point).as_vec3();
            let colour = light.colour * falloff(towards.length(), light.radius);
            for (index, side) in sides.iter_mut().enumerate() {
                let facing = towards.normalize_or_zero()[index / 2] * if index % 2 == 0 { 1.0 } else { -1.0 };
                *side += colour * (0.5 + 0.5 * facing);
            }
        }
        Self(sides.map(|side| side.clamp(Vec3::ZERO, Vec3::splat(4.0))))
    }

    /// The light on a surface. Its normal may have any length.
    #[inline(always)]
    pub(super) fn facing(&self, normal: Vec3) -> Vec3 {
        let shares = normal * normal / normal.length_squared().max(f32::MIN_POSITIVE);
        (0..3).map(|axis| self.0[axis * 2 + usize::from(normal[axis] < 0.0)] * shares[axis]).sum()
    }
}

/// Blends the probes at the corners of the lattice's cube around `point`, and `rings` further out.
fn blend_probes(moment: &Moment, point: DVec3, rings: i32) -> Option<[Vec3; 6]> {
    let grid = &moment.stage.level.light().grid;
    let place = ((point - grid.origin) / grid.spacing).as_vec3().clamp(Vec3::splat(-4.0), Vec3::splat(1e9));
    let (mut sides, mut total, steps) = ([Vec3::ZERO; 6], 0.0, -rings..=1 + rings);
    for (x, y) in steps.clone().flat_map(|x| steps.clone().map(move |y| (x, y))) {
        for corner in steps.clone().map(|z| place.floor().as_ivec3() + IVec3::new(x, y, z)) {
            let probes = grid.probes_at(corner.as_uvec3());
            let weight = (1.0 - (corner.as_vec3() - place).abs()).max(Vec3::ZERO).element_product().max(LEAST_WEIGHT);
            total += if probes.is_empty() { 0.0 } else { weight };
            for probe in probes {
                let factor = weight * moment.styles.factor(probe.style) / f32::from(Probe::PAINTED);
                for (side, light) in sides.iter_mut().zip(probe.sides) {
                    *side += Vec3::from_array(light.map(f32::from)) * factor;
                }
            }
        }
    }
    (total > 0.0).then(|| sides.map(|side| side / total))
}
