//! Finds the face that a ray hit. The BSP trace tells only which leaf the ray came from.

use std::ops::Range;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use glam::Vec3;
use halfspace_engine::level::parts::{FaceId, LeafId};
use index_vec::IndexVec;

use super::packet::{Packet, PacketHits};
use super::ray::Ray;
use crate::light::face_planes::{FacePlanes, Plane32};
use crate::light::scene::LightScene;
use crate::light::vector_packet::{WIDTH, each_lane};

/// How far off a face a ray may land and still be on it. An `f32` at the edge of the world is good to 1/64.
const ON_FACE: f32 = 0.25;
const GROUP: usize = 8;

/// Some faces of a leaf with their bounding boxes, which reject nearly all the wrong faces. Spare boxes are empty.
#[repr(align(32))]
struct FaceGroup {
    min: [[f32; GROUP]; 3],
    max: [[f32; GROUP]; 3],
    faces: [FaceId; GROUP],
}

impl FaceGroup {
    fn new(scene: &LightScene, faces: &[FaceId]) -> Self {
        let mut group = Self { min: [[f32::MAX; GROUP]; 3], max: [[f32::MIN; GROUP]; 3], faces: [faces[0]; GROUP] };
        for (lane, &face) in faces.iter().enumerate() {
            let bounds = scene.face_planes[face].bounds.grown(ON_FACE.into());
            for axis in 0..3 {
                group.min[axis][lane] = bounds.min[axis] as f32;
                group.max[axis][lane] = bounds.max[axis] as f32;
            }
            group.faces[lane] = face;
        }
        group
    }

    /// A bit for each box that contains `point`.
    #[inline(always)]
    fn boxes_containing<S: Simd>(&self, simd: S, point: Vec3) -> u64 {
        let mut outside_by = f32x8::splat(simd, f32::MIN);
        for axis in 0..3 {
            let coordinate = f32x8::splat(simd, point[axis]);
            outside_by = outside_by.max(f32x8::load_array_ref(simd, &self.min[axis]) - coordinate);
            outside_by = outside_by.max(coordinate - f32x8::load_array_ref(simd, &self.max[axis]));
        }
        outside_by.simd_le(0.0).to_bitmask()
    }
}

/// A face's plane, the same facing back, and its first edge planes, for testing at once. Spare planes are zero.
#[repr(align(64))]
struct PlaneGroup {
    normals: [[f32; GROUP]; 3],
    distances: [f32; GROUP],
}

impl PlaneGroup {
    const EDGES: usize = GROUP - 2;

    fn new(FacePlanes { plane, edges, .. }: &FacePlanes) -> Self {
        let mut group = Self { normals: [[0.0; GROUP]; 3], distances: [0.0; GROUP] };
        let back = Plane32 { normal: -plane.normal, distance: -plane.distance };
        for (lane, plane) in [plane, &back].into_iter().chain(edges).take(GROUP).enumerate() {
            [group.normals[0][lane], group.normals[1][lane], group.normals[2][lane]] = plane.normal.into();
            group.distances[lane] = plane.distance;
        }
        group
    }

    /// Whether `ray` meets the face's front, and `point` is within all the planes.
    #[inline(always)]
    fn is_hit<S: Simd>(&self, simd: S, ray: Ray, point: Vec3) -> bool {
        let x = f32x8::load_array_ref(simd, &self.normals[0]);
        let y = f32x8::load_array_ref(simd, &self.normals[1]);
        let z = f32x8::load_array_ref(simd, &self.normals[2]);
        let distances = x * point.x + y * point.y + z * point.z - f32x8::load_array_ref(simd, &self.distances);
        let normal = Vec3::from_array(self.normals.map(|axis| axis[0]));
        (normal.dot(ray.along) < 0.0) & distances.simd_lt(ON_FACE).all_true()
    }
}

pub(super) struct FaceFinder {
    planes: IndexVec<FaceId, PlaneGroup>,
    groups: Vec<FaceGroup>,
    leaves: IndexVec<LeafId, Range<usize>>,
}

impl FaceFinder {
    pub(super) fn new(scene: &LightScene) -> Self {
        let planes = scene.face_planes.iter().map(PlaneGroup::new).collect();
        let mut finder = Self { planes, groups: Vec::new(), leaves: IndexVec::new() };
        for leaf in &scene.geometry.leaves {
            let first = finder.groups.len();
            finder.groups.extend(leaf.faces.chunks(GROUP).map(|faces| FaceGroup::new(scene, faces)));
            finder.leaves.push(first..finder.groups.len());
        }
        finder
    }

    /// For each ray of a packet, the face whose front it hit.
    #[inline(always)]
    pub(super) fn find<S: Simd>(
        &self,
        simd: S,
        scene: &LightScene,
        packet: &Packet,
        hits: &PacketHits,
    ) -> [Option<FaceId>; WIDTH] {
        let mut faces = [None; WIDTH];
        for lane in each_lane(hits.stopped()) {
            let ray = packet.ray(lane);
            let point = ray.at(hits.fractions[lane]);
            faces[lane] = match hits.ids[lane] {
                id if hits.on_occluder >> lane & 1 == 1 => {
                    let face = FaceId::from_raw_unchecked(id);
                    self.is_hit(simd, scene, face, ray, point).then_some(face)
                }
                PacketHits::NO_LEAF => None,
                id => self.find_in_leaf(simd, scene, LeafId::from_raw_unchecked(id), ray, point),
            };
        }
        faces
    }

    #[inline(always)]
    fn find_in_leaf<S: Simd>(
        &self,
        simd: S,
        scene: &LightScene,
        leaf: LeafId,
        ray: Ray,
        point: Vec3,
    ) -> Option<FaceId> {
        // Which box holds the point cannot be predicted, so many are tested before any branch.
        for groups in self.groups[self.leaves[leaf].clone()].chunks(u64::BITS as usize / GROUP) {
            let mut candidates = 0;
            for (index, group) in groups.iter().enumerate() {
                candidates |= group.boxes_containing(simd, point) << (index * GROUP);
            }
            for candidate in each_lane(candidates) {
                let face = groups[candidate / GROUP].faces[candidate % GROUP];
                if self.is_hit(simd, scene, face, ray, point) {
                    return Some(face);
                }
            }
        }
        None
    }

    /// Whether `ray`, which ends at `point`, hit the front of `face`.
    #[inline(always)]
    fn is_hit<S: Simd>(&self, simd: S, scene: &LightScene, face: FaceId, ray: Ray, point: Vec3) -> bool {
        let mut other_edges = scene.face_planes[face].edges.iter().skip(PlaneGroup::EDGES);
        self.planes[face].is_hit(simd, ray, point) && other_edges.all(|edge| edge.signed_distance(point) < ON_FACE)
    }
}
