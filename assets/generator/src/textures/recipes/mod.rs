//! Every texture: its name on disk, how it repeats and the recipe that draws it.

mod doors;
mod lamps;
mod machinery;
mod masonry;
mod metalwork;
mod nature;
mod signs;
mod trims;

use super::kit::Canvas;

/// The axes along which copies of a texture join without a seam.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tiling {
    Both,
    /// Side by side only: it has a top and a bottom.
    Across,
    /// Made to be fitted to one face.
    Fitted,
}

pub(super) type Recipe = (&'static str, Tiling, fn() -> Canvas);

pub(super) fn all() -> Vec<Recipe> {
    [
        masonry::RECIPES,
        metalwork::RECIPES,
        machinery::RECIPES,
        trims::RECIPES,
        doors::RECIPES,
        lamps::RECIPES,
        nature::RECIPES,
        signs::RECIPES,
    ]
    .concat()
}
