//! Turns each face's texture name and projection into the level's tables of materials and mappings.

use std::borrow::Cow;
use std::collections::BTreeMap;

use glam::{DVec2, DVec3};
use halfspace_engine::asset::{Texture, TextureOrigin};
use halfspace_engine::level::Entity;
use halfspace_engine::level::parts::{MappingId, Material, MaterialId, MaterialKind, TextureId, TextureMapping};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::SurfaceKind;
use super::entity_class::EntityClass;
use crate::diagnostic::Remark;
use crate::map::{Map, MapFace, NameId, Projection};
use crate::textures::names;

/// The range of texels per unit that can be drawn and lit. Editors' scales stay within 0.01 to 100.
const DENSITIES: std::ops::RangeInclusive<f64> = 1.0 / 4096.0..=256.0;
/// A projection that meets its face at a sine below this is edge on: the face could not have a lightmap.
const MIN_PROJECTION_SINE: f64 = 1e-3;
/// Projections are quantised to this many steps per texel per unit, so that faces whose projections nearly agree can
/// merge.
const QUANTISATION_STEPS: f64 = (1 << 24) as f64;
/// For glass whose image has no alpha of its own.
const PLAIN_GLASS_OPACITY: f64 = 0.4;
/// The material kinds that a name's prefix selects. Not for textures from WADs: old ones use these words for ordinary
/// walls.
const KIND_PREFIXES: [(&str, MaterialKind); 4] = [
    ("glass", MaterialKind::Glass),
    ("mirror", MaterialKind::Mirror),
    ("camera", MaterialKind::Screen),
    ("conveyor", MaterialKind::Conveyor),
];

pub(crate) struct MaterialTable<'a> {
    pub materials: IndexVec<MaterialId, Material>,
    pub mappings: IndexVec<MappingId, TextureMapping>,
    map: &'a Map,
    canonical_names: IndexVec<NameId, Cow<'a, str>>,
    textures: BTreeMap<&'a str, (TextureId, &'a Texture)>,
    known_materials: FxHashMap<(NameId, usize), MaterialId>,
    /// By first frame, kind and opacity, so that entities and the frames of an animation share a material.
    distinct_materials: FxHashMap<(TextureId, u8, u32), MaterialId>,
    known_mappings: FxHashMap<(MaterialId, usize, [i64; 8]), MappingId>,
    /// For each entity, the entity whose keys apply to its faces. For a plain group that is the world, so that their
    /// faces merge.
    owners: Vec<usize>,
}

impl<'a> MaterialTable<'a> {
    pub(super) fn new(map: &'a Map, textures: &'a [Texture]) -> Self {
        let affects_faces = |key: &str| key == "alpha" || (key.starts_with('_') && !key.starts_with("_tb_"));
        let has_own_keys =
            |keys: &Entity| !EntityClass::of(keys).is_world() || keys.pairs.iter().any(|(key, _)| affects_faces(key));
        let numbered = textures.iter().enumerate().map(|(id, texture)| (&*texture.name, (id.into(), texture)));
        Self {
            materials: IndexVec::new(),
            mappings: IndexVec::new(),
            map,
            canonical_names: map.names.iter().map(|name| names::canonical(name, map.revision)).collect(),
            textures: numbered.collect(),
            known_materials: FxHashMap::default(),
            distinct_materials: FxHashMap::default(),
            known_mappings: FxHashMap::default(),
            owners: (0..)
                .zip(&map.entities)
                .map(|(index, entity)| if has_own_keys(&entity.keys) { index } else { 0 })
                .collect(),
        }
    }

    pub(super) fn canonical_name(&self, face: &MapFace) -> &str {
        &self.canonical_names[face.texture]
    }

    /// A warning, if the face's texture asks for something that is not supported.
    pub(super) fn unsupported(&self, face: &MapFace) -> Option<Remark> {
        let name = &self.map.names[face.texture];
        // A name that has no other meaning in this revision is a plain wall.
        let instead = names::unsupported(name).filter(|_| self.canonical_name(face) != name)?;
        Some(Remark::new(face.line, format!("the texture `{name}` is not supported: {instead}")))
    }

    pub(crate) fn kind(&self, mapping: MappingId) -> MaterialKind {
        self.materials[self.mappings[mapping].material].kind
    }

    pub(super) fn is_see_through(&self, surface_kind: SurfaceKind) -> bool {
        matches!(surface_kind, SurfaceKind::Drawn(mapping) if matches!(self.kind(mapping), MaterialKind::Fence | MaterialKind::Glass))
    }

    /// The mapping of a face that is drawn.
    pub(super) fn mapping(
        &mut self,
        face: &MapFace,
        normal: DVec3,
        entity: usize,
        warnings: &mut Vec<Remark>,
    ) -> MappingId {
        let entity = self.owners[entity];
        let material = self.known_materials.get(&(face.texture, entity)).copied().unwrap_or_else(|| {
            let material = self.material(face, &self.map.entities[entity].keys);
            let key = (material.frames[0], material.kind as u8, material.opacity.to_bits());
            let id = *self.distinct_materials.entry(key).or_insert_with(|| self.materials.push(material));
            self.known_materials.insert((face.texture, entity), id);
            id
        });
        let (axes, offset) = Some(face.projection.on_face(normal))
            .filter(|projection| is_usable(projection, normal))
            .unwrap_or_else(|| {
                let cause =
                    "the face's texture is projected edge on, or at no usable scale; it gets the default projection";
                warnings.push(Remark::new(face.line, cause));
                Projection::DEFAULT.on_face(normal)
            });
        let [u, v] = axes;
        let key = [u.x, u.y, u.z, v.x, v.y, v.z, offset.x / 4096.0, offset.y / 4096.0]
            .map(|x| (x * QUANTISATION_STEPS).round() as i64);
        let mapping = TextureMapping { material, axes, offset, entity: entity as u32 };
        *self.known_mappings.entry((material, entity, key)).or_insert_with(|| self.mappings.push(mapping))
    }

    fn material(&self, face: &MapFace, owner: &Entity) -> Material {
        let name = self.map.names[face.texture].as_str();
        let (id, texture) = self.textures[name];
        let found = |names: Vec<String>| names.iter().filter_map(|name| Some(self.textures.get(&**name)?.0)).collect();
        let [frames, alternate_frames] =
            names::frames(name).map_or_else(|| [vec![id], Vec::new()], |states| states.map(found));
        let stem = names::stem(self.canonical_name(face));
        let named =
            KIND_PREFIXES.iter().find(|(word, _)| stem.starts_with(word) && texture.origin != TextureOrigin::Wad);
        let alpha = owner.number("alpha").filter(|alpha| 0.0 < *alpha && *alpha < 1.0);
        let (kind, opacity) = match named.map(|&(_, kind)| kind) {
            _ if stem.starts_with('*') => (MaterialKind::Liquid, alpha.or(self.liquid_opacity(stem))),
            _ if stem.starts_with("sky") => (MaterialKind::Sky, None),
            _ if alpha.is_some() => (MaterialKind::Glass, alpha),
            _ if stem.starts_with('{') => (MaterialKind::Fence, None),
            Some(MaterialKind::Glass) if texture.image.texels().iter().all(|texel| texel >> 24 == 255) => {
                (MaterialKind::Glass, Some(PLAIN_GLASS_OPACITY))
            }
            kind => (kind.unwrap_or(MaterialKind::Wall), None),
        };
        Material { kind, frames, alternate_frames, opacity: opacity.unwrap_or(1.0) as f32 }
    }

    fn liquid_opacity(&self, stem: &str) -> Option<f64> {
        let liquid = ["lava", "slime", "tele"].into_iter().find(|liquid| stem[1..].starts_with(liquid));
        let key = |prefix: &str| self.map.world().number(&format!("{prefix}{}alpha", liquid.unwrap_or("water")));
        key("_").or(key("")).filter(|opacity| 0.0 < *opacity && *opacity < 1.0)
    }
}

fn is_usable((axes, offset): &([DVec3; 2], DVec2), normal: DVec3) -> bool {
    let lengths = axes.map(DVec3::length);
    let meets = axes[0].cross(axes[1]).dot(normal).abs() > MIN_PROJECTION_SINE * lengths[0] * lengths[1];
    meets && lengths.iter().all(|length| DENSITIES.contains(length)) && offset.abs().max_element() < QUANTISATION_STEPS
}
