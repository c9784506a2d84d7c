//! The compiler's limits. Each is far above real maps, and is checked before or during the work that it bounds, never
//! after.
//!
//! The engine sets those that its readers share: `MAX_COORDINATE`, `MAX_TREE_DEPTH`, `Image::MAX_SIDE`, those in
//! `level::source_limits`, and the size of a level's file.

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
/// Faces of one brush. Building a brush takes time quadratic in this.
pub(crate) const MAX_BRUSH_FACES: usize = 1024;
/// Different files that a map's `misc_external_map` entities name.
pub(crate) const MAX_EXTERNAL_MAPS: usize = 1024;
/// Brush faces that they import in all: those of `MAX_BRUSHES` boxes.
pub(crate) const MAX_IMPORTED_FACES: usize = 6 * MAX_BRUSHES;
/// WADs that a map names.
pub(crate) const MAX_WADS: usize = 128;
/// Lumps in one WAD.
pub(crate) const MAX_LUMPS: u64 = 250_000;
/// Drawn faces, after subdivision to the size of a lightmap.
pub(crate) const MAX_FACES: usize = 4_000_000;
/// Cells of the structural tree. The PVS takes memory quadratic in this.
pub(crate) const MAX_CELLS: usize = 100_000;

/// A limit that the map passes as a whole, so the error has no single line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LimitExceeded {
    #[error("the limit is {MAX_CELLS} cells; make small brushes func_detail")]
    Cells,
    #[error("the limit is {MAX_FACES} faces, once they are cut to the size of a lightmap")]
    Faces,
    #[error("the limit is a tree {MAX_TREE_DEPTH} deep, and the brushes near {x} {y} {z} need a deeper one")]
    Depth { x: i32, y: i32, z: i32 },
}

/// A counter that the threads of a stage share, so that they stop as soon as a limit is passed.
pub(crate) struct Quota {
    spent: AtomicUsize,
    limit: usize,
    error: LimitExceeded,
}

impl Quota {
    pub(crate) fn for_cells() -> Self {
        Self { spent: AtomicUsize::new(0), limit: MAX_CELLS, error: LimitExceeded::Cells }
    }

    pub(crate) fn for_faces() -> Self {
        Self { spent: AtomicUsize::new(0), limit: MAX_FACES, error: LimitExceeded::Faces }
    }

    pub(crate) fn spend(&self, count: usize) -> Result<(), LimitExceeded> {
        if self.spent.fetch_add(count, Ordering::Relaxed) + count > self.limit { Err(self.error) } else { Ok(()) }
    }
}
