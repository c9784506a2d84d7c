//! The level as the light compiler needs it: each face's planes, and the light keys of the entity that made it.

use glam::Vec3;
use halfspace_engine::asset::Texture;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{BrushModel, BrushModelId, FaceId, Geometry, MaterialKind};
use halfspace_engine::level::{Entity, Level};
use index_vec::IndexVec;
use rayon::prelude::*;

use super::face_planes::FacePlanes;
use super::keys::BrushKeys;

/// How far above its face light is sampled, so that the face does not shadow itself.
pub(super) const SAMPLE_OFFSET: f32 = 0.5;

pub(super) struct LightScene<'a> {
    pub level: &'a Level,
    pub geometry: &'a Geometry,
    pub world: &'a Entity,
    pub face_planes: IndexVec<FaceId, FacePlanes>,
    /// The diagonal of the world's box: long enough to take a ray from anywhere in the level out of it.
    pub diagonal: f32,
    keys: Vec<BrushKeys>,
    /// The brush entities that cast shadows.
    shadow_casters: Vec<&'a BrushModel>,
}

impl<'a> LightScene<'a> {
    pub(super) fn new(level: &'a Level) -> Self {
        let geometry = level.geometry();
        let planes_of = |face| FacePlanes::new(&geometry.winding(face), geometry.planes[geometry.faces[face].plane]);
        let face_planes: Vec<_> = (0..geometry.faces.len()).into_par_iter().map(FaceId::new).map(planes_of).collect();
        let world = &level.entities()[0];
        let keys: Vec<_> = level.entities().iter().map(|entity| BrushKeys::read(entity, world)).collect();
        let caster = |(entity, keys): (&Entity, &BrushKeys)| {
            entity.model.filter(|&model| model != BrushModelId::WORLD && keys.shadow == Some(true))
        };
        let shadow_casters =
            level.entities().iter().zip(&keys).filter_map(caster).map(|id| &geometry.models[id]).collect();
        let diagonal = geometry.world().bounds.size().length() as f32;
        Self { level, geometry, world, face_planes: face_planes.into(), diagonal, keys, shadow_casters }
    }

    pub(super) fn each_face(&self) -> impl IndexedParallelIterator<Item = FaceId> + use<> {
        (0..self.face_planes.len()).into_par_iter().map(FaceId::new)
    }

    pub(super) fn keys(&self, face: FaceId) -> &BrushKeys {
        &self.keys[self.geometry.mappings[self.geometry.faces[face].mapping].entity as usize]
    }

    pub(super) fn is_in_world(&self, face: FaceId) -> bool {
        let faces = self.geometry.world().faces;
        (faces.start..faces.end).contains(&face)
    }

    pub(super) fn is_lit(&self, face: FaceId) -> bool {
        self.geometry.material(face).kind.is_lit()
    }

    /// The first frame of a face's texture.
    pub(super) fn texture(&self, face: FaceId) -> &'a Texture {
        self.level.texture(self.geometry.material(face).frames[0])
    }

    /// The texel at a point of a face, in the endless tiling of its texture.
    pub(super) fn texel(&self, face: FaceId, point: Vec3) -> [i32; 2] {
        self.geometry.mappings[self.geometry.faces[face].mapping].texel(point.as_dvec3()).floor().as_ivec2().to_array()
    }

    /// Whether a fence is cut out at `point`.
    pub(super) fn is_hole(&self, fence: FaceId, point: Vec3) -> bool {
        let [x, y] = self.texel(fence, point);
        self.texture(fence).image.texel_wrapped(x, y) >> 31 == 0
    }

    /// The brush entities that cast shadows and may touch `bounds`.
    pub(super) fn shadow_casters_within(&self, bounds: Bounds) -> impl Iterator<Item = &BrushModel> {
        self.shadow_casters.iter().copied().filter(move |model| model.bounds.touches(&bounds.grown(1.0)))
    }

    /// Returns a test of whether a point within `bounds` is inside an opaque brush entity that casts shadows.
    pub(super) fn inside_caster_test(&self, bounds: Bounds) -> impl Fn(Vec3) -> bool {
        let is_open = |face| matches!(self.geometry.material(face).kind, MaterialKind::Fence | MaterialKind::Glass);
        let opaque: Vec<_> =
            self.shadow_casters_within(bounds).filter(|model| !model.faces.iter().any(is_open)).collect();
        move |point| {
            let leaf = |model: &BrushModel| &self.geometry.leaves[self.geometry.leaf_at(model.root, point.as_dvec3())];
            opaque.iter().any(|model| leaf(model).contents.is_solid())
        }
    }
}
