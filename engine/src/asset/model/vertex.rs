//! The vertex of a mesh.

use glam::{Vec2, Vec3};

/// A vertex, in its mesh's space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub(crate) position: Vec3,
    pub(crate) normal: Vec3,
    /// (0, 0) is the skin's top left corner and (1, 1) its bottom right; beyond that it repeats.
    pub(crate) uv: Vec2,
}
