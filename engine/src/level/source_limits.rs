//! The limits on a level's source. The compiler and the readers of levels, demos and saves share them, so a source that
//! compiles can be stored in each of those and read back.

use crate::asset::Texture;
use crate::container::MAX_DATA_BYTES;

/// Textures in a source.
pub const MAX_TEXTURES: usize = 1 << 18;
/// Texels in all of a source's textures. Their glows may have as many again. Normal and gloss maps count as textures.
pub const MAX_TEXELS: usize = 128 << 20;
/// The map's text and the encoded images. [`MAX_TEXELS`] of noise take two thirds of it.
const MAX_BYTES: usize = 768 << 20;
/// More than a stored texture takes besides its name and its images' bytes.
const TEXTURE_OVERHEAD_BYTES: usize = 192;

// The rest of a file is for a level's compiled parts, a saved game or a demo's steps.
const _: () = assert!(MAX_BYTES + (200 << 20) <= MAX_DATA_BYTES);

/// The limit that a source passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum SourceLimit {
    #[error("there are more than the limit of {MAX_TEXTURES} textures")]
    Textures,
    #[error("the textures pass the limit of {MAX_TEXELS} texels")]
    Texels,
    #[error("the map and its pictures pass the limit of {} MB; a JPEG takes less than a PNG", MAX_BYTES >> 20)]
    Bytes,
}

/// The running totals of a source as its textures are loaded, so that loading stops at the first one past a limit.
#[derive(Debug)]
pub struct SourceSize {
    textures: usize,
    texels: usize,
    bytes: usize,
}

impl SourceSize {
    /// The size of the text `map` alone.
    pub fn of_map(map: &str) -> Result<Self, SourceLimit> {
        let size = Self { textures: 0, texels: 0, bytes: map.len() };
        size.check().map(|()| size)
    }

    /// Adds a texture whose images are all of one size.
    pub fn add(&mut self, texture: &Texture) -> Result<(), SourceLimit> {
        self.textures += 1;
        self.texels += texture.image.texels().len() * (1 + texture.normal.iter().chain(&texture.gloss).count());
        self.bytes += TEXTURE_OVERHEAD_BYTES + texture.name.len();
        self.bytes += texture.images().map(|image| image.encoded().bytes.len()).sum::<usize>();
        self.check()
    }

    fn check(&self) -> Result<(), SourceLimit> {
        if self.textures > MAX_TEXTURES {
            Err(SourceLimit::Textures)
        } else if self.texels > MAX_TEXELS {
            Err(SourceLimit::Texels)
        } else if self.bytes > MAX_BYTES {
            Err(SourceLimit::Bytes)
        } else {
            Ok(())
        }
    }
}
