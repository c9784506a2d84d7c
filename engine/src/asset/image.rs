//! Image decoding (PNG, JPEG and TGA). An `Image` is never empty, and never larger than its stated limit.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};
use serde::{Deserialize, Serialize};

use super::AssetError;

/// An image of `0xAARRGGBB` texels, row by row from the top left.
///
/// ```
/// # use halfspace_engine::asset::Image;
/// let red_and_clear = Image::new(2, 1, vec![0xffff_0000, 0x0000_0000])?;
/// assert_eq!((red_and_clear.width(), red_and_clear.height()), (2, 1));
/// assert!(Image::new(2, 2, vec![0; 3]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "(u32, u32, Vec<[u8; 4]>)", into = "(u32, u32, Vec<[u8; 4]>)")]
pub struct Image {
    width: u32,
    height: u32,
    texels: Vec<u32>,
}

impl Image {
    /// The most texels along one side.
    pub const MAX_SIDE: u32 = 4096;

    /// An image of `width` times `height` texels.
    pub fn new(width: u32, height: u32, texels: Vec<u32>) -> Result<Self, AssetError> {
        Self::check_size(width, height)?;
        if texels.len() != (width * height) as usize {
            return Err(AssetError::new(format!("{} texels do not fill {width}x{height}", texels.len())));
        }
        Ok(Self { width, height, texels })
    }

    /// Decodes a PNG, JPEG or TGA file.
    pub fn decode(bytes: &[u8]) -> Result<Self, AssetError> {
        // TGA is the one format with no magic number.
        let format = image::guess_format(bytes).unwrap_or(ImageFormat::Tga);
        let to_error = |cause: image::ImageError| match format {
            ImageFormat::Png | ImageFormat::Jpeg => AssetError::new(cause),
            _ => AssetError::new(format!("not a readable PNG, JPEG or TGA picture: {cause}")),
        };
        let decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(to_error)?;
        let (width, height) = decoder.dimensions();
        Self::check_size(width, height)?;
        let decoded = DynamicImage::from_decoder(decoder).map_err(to_error)?;
        Self::new(width, height, pack_texels(decoded))
    }

    /// Refuses a size that is out of range, so that a reader can check before it allocates.
    #[doc(hidden)]
    pub fn check_size(width: u32, height: u32) -> Result<(), AssetError> {
        let sides = 1..=Self::MAX_SIDE;
        if sides.contains(&width) && sides.contains(&height) {
            return Ok(());
        }
        Err(AssetError::new(format!("the picture is {width}x{height}, but each side must be 1 to {}", Self::MAX_SIDE)))
    }

    /// The width in texels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in texels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// All the texels.
    pub fn texels(&self) -> &[u32] {
        &self.texels
    }

    /// The texel at `x`, `y`, wrapping in both directions.
    #[inline]
    #[doc(hidden)]
    pub fn texel_wrapped(&self, x: i32, y: i32) -> u32 {
        let x = x.rem_euclid(self.width as i32);
        let y = y.rem_euclid(self.height as i32);
        self.texels[(y * self.width as i32 + x) as usize]
    }
}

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
        (image.width, image.height, image.texels.into_iter().map(u32::to_le_bytes).collect())
    }
}

/// The `image` crate is built without optimisation, so the 8-bit layouts are widened here and not by it.
fn pack_texels(decoded: DynamicImage) -> Vec<u32> {
    fn pack<const CHANNELS: usize>(bytes: &[u8], to_argb: impl Fn([u8; CHANNELS]) -> [u8; 4]) -> Vec<u32> {
        bytes.as_chunks().0.iter().map(|&pixel| u32::from_be_bytes(to_argb(pixel))).collect()
    }
    match decoded {
        DynamicImage::ImageLuma8(image) => pack(image.as_raw(), |[grey]| [u8::MAX, grey, grey, grey]),
        DynamicImage::ImageLumaA8(image) => pack(image.as_raw(), |[grey, a]| [a, grey, grey, grey]),
        DynamicImage::ImageRgb8(image) => pack(image.as_raw(), |[r, g, b]| [u8::MAX, r, g, b]),
        other => pack(other.into_rgba8().as_raw(), |[r, g, b, a]| [a, r, g, b]),
    }
}

#[cfg(test)]
mod tests {
    use image::RgbImage;

    use super::*;

    fn encoded(width: u32, format: ImageFormat) -> Vec<u8> {
        let mut bytes = Cursor::new(Vec::new());
        let picture = DynamicImage::from(RgbImage::from_pixel(width, 2, image::Rgb([200, 100, 50])));
        picture.write_to(&mut bytes, format).unwrap();
        bytes.into_inner()
    }

    #[test]
    fn each_pixel_layout_gives_the_texels_that_the_image_crate_would() {
        let source = DynamicImage::from(image::RgbaImage::from_fn(3, 2, |x, y| {
            image::Rgba([200 - 40 * x as u8, 100 + y as u8, 50, 255 - 60 * x as u8])
        }));
        let layouts: [DynamicImage; 5] = [
            source.to_luma8().into(),
            source.to_luma_alpha8().into(),
            source.to_rgb8().into(),
            source.to_rgb16().into(),
            source,
        ];
        for layout in layouts {
            let rgba = layout.to_rgba8();
            let expected: Vec<u32> =
                rgba.pixels().map(|&image::Rgba([r, g, b, a])| u32::from_be_bytes([a, r, g, b])).collect();
            assert_eq!(pack_texels(layout), expected);
        }
    }

    #[test]
    fn each_format_is_detected_from_its_bytes() {
        for format in [ImageFormat::Png, ImageFormat::Tga, ImageFormat::Jpeg] {
            let image = Image::decode(&encoded(3, format)).unwrap();
            let [alpha, red, green, blue] = image.texel_wrapped(-1, 5).to_be_bytes();
            assert_eq!((image.width(), image.height(), alpha), (3, 2, 255));
            assert!(red.abs_diff(200) < 3, "{format:?}");
            assert!(green.abs_diff(100) < 3, "{format:?}");
            assert!(blue.abs_diff(50) < 3, "{format:?}");
        }
    }

    #[test]
    fn an_oversized_image_is_refused_with_its_size() {
        assert!(Image::decode(&encoded(4097, ImageFormat::Png)).unwrap_err().to_string().contains("4097x2"));
    }
}
