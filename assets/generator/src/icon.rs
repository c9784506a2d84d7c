//! The program's icon as an ICO file: a directory, then a PNG for each size.

use image::RgbaImage;
use image::imageops::{self, FilterType};

use crate::output::Files;
use crate::png::{encode_png, png_file};
use crate::textures::interface::emblem;

const SIZES: [u32; 5] = [16, 32, 48, 64, 256];
const HEADER_BYTES: usize = 6;
const ENTRY_BYTES: usize = 16;

pub(crate) fn ico_file() -> Vec<u8> {
    let mut directory = [0, 1, SIZES.len() as u16].map(u16::to_le_bytes).concat();
    let mut pictures = Vec::new();
    for size in SIZES {
        let png = encode_png(&at_size(size));
        let offset = HEADER_BYTES + ENTRY_BYTES * SIZES.len() + pictures.len();
        // A side of 256 is written as 0. There is no palette, one plane, and 32 bits a pixel.
        directory.extend([size as u8, size as u8, 0, 0, 1, 0, 32, 0]);
        directory.extend([png.len() as u32, offset as u32].map(u32::to_le_bytes).concat());
        pictures.extend(png);
    }
    [directory, pictures].concat()
}

pub(crate) fn sheets() -> Files {
    SIZES.map(|size| png_file(&format!("icon_{size}"), &at_size(size))).into()
}

fn at_size(size: u32) -> RgbaImage {
    let emblem = emblem();
    let filter = if size < emblem.width() { FilterType::Triangle } else { FilterType::Nearest };
    imageops::resize(&emblem, size, size, filter)
}
