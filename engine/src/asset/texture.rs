//! Texture: a named image for the faces of a level.

use serde::{Deserialize, Serialize};

use super::Image;

/// A named image that tiles over faces.
///
/// ```
/// # use halfspace_engine::asset::{Image, Texture, TextureOrigin};
/// let grey = Texture::new("Concrete", Image::new(1, 1, vec![0xff80_8080])?, None, TextureOrigin::File);
/// assert_eq!(grey.name, "concrete");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Texture {
    /// Its name in the map, in lower case.
    pub name: String,
    /// The diffuse colours. Alpha cuts holes in a fence and makes glass translucent.
    pub image: Image,
    /// The fullbright (emissive) layer, which shows in the dark: black where it does not glow. The same size as
    /// `image`.
    #[doc(alias("fullbright", "emissive", "luma"))]
    pub glow: Option<Image>,
    /// Where it was found.
    pub origin: TextureOrigin,
}

impl Texture {
    /// The texture that a map calls `name`, in any letter case.
    pub fn new(name: &str, image: Image, glow: Option<Image>, origin: TextureOrigin) -> Self {
        Self { name: name.to_lowercase(), image, glow, origin }
    }

    /// Its image, and its glow if it has one.
    pub(crate) fn images(&self) -> impl Iterator<Item = &Image> {
        std::iter::once(&self.image).chain(&self.glow)
    }
}

/// Where a texture was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TextureOrigin {
    /// An image file beside the map.
    File,
    /// A WAD archive.
    Wad,
    /// Built into the binaries, so a demo or a save need not carry it.
    BuiltIn,
}
