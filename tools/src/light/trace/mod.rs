//! Ray tracing against everything that casts shadows: the world's BSP tree, and the occluder faces in its open leaves.
//!
//! Rays are traced in packets of sixteen. A ray's hit never depends on the others in its packet or on the SIMD level:
//! each lane does the same IEEE operations in the same order, and none is fused.

mod bsp;
mod carve;
mod faces;
mod occluders;
mod packet;
mod ray;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use bsp::PackedBsp;
use faces::FaceFinder;
use fearless_simd::{Level as SimdLevel, Simd, dispatch};
use glam::Vec3;
use halfspace_engine::level::parts::FaceId;
use occluders::Occluders;
use packet::{Packet, PacketHits, WIDTH};
pub(super) use ray::{Hit, Obstacle, Ray};

use super::scene::LightScene;
use crate::diagnostic::Remark;

/// A moved point stops this far short of an obstacle, so that rays can start from it.
const STANDOFF: f32 = 0.5;

/// Everything that stops rays.
pub(super) struct ShadowCasters<'a> {
    scene: &'a LightScene<'a>,
    bsp: PackedBsp,
    occluders: Occluders<'a>,
    /// Made when first needed, which in most fast compiles is never.
    faces: OnceLock<FaceFinder>,
}

impl<'a> ShadowCasters<'a> {
    pub(super) fn new(scene: &'a LightScene<'a>, remarks: &mut Vec<Remark>) -> Self {
        let occluders = Occluders::new(scene);
        let bsp = PackedBsp::new(scene, occluders.faces(), remarks);
        Self { scene, bsp, occluders, faces: OnceLock::new() }
    }

    pub(super) fn tracer(&'a self) -> Tracer<'a> {
        Tracer { simd: SimdLevel::new(), casters: self, receiver: None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Tracer<'a> {
    simd: SimdLevel,
    casters: &'a ShadowCasters<'a>,
    /// The face that the rays are traced for. Some entities shadow only themselves, or only the world.
    receiver: Option<FaceId>,
}

impl Tracer<'_> {
    pub(super) fn for_face(self, face: FaceId) -> Self {
        Self { receiver: Some(face), ..self }
    }

    /// The face whose front a ray hit.
    pub(super) fn face_hit(&self, ray: Ray, hit: Hit) -> Option<FaceId> {
        let scene = self.casters.scene;
        self.casters.faces.get_or_init(|| FaceFinder::new(scene)).find(scene, ray, hit)
    }

    /// Calls `on_hit` with the hit of each ray, in order, and the number that came with the ray. This is fastest when
    /// consecutive rays are coherent.
    #[inline]
    pub(super) fn cast(&self, rays: impl Iterator<Item = (usize, Ray)>, mut on_hit: impl FnMut(usize, Hit)) {
        let mut packet = Packet::default();
        let mut numbers = [0; WIDTH];
        let mut flush = |packet: &mut Packet, numbers: &[usize; WIDTH]| {
            let hits = self.trace(packet);
            (0..packet.len()).for_each(|lane| on_hit(numbers[lane], hits.hit(lane)));
            packet.clear();
        };
        rays.for_each(|(number, ray)| {
            numbers[packet.len()] = number;
            packet.push(ray);
            if packet.len() == WIDTH {
                flush(&mut packet, &numbers);
            }
        });
        if packet.len() > 0 {
            flush(&mut packet, &numbers);
        }
    }

    /// Moves a point along each ray until just before an obstacle, and calls `on_end` with where it stops: `None` if it
    /// starts in solid.
    pub(super) fn move_points(&self, rays: &[Ray], mut on_end: impl FnMut(usize, Option<Vec3>)) {
        let overshoot = |ray: &Ray| Ray { along: ray.along + ray.along.normalize_or_zero() * STANDOFF, ..*ray };
        self.cast(rays.iter().map(overshoot).enumerate(), |index, hit| {
            let ray = rays[index];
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
        dispatch!(self.simd, simd => self.trace_with(simd, packet))
    }

    #[inline(always)]
    fn trace_with<S: Simd>(&self, simd: S, packet: &Packet) -> PacketHits {
        let rays = packet.load(simd);
        let (mut hits, near_occluders) = self.casters.bsp.trace(simd, &rays, packet.lanes());
        if near_occluders != 0 {
            self.casters.occluders.trace(simd, &rays, near_occluders, self.receiver, &mut hits);
        }
        hits
    }
}
