//! Image and sound formats, as other programs save them.

use halfspace::disk::AssetsOnDisk;
use halfspace_client::art::Art;
use halfspace_engine::asset::Image;
use halfspace_sim::assets::Assets;
use halfspace_tests::binaries::{Sandbox, success};
use image::{GrayAlphaImage, GrayImage, ImageBuffer, Luma, LumaA, Rgb, RgbImage};

use super::{png, room};

#[test]
fn every_kind_of_png_gives_its_colour() {
    let palette = include_bytes!("../../../art/palette.png").to_vec();
    for (bytes, texel) in [
        (png(GrayImage::from_pixel(3, 5, Luma([0x40]))), 0xff40_4040),
        (png(GrayAlphaImage::from_pixel(3, 5, LumaA([0x40, 0x80]))), 0x8040_4040),
        (png(ImageBuffer::from_pixel(3, 5, Luma([0x4040u16]))), 0xff40_4040),
        (png(ImageBuffer::from_pixel(3, 5, Rgb([0x1010u16, 0x2020, 0x3030]))), 0xff10_2030),
        (palette, 0x8010_2030),
    ] {
        assert_eq!(Image::decode(&bytes).unwrap(), Image::new(3, 5, vec![texel; 15]).unwrap());
    }
}

#[test]
fn a_texture_of_any_size_repeats_at_its_own_width() {
    let user = Sandbox::new();
    user.write("cell.map", room().text());
    user.write("textures/wall.png", png(RgbImage::from_fn(50, 21, |x, _| Rgb([if x < 25 { 200 } else { 0 }, 0, 0]))));
    // From 100 units away the view is 200 units wide, so a pixel is a texel.
    let view = ["--view=156 128 64 0 0", "--size=200x20", "--world-only"];
    success(user.game().args(["shot", "cell.map", "-o", "shot.png"]).args(view));
    let shot = image::open(user.path("shot.png")).unwrap().to_rgb8();
    let is_red = |x| shot.get_pixel(x, 10)[0] > 100;
    assert!((0..175).all(|x| is_red(x) != is_red(x + 25)));
}

#[test]
fn an_ogg_file_replaces_a_built_in_wav_and_keeps_its_rate_and_length() {
    let user = Sandbox::new();
    // A quarter of a second at 440 Hz, three quarters of full scale on the left and one on the right.
    user.write("mine/sounds/weapons/shotgun.ogg", include_bytes!("../../../art/tone.ogg"));
    let sound = Art::new(Assets::built_in().with_mods(&[user.path("mine")]).unwrap()).sound("weapons/shotgun").unwrap();
    assert_eq!((sound.rate(), sound.samples().len()), (37_800, 9_450));
    for (index, sample) in sound.samples().iter().enumerate().take(9_000).skip(450) {
        let expected = 0.5 * libm::sinf(std::f32::consts::TAU * 440.0 * index as f32 / 37_800.0);
        assert!((sample - expected).abs() < 0.05, "sample {index} is {sample}, not {expected}");
    }
}
