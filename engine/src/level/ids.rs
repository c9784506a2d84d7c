//! Indices into a level's tables, each a type of its own so that they cannot be mixed up.

use index_vec::Idx;
use serde::{Deserialize, Serialize};

macro_rules! ids {
    ($($name:ident: $doc:literal),* $(,)?) => {
        $(index_vec::define_index_type! {
            #[doc = $doc]
            pub struct $name = u32;
            // The check panics, even on a file's numbers. Validation refuses those that are out of range.
            DISABLE_MAX_INDEX_CHECK = true;
        })*
    };
}

ids! {
    PlaneId: "A plane. Planes come in pairs that face opposite ways.",
    VertexId: "A corner that faces share.",
    NodeId: "A split of a tree.",
    LeafId: "A convex piece of space with one kind of contents.",
    CellId: "An open leaf of the structural tree.",
    PortalId: "An opening between two cells.",
    FaceId: "A polygon that is drawn.",
    MappingId: "A way to lay a material on faces.",
    MaterialId: "A kind of surface with its textures.",
    TextureId: "One of the source's textures.",
    SolidId: "A convex brush that stops bodies.",
    BrushModelId: "The world, or an entity that is made of brushes.",
    OnionNodeId: "A split of an onion tree.",
    PolygonId: "A convex piece of a navigation mesh.",
    LinkId: "A way from one polygon of a navigation mesh to another.",
}

impl PlaneId {
    /// The same plane, facing the other way.
    #[inline]
    pub fn flipped(self) -> Self {
        Self::from_raw(self.raw() ^ 1)
    }

    /// The one of the pair that faces along the positive side of its main axis.
    #[inline]
    pub fn positive(self) -> Self {
        Self::from_raw(self.raw() & !1)
    }
}

impl BrushModelId {
    /// The static world.
    pub const WORLD: Self = Self::from_raw_unchecked(0);
}

/// Consecutive indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Run<I> {
    /// The first.
    pub start: I,
    /// The one after the last.
    pub end: I,
}

impl<I: Idx> Run<I> {
    /// Each index in turn.
    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
        (self.start.index()..self.end.index()).map(I::from_usize)
    }
}
