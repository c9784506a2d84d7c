//! Ray packets: sixteen rays in SIMD lanes, and their hits.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use halfspace_engine::level::parts::{FaceId, LeafId};

use super::ray::{Hit, Obstacle, Ray};
use crate::light::face_planes::Plane32;

pub(super) const WIDTH: usize = 16;

/// A bit for each ray of a packet.
pub(super) type Lanes = u64;

/// The number of each lane in a set.
#[inline(always)]
pub(super) fn each_lane(mut lanes: Lanes) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then_some(lanes.trailing_zeros() as usize);
        lanes &= lanes.wrapping_sub(1);
        lane
    })
}

#[derive(Default)]
pub(super) struct Packet {
    from: [[f32; WIDTH]; 3],
    along: [[f32; WIDTH]; 3],
    len: usize,
}

impl Packet {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn lanes(&self) -> Lanes {
        (1 << self.len) - 1
    }

    #[inline]
    pub(super) fn push(&mut self, ray: Ray) {
        for axis in 0..3 {
            self.from[axis][self.len] = ray.from[axis];
            self.along[axis][self.len] = ray.along[axis];
        }
        self.len += 1;
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> Rays<S> {
        Rays { from: load_axes(simd, &self.from), along: load_axes(simd, &self.along) }
    }
}

#[inline(always)]
fn load_axes<S: Simd>(simd: S, [x, y, z]: &[[f32; WIDTH]; 3]) -> [f32x16<S>; 3] {
    [f32x16::load_array_ref(simd, x), f32x16::load_array_ref(simd, y), f32x16::load_array_ref(simd, z)]
}

/// A packet in registers.
pub(super) struct Rays<S: Simd> {
    pub from: [f32x16<S>; 3],
    pub along: [f32x16<S>; 3],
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

    #[inline]
    pub(super) fn hit(&self, lane: usize) -> Hit {
        let id = self.ids[lane];
        let has = |lanes: Lanes| lanes >> lane & 1 == 1;
        let obstacle = if !has(self.in_solid | self.in_sky | self.on_occluder) {
            Obstacle::None
        } else if has(self.on_occluder) {
            Obstacle::Occluder(FaceId::from_raw_unchecked(id))
        } else if id == Self::NO_LEAF {
            Obstacle::StartSolid
        } else if has(self.in_sky) {
            Obstacle::Sky(LeafId::from_raw_unchecked(id))
        } else {
            Obstacle::Wall(LeafId::from_raw_unchecked(id))
        };
        Hit { fraction: self.fractions[lane], obstacle }
    }
}
