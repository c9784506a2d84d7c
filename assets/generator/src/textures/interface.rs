//! What is drawn over the world: the font, the icons of the HUD and the logo.

use glam::ivec2;
use image::{Rgba, RgbaImage};

use super::kit::glyphs::{self, CELL, COLUMNS};

pub(super) fn pictures() -> Vec<(&'static str, RgbaImage)> {
    vec![("font", font())]
}

/// Characters 32 to 127 in white, each flush left in its cell and one texel below its top.
fn font() -> RgbaImage {
    let characters = b' '..=0x7f;
    let size = CELL * ivec2(COLUMNS, characters.len() as i32 / COLUMNS);
    let mut sheet = RgbaImage::new(size.x as u32, size.y as u32);
    for (character, index) in characters.zip(0..) {
        for texel in glyphs::ink(character) {
            let at = ivec2(index % COLUMNS, index / COLUMNS) * CELL + texel + ivec2(0, 1);
            sheet.put_pixel(at.x as u32, at.y as u32, Rgba([u8::MAX; 4]));
        }
    }
    sheet
}
