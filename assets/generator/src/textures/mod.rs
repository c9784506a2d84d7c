//! The flat art: textures, sprites and the interface. `kit` holds the drawing operations and `recipes` the textures.

mod interface;
mod kit;
pub(crate) mod palette;
mod recipes;
pub(crate) mod sheet;
mod sprites;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ImageBuffer, PixelWithColorType, RgbaImage};
use rayon::prelude::*;

use crate::Files;
use recipes::Tiling;

const TEXTURES_A_SHEET: usize = 16;

pub(crate) fn files() -> Files {
    let textures = recipes::all().into_par_iter().flat_map_iter(|(name, _, draw)| {
        let canvas = draw();
        let glow = canvas.glow_picture().map(|glow| png(&format!("textures/{name}_glow"), &glow));
        [png(&format!("textures/{name}"), &canvas.picture())].into_iter().chain(glow)
    });
    let mut files: Files = textures.collect();
    for (folder, pictures) in [("interface", interface::pictures()), ("sprites", sprites::pictures())] {
        files.extend(pictures.iter().map(|(name, picture)| png(&format!("{folder}/{name}"), picture)));
    }
    files
}

pub(crate) fn sheets() -> Files {
    let tiled = recipes::all().into_par_iter().map(|(name, tiling, draw)| {
        let (across, down) = match tiling {
            Tiling::Both => (2, 2),
            Tiling::Across => (2, 1),
            Tiling::Fitted => (1, 1),
        };
        (name, sheet::tiled(&draw().picture(), across, down))
    });
    let tiled: Vec<_> = tiled.collect();
    let pages = tiled.chunks(TEXTURES_A_SHEET).zip(1..);
    let mut files: Files =
        pages.map(|(page, number)| png(&format!("textures-{number}"), &sheet::arrange(page))).collect();
    files.push(png("interface", &sheet::arrange(&[interface::pictures(), sprites::pictures()].concat())));
    files
}

pub(crate) fn png(name: &str, picture: &RgbaImage) -> (String, Vec<u8>) {
    (format!("{name}.png"), png_bytes(picture))
}

pub(crate) fn png_bytes<P: PixelWithColorType<Subpixel = u8>>(picture: &ImageBuffer<P, Vec<u8>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    // With so few colours, unfiltered rows pack best.
    let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Default, FilterType::NoFilter);
    picture.write_with_encoder(encoder).expect("writing to memory cannot fail");
    bytes
}
