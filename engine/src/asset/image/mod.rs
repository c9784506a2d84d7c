//! Image: texels in memory, with the compact form that files store. It is never empty, and never larger than its limit.

mod bitmap;
mod encoded;
mod file;
mod mips;

use std::sync::{Arc, OnceLock};

use bitmap::Bitmap;
pub(crate) use encoded::{EncodedImage, Encoding};
pub(crate) use mips::{alpha_weighted_mean, weighted_mean};
use serde::{Deserialize, Serialize};

use super::AssetError;

/// An image of `0xAARRGGBB` texels, row by row from the top left. Clones are cheap, and share their texels.
///
/// ```
/// # use halfspace_engine::asset::Image;
/// let red_and_clear = Image::new(2, 1, vec![0xffff_0000, 0x0000_0000])?;
/// assert_eq!((red_and_clear.width(), red_and_clear.height()), (2, 1));
/// assert!(Image::new(2, 2, vec![0; 3]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "(u32, u32, Vec<[u8; 4]>)", into = "(u32, u32, Vec<[u8; 4]>)")]
pub struct Image {
    shared: Arc<Shared>,
}

#[derive(Debug)]
struct Shared {
    bitmap: Bitmap,
    /// The file that it was decoded from, or else made from the texels when it is first needed.
    encoded: OnceLock<EncodedImage>,
    /// The next mip level.
    halved: OnceLock<Image>,
}

impl Image {
    /// The most texels along one side.
    pub const MAX_SIDE: u32 = bitmap::MAX_SIDE;

    /// An image of `width` times `height` texels.
    pub fn new(width: u32, height: u32, texels: Vec<u32>) -> Result<Self, AssetError> {
        let size = [width, height];
        if texels.len() != bitmap::checked_area(size)? {
            return Err(AssetError::new(format!("{} texels do not fill {width}x{height}", texels.len())));
        }
        Ok(Self::from_parts(Bitmap { size, texels }, None))
    }

    /// Decodes a PNG, JPEG or TGA file, and turns it upright by its EXIF orientation. The image keeps the file's bytes,
    /// which a level stores in place of the texels.
    pub fn decode(bytes: &[u8]) -> Result<Self, AssetError> {
        let bitmap = file::decode(bytes, None)?;
        // A file can be of any length, whatever its size. A longer one is dropped, so the texels bound what is stored.
        let is_compact = bytes.len() <= size_of_val(&bitmap.texels[..]);
        let encoded = is_compact.then(|| EncodedImage::new(bitmap.size, Encoding::File, bytes.into()));
        Ok(Self::from_parts(bitmap, encoded))
    }

    /// Decodes what a file stored. It allocates no more texels than `encoded` states.
    pub(crate) fn from_encoded(encoded: EncodedImage) -> Result<Self, AssetError> {
        Ok(Self::from_parts(encoded.decode()?, Some(encoded)))
    }

    fn from_parts(bitmap: Bitmap, encoded: Option<EncodedImage>) -> Self {
        Self {
            shared: Arc::new(Shared {
                bitmap,
                encoded: encoded.map(OnceLock::from).unwrap_or_default(),
                halved: OnceLock::new(),
            }),
        }
    }

    /// The form that files store.
    pub(crate) fn encoded(&self) -> &EncodedImage {
        self.shared.encoded.get_or_init(|| EncodedImage::of(&self.shared.bitmap))
    }

    /// Refuses a size that is out of range, so that a reader can check before it allocates.
    #[doc(hidden)]
    pub fn check_size(width: u32, height: u32) -> Result<(), AssetError> {
        bitmap::checked_area([width, height]).map(drop)
    }

    /// The width in texels.
    #[inline]
    pub fn width(&self) -> u32 {
        self.shared.bitmap.size[0]
    }

    /// The height in texels.
    #[inline]
    pub fn height(&self) -> u32 {
        self.shared.bitmap.size[1]
    }

    /// All the texels.
    #[inline]
    pub fn texels(&self) -> &[u32] {
        &self.shared.bitmap.texels
    }

    /// The texel at `x`, `y`, wrapping in both directions.
    #[inline]
    #[doc(hidden)]
    pub fn texel_wrapped(&self, x: i32, y: i32) -> u32 {
        let x = x.rem_euclid(self.width() as i32);
        let y = y.rem_euclid(self.height() as i32);
        self.texels()[(y * self.width() as i32 + x) as usize]
    }
}

/// Images with the same texels are equal, whatever files they came from.
impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared) || self.shared.bitmap == other.shared.bitmap
    }
}

impl Eq for Image {}

#[doc(hidden)]
impl TryFrom<(u32, u32, Vec<[u8; 4]>)> for Image {
    type Error = AssetError;

    fn try_from((width, height, texels): (u32, u32, Vec<[u8; 4]>)) -> Result<Self, AssetError> {
        Self::new(width, height, texels.into_iter().map(u32::from_le_bytes).collect())
    }
}

#[doc(hidden)]
impl From<Image> for (u32, u32, Vec<[u8; 4]>) {
    fn from(image: Image) -> Self {
        (image.width(), image.height(), image.texels().iter().map(|texel| texel.to_le_bytes()).collect())
    }
}
