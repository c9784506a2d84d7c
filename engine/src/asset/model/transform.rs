//! Node transforms, converted from glTF's metres and axes to map units with z up.

use glam::{Affine3A, Mat3A, Mat4, Quat, Vec3, Vec3A};
use gltf::json::Node;

use super::track::Keyframe;

/// glTF measures in metres.
pub(super) const UNITS_PER_METRE: f32 = 32.0;

/// A part's transform, relative to its parent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transform {
    pub(super) translation: Vec3,
    pub(super) rotation: Quat,
    pub(super) scale: Vec3,
}

impl Transform {
    /// A node's local transform; `None` if it is degenerate or not finite.
    pub(super) fn of(node: &Node) -> Option<Transform> {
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
        let transform = Transform {
            translation: convert_translation(translation).normalised()?,
            rotation: convert_rotation(rotation).normalised()?,
            scale: from_gltf_axes(scale).normalised()?,
        };
        Some(transform)
    }

    /// The transform `fraction` of the way to `other`.
    pub(super) fn blended(self, other: Transform, fraction: f32) -> Transform {
        Transform {
            translation: self.translation.lerp(other.translation, fraction),
            rotation: self.rotation.slerp(other.rotation, fraction),
            scale: self.scale.lerp(other.scale, fraction),
        }
    }

    pub(super) fn matrix(self) -> Affine3A {
        Affine3A::from_scale_rotation_translation(self.scale, self.rotation, self.translation)
    }
}

pub(super) fn convert_translation(metres: [f32; 3]) -> Vec3 {
    from_gltf_axes(metres) * UNITS_PER_METRE
}

/// The result is not normalised, since it may be a spline's tangent.
pub(super) fn convert_rotation([x, y, z, w]: [f32; 4]) -> Quat {
    Quat::from_vec4(from_gltf_axes([x, y, z]).extend(w))
}

/// Converts a column-major affine matrix.
pub(super) fn convert_matrix(numbers: [f32; 16]) -> Affine3A {
    let column = |index: usize| [numbers[index * 4], numbers[index * 4 + 1], numbers[index * 4 + 2]];
    let [left, up, front] = [0, 1, 2].map(|index| Vec3A::from(from_gltf_axes(column(index))));
    Affine3A { matrix3: Mat3A::from_cols(front, left, up), translation: convert_translation(column(3)).into() }
}

/// Converts glTF's axes to the engine's. It is a rotation, so winding order and quaternions keep their sense.
pub(super) fn from_gltf_axes([left, up, front]: [f32; 3]) -> Vec3 {
    Vec3::new(front, left, up)
}
