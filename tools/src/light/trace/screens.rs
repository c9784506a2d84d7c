//! Faces that cast shadows with no solid behind them in the world's tree: fences, illusionary brushes, and the brush
//! entities that have `_shadow`. They are kept in a hierarchy of boxes.

use std::ops::Range;

use fearless_simd::{f32x16, prelude::*};
use glam::Vec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::{FaceId, MaterialKind};
use rayon::prelude::*;

use super::packet::{Landings, Lanes, Rays, each_lane};
use crate::light::scene::Scene;

/// Screens reach this far past their edges, so that no ray passes between two that meet.
const OVERLAP: f32 = 1.0 / 32.0;
/// Boxes are grown by more than a screen's overlap and the rounding of a ray.
const BOX_MARGIN: f64 = 0.25;
/// How far behind a face to look for the solid that it bounds.
const BACKING_DEPTH: f64 = 0.02;
const MOST_IN_A_BOX: usize = 4;

/// Boxes are stored in pre-order, so a walk needs no stack.
struct Node {
    min: Vec3,
    max: Vec3,
    /// The node after this one's descendants.
    skip: usize,
    /// Empty unless it has no descendants.
    screens: Range<usize>,
}

pub(super) struct Screens<'a> {
    scene: &'a Scene<'a>,
    faces: Vec<FaceId>,
    nodes: Vec<Node>,
}

impl<'a> Screens<'a> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Self {
        let mut faces: Vec<_> = scene.each_face().filter(|&face| is_screen(scene, face)).collect();
        let mut screens = Self { scene, faces: Vec::new(), nodes: Vec::new() };
        screens.enclose(&mut faces);
        screens
    }

    pub(super) fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.faces.iter().copied()
    }

    fn enclose(&mut self, faces: &mut [FaceId]) {
        let outlines = &self.scene.outlines;
        let bounds = faces.iter().map(|&face| outlines[face].bounds).fold(Bounds::EMPTY, Bounds::union);
        let (index, first, grown) = (self.nodes.len(), self.faces.len(), bounds.grown(BOX_MARGIN));
        self.nodes.push(Node { min: grown.min.as_vec3(), max: grown.max.as_vec3(), skip: 0, screens: 0..0 });
        if faces.len() <= MOST_IN_A_BOX {
            self.faces.extend_from_slice(faces);
            self.nodes[index].screens = first..self.faces.len();
        } else {
            let centre = |face: FaceId| outlines[face].bounds.centre();
            let axis = Bounds::around(faces.iter().copied().map(centre)).size().max_position();
            faces.sort_by(|&a, &b| centre(a)[axis].total_cmp(&centre(b)[axis]));
            let (low, high) = faces.split_at_mut(faces.len() / 2);
            self.enclose(low);
            self.enclose(high);
        }
        self.nodes[index].skip = self.nodes.len();
    }

    /// Cuts short those of `lanes` that meet a screen before they land.
    #[inline(always)]
    pub(super) fn trace<S: Simd>(&self, simd: S, rays: &Rays<S>, lanes: Lanes, landings: &mut Landings) {
        let inverse = [finite_inverse(rays.along[0]), finite_inverse(rays.along[1]), finite_inverse(rays.along[2])];
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            let (mut near, mut far) = (f32x16::splat(simd, 0.0), f32x16::load_array_ref(simd, &landings.fractions));
            for (axis, &inverse) in inverse.iter().enumerate() {
                let low = (-rays.from[axis] + node.min[axis]) * inverse;
                let high = (-rays.from[axis] + node.max[axis]) * inverse;
                (near, far) = (near.max(low.min(high)), far.min(low.max(high)));
            }
            let inside = near.simd_le(far).to_bitmask() & lanes;
            if inside == 0 {
                index = node.skip;
                continue;
            }
            for &face in &self.faces[node.screens.clone()] {
                self.stop_at(simd, face, rays, inside, landings);
            }
            index += 1;
        }
    }

    #[inline(always)]
    fn stop_at<S: Simd>(&self, simd: S, face: FaceId, rays: &Rays<S>, lanes: Lanes, landings: &mut Landings) {
        let outline = &self.scene.outlines[face];
        let (height, rise) = rays.heights(&outline.plane);
        let (fraction, landed) = (-height / rise, f32x16::load_array_ref(simd, &landings.fractions));
        let mut stopped = (fraction.simd_gt(0.0) & fraction.simd_lt(landed)).to_bitmask() & lanes;
        for edge in &outline.edges {
            if stopped == 0 {
                return;
            }
            let (height, rise) = rays.heights(edge);
            stopped &= (height + rise * fraction).simd_lt(OVERLAP).to_bitmask();
        }
        let is_fence = self.scene.geometry.material(face).kind == MaterialKind::Fence;
        for lane in each_lane(stopped) {
            let along = |axis: usize| rays.from[axis][lane] + rays.along[axis][lane] * fraction[lane];
            if !(is_fence && self.scene.is_hole(face, Vec3::new(along(0), along(1), along(2)))) {
                (landings.fractions[lane], landings.places[lane]) = (fraction[lane], face.raw());
                landings.on_screen |= 1 << lane;
            }
        }
    }
}

/// An infinite inverse would make NaNs in the box test, on whose order SIMD levels disagree.
#[inline(always)]
fn finite_inverse<S: Simd>(along: f32x16<S>) -> f32x16<S> {
    along.abs().max(1e-20).copysign(along).recip()
}

fn is_screen(scene: &Scene, face: FaceId) -> bool {
    let geometry = scene.geometry;
    let is_backed = || {
        let behind =
            geometry.winding(face).centre() - geometry.planes[geometry.faces[face].plane].normal * BACKING_DEPTH;
        let leaf = &geometry.leaves[geometry.leaf_at(geometry.world().root, behind)];
        leaf.contents.is_solid() && !leaf.see_through
    };
    let (kind, in_world) = (geometry.material(face).kind, scene.is_in_world(face));
    let casts = scene.keys(face).shadow.unwrap_or(in_world);
    casts && kind.is_lit() && kind != MaterialKind::Glass && !(in_world && is_backed())
}
