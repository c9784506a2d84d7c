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
    /// The normal map, of the same size as `image`. Red is to the right in the image, green is down it, blue is out of
    /// it, and 128 is 0.
    #[doc(alias("bump", "relief"))]
    #[serde(default)]
    pub normal: Option<Image>,
    /// The gloss map, of the same size as `image`. Its green channel is the strength, from 0 for matte to 255 for wet
    /// or polished.
    #[doc(alias = "specular")]
    #[serde(default)]
    pub gloss: Option<Image>,
}

impl Texture {
    /// The texture that a map calls `name`, in any letter case.
    pub fn new(name: &str, image: Image, glow: Option<Image>, origin: TextureOrigin) -> Self {
        Self { name: name.to_lowercase(), image, glow, origin, normal: None, gloss: None }
    }

    /// The texture with a [normal map](Self::normal).
    #[must_use]
    pub fn with_normal(self, normal: Image) -> Self {
        Self { normal: Some(normal), ..self }
    }

    /// The texture with a [gloss map](Self::gloss).
    #[must_use]
    pub fn with_gloss(self, gloss: Image) -> Self {
        Self { gloss: Some(gloss), ..self }
    }

    /// Its image, and each of its glow, normal and gloss maps that it has.
    pub(crate) fn images(&self) -> impl Iterator<Item = &Image> {
        std::iter::once(&self.image).chain(&self.glow).chain(&self.normal).chain(&self.gloss)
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
