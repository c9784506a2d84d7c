//! The most that the compiler takes. Each is far above real maps, and is checked before or while the work that it
//! bounds is done, never after.
//!
//! The engine sets three more: `MAX_COORDINATE`, `MAX_TREE_DEPTH` and `Image::MAX_SIDE`.

use std::sync::atomic::{AtomicUsize, Ordering};

use halfspace_engine::level::parts::MAX_TREE_DEPTH;

/// Bytes in a `.map`, or in a picture file. The largest maps in circulation have about 50 MB.
pub(crate) const MAX_FILE_BYTES: u64 = 256 << 20;
/// Brushes in a map.
pub(crate) const MAX_BRUSHES: usize = 500_000;
/// Entities in a map.
pub(crate) const MAX_ENTITIES: usize = 250_000;
/// Keys of one entity.
pub(crate) const MAX_KEYS: usize = 1024;
/// Faces of one brush. Building a brush takes time by the square of this.
pub(crate) const MAX_BRUSH_FACES: usize = 1024;
/// WADs that a map names.
pub(crate) const MAX_WADS: usize = 128;
/// Lumps in one WAD.
pub(crate) const MAX_LUMPS: u64 = 250_000;
/// Texels in all of a level's textures together.
pub(crate) const MAX_TEXELS: usize = 128 << 20;
/// Faces that are drawn, once cut to the size of a lightmap.
pub(crate) const MAX_FACES: usize = 4_000_000;
/// Cells of the structural tree. The PVS takes memory by the square of this.
pub(crate) const MAX_CELLS: usize = 100_000;

/// A limit that no one line of a map passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Excess {
    #[error("the limit is {MAX_CELLS} cells; make small brushes func_detail")]
    Cells,
    #[error("the limit is {MAX_FACES} faces, once they are cut to the size of a lightmap")]
    Faces,
    #[error("the limit is a tree {MAX_TREE_DEPTH} deep, and the brushes near {x} {y} {z} need a deeper one")]
    Depth { x: i32, y: i32, z: i32 },
}

/// Counts what the threads of a stage make, so that they can stop as soon as it is too much.
pub(crate) struct Quota {
    spent: AtomicUsize,
    limit: usize,
    excess: Excess,
}

impl Quota {
    pub(crate) fn of_cells() -> Self {
        Self { spent: AtomicUsize::new(0), limit: MAX_CELLS, excess: Excess::Cells }
    }

    pub(crate) fn of_faces() -> Self {
        Self { spent: AtomicUsize::new(0), limit: MAX_FACES, excess: Excess::Faces }
    }

    pub(crate) fn spend(&self, count: usize) -> Result<(), Excess> {
        if self.spent.fetch_add(count, Ordering::Relaxed) + count > self.limit { Err(self.excess) } else { Ok(()) }
    }
}
