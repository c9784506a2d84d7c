//! PNG encoding.

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ImageBuffer, PixelWithColorType, RgbImage, RgbaImage};

pub(crate) fn png_file(name: &str, picture: &RgbaImage) -> (String, Vec<u8>) {
    (format!("{name}.png"), encode_png(picture))
}

/// For pictures of few colours, whose rows pack best unfiltered.
pub(crate) fn encode_png<P: PixelWithColorType<Subpixel = u8>>(picture: &ImageBuffer<P, Vec<u8>>) -> Vec<u8> {
    encode(picture, FilterType::NoFilter)
}

/// For pictures of smooth gradients.
pub(crate) fn encode_filtered_png(picture: &RgbImage) -> Vec<u8> {
    encode(picture, FilterType::Adaptive)
}

fn encode<P: PixelWithColorType<Subpixel = u8>>(picture: &ImageBuffer<P, Vec<u8>>, filter: FilterType) -> Vec<u8> {
    let mut bytes = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Default, filter);
    picture.write_with_encoder(encoder).expect("writing to memory cannot fail");
    bytes
}
