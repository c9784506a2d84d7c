//! Ray packets: sixteen rays in SIMD lanes, and their hits.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use halfspace_engine::level::parts::FaceId;

use super::ray::{Hit, Obstacle, Ray};
use crate::light::face_planes::Plane32;
use crate::light::vector_packet::{Lanes, VectorPacket, Vectors, WIDTH, first_lanes};

#[derive(Default)]
pub(super) struct Packet {
    from: VectorPacket,
    along: VectorPacket,
    len: usize,
}

impl Packet {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn lanes(&self) -> Lanes {
        first_lanes(self.len)
    }

    #[inline]
    pub(super) fn push(&mut self, ray: Ray) {
        self.from.set(self.len, ray.from);
        self.along.set(self.len, ray.along);
        self.len += 1;
    }

    #[inline]
    pub(super) fn ray(&self, lane: usize) -> Ray {
        Ray { from: self.from.get(lane), along: self.along.get(lane) }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> Rays<S> {
        Rays { from: self.from.load(simd), along: self.along.load(simd) }
    }
}

/// A packet in registers.
pub(super) struct Rays<S: Simd> {
    pub from: Vectors<S>,
    pub along: Vectors<S>,
}

impl<S: Simd> Rays<S> {
    /// Each ray's signed distance from `plane` at its start, and how much that grows by its end.
    #[inline(always)]
    pub(super) fn signed_distances(&self, plane: &Plane32) -> (f32x16<S>, f32x16<S>) {
        let [x, y, z] = plane.normal.to_array();
        let Self { from, along } = self;
        ((from[0] * x + from[1] * y) + (from[2] * z - plane.distance), along[0] * x + along[1] * y + along[2] * z)
    }
}

/// Where the rays of a packet end.
pub(super) struct PacketHits {
    pub fractions: [f32; WIDTH],
    /// The face of a lane in `on_occluder`; otherwise the last open leaf, or `NO_LEAF`.
    pub ids: [u32; WIDTH],
    pub in_solid: Lanes,
    pub in_sky: Lanes,
    pub on_occluder: Lanes,
}

impl PacketHits {
    pub(super) const NO_LEAF: u32 = u32::MAX;

    /// The rays that meet an obstacle.
    #[inline]
    pub(super) fn stopped(&self) -> Lanes {
        self.in_solid | self.in_sky | self.on_occluder
    }

    #[inline]
    pub(super) fn hit(&self, lane: usize) -> Hit {
        let id = self.ids[lane];
        let has = |lanes: Lanes| lanes >> lane & 1 == 1;
        let obstacle = if !has(self.stopped()) {
            Obstacle::None
        } else if has(self.on_occluder) {
            Obstacle::Occluder(FaceId::from_raw_unchecked(id))
        } else if id == Self::NO_LEAF {
            Obstacle::StartSolid
        } else if has(self.in_sky) {
            Obstacle::Sky
        } else {
            Obstacle::Wall
        };
        Hit { fraction: self.fractions[lane], obstacle }
    }
}
