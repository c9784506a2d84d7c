//! Ray tracing against everything that casts shadows: the world's BSP tree, and the occluder faces in its open leaves.
//!
//! Rays are traced in packets of sixteen. A ray's hit never depends on the others in its packet or on the SIMD level:
//! each lane does the same IEEE operations in the same order, and none is fused.

mod bsp;
mod carve;
mod faces;
mod filters;
mod occluders;
mod packet;
mod ray;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use bsp::{PackedBsp, Subtree};
use faces::FaceFinder;
use fearless_simd::prelude::*;
use fearless_simd::{Level as SimdLevel, dispatch, u32x16};
use filters::Filters;
pub(super) use filters::Transmission;
use glam::Vec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::FaceId;
use occluders::Occluders;
use packet::{Packet, PacketHits, Rays};
pub(super) use ray::{Hit, Obstacle, Ray};

use super::scene::LightScene;
use super::vector_packet::{Lanes, VectorPacket, WIDTH, offsets_to, splat};
use crate::diagnostic::Remark;

/// A moved point stops this far short of an obstacle, so that rays can start from it.
const STANDOFF: f32 = 0.5;

/// Everything that stops rays.
pub(super) struct ShadowCasters<'a> {
    scene: &'a LightScene<'a>,
    bsp: PackedBsp,
    /// The same with its open leaves merged, which is quicker to cross but tells no face.
    merged_bsp: PackedBsp,
    occluders: Occluders<'a>,
    filters: Filters<'a>,
    /// Made when first needed, which in most fast compiles is never.
    faces: OnceLock<FaceFinder>,
}

impl<'a> ShadowCasters<'a> {
    pub(super) fn new(scene: &'a LightScene<'a>, remarks: &mut Vec<Remark>) -> Self {
        let occluders = Occluders::new(scene);
        let bsp = PackedBsp::new(scene, occluders.faces(), remarks);
        Self {
            scene,
            merged_bsp: bsp.with_open_leaves_merged(),
            bsp,
            occluders,
            filters: Filters::new(scene),
            faces: OnceLock::new(),
        }
    }

    pub(super) fn tracer(&'a self) -> Tracer<'a> {
        Tracer { simd: SimdLevel::new(), casters: self, subtree: self.merged_bsp.whole(), receiver: None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Tracer<'a> {
    pub simd: SimdLevel,
    casters: &'a ShadowCasters<'a>,
    /// The subtree of the merged tree that holds all the rays.
    subtree: Subtree<'a>,
    /// The face that the rays are traced for. Some entities shadow only themselves, or only the world.
    receiver: Option<FaceId>,
}

impl<'a> Tracer<'a> {
    /// The faces that change the light along a ray, and do not stop it.
    #[inline]
    pub(super) fn filters(&self) -> &'a Filters<'a> {
        &self.casters.filters
    }

    pub(super) fn for_face(self, face: FaceId) -> Self {
        Self { receiver: Some(face), ..self }
    }

    /// A quicker tracer, for rays that stay within `bounds`.
    #[inline]
    pub(super) fn within(self, bounds: &Bounds) -> Self {
        Self { subtree: self.subtree.around(bounds), ..self }
    }

    /// Calls `on_hit` with the hit of each ray, in order, and the number that came with the ray. This is fastest when
    /// consecutive rays are coherent.
    #[inline]
    pub(super) fn cast(&self, rays: impl Iterator<Item = (usize, Ray)>, mut on_hit: impl FnMut(usize, Hit)) {
        in_packets(rays, |packet, numbers| {
            let hits = self.trace(packet);
            numbers.iter().enumerate().for_each(|(lane, &number)| on_hit(number, hits.hit(lane)));
        });
    }

    /// [`Self::cast`], which also gives the face whose front each ray hit.
    #[inline]
    pub(super) fn cast_to_faces(
        &self,
        rays: impl Iterator<Item = (usize, Ray)>,
        mut on_hit: impl FnMut(usize, Hit, Option<FaceId>),
    ) {
        in_packets(rays, |packet, numbers| {
            let (hits, faces) = self.trace_to_faces(packet);
            numbers.iter().enumerate().for_each(|(lane, &number)| on_hit(number, hits.hit(lane), faces[lane]));
        });
    }

    /// Those of `lanes` whose point has a clear line to `target`.
    #[inline]
    pub(super) fn seeing_point(&self, points: &VectorPacket, lanes: Lanes, target: Vec3) -> Lanes {
        if self.subtree.is_clear() { lanes } else { self.trace_to_point(points, lanes, target) }
    }

    fn trace_to_point(&self, points: &VectorPacket, lanes: Lanes, target: Vec3) -> Lanes {
        dispatch!(self.simd, simd => {
            let from = points.load(simd);
            let rays = Rays { from, along: offsets_to(from, target) };
            lanes & !self.trace_in(simd, self.subtree, &rays, lanes).stopped()
        })
    }

    /// Those of `lanes` whose point sees the sky at the end of `along`.
    pub(super) fn seeing_sky(&self, points: &VectorPacket, lanes: Lanes, along: Vec3) -> Lanes {
        dispatch!(self.simd, simd => {
            let rays = Rays { from: points.load(simd), along: splat(simd, along) };
            let hits = self.trace_in(simd, self.subtree, &rays, lanes);
            let start_solid = u32x16::load_array_ref(simd, &hits.ids).simd_eq(PacketHits::NO_LEAF).to_bitmask();
            hits.in_sky & !hits.on_occluder & !start_solid
        })
    }

    /// Moves a point along each ray until just before an obstacle or a switched entity, and calls `on_end` with where
    /// it stops: `None` if it starts in solid.
    pub(super) fn move_points(&self, rays: &[Ray], mut on_end: impl FnMut(usize, Option<Vec3>)) {
        let overshoot = |ray: &Ray| Ray { along: ray.along + ray.along.normalize_or_zero() * STANDOFF, ..*ray };
        self.cast(rays.iter().map(overshoot).enumerate(), |index, hit| {
            let ray = rays[index];
            let barrier = self.filters().first_barrier(overshoot(&ray)).filter(|&fraction| fraction < hit.fraction);
            let hit = barrier.map_or(hit, |fraction| Hit { fraction, obstacle: Obstacle::Wall });
            let end = match hit.obstacle {
                Obstacle::None => Some(ray.at(1.0)),
                Obstacle::StartSolid => None,
                _ => {
                    let free = hit.fraction * (ray.along.length() + STANDOFF) - STANDOFF;
                    Some(ray.from + ray.along.normalize_or_zero() * free.max(0.0))
                }
            };
            on_end(index, end);
        });
    }

    fn trace(&self, packet: &Packet) -> PacketHits {
        dispatch!(self.simd, simd => self.trace_in(simd, self.subtree, &packet.load(simd), packet.lanes()))
    }

    fn trace_to_faces(&self, packet: &Packet) -> (PacketHits, [Option<FaceId>; WIDTH]) {
        let ShadowCasters { scene, bsp, faces, .. } = self.casters;
        let finder = faces.get_or_init(|| FaceFinder::new(scene));
        dispatch!(self.simd, simd => {
            let hits = self.trace_in(simd, bsp.whole(), &packet.load(simd), packet.lanes());
            let faces = finder.find(simd, scene, packet, &hits);
            (hits, faces)
        })
    }

    #[inline(always)]
    fn trace_in<S: Simd>(&self, simd: S, subtree: Subtree, rays: &Rays<S>, lanes: Lanes) -> PacketHits {
        let (mut hits, near_occluders) = subtree.trace(simd, rays, lanes);
        if near_occluders != 0 {
            self.casters.occluders.trace(simd, rays, near_occluders, self.receiver, &mut hits);
        }
        hits
    }
}

/// Calls `on_packet` with each packet of `rays`, and the numbers that came with its rays.
#[inline]
fn in_packets(rays: impl Iterator<Item = (usize, Ray)>, mut on_packet: impl FnMut(&Packet, &[usize])) {
    let mut packet = Packet::default();
    let mut numbers = [0; WIDTH];
    rays.for_each(|(number, ray)| {
        numbers[packet.len()] = number;
        packet.push(ray);
        if packet.len() == WIDTH {
            on_packet(&packet, &numbers);
            packet.clear();
        }
    });
    if packet.len() > 0 {
        on_packet(&packet, &numbers[..packet.len()]);
    }
}
