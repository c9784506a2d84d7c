//! The most that the compiler takes. Each is far above real maps, and is checked before the work that it bounds.
//!
//! Coordinates and a picture's sides are limited by the engine: `MAX_COORDINATE` and `Image::MAX_SIDE`.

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
/// Texels in all of a level's textures together.
pub(crate) const MAX_TEXELS: usize = 128 << 20;
/// Faces that are drawn, once cut to the size of a lightmap.
pub(crate) const MAX_FACES: usize = 4_000_000;
/// Cells of the structural tree. The PVS takes memory by the square of this.
pub(crate) const MAX_CELLS: usize = 100_000;
