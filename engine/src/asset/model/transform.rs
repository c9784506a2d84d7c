//! Node transforms, converted from glTF's metres and axes to map units with z up.

use glam::{Affine3A, Mat4, Quat, Vec3};
use gltf::json::Node;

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
            translation: convert_translation(translation)?,
            rotation: convert_rotation(rotation)?,
            scale: convert_scale(scale)?,
        };
        Some(transform)
    }

    pub(super) fn matrix(self) -> Affine3A {
        Affine3A::from_scale_rotation_translation(self.scale, self.rotation, self.translation)
    }
}

pub(super) fn convert_translation(metres: [f32; 3]) -> Option<Vec3> {
    Some(from_gltf_axes(metres) * UNITS_PER_METRE).filter(|units| units.is_finite())
}

pub(super) fn convert_rotation([x, y, z, w]: [f32; 4]) -> Option<Quat> {
    from_gltf_axes([x, y, z]).extend(w).try_normalize().map(Quat::from_vec4)
}

pub(super) fn convert_scale(factors: [f32; 3]) -> Option<Vec3> {
    Some(from_gltf_axes(factors)).filter(|factors| factors.is_finite())
}

/// Converts glTF's axes to the engine's. It is a rotation, so winding order and quaternions keep their sense.
pub(super) fn from_gltf_axes([left, up, front]: [f32; 3]) -> Vec3 {
    Vec3::new(front, left, up)
}
