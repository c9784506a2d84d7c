//! The stored source of format version 2, whose images are encoded, and each stored once in a file. Frozen like
//! version 1.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::lists::{bounded_list, byte_string};
use super::v1::StoredOrigin;
use crate::asset::{AssetError, EncodedImage, Encoding, Image, Texture};
use crate::level::revision::Revision;
use crate::level::source::Source;
use crate::level::source_limits::{MAX_TEXELS, MAX_TEXTURES, SourceLimit};

/// Texels in the distinct images of all the sources of one file: two sources at the limit, with glows. A few bytes can
/// encode any number of texels, so the file's length does not bound them.
const MAX_FILE_TEXELS: usize = 4 * MAX_TEXELS;

/// Why a stored source cannot be read.
#[derive(Clone, Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum SourceError {
    #[error(transparent)]
    Limit(#[from] SourceLimit),
    #[error("the different textures of its levels pass the limit of {MAX_FILE_TEXELS} texels")]
    FileTexels,
    #[error("damaged: the texture `{}` cannot be read: {}", .0.escape_debug(), .1)]
    Image(String, AssetError),
}

/// A [`Source`] as files store it. Its revision is stored separately.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredSource {
    map: String,
    #[serde(deserialize_with = "bounded_list::<MAX_TEXTURES, _, _>")]
    textures: Vec<StoredTexture>,
}

#[derive(Debug, Serialize, Deserialize)]
struct StoredTexture {
    name: String,
    /// The width and the height of all its images.
    size: [u32; 2],
    image: StoredImage,
    maps: StoredMaps,
    origin: StoredOrigin,
}

impl StoredTexture {
    /// Its texels that count towards [`MAX_TEXELS`].
    fn counted_texels(&self) -> usize {
        let maps = match &self.maps {
            StoredMaps::All { normal, gloss, .. } => normal.iter().chain(gloss).count(),
            StoredMaps::None | StoredMaps::Glow(_) => 0,
        };
        area(self.size).saturating_mul(1 + maps)
    }
}

/// A texture's images besides its colours.
#[derive(Debug, Serialize, Deserialize)]
enum StoredMaps {
    None,
    Glow(StoredImage),
    All { glow: Option<StoredImage>, normal: Option<StoredImage>, gloss: Option<StoredImage> },
}

#[derive(Debug, Serialize, Deserialize)]
enum StoredImage {
    File(#[serde(with = "byte_string")] Arc<[u8]>),
    Indexed(#[serde(with = "byte_string")] Arc<[u8]>),
    /// The hash of an image that comes earlier in the file.
    Repeated([u8; 32]),
}

/// Converts the sources of one file, in their order there, to the stored type.
#[derive(Clone, Debug, Default)]
pub struct SourceWriter {
    hashes: BTreeSet<[u8; 32]>,
    texels: usize,
}

impl SourceWriter {
    /// The file's next source.
    pub fn store(&mut self, source: &Source) -> StoredSource {
        let textures = source.textures.iter().map(|texture| self.store_texture(texture));
        StoredSource { map: source.map.clone(), textures: textures.collect() }
    }

    /// Checks that a [`SourceReader`] takes all the sources so far. It always takes one that compiled.
    pub fn check_limit(&self) -> Result<(), SourceError> {
        check_file_texels(self.texels)
    }

    fn store_texture(&mut self, Texture { name, image, glow, origin, normal, gloss }: &Texture) -> StoredTexture {
        let size = [image.width(), image.height()];
        let image = self.store_image(image);
        let maps = match [glow, normal, gloss].map(|map| map.as_ref().map(|map| self.store_image(map))) {
            [None, None, None] => StoredMaps::None,
            [Some(glow), None, None] => StoredMaps::Glow(glow),
            [glow, normal, gloss] => StoredMaps::All { glow, normal, gloss },
        };
        StoredTexture { name: name.clone(), size, image, maps, origin: (*origin).into() }
    }

    fn store_image(&mut self, image: &Image) -> StoredImage {
        let encoded = image.encoded();
        if !self.hashes.insert(encoded.hash) {
            return StoredImage::Repeated(encoded.hash);
        }
        self.texels += image.texels().len();
        match encoded.encoding {
            Encoding::File => StoredImage::File(encoded.bytes.clone()),
            Encoding::Indexed => StoredImage::Indexed(encoded.bytes.clone()),
        }
    }
}

/// Decodes the sources of one file, in their order there. Each limit is checked before the texels are allocated.
#[derive(Debug, Default)]
pub struct SourceReader {
    images: BTreeMap<[u8; 32], Image>,
    texels: usize,
}

impl SourceReader {
    /// A reader that shares the images of `source`, and so does not decode them again.
    pub(crate) fn sharing(source: &Source) -> Self {
        let images = source.textures.iter().flat_map(Texture::images);
        Self { images: images.map(|image| (image.encoded().hash, image.clone())).collect(), texels: 0 }
    }

    /// The file's next source, under the `revision` that the file gives.
    pub fn load(&mut self, stored: StoredSource, revision: Revision) -> Result<Source, SourceError> {
        if stored.textures.iter().map(StoredTexture::counted_texels).fold(0, usize::saturating_add) > MAX_TEXELS {
            return Err(SourceLimit::Texels.into());
        }
        let textures = stored.textures.into_iter().map(|texture| self.load_texture(texture));
        Ok(Source { map: stored.map, textures: textures.collect::<Result<_, _>>()?, revision })
    }

    fn load_texture(&mut self, stored: StoredTexture) -> Result<Texture, SourceError> {
        let StoredTexture { name, size, image, maps, origin } = stored;
        let image = self.load_image(&name, size, image)?;
        let maps = match maps {
            StoredMaps::None => [None, None, None],
            StoredMaps::Glow(glow) => [Some(glow), None, None],
            StoredMaps::All { glow, normal, gloss } => [glow, normal, gloss],
        };
        let [glow, normal, gloss] = maps.map(|map| map.map(|map| self.load_image(&name, size, map)).transpose());
        Ok(Texture { image, glow: glow?, normal: normal?, gloss: gloss?, name, origin: origin.into() })
    }

    fn load_image(&mut self, name: &str, size: [u32; 2], stored: StoredImage) -> Result<Image, SourceError> {
        let to_error = |cause| SourceError::Image(name.to_owned(), cause);
        let encoded = match stored {
            StoredImage::File(bytes) => EncodedImage::new(size, Encoding::File, bytes),
            StoredImage::Indexed(bytes) => EncodedImage::new(size, Encoding::Indexed, bytes),
            StoredImage::Repeated(hash) => {
                let earlier = self.images.get(&hash).filter(|image| image.encoded().size == size);
                return earlier.cloned().ok_or_else(|| to_error(AssetError::new("its picture is missing")));
            }
        };
        if let Some(known) = self.images.get(&encoded.hash) {
            return Ok(known.clone());
        }
        self.texels += area(size);
        check_file_texels(self.texels)?;
        let image = Image::from_encoded(encoded).map_err(to_error)?;
        self.images.insert(image.encoded().hash, image.clone());
        Ok(image)
    }
}

fn area([width, height]: [u32; 2]) -> usize {
    (width as usize).saturating_mul(height as usize)
}

fn check_file_texels(texels: usize) -> Result<(), SourceError> {
    if texels <= MAX_FILE_TEXELS { Ok(()) } else { Err(SourceError::FileTexels) }
}
