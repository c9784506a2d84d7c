//! Orientation and 16-bit samples, held against the `image` crate's own conversions.

use std::io::Cursor;

use halfspace_engine::asset::Image;
use image::codecs::png::PngEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer, ImageFormat, Rgba};

use super::{jpeg, write_noise};

fn converted(picture: &DynamicImage) -> Image {
    let texels = picture.to_rgba8().pixels().map(|&Rgba([r, g, b, a])| u32::from_be_bytes([a, r, g, b])).collect();
    Image::new(picture.width(), picture.height(), texels).unwrap()
}

#[test]
fn every_exif_orientation_is_obeyed() {
    for exif in 1..=8 {
        let mut png = Vec::new();
        write_noise(PngEncoder::new(&mut png), [8, 3], exif);
        for file in [jpeg([16, 9], exif), png] {
            let mut expected = image::load_from_memory(&file).unwrap();
            expected.apply_orientation(Orientation::from_exif(exif).unwrap());
            assert!(Image::decode(&file).unwrap() == converted(&expected), "orientation {exif}");
        }
    }
}

#[test]
fn an_orientation_that_exif_does_not_have_turns_nothing() {
    assert!(Image::decode(&jpeg([16, 9], 9)).unwrap() == Image::decode(&jpeg([16, 9], 1)).unwrap());
}

#[test]
fn sixteen_bit_samples_are_rounded_in_every_layout() {
    let pixel = |x: u32, y: u32| Rgba([1, 3, 5, 7].map(|factor| ((x + 32 * y) * 67 * factor) as u16));
    let rgba = DynamicImage::from(ImageBuffer::from_fn(32, 32, pixel));
    for picture in [rgba.to_luma16().into(), rgba.to_luma_alpha16().into(), rgba.to_rgb16().into(), rgba] {
        let mut file = Cursor::new(Vec::new());
        picture.write_to(&mut file, ImageFormat::Png).unwrap();
        assert!(Image::decode(file.get_ref()).unwrap() == converted(&picture), "{:?}", picture.color());
    }
}
