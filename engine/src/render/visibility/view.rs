//! The view: projection, and frustum culling of boxes. A point's homogeneous screen coordinates are `(x z, y z, z)`,
//! where `z` is its depth and whole `x` and `y` are pixel centres. They are linear, so they can be clipped and
//! interpolated.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use glam::{DAffine3, DMat3, DVec2, DVec3, DVec4, Mat3};

use super::rect::Rect;
use crate::geometry::{Bounds, MAX_COORDINATE, Plane};
use crate::math::{Angles, Degrees};
use crate::render::scene::Camera;
use crate::render::simd::vectorized;
use crate::render::world::CullBox;

/// Mappers and scripts put the eye on round numbers, where it lies on node planes and the tree's order is ambiguous.
/// This offset moves it off them by far less than can be seen.
const EYE_OFFSET: DVec3 = DVec3::new(1.37e-4, 0.89e-4, 1.13e-4);
/// A box's corner with less depth than this is not projected. It is well inside the culling margin.
const MIN_DEPTH: f32 = 0.01;
/// The clip plane of a reflection lies this far behind the mirror, so that geometry which meets the mirror's edge
/// leaves no gap.
const MIRROR_CLIP_OFFSET: f64 = 1.0 / 64.0;

/// A camera on a frame of some size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    pub(crate) eye: DVec3,
    /// Ahead, left and up.
    pub(crate) axes: DMat3,
    /// The focal lengths: how many pixels one unit covers, across and down, at a depth of 1.
    pub(crate) focal: DVec2,
    pub(crate) frame: Rect,
    /// The clip plane of a mirror's view. Only what is in front of it is seen.
    pub(crate) mirror: Option<Plane>,
    /// Whether mirrors have swapped left and right, and with them the sense of every winding.
    pub(crate) is_flipped: bool,
    to_screen: DMat3,
    to_gradient: DMat3,
    to_screen_f32: Mat3,
}

/// Ahead, left and up, for something that looks along `angles`.
pub(crate) fn basis(angles: Angles, roll: Degrees) -> DMat3 {
    let (sin, cos) = roll.sin_cos();
    let left = -angles.right();
    let up = angles.up();
    DMat3::from_cols(angles.forward(), left * cos + up * sin, up * cos - left * sin)
}

impl View {
    /// A view whose pixels are `aspect` times as wide as high. What is not finite in `camera` counts as 0.
    pub(crate) fn new(camera: &Camera, [width, height]: [u32; 2], aspect: f64) -> Self {
        let limit = DVec3::splat(MAX_COORDINATE * 2.0);
        let eye = if camera.eye.is_finite() { camera.eye.clamp(-limit, limit) } else { DVec3::ZERO };
        let axes = Some(basis(camera.angles, camera.roll)).filter(DMat3::is_finite).unwrap_or(DMat3::IDENTITY);
        let fov = if camera.field_of_view.0 >= 1.0 { camera.field_of_view.0.min(170.0) } else { 1.0 };
        let focal = f64::from(width) * 0.5 / libm::tan(fov.to_radians() * 0.5);
        let frame = Rect { left: 0, top: 0, right: width as u16, bottom: height as u16 };
        Self::from_parts(eye + EYE_OFFSET, axes, DVec2::new(focal, focal * aspect), frame)
    }

    pub(crate) fn from_parts(eye: DVec3, axes: DMat3, focal: DVec2, frame: Rect) -> Self {
        let centre = (DVec2::new(frame.right.into(), frame.bottom.into()) - 1.0) * 0.5;
        let ahead = axes.x_axis;
        let left = axes.y_axis;
        let up = axes.z_axis;
        let rows = DMat3::from_cols(ahead * centre.x - left * focal.x, ahead * centre.y - up * focal.y, ahead);
        let to_screen = rows.transpose();
        let is_flipped = axes.determinant() < 0.0;
        let to_gradient = rows.inverse();
        let to_screen_f32 = to_screen.as_mat3();
        Self { eye, axes, focal, frame, mirror: None, is_flipped, to_screen, to_gradient, to_screen_f32 }
    }

    /// The view that a mirror on `plane` shows, on the same pixels.
    pub(crate) fn reflected(&self, plane: Plane) -> Self {
        let [ahead, left, up] = [0, 1, 2].map(|axis| self.axes.col(axis).reflect(plane.normal));
        let eye = self.eye - plane.normal * (2.0 * plane.height(self.eye));
        Self { mirror: Some(plane), ..Self::from_parts(eye, DMat3::from_cols(ahead, left, up), self.focal, self.frame) }
    }

    /// The plane that clips a mirror's view, in homogeneous screen coordinates.
    pub(crate) fn mirror_clip_plane(&self) -> Option<DVec4> {
        self.mirror.map(|mirror| self.gradient(mirror.normal).extend(mirror.height(self.eye) + MIRROR_CLIP_OFFSET))
    }

    /// The least depth of any point in `bounds`.
    pub(crate) fn nearest_depth(&self, bounds: Bounds) -> f64 {
        let ahead = self.axes.x_axis;
        ahead.dot(bounds.centre() - self.eye) - ahead.abs().dot(bounds.size()) * 0.5
    }

    /// A point's homogeneous screen coordinates. #[inline(always)]
    pub(crate) fn project(&self, point: DVec3) -> DVec3 {
        self.to_screen * (point - self.eye)
    }

    /// The transform from a model's space to homogeneous screen coordinates.
    pub(crate) fn projection(&self, transform: DAffine3) -> DAffine3 {
        DAffine3::from_mat3_translation(self.to_screen * transform.matrix3, self.project(transform.translation))
    }

    /// The gradient of `direction.dot(ray)`, where `ray` goes through a pixel to a depth of 1.
    #[inline(always)]
    pub(crate) fn gradient(&self, direction: DVec3) -> DVec3 {
        self.to_gradient * direction
    }

    /// The screen bounds of `cull_box`, clipped to `scissor`. They are empty if `scissor` is.
    #[inline(never)]
    pub(crate) fn screen_bounds<S: Simd>(&self, simd: S, cull_box: &CullBox, scissor: Rect) -> Rect {
        vectorized!(simd, {
            let centre = cull_box.centre - self.eye.as_vec3();
            let half = cull_box.half;
            let to = &self.to_screen_f32;
            let a = f32x8::load_array(simd, [-1., 1., -1., 1., -1., 1., -1., 1.]) * half.x + centre.x;
            let b = f32x8::load_array(simd, [-1., -1., 1., 1., -1., -1., 1., 1.]) * half.y + centre.y;
            let c = f32x8::load_array(simd, [-1., -1., -1., -1., 1., 1., 1., 1.]) * half.z + centre.z;
            let x = a * to.x_axis.x + b * to.y_axis.x + c * to.z_axis.x;
            let y = a * to.x_axis.y + b * to.y_axis.y + c * to.z_axis.y;
            let z = a * to.x_axis.z + b * to.y_axis.z + c * to.z_axis.z;
            let (left, right) = pixel_range(x, z, scissor.left, scissor.right);
            let (top, bottom) = pixel_range(y, z, scissor.top, scissor.bottom);
            Rect { left, top, right, bottom }
        })
    }
}

/// The range of pixels, within `start..end`, that a box's corners span along one screen axis.
///
/// A corner behind the eye cannot be projected. But if it lies beyond the plane through the eye and the outermost
/// corner in front, then the box runs off that side of the screen. If no corner does, that plane bounds the box.
#[inline(always)]
fn pixel_range<S: Simd>(x: f32x8<S>, z: f32x8<S>, start: u16, end: u16) -> (u16, u16) {
    let simd = x.simd;
    let ahead = z.simd_gt(MIN_DEPTH);
    let positions = x / z;
    let first = f32::from(start);
    let last = f32::from(end);
    let mut low = ahead.select(positions, f32x8::splat(simd, f32::MAX)).reduce_min();
    let mut high = ahead.select(positions, f32x8::splat(simd, f32::MIN)).reduce_max();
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
    fn an_empty_scissor_hides_boxes_behind_around_and_ahead_of_the_eye() {
        let view = View::new(&Camera::default(), [64, 64], 1.0);
        for ahead in [-100.0, 0.0, 100.0] {
            let cull_box = CullBox::new(Bounds::around([DVec3::X * ahead]).grown(8.0));
            assert!(view.screen_bounds(fearless_simd::Fallback::new(), &cull_box, Rect::EMPTY).is_empty(), "{ahead}");
        }
    }
}
