//! Faces, their texture mappings (Quake's texinfo) and their materials.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::ids::{MappingId, MaterialId, PlaneId, TextureId, VertexId};

/// A convex polygon, seen from its front only. A liquid's surface is two faces, back to back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Face {
    /// The plane that it lies on, facing as it does.
    pub plane: PlaneId,
    /// Anticlockwise from the front. T-junctions are fixed by listing a neighbour's vertex on an edge, so vertices may
    /// be collinear.
    pub vertices: Vec<VertexId>,
    /// Its texture mapping.
    pub mapping: MappingId,
}

/// A material, and its planar projection onto faces.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[doc(alias = "texinfo")]
pub struct TextureMapping {
    /// The material.
    pub material: MaterialId,
    /// Texels per map unit, across and down the texture.
    pub axes: [DVec3; 2],
    /// The texture coordinates of the world's origin.
    pub offset: DVec2,
    /// The index of the entity whose keys say how it is lit: 0 for the world, and for a group with no such keys.
    pub entity: u32,
}

impl TextureMapping {
    /// The texture coordinates of `point`, in texels and not wrapped.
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
    /// The alternate frames, shown while its entity is pressed or switched; empty if it has none.
    #[serde(rename = "pressed")]
    pub alternate_frames: Vec<TextureId>,
    /// From 0 to 1. Below 1, the surface is translucent.
    pub opacity: f32,
}

/// How a surface is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MaterialKind {
    /// Opaque and lit.
    Wall,
    /// A wall whose texture scrolls.
    Conveyor,
    /// Lit and alpha-tested: it has holes where the texture's alpha is under a half.
    Fence,
    /// Lit, and blended by the texture's alpha and the material's opacity.
    Glass,
    /// Warped and unlit.
    Liquid,
    /// Unlit, and mapped by the view direction.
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
