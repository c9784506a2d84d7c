//! Node transforms, converted from glTF's metres and axes to map units with z up.

use glam::{Affine3A, Mat4, Quat, Vec3};
use gltf::json::Node;

/// glTF measures in metres.
pub(super) const UNITS_PER_METRE: f32 = 32.0;

/// A part's place in its parent's frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    pub(super) translation: Vec3,
    pub(super) rotation: Quat,
    pub(super) scale: Vec3,
}

impl Placement {
    /// A node's own placement, unless its numbers make none.
    pub(super) fn of(node: &Node) -> Option<Placement> {
        let (scale, rotation, translation) = match node.matrix {
            Some(matrix) => {
                let (scale, rotation, translation) = Mat4::from_cols_array(&matrix).to_scale_rotation_translation();
                (scale.into(), rotation.into(), translation.into())
            }
            None => (
                node.scale.unwrap_or([1.0; 3]),
                node.rotation.unwrap_or_default().0,
                node.translation.unwrap_or_default(),
            ),
        };
        let placement =
            Placement { translation: offset(translation)?, rotation: turn(rotation)?, scale: stretch(scale)? };
        Some(placement)
    }

    pub(super) fn matrix(self) -> Affine3A {
        Affine3A::from_scale_rotation_translation(self.scale, self.rotation, self.translation)
    }
}

pub(super) fn offset(metres: [f32; 3]) -> Option<Vec3> {
    Some(from_gltf_axes(metres) * UNITS_PER_METRE).filter(|units| units.is_finite())
}

pub(super) fn turn([x, y, z, w]: [f32; 4]) -> Option<Quat> {
    from_gltf_axes([x, y, z]).extend(w).try_normalize().map(Quat::from_vec4)
}

pub(super) fn stretch(factors: [f32; 3]) -> Option<Vec3> {
    Some(from_gltf_axes(factors)).filter(|factors| factors.is_finite())
}

/// Renames glTF's axes to ours. It is a rotation, so windings and quaternions keep their sense.
pub(super) fn from_gltf_axes([left, up, front]: [f32; 3]) -> Vec3 {
    Vec3::new(front, left, up)
}
