//! Encoded images: the compact form that levels, demos and saves store. It decodes to exactly the image's texels.

use std::sync::Arc;

use super::bitmap::{Bitmap, checked_area};
use super::file;
use crate::asset::AssetError;

/// What the bytes of an [`EncodedImage`] are.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Encoding {
    /// A PNG, JPEG or TGA file.
    File,
    /// An index for each texel, then a palette of little-endian texels.
    Indexed,
}

/// An image as bytes, which may be untrusted.
#[derive(Debug)]
pub(crate) struct EncodedImage {
    /// The width and the height.
    pub(crate) size: [u32; 2],
    pub(crate) encoding: Encoding,
    pub(crate) bytes: Arc<[u8]>,
    /// Of the other fields, so that it identifies the image.
    pub(crate) hash: [u8; 32],
}

impl EncodedImage {
    pub(crate) fn new(size: [u32; 2], encoding: Encoding, bytes: Arc<[u8]>) -> Self {
        let mut hasher = blake3::Hasher::new();
        hasher.update(&bytes).update(size.map(u32::to_le_bytes).as_flattened()).update(&[encoding as u8]);
        Self { size, encoding, bytes, hash: hasher.finalize().into() }
    }

    /// With a palette if it has few enough colours, as a WAD's textures do, and otherwise as a PNG file.
    pub(super) fn of(bitmap: &Bitmap) -> Self {
        match to_indexed(&bitmap.texels) {
            Some(bytes) => Self::new(bitmap.size, Encoding::Indexed, bytes.into()),
            None => Self::new(bitmap.size, Encoding::File, file::encode_png(bitmap).into()),
        }
    }

    pub(super) fn decode(&self) -> Result<Bitmap, AssetError> {
        match self.encoding {
            Encoding::File => file::decode(&self.bytes, Some(self.size)),
            Encoding::Indexed => {
                let texels = from_indexed(&self.bytes, checked_area(self.size)?);
                let texels = texels.ok_or_else(|| AssetError::new("its palette lacks a colour"))?;
                Ok(Bitmap { size: self.size, texels })
            }
        }
    }
}

/// `None` if there are more than 256 colours.
fn to_indexed(texels: &[u32]) -> Option<Vec<u8>> {
    const SLOT_BITS: u32 = 10;
    let mut palette: Vec<u32> = Vec::new();
    // A direct-mapped cache of palette indices, which spares nearly every texel the search.
    let mut slots = [0u8; 1 << SLOT_BITS];
    let mut bytes = Vec::with_capacity(texels.len());
    for &texel in texels {
        let slot = &mut slots[(texel.wrapping_mul(0x9e37_79b1) >> (u32::BITS - SLOT_BITS)) as usize];
        if palette.get(usize::from(*slot)) != Some(&texel) {
            let known = palette.iter().position(|&colour| colour == texel);
            *slot = known.unwrap_or(palette.len()).try_into().ok()?;
            if known.is_none() {
                palette.push(texel);
            }
        }
        bytes.push(*slot);
    }
    bytes.extend(palette.into_iter().flat_map(u32::to_le_bytes));
    Some(bytes)
}

fn from_indexed(bytes: &[u8], area: usize) -> Option<Vec<u32>> {
    let (indices, palette) = bytes.split_at_checked(area)?;
    let palette = palette.as_chunks().0;
    let is_complete = usize::from(indices.iter().copied().max()?) < palette.len();
    is_complete.then(|| indices.iter().map(|&index| u32::from_le_bytes(palette[usize::from(index)])).collect())
}
