//! Occluders: faces that cast shadows but have no opaque solid behind them in the world's BSP tree. They are fences, and
//! the illusionary brushes and brush entities that ask to. They are kept in a bounding volume hierarchy (BVH).

use std::ops::Range;

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::Vec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{FaceId, MaterialKind};
use rayon::prelude::*;

use super::packet::{PacketHits, Rays};
use crate::light::scene::LightScene;
use crate::light::vector_packet::{Lanes, each_lane};

/// Occluders reach this far past their edges, so that no ray passes between two that meet.
pub(super) const OVERLAP: f32 = 1.0 / 32.0;
/// Boxes are grown by more than an occluder's overlap plus a ray's rounding error.
const BOX_MARGIN: f64 = 0.25;
/// How far behind a face to look for the solid that it bounds.
const BACKING_DEPTH: f64 = 0.02;
const MAX_LEAF_FACES: usize = 4;

/// A BVH node. Nodes are stored in pre-order, so a traversal needs no stack.
struct Node {
    min: Vec3,
    max: Vec3,
    /// The node after this one's descendants.
    skip: usize,
    /// Empty unless the node is a leaf.
    occluders: Range<usize>,
}

/// The faces that an occluder shadows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Receivers {
    All,
    /// Those of the world, of its own entity, or both, as its keys say.
    Chosen,
}

pub(super) struct Occluders<'a> {
    scene: &'a LightScene<'a>,
    faces: Vec<(FaceId, Receivers)>,
    nodes: Vec<Node>,
}

impl<'a> Occluders<'a> {
    pub(super) fn new(scene: &'a LightScene<'a>) -> Self {
        let mut faces: Vec<_> = scene.each_face().filter_map(|face| Some((face, receivers(scene, face)?))).collect();
        let mut occluders = Self { scene, faces: Vec::new(), nodes: Vec::new() };
        occluders.build_node(&mut faces);
        occluders
    }

    pub(super) fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.faces.iter().map(|&(face, _)| face)
    }

    fn build_node(&mut self, faces: &mut [(FaceId, Receivers)]) {
        let face_planes = &self.scene.face_planes;
        let bounds = faces.iter().map(|&(face, _)| face_planes[face].bounds).fold(Bounds::EMPTY, Bounds::union);
        let index = self.nodes.len();
        let first = self.faces.len();
        let grown = bounds.grown(BOX_MARGIN);
        self.nodes.push(Node { min: grown.min.as_vec3(), max: grown.max.as_vec3(), skip: 0, occluders: 0..0 });
        if faces.len() <= MAX_LEAF_FACES {
            self.faces.extend_from_slice(faces);
            self.nodes[index].occluders = first..self.faces.len();
        } else {
            let centre = |(face, _): (FaceId, Receivers)| face_planes[face].bounds.centre();
            let axis = Bounds::around(faces.iter().copied().map(centre)).size().max_position();
            faces.sort_by(|&a, &b| centre(a)[axis].total_cmp(&centre(b)[axis]));
            let (low, high) = faces.split_at_mut(faces.len() / 2);
            self.build_node(low);
            self.build_node(high);
        }
        self.nodes[index].skip = self.nodes.len();
    }

    /// Shortens the hits of the rays in `lanes` that meet an occluder first.
    #[inline(always)]
    pub(super) fn trace<S: Simd>(
        &self,
        simd: S,
        rays: &Rays<S>,
        lanes: Lanes,
        receiver: Option<FaceId>,
        hits: &mut PacketHits,
    ) {
        let inverse = [finite_inverse(rays.along[0]), finite_inverse(rays.along[1]), finite_inverse(rays.along[2])];
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            let mut near = f32x16::splat(simd, 0.0);
            let mut far = f32x16::load_array_ref(simd, &hits.fractions);
            for (axis, &inverse) in inverse.iter().enumerate() {
                let low = (-rays.from[axis] + node.min[axis]) * inverse;
                let high = (-rays.from[axis] + node.max[axis]) * inverse;
                near = near.max(low.min(high));
                far = far.min(low.max(high));
            }
            let inside = near.simd_le(far).to_bitmask() & lanes;
            if inside == 0 {
                index = node.skip;
                continue;
            }
            for &(face, receivers) in &self.faces[node.occluders.clone()] {
                if receivers == Receivers::All || receiver.is_some_and(|receiver| self.has_chosen(face, receiver)) {
                    self.intersect(simd, face, rays, inside, hits);
                }
            }
            index += 1;
        }
    }

    fn has_chosen(&self, occluder: FaceId, receiver: FaceId) -> bool {
        let Self { scene, .. } = self;
        let keys = scene.keys(occluder);
        (keys.shadows_world && scene.is_in_world(receiver))
            || (keys.shadows_self && scene.owner(receiver) == scene.owner(occluder))
    }

    #[inline(always)]
    fn intersect<S: Simd>(&self, simd: S, face: FaceId, rays: &Rays<S>, lanes: Lanes, hits: &mut PacketHits) {
        let planes = &self.scene.face_planes[face];
        let (distance, rise) = rays.signed_distances(&planes.plane);
        let fraction = -distance / rise;
        let nearest = f32x16::load_array_ref(simd, &hits.fractions);
        let mut stopped = (fraction.simd_gt(0.0) & fraction.simd_lt(nearest)).to_bitmask() & lanes;
        for edge in &planes.edges {
            if stopped == 0 {
                return;
            }
            let (distance, rise) = rays.signed_distances(edge);
            stopped &= (distance + rise * fraction).simd_lt(OVERLAP).to_bitmask();
        }
        let is_fence = self.scene.geometry.material(face).kind == MaterialKind::Fence;
        for lane in each_lane(stopped) {
            let along = |axis: usize| rays.from[axis][lane] + rays.along[axis][lane] * fraction[lane];
            if !(is_fence && self.scene.is_hole(face, Vec3::new(along(0), along(1), along(2)))) {
                hits.fractions[lane] = fraction[lane];
                hits.ids[lane] = face.raw();
                hits.on_occluder |= 1 << lane;
            }
        }
    }
}

/// An infinite inverse would make NaNs in the box test, on whose order SIMD levels disagree.
#[inline(always)]
fn finite_inverse<S: Simd>(along: f32x16<S>) -> f32x16<S> {
    along.abs().max(1e-20).copysign(along).recip()
}

/// `None` if the face is no occluder.
fn receivers(scene: &LightScene, face: FaceId) -> Option<Receivers> {
    let material = scene.geometry.material(face);
    let keys = scene.keys(face);
    let in_world = scene.is_in_world(face);
    let is_opaque = match material.kind {
        MaterialKind::Glass | MaterialKind::Sky => false,
        MaterialKind::Liquid => !in_world && material.opacity == 1.0,
        _ => true,
    };
    match keys.shadow {
        _ if !is_opaque => None,
        Some(false) => None,
        _ if in_world => is_world_occluder(scene, face).then_some(Receivers::All),
        Some(true) => Some(Receivers::All),
        None => (keys.shadows_self || keys.shadows_world).then_some(Receivers::Chosen),
    }
}

/// A face of the world with no solid behind it is illusionary, and casts a shadow only if its entity or the map asks.
fn is_world_occluder(scene: &LightScene, face: FaceId) -> bool {
    let geometry = scene.geometry;
    let behind = geometry.winding(face).centre() - geometry.planes[geometry.faces[face].plane].normal * BACKING_DEPTH;
    let leaf = &geometry.leaves[geometry.leaf_at(geometry.world().root, behind)];
    let is_asked = scene.owner(face) != 0 && scene.keys(face).shadow == Some(true);
    if leaf.contents.is_solid() { leaf.see_through } else { is_asked || scene.world_keys.illusionary_shadows }
}
