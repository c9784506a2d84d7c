//! The level as the light compiler needs it: each face's planes, and the light keys of the entity that made it.

use glam::Vec3;
use halfspace_engine::asset::Texture;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{BrushModel, BrushModelId, FaceId, Geometry, MaterialKind};
use halfspace_engine::level::{Entity, Level};
use index_vec::IndexVec;
use rayon::prelude::*;

use super::brush_keys::BrushKeys;
use super::face_planes::FacePlanes;
use super::shadow_brushes::ShadowBrushes;
use super::tone_map::ToneMap;
use super::world_keys::WorldKeys;

/// How far above its face light is sampled, so that the face does not shadow itself.
pub(super) const SAMPLE_OFFSET: f32 = 0.5;

pub(super) struct LightScene<'a> {
    pub level: &'a Level,
    pub geometry: &'a Geometry,
    pub world: &'a Entity,
    pub world_keys: WorldKeys,
    pub shadow_brushes: &'a ShadowBrushes,
    pub face_planes: IndexVec<FaceId, FacePlanes>,
    /// The diagonal of the world's box: long enough to take a ray from anywhere in the level out of it.
    pub diagonal: f32,
    keys: Vec<BrushKeys<'a>>,
    /// The brush entities that cast shadows.
    shadow_casters: Vec<&'a BrushModel>,
}

impl<'a> LightScene<'a> {
    pub(super) fn new(level: &'a Level, shadow_brushes: &'a ShadowBrushes) -> Self {
        let geometry = level.geometry();
        let planes_of = |face| FacePlanes::new(&geometry.winding(face), geometry.planes[geometry.faces[face].plane]);
        let face_planes: Vec<_> = (0..geometry.faces.len()).into_par_iter().map(FaceId::new).map(planes_of).collect();
        let world = &level.entities()[0];
        let world_keys = WorldKeys::read(world);
        let read_keys = |entity| BrushKeys::read(entity, world, &world_keys, level.revision());
        let keys: Vec<_> = level.entities().iter().map(read_keys).collect();
        let caster = |(entity, keys): (&Entity, &BrushKeys)| {
            entity.model.filter(|&model| model != BrushModelId::WORLD && keys.shadow == Some(true))
        };
        let shadow_casters =
            level.entities().iter().zip(&keys).filter_map(caster).map(|id| &geometry.models[id]).collect();
        let diagonal = geometry.world().bounds.size().length() as f32;
        let face_planes = face_planes.into();
        Self { level, geometry, world, world_keys, shadow_brushes, face_planes, diagonal, keys, shadow_casters }
    }

    pub(super) fn each_face(&self) -> impl IndexedParallelIterator<Item = FaceId> + use<> {
        (0..self.face_planes.len()).into_par_iter().map(FaceId::new)
    }

    /// The index of the entity whose keys a face has. For the world's groups and detail that have none, it is 0.
    pub(super) fn owner(&self, face: FaceId) -> usize {
        self.geometry.mappings[self.geometry.faces[face].mapping].entity as usize
    }

    pub(super) fn keys(&self, face: FaceId) -> &BrushKeys<'a> {
        &self.keys[self.owner(face)]
    }

    pub(super) fn tone_map(&self, face: FaceId) -> ToneMap {
        let keys = self.keys(face);
        let name = &self.texture(face).name;
        let is_excluded = keys.minimum_exclusions.iter().any(|excluded| excluded.eq_ignore_ascii_case(name));
        if is_excluded { ToneMap { minimum: Vec3::ZERO, ..keys.tone_map } } else { keys.tone_map }
    }

    pub(super) fn world_tone_map(&self) -> &ToneMap {
        &self.keys[0].tone_map
    }

    pub(super) fn is_in_world(&self, face: FaceId) -> bool {
        let faces = self.geometry.world().faces;
        (faces.start..faces.end).contains(&face)
    }

    pub(super) fn is_lit(&self, face: FaceId) -> bool {
        self.geometry.material(face).kind.is_lit()
    }

    /// Whether any frame of a face's texture has a normal or gloss map, and so needs to know where light comes from.
    pub(super) fn needs_directions(&self, face: FaceId) -> bool {
        let material = self.geometry.material(face);
        let mut frames = material.frames.iter().chain(&material.alternate_frames).map(|&id| self.level.texture(id));
        frames.any(|texture| texture.normal.is_some() || texture.gloss.is_some())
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
        let is_open = |face| {
            let material = self.geometry.material(face);
            matches!(material.kind, MaterialKind::Fence | MaterialKind::Glass) || material.opacity < 1.0
        };
        let opaque: Vec<_> =
            self.shadow_casters_within(bounds).filter(|model| !model.faces.iter().any(is_open)).collect();
        move |point| {
            let leaf = |model: &BrushModel| &self.geometry.leaves[self.geometry.leaf_at(model.root, point.as_dvec3())];
            opaque.iter().any(|model| leaf(model).contents.is_solid())
        }
    }
}
