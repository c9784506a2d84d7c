//! Contact sheets: labelled pictures in rows, to judge them side by side.

use image::{Rgba, RgbaImage, imageops};

use crate::glyphs;

const WIDTH: u32 = 1056;
const GAP: u32 = 8;
const LABEL_HEIGHT: u32 = 12;
/// Neither black nor white, so that both holes and smoke show.
const BACKGROUND: Rgba<u8> = Rgba([44, 50, 62, u8::MAX]);

/// `picture` repeated `across` by `down` times.
pub(crate) fn tiled(picture: &RgbaImage, across: u32, down: u32) -> RgbaImage {
    let mut tiles = RgbaImage::new(picture.width() * across, picture.height() * down);
    imageops::tile(&mut tiles, picture);
    tiles
}

pub(crate) fn arrange(pictures: &[(&str, RgbaImage)]) -> RgbaImage {
    let mut x = 0;
    let mut y = 0;
    let mut bottom = 0;
    let mut placed = Vec::new();
    for (name, picture) in pictures {
        let (label, label_width) = glyphs::layout(name);
        let width = picture.width().max(label_width as u32);
        if x + width > WIDTH {
            x = 0;
            y = bottom;
        }
        placed.push((x, y, label, picture));
        x += width + GAP;
        bottom = bottom.max(y + LABEL_HEIGHT + picture.height() + GAP);
    }
    let mut sheet = RgbaImage::from_pixel(WIDTH, bottom, BACKGROUND);
    for (x, y, label, picture) in placed {
        for texel in label {
            sheet.put_pixel(x + texel.x as u32, y + texel.y as u32 + 1, Rgba([u8::MAX; 4]));
        }
        imageops::overlay(&mut sheet, picture, x.into(), (y + LABEL_HEIGHT).into());
    }
    sheet
}
