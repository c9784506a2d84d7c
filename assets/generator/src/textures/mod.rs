//! Procedural 2D art: textures, the skybox, sprites and the interface. `drawing` holds the operations and `recipes` the
//! textures.

mod drawing;
pub(crate) mod interface;
mod recipes;
mod skybox;
mod sprites;

use drawing::Canvas;
use rayon::prelude::*;
use recipes::Tiling;

use crate::contact_sheet;
use crate::output::Files;
use crate::png::{encode_png, png_file};

const TEXTURES_PER_SHEET: usize = 16;
/// How the names start of liquids, skies, panes, screens and the editors' textures.
const UNLIT_PREFIXES: [&str; 10] =
    ["#", "sky", "glass", "mirror", "camera", "clip", "skip", "hint", "trigger", "origin"];

pub(crate) fn files() -> Files {
    let textures = recipes::all().into_par_iter().flat_map_iter(|(name, _, draw)| {
        let canvas = draw();
        let glow = canvas.render_glow().map(|glow| png_file(&format!("textures/{name}_glow"), &glow));
        [png_file(&format!("textures/{name}"), &canvas.render())]
            .into_iter()
            .chain(glow)
            .chain(surface_maps(name, &canvas))
    });
    let mut files: Files = textures.collect();
    files.extend(skybox::files());
    for (folder, pictures) in [("interface", interface::pictures()), ("sprites", sprites::pictures())] {
        files.extend(pictures.iter().map(|(name, picture)| png_file(&format!("{folder}/{name}"), picture)));
    }
    files
}

/// The normal and gloss maps of a texture that takes light.
fn surface_maps(name: &str, canvas: &Canvas) -> Files {
    if UNLIT_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) {
        return Files::new();
    }
    let normals = canvas.render_normals().map(|map| (format!("textures/{name}_normal.png"), encode_png(&map)));
    let gloss = canvas.render_gloss().map(|map| (format!("textures/{name}_gloss.png"), encode_png(&map)));
    normals.into_iter().chain(gloss).collect()
}

pub(crate) fn sheets() -> Files {
    let tiled = recipes::all().into_par_iter().map(|(name, tiling, draw)| {
        let (across, down) = match tiling {
            Tiling::Both => (2, 2),
            Tiling::Across => (2, 1),
            Tiling::Fitted => (1, 1),
        };
        (name, contact_sheet::tiled(&draw().render(), across, down))
    });
    let tiled: Vec<_> = tiled.collect();
    let pages = tiled.chunks(TEXTURES_PER_SHEET).zip(1..);
    let mut files: Files =
        pages.map(|(page, number)| png_file(&format!("textures-{number}"), &contact_sheet::arrange(page))).collect();
    files.push(png_file("interface", &contact_sheet::arrange(&[interface::pictures(), sprites::pictures()].concat())));
    files
}
