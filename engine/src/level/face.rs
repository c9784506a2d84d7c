//! What is drawn: faces, and the materials that are laid on them.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::ids::{MappingId, MaterialId, PlaneId, TextureId, VertexId};

/// A convex polygon, seen from its front only. A liquid's surface is two faces, back to back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Face {
    /// The plane that it lies on, facing as it does.
    pub plane: PlaneId,
    /// Anticlockwise from the front. A neighbour's corner on an edge is listed too, so corners may be in line.
    pub vertices: Vec<VertexId>,
    /// How it is textured.
    pub mapping: MappingId,
}

/// A material, projected onto faces.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mapping {
    /// What is laid on.
    pub material: MaterialId,
    /// Texels per map unit, across and down the texture.
    pub axes: [DVec3; 2],
    /// The texel at the origin.
    pub offset: DVec2,
    /// The index of the entity whose keys say how it is lit: 0 for the world, and for a group with no such keys.
    pub entity: u32,
}

impl Mapping {
    /// The place of `point` in the endless tiling of the texture, in texels.
    #[inline]
    pub fn texel(&self, point: DVec3) -> DVec2 {
        DVec2::new(self.axes[0].dot(point), self.axes[1].dot(point)) + self.offset
    }
}

/// A kind of surface with its textures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Material {
    /// How it is drawn.
    pub kind: MaterialKind,
    /// One texture, or the frames of an animation. Never empty.
    pub frames: Vec<TextureId>,
    /// The frames while its entity is pressed or switched; empty if it has no such state.
    pub pressed: Vec<TextureId>,
    /// From 0 to 1. Below 1, what is behind shows through.
    pub opacity: f32,
}

/// How a surface is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MaterialKind {
    /// Opaque and lit.
    Wall,
    /// A wall whose texture slides across.
    Conveyor,
    /// Lit, with holes where the texture's alpha is under a half.
    Fence,
    /// Lit, and blended by the texture's alpha and the material's opacity.
    Glass,
    /// Rippling and unlit.
    Liquid,
    /// Unlit, and mapped by the direction of view.
    Sky,
    /// A wall that shows the scene reflected.
    Mirror,
    /// A wall that shows what a camera sees.
    Screen,
}

impl MaterialKind {
    /// Whether its faces get lightmaps.
    pub fn is_lit(self) -> bool {
        !matches!(self, Self::Liquid | Self::Sky)
    }
}
