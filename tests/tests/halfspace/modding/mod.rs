//! What a modder does: mods, files from other tools, checks, the editor's setup, and hot reload.

pub(crate) mod check;
mod compiler_mods;
mod editor;
mod export_art;
mod file_formats;
mod foreign_formats;
mod hot_reload;
mod keys;
pub(crate) mod mods;
mod music_files;
mod names;
mod skyboxes;
mod tutorial;

use std::io::Cursor;

use halfspace_tests::maps::Map;
use image::{DynamicImage, ImageFormat, Rgb, RgbImage};

/// A sealed room with a start. Its texture is `wall`, which is not built in.
fn room() -> Map {
    Map::new().room([0.0; 3], [256.0, 256.0, 128.0]).entity("info_player_start", &[("origin", "64 64 24")], Vec::new())
}

fn png(picture: impl Into<DynamicImage>) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, ImageFormat::Png).unwrap();
    bytes.into_inner()
}

fn plain(colour: [u8; 3]) -> Vec<u8> {
    png(RgbImage::from_pixel(8, 8, Rgb(colour)))
}
