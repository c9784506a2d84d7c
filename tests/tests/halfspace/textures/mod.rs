//! Pictures: how they are decoded, and how levels, saves, demos and the cache carry them.

mod decoding;
mod limits;
mod storage;
mod surface_maps;

use halfspace_engine::asset::{Image, Texture, TextureOrigin};
use halfspace_engine::math::Random;
use halfspace_tests::maps::{Brush, Map};
use image::codecs::jpeg::JpegEncoder;
use image::{ExtendedColorType, ImageEncoder};

/// A room with a block for each of `textures`, which the map names but does not have.
fn gallery(textures: &[impl AsRef<str>]) -> Map {
    let room = Map::new()
        .room([0.0; 3], [512.0, 256.0, 128.0])
        .entity("info_player_start", &[("origin", "128 128 24")], Vec::new())
        .entity("light", &[("origin", "128 128 96")], Vec::new());
    (0..).zip(textures).fold(room, |map, (index, texture)| {
        let x = f64::from(index) * 32.0;
        map.brush(Brush::block([x, 0.0, 0.0], [x + 16.0, 16.0, 64.0], texture.as_ref()))
    })
}

fn noise(bytes: usize) -> Vec<u8> {
    let mut random = Random::new(1);
    let mut noise = vec![0; bytes];
    for word in noise.as_chunks_mut().0 {
        *word = random.bits().to_le_bytes();
    }
    noise
}

/// A square whose texels are made from random bytes.
fn noisy_image(side: u32, texel: impl Fn([u8; 4]) -> u32) -> Image {
    let texels = noise((4 * side * side) as usize).as_chunks().0.iter().copied().map(texel).collect();
    Image::new(side, side, texels).unwrap()
}

fn texture(name: &str, image: &Image, glow: Option<&Image>) -> Texture {
    Texture::new(name, image.clone(), glow.cloned(), TextureOrigin::File)
}

/// A file of noise from `encoder`, with this EXIF orientation.
fn write_noise(mut encoder: impl ImageEncoder, [width, height]: [u32; 2], orientation: u8) {
    // A TIFF header, and a directory whose one entry is the orientation.
    let exif = [&b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0"[..], &[orientation], &[0; 7]].concat();
    encoder.set_exif_metadata(exif).unwrap();
    encoder.write_image(&noise((3 * width * height) as usize), width, height, ExtendedColorType::Rgb8).unwrap();
}

fn jpeg(size: [u32; 2], orientation: u8) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_noise(JpegEncoder::new_with_quality(&mut bytes, 30), size, orientation);
    bytes
}
