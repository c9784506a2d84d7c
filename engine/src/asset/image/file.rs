//! Image files: decodes PNG, JPEG and TGA, upright by their EXIF orientation, and encodes PNG.

use std::io::Cursor;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::metadata::Orientation;
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageFormat, ImageReader};

use super::bitmap::{Bitmap, checked_area};
use crate::asset::AssetError;

/// Decodes a file. One whose header differs from `expected_size` is refused before its texels are allocated.
pub(super) fn decode(bytes: &[u8], expected_size: Option<[u32; 2]>) -> Result<Bitmap, AssetError> {
    // TGA is the one format with no magic number.
    let format = image::guess_format(bytes).unwrap_or(ImageFormat::Tga);
    let to_error = |cause: image::ImageError| match format {
        ImageFormat::Png | ImageFormat::Jpeg => AssetError::new(cause),
        _ => AssetError::new(format!("not a readable PNG, JPEG or TGA picture: {cause}")),
    };
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(to_error)?;
    let transform = Transform::of(decoder.orientation().map_err(to_error)?);
    let file_size = decoder.dimensions().into();
    let size = transform.swap(file_size);
    checked_area(size)?;
    if expected_size.is_some_and(|expected| expected != size) {
        return Err(AssetError::new("the picture is not of its stated size"));
    }
    let texels = pack_texels(DynamicImage::from_decoder(decoder).map_err(to_error)?);
    Ok(transform.apply(Bitmap { size: file_size, texels }))
}

/// A PNG file, compressed for speed. It is at most a few bytes a row longer than the texels.
pub(super) fn encode_png(Bitmap { size: [width, height], texels }: &Bitmap) -> Vec<u8> {
    let rgba = texels.iter().map(|texel| texel.rotate_left(8).to_be_bytes());
    let (samples, layout): (Vec<u8>, _) = if texels.iter().all(|texel| texel >> 24 == 255) {
        (rgba.flat_map(|[r, g, b, _]| [r, g, b]).collect(), ExtendedColorType::Rgb8)
    } else {
        (rgba.flatten().collect(), ExtendedColorType::Rgba8)
    };
    let mut bytes = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Fast, FilterType::Adaptive);
    encoder.write_image(&samples, *width, *height, layout).expect("the samples fill the size");
    bytes
}

/// The `image` crate is built without optimisation, so the layouts are converted here and not by it.
fn pack_texels(decoded: DynamicImage) -> Vec<u32> {
    fn pack<Sample: Copy, const CHANNELS: usize>(samples: &[Sample], to_byte: impl Fn(Sample) -> u8) -> Vec<u32> {
        let to_argb = |pixel: &[Sample; CHANNELS]| {
            let channel = |index: usize| to_byte(pixel[index]);
            let alpha = if CHANNELS.is_multiple_of(2) { channel(CHANNELS - 1) } else { u8::MAX };
            let is_grey = CHANNELS < 3;
            if is_grey {
                [alpha, channel(0), channel(0), channel(0)]
            } else {
                [alpha, channel(0), channel(1), channel(2)]
            }
        };
        samples.as_chunks().0.iter().map(|pixel| u32::from_be_bytes(to_argb(pixel))).collect()
    }
    let same = |sample: u8| sample;
    let rounded = |sample: u16| ((u32::from(sample) + 128) / 257) as u8;
    match decoded {
        DynamicImage::ImageLuma8(image) => pack::<_, 1>(image.as_raw(), same),
        DynamicImage::ImageLumaA8(image) => pack::<_, 2>(image.as_raw(), same),
        DynamicImage::ImageRgb8(image) => pack::<_, 3>(image.as_raw(), same),
        DynamicImage::ImageLuma16(image) => pack::<_, 1>(image.as_raw(), rounded),
        DynamicImage::ImageLumaA16(image) => pack::<_, 2>(image.as_raw(), rounded),
        DynamicImage::ImageRgb16(image) => pack::<_, 3>(image.as_raw(), rounded),
        DynamicImage::ImageRgba16(image) => pack::<_, 4>(image.as_raw(), rounded),
        other => pack::<_, 4>(other.into_rgba8().as_raw(), same),
    }
}

/// An EXIF orientation, as the steps that turn a file's texels upright: flip them, then transpose them.
#[derive(Clone, Copy, Default, PartialEq)]
struct Transform {
    flips_x: bool,
    flips_y: bool,
    transposes: bool,
}

impl Transform {
    fn of(orientation: Orientation) -> Self {
        let exif = orientation.to_exif();
        Self { flips_x: matches!(exif, 2 | 3 | 7 | 8), flips_y: matches!(exif, 3 | 4 | 6 | 7), transposes: exif >= 5 }
    }

    /// A size or a position, transposed if the image is.
    fn swap(self, [x, y]: [u32; 2]) -> [u32; 2] {
        if self.transposes { [y, x] } else { [x, y] }
    }

    fn apply(self, bitmap: Bitmap) -> Bitmap {
        if self == Self::default() {
            return bitmap;
        }
        let [width, height] = bitmap.size;
        let texel = |position| {
            let [x, y] = self.swap(position);
            let x = if self.flips_x { width - 1 - x } else { x };
            let y = if self.flips_y { height - 1 - y } else { y };
            bitmap.texels[(y * width + x) as usize]
        };
        let size = self.swap(bitmap.size);
        let mut texels = Vec::with_capacity(bitmap.texels.len());
        for y in 0..size[1] {
            texels.extend((0..size[0]).map(|x| texel([x, y])));
        }
        Bitmap { size, texels }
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
            let bitmap = decode(&encoded(3, format), None).unwrap();
            let [alpha, red, green, blue] = bitmap.texels[5].to_be_bytes();
            assert_eq!((bitmap.size, alpha), ([3, 2], 255));
            assert!(red.abs_diff(200) < 3, "{format:?}");
            assert!(green.abs_diff(100) < 3, "{format:?}");
            assert!(blue.abs_diff(50) < 3, "{format:?}");
        }
    }

    #[test]
    fn an_oversized_image_is_refused_with_its_size() {
        assert!(decode(&encoded(4097, ImageFormat::Png), None).unwrap_err().to_string().contains("4097x2"));
    }
}
