//! Ray tracing against everything that casts shadows: the world's BSP tree, and the occluder faces in its open leaves.
//!
//! Rays are traced in packets of sixteen. A ray's hit never depends on the others in its packet or on the SIMD level:
//! each lane does the same IEEE operations in the same order, and none is fused.

mod bsp;
mod faces;
mod occluders;
mod packet;
mod ray;
#[cfg(test)]
mod tests;

use bsp::PackedBsp;
pub(super) use faces::FaceFinder;
use fearless_simd::{Level as SimdLevel, Simd, dispatch};
use glam::Vec3;
use occluders::Occluders;
use packet::{Packet, PacketHits, WIDTH};
pub(super) use ray::{Hit, Obstacle, Ray};

use super::scene::LightScene;

/// A moved point stops this far short of an obstacle, so that rays can start from it.
const STANDOFF: f32 = 0.5;

pub(super) struct Tracer<'a> {
    simd: SimdLevel,
    bsp: PackedBsp,
    occluders: Occluders<'a>,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(scene: &'a LightScene<'a>) -> Self {
        let occluders = Occluders::new(scene);
        Self { simd: SimdLevel::new(), bsp: PackedBsp::new(scene.geometry, occluders.faces()), occluders }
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
        let (mut hits, near_occluders) = self.bsp.trace(simd, &rays, packet.lanes());
        if near_occluders != 0 {
            self.occluders.trace(simd, &rays, near_occluders, &mut hits);
        }
        hits
    }
}
