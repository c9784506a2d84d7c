//! A row of the texture table: a name on disk, a tiling mode and the function that draws the texture.

use crate::textures::drawing::Canvas;

/// The axes along which copies of a texture join without a seam.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tiling {
    Both,
    /// Side by side only: it has a top and a bottom.
    Across,
    /// Made to be fitted to one face.
    Fitted,
}

pub(crate) type Recipe = (&'static str, Tiling, fn() -> Canvas);
