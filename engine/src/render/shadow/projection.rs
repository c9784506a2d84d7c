//! The projection of a shadow map: one square side for a cone, or six for a cube.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use glam::{DMat3, DVec2, DVec3, Mat3A};

use crate::geometry::Bounds;
use crate::render::simd::Vectors;
use crate::render::visibility::{Rect, View};
use crate::render::world::Light;

/// Texels along each side of a light's map.
const LIGHT_MAP_SIZE: usize = 256;
/// A side is this many texels wider all round than its field of view, so that filtering stays within it.
const BORDER: f64 = 1.5;
/// A cone with a greater tangent than this, which is 120 degrees across, gets a cube.
const MAX_CONE_TANGENT: f32 = 1.74;
/// Nothing is nearer than this to a map's origin.
const MIN_DEPTH: f32 = 1.0 / 16.0;

#[derive(Clone, Copy)]
pub(crate) struct Projection {
    pub(crate) origin: DVec3,
    /// Ahead, left and up for the first side.
    pub(crate) axes: DMat3,
    /// How many texels one unit covers at a depth of 1.
    pub(crate) focal: f32,
    pub(super) size: usize,
    pub(super) is_cube: bool,
}

/// Sixteen points in a map.
pub(super) struct MapPoints<S: Simd> {
    pub(super) side: u32x16<S>,
    /// Whole coordinates are texel centres.
    pub(super) position: [f32x16<S>; 2],
    pub(super) inv_depth: f32x16<S>,
}

impl Projection {
    pub(crate) fn of_light(light: &Light) -> Self {
        match light.cone.filter(|cone| cone.tangent() < MAX_CONE_TANGENT) {
            Some(cone) => Self::cone(light.position, cone.axis.as_dvec3(), cone.tangent().into(), LIGHT_MAP_SIZE),
            None => Self {
                axes: DMat3::IDENTITY,
                is_cube: true,
                ..Self::cone(light.position, DVec3::X, 1.0, LIGHT_MAP_SIZE)
            },
        }
    }

    pub(super) fn cone(origin: DVec3, ahead: DVec3, tangent: f64, size: usize) -> Self {
        let ahead = ahead.normalize();
        let left = ahead.any_orthonormal_vector();
        let focal = ((size as f64 / 2.0 - BORDER) / tangent) as f32;
        Self { origin, axes: DMat3::from_cols(ahead, left, ahead.cross(left)), focal, size, is_cube: false }
    }

    pub(crate) fn is_cube(&self) -> bool {
        self.is_cube
    }

    /// From directions in the world to the map's axes.
    pub(crate) fn rotation(&self) -> Mat3A {
        self.axes.transpose().as_mat3().into()
    }

    /// Sides look along and against each axis in turn.
    pub(super) fn view(&self, side: usize) -> View {
        let [ahead, left, up] = [0, 1, 2].map(|step| self.axes.col((side / 2 + step) % 3));
        let axes = DMat3::from_cols(if side.is_multiple_of(2) { ahead } else { -ahead }, left, up);
        let frame = Rect { left: 0, top: 0, right: self.size as u16, bottom: self.size as u16 };
        View::from_parts(self.origin, axes, DVec2::splat(self.focal.into()), frame)
    }

    /// A bit for each side that a point in `bounds` may be on.
    pub(super) fn sides_of(&self, bounds: Bounds) -> u8 {
        if !self.is_cube {
            return 1;
        }
        let Bounds { min, max } = bounds.moved(-self.origin);
        let least = min.max(-max).max(DVec3::ZERO);
        (0..3).fold(0, |sides, axis| {
            let others = least[(axis + 1) % 3].max(least[(axis + 2) % 3]);
            sides | (u8::from(max[axis] >= others) | u8::from(-min[axis] >= others) << 1) << (2 * axis)
        })
    }

    /// Projects offsets from the origin, which are along the map's axes.
    #[inline(always)]
    pub(super) fn project<S: Simd>(&self, [mut ahead, mut left, mut up]: Vectors<S>) -> MapPoints<S> {
        let simd = ahead.simd;
        let mut side = u32x16::splat(simd, 0);
        if self.is_cube {
            let [x, y, z] = [ahead, left, up];
            let is_y = y.abs().simd_gt(x.abs());
            let is_z = z.abs().simd_gt(x.abs().max(y.abs()));
            let major = is_z.select(z, is_y.select(y, x));
            left = is_z.select(x, is_y.select(z, y));
            up = is_z.select(y, is_y.select(x, z));
            ahead = major.abs();
            side = is_z.select(side + 4, is_y.select(side + 2, side)) + (major.bitcast::<u32x16<S>>() >> 31);
        }
        let inv_depth = f32x16::splat(simd, 1.0) / ahead.max(MIN_DEPTH);
        let scale = inv_depth * -self.focal;
        let centre = (self.size - 1) as f32 * 0.5;
        MapPoints { side, position: [left * scale + centre, up * scale + centre], inv_depth }
    }
}
