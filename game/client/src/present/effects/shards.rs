//! The pieces of a `func_breakable`: slabs that are cut from its faces, each with the texels that were there.

use std::f64::consts::TAU;

use glam::{DQuat, DVec2, DVec3, Vec2, Vec3};
use halfspace_engine::asset::{Image, Model};
use halfspace_engine::geometry::Pose;
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::{BrushModelId, FaceId, MaterialKind};
use halfspace_engine::math::Random;

/// There is a shard for each so many square units of surface, within these counts.
const AREA_PER_SHARD: f64 = 700.0;
const MIN_SHARDS: f64 = 8.0;
const MAX_SHARDS: f64 = 28.0;
const MIN_RADIUS: f64 = 1.5;
const MAX_RADIUS: f64 = 20.0;
/// The side of a shard's skin, in texels.
const SKIN_SIDE: u32 = 32;

/// One piece, where it was in the wall. Its z axis points out of the face that it is cut from.
pub(super) struct Shard {
    pub(super) model: Model,
    pub(super) centre: DVec3,
    pub(super) orientation: DQuat,
    pub(super) half_size: DVec3,
}

impl Shard {
    /// The piece, where it is when its brush model is at `pose`.
    pub(super) fn posed(self, pose: &Pose) -> Self {
        Self { centre: pose.transform_point(self.centre), orientation: pose.rotation * self.orientation, ..self }
    }
}

/// The shards of a brush model; none if the level has no such model, or it has no faces.
pub(super) fn shatter(level: &Level, model: BrushModelId, random: &mut Random) -> Vec<Shard> {
    let geometry = level.geometry();
    let Some(model) = geometry.models.get(model).filter(|_| model != BrushModelId::WORLD) else { return Vec::new() };
    let faces: Vec<(FaceId, f64)> = model.faces.iter().map(|face| (face, geometry.winding(face).area())).collect();
    let area: f64 = faces.iter().map(|(_, area)| area).sum();
    let count = (area / AREA_PER_SHARD).clamp(MIN_SHARDS, MAX_SHARDS).round();
    let radius = ((area / count).sqrt() * 0.46).clamp(MIN_RADIUS, MAX_RADIUS);
    let shard = |index: u32| {
        // Evenly spaced along the faces' total area, so that each face has its share.
        let mut left = (f64::from(index) + random.unit()) / count * area;
        let &(face, _) = faces.iter().find(|(_, area)| {
            left -= area;
            left < 0.0
        })?;
        let radius = radius * random.between(0.55..1.15);
        let half_size = DVec3::new(radius, radius, (model.bounds.size().min_element() / 2.0).clamp(0.3, radius * 0.45));
        Some(cut_from(level, face, half_size, random))
    };
    (0..count as u32).filter_map(shard).collect()
}

fn cut_from(level: &Level, face: FaceId, half_size: DVec3, random: &mut Random) -> Shard {
    let geometry = level.geometry();
    let winding = geometry.winding(face);
    let corner = random.below(winding.len());
    let on_edge = winding[corner].lerp(winding[(corner + 1) % winding.len()], random.unit());
    // It starts clear of the face's edge, where the frame round a window would hold it.
    let on_face = winding.centre().lerp(on_edge.move_towards(winding.centre(), half_size.x), random.unit().sqrt());
    let normal = geometry.planes[geometry.faces[face].plane].normal;
    let orientation = DQuat::from_rotation_arc(DVec3::Z, normal);

    let material = geometry.material(face);
    let texture = &level.texture(material.frames[0]).image;
    let mapping = &geometry.mappings[geometry.faces[face].mapping];
    let texel = |index: u32| {
        let share = (DVec2::new((index % SKIN_SIDE).into(), (index / SKIN_SIDE).into()) + 0.5) / f64::from(SKIN_SIDE);
        let at = mapping.texel(on_face + orientation * ((share * 2.0 - 1.0) * half_size.x).extend(0.0)).floor();
        texture.texel_wrapped(at.x as i32, at.y as i32)
    };
    let skin = Image::new(SKIN_SIDE, SKIN_SIDE, (0..SKIN_SIDE * SKIN_SIDE).map(texel).collect()).expect("a square");
    let model = Model::from_triangles(&slab(half_size.as_vec3(), random), &skin, material.kind == MaterialKind::Fence);
    Shard {
        model,
        centre: on_face - normal * half_size.z,
        orientation,
        half_size: half_size * DVec3::new(0.7, 0.7, 1.0),
    }
}

/// An uneven polygon of three to five corners, with a smaller one behind it and the sides between them.
fn slab(half_size: Vec3, random: &mut Random) -> Vec<[(Vec3, Vec2); 3]> {
    let count = 3 + random.below(3);
    let turn = random.unit();
    let corner = |index: usize| {
        let angle = (turn + (index as f64 + random.between(-0.2..0.2)) / count as f64) * TAU;
        let outward = (DVec2::from_angle(angle) * random.between(0.75..1.0)).as_vec2();
        [outward.extend(1.0), (outward * random.between(0.55..0.9) as f32).extend(-1.0)]
    };
    let corners: Vec<[Vec3; 2]> = (0..count).map(corner).collect();
    let triangles = (0..count).flat_map(|index| {
        let [front, back] = corners[index];
        let [next_front, next_back] = corners[(index + 1) % count];
        [
            [Vec3::Z, front, next_front],
            [Vec3::NEG_Z, next_back, back],
            [front, back, next_back],
            [front, next_back, next_front],
        ]
    });
    triangles.map(|triangle| triangle.map(|point| (point * half_size, point.truncate() / 2.0 + 0.5))).collect()
}
