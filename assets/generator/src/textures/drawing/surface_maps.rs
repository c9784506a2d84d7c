//! A canvas's normal map, from its heights, and its gloss map, from its materials and stains.

use glam::{IVec2, Vec2, ivec2};
use image::{GrayImage, Luma, Rgb, RgbImage};

use super::canvas::{Canvas, Texel};
use super::material::Grain;
use crate::palette::RUST;

/// The steepest slope. The side of a tall step is one texel wide, and would go black under most lights.
const MAX_SLOPE: f32 = 1.4;
/// Each channel is rounded to a multiple of this, which halves the files.
const STEP: f32 = 8.0;

impl Canvas {
    /// Green is up the picture, as in OpenGL. `None` if the canvas is flat.
    pub(crate) fn render_normals(&self) -> Option<RgbImage> {
        let normals = RgbImage::from_fn(self.size.x as u32, self.size.y as u32, |x, y| {
            let slope = self.slope(ivec2(x as i32, y as i32)).clamp_length_max(MAX_SLOPE);
            let across = (Vec2::new(-slope.x, slope.y) / slope.extend(1.0).length() * 127.0 / STEP).round() * STEP;
            // From the rounded parts, so that the picture has few colours.
            let out = (127.0 * 127.0 - across.length_squared()).sqrt();
            Rgb(across.extend(out).to_array().map(|part| (128.0 + part).round() as u8))
        });
        normals.pixels().any(|normal| normal.0[..2] != [128; 2]).then_some(normals)
    }

    /// `None` if the canvas is matte all over.
    pub(crate) fn render_gloss(&self) -> Option<GrayImage> {
        let gloss = GrayImage::from_fn(self.size.x as u32, self.size.y as u32, |x, y| {
            Luma([(gloss(self.texel(ivec2(x as i32, y as i32))) * 15.0).round() as u8 * 17])
        });
        gloss.pixels().any(|strength| strength[0] > 0).then_some(gloss)
    }

    /// The rise for each texel to the right and down, by the Sobel operator. A hole is level with its neighbour.
    fn slope(&self, at: IVec2) -> Vec2 {
        let middle = self.texel(at);
        if middle.hole || middle.glows {
            return Vec2::ZERO;
        }
        let height = |step: IVec2| relief(Some(self.texel(at + step)).filter(|texel| !texel.hole).unwrap_or(middle));
        let rise = |along: IVec2| {
            let across = |side: i32| height(along.perp() * side + along) - height(along.perp() * side - along);
            (across(-1) + 2.0 * across(0) + across(1)) / 8.0
        };
        Vec2::new(rise(IVec2::X), rise(IVec2::Y))
    }
}

/// A texel's height with its grain, whose dark marks are pits.
fn relief(texel: &Texel) -> f32 {
    let roughness = match texel.grain {
        Grain::Flat => 0.0,
        Grain::Enamel => 0.8,
        Grain::Metal => 1.2,
        // Standing water fills the pits.
        Grain::Stone => 3.0 - 2.4 * texel.wet,
    };
    texel.height + roughness * (texel.tone - 0.5)
}

fn gloss(texel: &Texel) -> f32 {
    let dry = match texel.grain {
        _ if texel.hole || texel.glows => return 0.0,
        Grain::Flat | Grain::Stone => 0.0,
        Grain::Metal if texel.ramp == RUST => 0.15,
        Grain::Metal => 0.25 + 0.8 * texel.tone,
        Grain::Enamel => 0.4,
    };
    (dry * (1.0 - texel.rust)).max(texel.damp).max(texel.wet).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::super::{flat, metal, rect, stone};
    use super::*;
    use crate::palette::IRON;

    #[test]
    fn the_sides_of_a_raised_block_face_away_from_it_with_green_up() {
        let mut canvas = Canvas::new(32, 32, flat(IRON, 0.5));
        assert!(canvas.render_normals().is_none());
        canvas.select(rect(8, 8, 12, 12)).raise(2.0, 1);
        let normals = canvas.render_normals().unwrap();
        // A slope of 1 is 45 degrees: 127 / sqrt(2) is 90, which rounds to 88.
        assert_eq!(normals[(14, 8)].0[..2], [128, 216]);
        assert_eq!(normals[(8, 14)].0[..2], [40, 128]);
        assert_eq!(normals[(14, 14)].0, [128, 128, 255]);
    }

    #[test]
    fn metal_and_damp_stone_shine_and_dry_stone_does_not() {
        assert!(Canvas::new(32, 32, metal(IRON, 0.5)).render_gloss().is_some());
        let mut wall = Canvas::new(32, 32, stone(IRON, 0.5));
        assert!(wall.render_gloss().is_none());
        assert!(wall.tide_mark(8).render_gloss().is_some());
    }
}
