//! Encodes a frame as a PNG file.

use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder, ImageError};

use crate::render::Framebuffer;

/// `frame` as an 8-bit RGB PNG. An empty frame is an error.
pub fn encode(frame: &Framebuffer) -> Result<Vec<u8>, ImageError> {
    let mut bytes = Vec::new();
    PngEncoder::new(&mut bytes).write_image(&frame.to_rgb(), frame.width(), frame.height(), ExtendedColorType::Rgb8)?;
    Ok(bytes)
}
