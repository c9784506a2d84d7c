//! PNG encoding.

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ImageBuffer, PixelWithColorType, RgbaImage};

pub(crate) fn png_file(name: &str, picture: &RgbaImage) -> (String, Vec<u8>) {
    (format!("{name}.png"), encode_png(picture))
}

pub(crate) fn encode_png<P: PixelWithColorType<Subpixel = u8>>(picture: &ImageBuffer<P, Vec<u8>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    // With so few colours, unfiltered rows pack best.
    let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Default, FilterType::NoFilter);
    picture.write_with_encoder(encoder).expect("writing to memory cannot fail");
    bytes
}
