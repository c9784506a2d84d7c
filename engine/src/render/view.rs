//! From the world to the screen and back. A point's screen form is `(x z, y z, z)`, where `z` is its distance ahead
//! and whole `x` and `y` are the middles of pixels. That form is linear, so it can be clipped and interpolated.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16};
use glam::{DAffine3, DMat3, DVec2, DVec3, Mat3, Vec3};

use super::Camera;
use super::lanes::{TILE, vectorized};
use crate::geometry::{Bounds, MAX_COORDINATE, Plane};
use crate::math::{Angles, Degrees};

/// Mappers and scripts put the eye on round numbers, where planes meet and the tree has no one order.
/// This moves it off them by far less than can be seen.
const NUDGE: DVec3 = DVec3::new(1.37e-4, 0.89e-4, 1.13e-4);
/// Boxes for culling are grown by this, which covers `f32` rounding, welded corners and the compiler's thick planes.
pub(super) const CULLING_MARGIN: f64 = 0.125;
/// A box's corner that is nearer than this is not divided by its distance. It is well inside the margin.
const AHEAD: f32 = 0.01;

/// The pixels from `left` and `top` up to, but not including, `right` and `bottom`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Rect {
    pub(super) left: u16,
    pub(super) top: u16,
    pub(super) right: u16,
    pub(super) bottom: u16,
}

impl Rect {
    /// Holds nothing, and adds nothing to a union.
    pub(super) const EMPTY: Self = Self { left: u16::MAX, top: u16::MAX, right: 0, bottom: 0 };

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    #[inline(always)]
    pub(super) fn union(self, other: Self) -> Self {
        let (left, top) = (self.left.min(other.left), self.top.min(other.top));
        Self { left, top, right: self.right.max(other.right), bottom: self.bottom.max(other.bottom) }
    }

    #[inline(always)]
    pub(super) fn within(self, other: Self) -> Self {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        Self { left, top, right: self.right.min(other.right), bottom: self.bottom.min(other.bottom) }
    }

    /// The rows of tiles that it touches.
    #[inline(always)]
    pub(super) fn bands(self) -> Range<usize> {
        usize::from(self.top) / TILE..usize::from(self.bottom).div_ceil(TILE)
    }

    /// The columns of tiles that it touches.
    #[inline(always)]
    pub(super) fn columns(self) -> Range<usize> {
        usize::from(self.left) / TILE..usize::from(self.right).div_ceil(TILE)
    }
}

/// A box for culling.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    centre: Vec3,
    half: Vec3,
}

impl Extent {
    pub(super) fn new(bounds: Bounds) -> Self {
        Self { centre: bounds.centre().as_vec3(), half: (bounds.size() * 0.5 + CULLING_MARGIN).as_vec3() }
    }

    /// Whether any of it is within `radius` of `point`.
    pub(super) fn is_within(&self, point: DVec3, radius: f32) -> bool {
        ((point.as_vec3() - self.centre).abs() - self.half).max(Vec3::ZERO).length_squared() < radius * radius
    }
}

/// A quantity that is linear on the screen.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gradient {
    pub(super) across: f32,
    pub(super) down: f32,
    at_origin: f32,
}

impl Gradient {
    #[inline(always)]
    pub(super) fn new(terms: DVec3) -> Self {
        Self { across: terms.x as f32, down: terms.y as f32, at_origin: terms.z as f32 }
    }

    #[inline(always)]
    pub(super) fn times(self, factor: f32) -> Self {
        Self { across: self.across * factor, down: self.down * factor, at_origin: self.at_origin * factor }
    }

    /// Its values at `x` on the screen's top row. Row `y` has `down * y` more.
    #[inline(always)]
    pub(super) fn along<S: Simd>(self, x: f32x16<S>) -> f32x16<S> {
        x * self.across + self.at_origin
    }

    /// Its values at `x` on row `y`.
    #[inline(always)]
    pub(super) fn on_row<S: Simd>(self, x: f32x16<S>, y: f32) -> f32x16<S> {
        self.along(x) + self.down * y
    }

    #[inline(always)]
    pub(super) fn at(self, x: f32, y: f32) -> f32 {
        x * self.across + self.at_origin + y * self.down
    }
}

/// A camera on a frame of some size.
#[derive(Clone, Copy, Debug)]
pub(super) struct View {
    pub(super) eye: DVec3,
    /// Ahead, left and up.
    pub(super) axes: DMat3,
    /// Pixels across and down that one unit covers, one unit ahead.
    pub(super) focal: DVec2,
    pub(super) frame: Rect,
    /// In a mirror, only what is in front of this is seen.
    pub(super) mirror: Option<Plane>,
    /// Whether mirrors have swapped left and right, and with them the sense of every winding.
    pub(super) is_flipped: bool,
    to_screen: DMat3,
    to_gradient: DMat3,
    rough_to_screen: Mat3,
}

/// Ahead, left and up, for something that looks along `angles`.
pub(super) fn axes(angles: Angles, roll: Degrees) -> DMat3 {
    let (sin, cos) = roll.sin_cos();
    let (left, up) = (-angles.right(), angles.up());
    DMat3::from_cols(angles.forward(), left * cos + up * sin, up * cos - left * sin)
}

impl View {
    /// A view whose pixels are `aspect` times as wide as high. What is not finite in `camera` counts as 0.
    pub(super) fn new(camera: &Camera, [width, height]: [u32; 2], aspect: f64) -> Self {
        let reach = DVec3::splat(MAX_COORDINATE * 2.0);
        let eye = if camera.eye.is_finite() { camera.eye.clamp(-reach, reach) } else { DVec3::ZERO };
        let axes = Some(axes(camera.angles, camera.roll)).filter(DMat3::is_finite).unwrap_or(DMat3::IDENTITY);
        let field = if camera.field_of_view.0 >= 1.0 { camera.field_of_view.0.min(170.0) } else { 1.0 };
        let focal = f64::from(width) * 0.5 / libm::tan(field.to_radians() * 0.5);
        let frame = Rect { left: 0, top: 0, right: width as u16, bottom: height as u16 };
        Self::from_parts(eye + NUDGE, axes, DVec2::new(focal, focal * aspect), frame)
    }

    pub(super) fn from_parts(eye: DVec3, axes: DMat3, focal: DVec2, frame: Rect) -> Self {
        let centre = (DVec2::new(frame.right.into(), frame.bottom.into()) - 1.0) * 0.5;
        let (ahead, left, up) = (axes.x_axis, axes.y_axis, axes.z_axis);
        let rows = DMat3::from_cols(ahead * centre.x - left * focal.x, ahead * centre.y - up * focal.y, ahead);
        let (to_screen, is_flipped) = (rows.transpose(), axes.determinant() < 0.0);
        let (to_gradient, rough_to_screen) = (rows.inverse(), to_screen.as_mat3());
        Self { eye, axes, focal, frame, mirror: None, is_flipped, to_screen, to_gradient, rough_to_screen }
    }

    /// The view that a mirror on `plane` shows, on the same pixels.
    pub(super) fn reflected(&self, plane: Plane) -> Self {
        let [ahead, left, up] = [0, 1, 2].map(|axis| self.axes.col(axis).reflect(plane.normal));
        let eye = self.eye - plane.normal * (2.0 * plane.height(self.eye));
        Self { mirror: Some(plane), ..Self::from_parts(eye, DMat3::from_cols(ahead, left, up), self.focal, self.frame) }
    }

    /// A point's screen form.
    #[inline(always)]
    pub(super) fn project(&self, point: DVec3) -> DVec3 {
        self.to_screen * (point - self.eye)
    }

    /// From the points of something at `placement` to their screen forms.
    pub(super) fn projection(&self, placement: DAffine3) -> DAffine3 {
        DAffine3::from_mat3_translation(self.to_screen * placement.matrix3, self.project(placement.translation))
    }

    /// How `direction.dot(ray)` runs over the screen, for the ray through each pixel that goes one unit ahead.
    #[inline(always)]
    pub(super) fn gradient(&self, direction: DVec3) -> DVec3 {
        self.to_gradient * direction
    }

    /// The part of `window` in which anything inside `extent` could show. It is empty if `window` is.
    #[inline(never)]
    pub(super) fn rect_of<S: Simd>(&self, simd: S, extent: &Extent, window: Rect) -> Rect {
        vectorized!(simd, {
            let (centre, half, to) = (extent.centre - self.eye.as_vec3(), extent.half, &self.rough_to_screen);
            let a = f32x8::load_array(simd, [-1., 1., -1., 1., -1., 1., -1., 1.]) * half.x + centre.x;
            let b = f32x8::load_array(simd, [-1., -1., 1., 1., -1., -1., 1., 1.]) * half.y + centre.y;
            let c = f32x8::load_array(simd, [-1., -1., -1., -1., 1., 1., 1., 1.]) * half.z + centre.z;
            let x = a * to.x_axis.x + b * to.y_axis.x + c * to.z_axis.x;
            let y = a * to.x_axis.y + b * to.y_axis.y + c * to.z_axis.y;
            let z = a * to.x_axis.z + b * to.y_axis.z + c * to.z_axis.z;
            let (left, right) = reach(x, z, window.left, window.right);
            let (top, bottom) = reach(y, z, window.top, window.bottom);
            Rect { left, top, right, bottom }
        })
    }
}

/// The pixels from `start` to `end` that a box's corners reach along one axis of the screen.
///
/// A corner behind the eye has no place on the screen. But if it lies beyond the plane through the eye and the
/// outermost corner ahead, then the box runs off that side; and if no corner does, that plane bounds the box.
#[inline(always)]
fn reach<S: Simd>(x: f32x8<S>, z: f32x8<S>, start: u16, end: u16) -> (u16, u16) {
    let (simd, ahead, places) = (x.simd, z.simd_gt(AHEAD), x / z);
    let (first, last) = (f32::from(start), f32::from(end));
    let mut low = ahead.select(places, f32x8::splat(simd, f32::MAX)).reduce_min();
    let mut high = ahead.select(places, f32x8::splat(simd, f32::MIN)).reduce_max();
    if ahead.any_false() {
        if ahead.all_false() || x.simd_lt(z * (first - 1.0)).all_true() || x.simd_gt(z * last).all_true() {
            return (start, start);
        }
        low = if (x.simd_lt(z * low) & !ahead).any_true() { first } else { low };
        high = if (x.simd_gt(z * high) & !ahead).any_true() { last } else { high };
    }
    ((low as u16).max(start), ((high + 2.0) as u16).min(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_shows_in_an_empty_window_from_behind_around_or_ahead() {
        let view = View::new(&Camera::default(), [64, 64], 1.0);
        for ahead in [-100.0, 0.0, 100.0] {
            let extent = Extent::new(Bounds::around([DVec3::X * ahead]).grown(8.0));
            assert!(view.rect_of(fearless_simd::Fallback::new(), &extent, Rect::EMPTY).is_empty(), "{ahead}");
        }
    }
}
