//! Screen-space gradients, for perspective-correct interpolation.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::{DVec3, Vec3};

/// A quantity that is linear in screen space, such as 1/z or u/z.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Gradient {
    pub(crate) dx: f32,
    pub(crate) dy: f32,
    at_origin: f32,
}

impl Gradient {
    #[inline(always)]
    pub(crate) fn new(terms: DVec3) -> Self {
        Self { dx: terms.x as f32, dy: terms.y as f32, at_origin: terms.z as f32 }
    }

    #[inline(always)]
    pub(crate) fn scaled(self, factor: f32) -> Self {
        Self { dx: self.dx * factor, dy: self.dy * factor, at_origin: self.at_origin * factor }
    }

    /// The values at `x` on the screen's top row. Row `y` has `dy * y` more.
    #[inline(always)]
    pub(crate) fn on_top_row<S: Simd>(self, x: f32x16<S>) -> f32x16<S> {
        x * self.dx + self.at_origin
    }

    /// The values at `x` on row `y`.
    #[inline(always)]
    pub(crate) fn on_row<S: Simd>(self, x: f32x16<S>, y: f32) -> f32x16<S> {
        self.on_top_row(x) + self.dy * y
    }

    /// The value at a point in homogeneous screen coordinates, times the point's depth.
    #[inline(always)]
    pub(crate) fn dot(self, point: Vec3) -> f32 {
        point.x * self.dx + point.y * self.dy + point.z * self.at_origin
    }

    #[inline(always)]
    pub(crate) fn at(self, x: f32, y: f32) -> f32 {
        x * self.dx + self.at_origin + y * self.dy
    }
}
