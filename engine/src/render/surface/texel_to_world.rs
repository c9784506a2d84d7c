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

    #[inline(always)]
    pub(super) fn point(&self, texel: DVec2) -> DVec3 {
        self.origin + self.steps[0] * texel.x + self.steps[1] * texel.y
    }
}
