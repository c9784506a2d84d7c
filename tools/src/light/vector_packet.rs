//! Sixteen vectors side by side, one in each SIMD lane: the points, normals or colours of a packet of samples.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::Vec3;

pub(super) const WIDTH: usize = 16;

/// A bit for each lane of a packet.
pub(super) type Lanes = u64;
/// A number for each lane.
pub(super) type Scalars = [f32; WIDTH];
/// A [`VectorPacket`] in registers.
pub(super) type Vectors<S> = [f32x16<S>; 3];

/// The first `count` lanes.
#[inline(always)]
pub(super) fn first_lanes(count: usize) -> Lanes {
    (1 << count.min(WIDTH)) - 1
}

/// The number of each lane in a set.
#[inline(always)]
pub(super) fn each_lane(mut lanes: Lanes) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then_some(lanes.trailing_zeros() as usize);
        lanes &= lanes.wrapping_sub(1);
        lane
    })
}

/// The x of each lane, then the y, then the z.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct VectorPacket(pub [Scalars; 3]);

impl VectorPacket {
    /// Up to [`WIDTH`] vectors. The other lanes are zero.
    #[inline]
    pub(super) fn new(vectors: impl IntoIterator<Item = Vec3>) -> Self {
        let mut packet = Self::default();
        (0..WIDTH).zip(vectors).for_each(|(lane, vector)| packet.set(lane, vector));
        packet
    }

    #[inline(always)]
    pub(super) fn get(&self, lane: usize) -> Vec3 {
        Vec3::new(self.0[0][lane], self.0[1][lane], self.0[2][lane])
    }

    #[inline(always)]
    pub(super) fn set(&mut self, lane: usize, vector: Vec3) {
        self.0[0][lane] = vector.x;
        self.0[1][lane] = vector.y;
        self.0[2][lane] = vector.z;
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> Vectors<S> {
        let [x, y, z] = &self.0;
        [f32x16::load_array_ref(simd, x), f32x16::load_array_ref(simd, y), f32x16::load_array_ref(simd, z)]
    }

    /// Adds `vector` times each lane's factor.
    #[inline(always)]
    pub(super) fn add_scaled<S: Simd>(&mut self, vector: Vec3, factors: f32x16<S>) {
        let [x, y, z] = self.load(factors.simd);
        self.0 = [(x + factors * vector.x).into(), (y + factors * vector.y).into(), (z + factors * vector.z).into()];
    }

    /// Raises each lane to at least `vector` times its factor.
    #[inline(always)]
    pub(super) fn raise_to_scaled<S: Simd>(&mut self, vector: Vec3, factors: f32x16<S>) {
        let [x, y, z] = self.load(factors.simd);
        self.0 = [x.max(factors * vector.x).into(), y.max(factors * vector.y).into(), z.max(factors * vector.z).into()];
    }
}

/// `vector` in every lane.
#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, vector: Vec3) -> Vectors<S> {
    [f32x16::splat(simd, vector.x), f32x16::splat(simd, vector.y), f32x16::splat(simd, vector.z)]
}

/// From each of `points` to `target`.
#[inline(always)]
pub(super) fn offsets_to<S: Simd>(points: Vectors<S>, target: Vec3) -> Vectors<S> {
    let [x, y, z] = splat(points[0].simd, target);
    [x - points[0], y - points[1], z - points[2]]
}

#[inline(always)]
pub(super) fn dot<S: Simd>(a: Vectors<S>, b: Vectors<S>) -> f32x16<S> {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
