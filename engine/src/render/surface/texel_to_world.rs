//! The inverse of a face's texture mapping.

use glam::{DMat3, DVec2, DVec3};

use crate::render::world::{Face, FrameContext};

/// From texel coordinates to points on a face's plane, where the face was built.
pub(super) struct TexelToWorld {
    origin: DVec3,
    pub(super) steps: [DVec3; 2],
}

impl TexelToWorld {
    pub(super) fn new(context: &FrameContext, face: &Face) -> Option<Self> {
        let mapping = context.texturing(face).0;
        let inverse =
            DMat3::from_cols(mapping.axes[0], mapping.axes[1], face.plane.normal).transpose().try_inverse()?;
        let origin = inverse * (-mapping.offset).extend(face.plane.distance);
        Some(Self { origin, steps: [inverse.x_axis, inverse.y_axis] })
    }

    /// The face's tangent space: along the texture's u, square to that towards its v, and out of the face.
    pub(super) fn tangent_axes(&self, face: &Face) -> DMat3 {
        let across = self.steps[0].normalize_or_zero();
        DMat3::from_cols(across, self.steps[1].reject_from_normalized(across).normalize_or_zero(), face.plane.normal)
    }

    #[inline(always)]
    pub(super) fn point(&self, texel: DVec2) -> DVec3 {
        self.origin + self.steps[0] * texel.x + self.steps[1] * texel.y
    }
}
