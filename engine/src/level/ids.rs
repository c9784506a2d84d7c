//! Typed indices into a level's tables, so that they cannot be mixed up.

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
    VertexId: "A vertex that faces share.",
    NodeId: "An interior node of a BSP tree.",
    LeafId: "A BSP leaf.",
    CellId: "An open leaf of the structural tree.",
    PortalId: "An opening between two cells.",
    FaceId: "A polygon that is drawn.",
    MappingId: "A texture mapping.",
    MaterialId: "A kind of surface with its textures.",
    TextureId: "One of the source's textures.",
    SolidId: "A collision brush.",
    BrushModelId: "The world, or an entity that is made of brushes.",
    OnionNodeId: "An interior node of an onion tree.",
    PolygonId: "A polygon of a navigation mesh.",
    LinkId: "A link between two polygons of a navigation mesh.",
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

/// A half-open range of indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct IdRange<I> {
    /// The first.
    pub start: I,
    /// The one after the last.
    pub end: I,
}

impl<I: Idx> IdRange<I> {
    /// Each index in turn.
    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
        (self.start.index()..self.end.index()).map(I::from_usize)
    }
}
