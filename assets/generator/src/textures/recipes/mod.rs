//! The table of textures, a module for each family.

mod doors;
mod lamps;
mod machinery;
mod masonry;
mod metalwork;
mod nature;
mod recipe;
mod signs;
mod trims;

use recipe::Recipe;
pub(super) use recipe::Tiling;

pub(super) fn all() -> Vec<Recipe> {
    [
        masonry::RECIPES,
        metalwork::RECIPES,
        machinery::RECIPES,
        trims::RECIPES,
        doors::RECIPES,
        lamps::RECIPES,
        nature::RECIPES,
        signs::RECIPES,
    ]
    .concat()
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use image::{RgbaImage, imageops};

    use super::*;

    static PICTURES: LazyLock<Vec<(&str, Tiling, RgbaImage)>> =
        LazyLock::new(|| all().into_iter().map(|(name, tiling, draw)| (name, tiling, draw().render())).collect());

    /// Whether the right edge meets the left more harshly than any two neighbouring columns meet.
    fn has_seam(picture: &RgbaImage) -> bool {
        let step = |x: u32| -> u32 {
            let pairs = (0..picture.height()).map(|y| (picture[(x, y)].0, picture[((x + 1) % picture.width(), y)].0));
            pairs.flat_map(|(a, b)| (0..4).map(move |channel| u32::from(a[channel].abs_diff(b[channel])))).sum()
        };
        let last = picture.width() - 1;
        (0..last).all(|x| step(x) < step(last))
    }

    #[test]
    fn tiling_textures_have_no_seam() {
        let mut seams = Vec::new();
        for &(name, tiling, ref picture) in PICTURES.iter() {
            let layers = if name.starts_with("sky") { 2 } else { 1 };
            let width = picture.width() / layers;
            for layer in 0..layers {
                let layer = imageops::crop_imm(picture, layer * width, 0, width, picture.height()).to_image();
                let across = tiling != Tiling::Fitted && has_seam(&layer);
                let down = tiling == Tiling::Both && has_seam(&imageops::rotate90(&layer));
                seams.extend((across || down).then_some((name, across, down)));
            }
        }
        assert_eq!(seams, []);
    }

    #[test]
    fn a_texture_cut_short_has_a_seam() {
        for wanted in ["#water", "#lava", "rock", "hazard"] {
            let (_, _, draw) = all().into_iter().find(|recipe| recipe.0 == wanted).unwrap();
            assert!(has_seam(&imageops::crop_imm(&draw().render(), 0, 0, 55, 64).to_image()), "{wanted}");
        }
    }

    #[test]
    fn at_least_fifty_textures_tile_and_all_are_bright_enough_to_bounce_light() {
        assert!(all().iter().filter(|recipe| recipe.1 != Tiling::Fitted).count() >= 50);
        for (name, _, picture) in PICTURES.iter() {
            let solid: Vec<_> = picture.pixels().filter(|texel| texel[3] > 0).collect();
            let sum: usize = solid.iter().map(|texel| usize::from(texel[0].max(texel[1]).max(texel[2]))).sum();
            assert!(sum / solid.len() >= 56, "{name} is only {} bright", sum / solid.len());
        }
    }
}
