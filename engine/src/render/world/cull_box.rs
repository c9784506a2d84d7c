//! Bounding boxes for culling, in `f32`.

use glam::{DVec3, Vec3};

use crate::geometry::Bounds;

/// Boxes for culling are grown by this, which covers `f32` rounding, welded corners and the compiler's thick planes.
pub(crate) const CULLING_MARGIN: f64 = 0.125;

/// A bounding box for culling, grown by [`CULLING_MARGIN`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CullBox {
    pub(crate) centre: Vec3,
    pub(crate) half: Vec3,
}

impl CullBox {
    pub(crate) fn new(bounds: Bounds) -> Self {
        Self { centre: bounds.centre().as_vec3(), half: (bounds.size() * 0.5 + CULLING_MARGIN).as_vec3() }
    }

    /// Whether any part of the box is within `radius` of `point`.
    pub(crate) fn touches_sphere(&self, point: DVec3, radius: f32) -> bool {
        ((point.as_vec3() - self.centre).abs() - self.half).max(Vec3::ZERO).length_squared() < radius * radius
    }
}
