//! Bakes lighting into a canvas's colours: diffuse, cast shadows, cavity shading and emissive spill. The light comes
//! from above and a little to the left in every picture of the game.

use glam::{IVec2, Vec3, ivec2};
use image::{Rgba, RgbaImage};

use super::canvas::{Canvas, Texel};
use crate::palette::{IRON, MOSS, RUST};

/// How far a shadow can fall, in texels.
const MAX_SHADOW_LENGTH: i32 = 6;
/// How far a lamp tints its housing, in texels.
const SPILL_RADIUS: i32 = 3;
/// Stains are quantised to this many strengths, which keeps the colours few.
const STAIN_STEPS: f32 = 6.0;

impl Canvas {
    pub(crate) fn render(&self) -> RgbaImage {
        let glows = self.glows();
        self.image(|texel, at| match texel {
            Texel { hole: true, .. } => [0; 4],
            Texel { glows: true, .. } => opaque(texel.ramp.shade(texel.tone)),
            _ => opaque(self.lit_colour(texel, at, glows.then(|| self.spill(at)).flatten())),
        })
    }

    /// The texels that glow, on black, if there are any.
    pub(crate) fn render_glow(&self) -> Option<RgbaImage> {
        let colour = |texel: &Texel, _| opaque(if texel.glows { texel.ramp.shade(texel.tone) } else { [0; 3] });
        self.glows().then(|| self.image(colour))
    }

    fn glows(&self) -> bool {
        self.texels.iter().any(|texel| texel.glows)
    }

    fn image(&self, colour: impl Fn(&Texel, IVec2) -> [u8; 4]) -> RgbaImage {
        RgbaImage::from_fn(self.size.x as u32, self.size.y as u32, |x, y| {
            let at = ivec2(x as i32, y as i32);
            Rgba(colour(self.texel(at), at))
        })
    }

    fn lit_colour(&self, texel: &Texel, at: IVec2, spill: Option<([u8; 3], f32)>) -> [u8; 3] {
        let tone = texel.tone + self.diffuse(at) - self.shadow(at) - self.cavity(at);
        // A texel that is already rust gets dark scale instead.
        let rust = if texel.ramp == RUST {
            IRON.shade(tone * 0.9)
        } else {
            RUST.shade(tone * 0.85 + 0.04 - 0.14 * texel.rust)
        };
        let layers = [(rust, texel.rust), (MOSS.shade(tone * 0.75), texel.damp)].into_iter().chain(spill);
        let vector = |colour: [u8; 3]| Vec3::from(colour.map(f32::from));
        let colour = layers.fold(vector(texel.ramp.shade(tone)), |under, (over, strength)| {
            under.lerp(vector(over), (strength.clamp(0.0, 1.0) * STAIN_STEPS).round() / STAIN_STEPS)
        });
        colour.to_array().map(|channel| channel.round() as u8)
    }

    /// Diffuse light from the slope. Only the upper texel of a step gets it, so edges are one texel sharp.
    fn diffuse(&self, at: IVec2) -> f32 {
        let fall = |step: IVec2| {
            let drop = (self.texel(at).height - self.texel(at + step).height).max(0.0);
            drop / (drop + 1.0)
        };
        0.38 * fall(-IVec2::Y) - 0.27 * fall(IVec2::Y) + 0.2 * fall(-IVec2::X) - 0.2 * fall(IVec2::X)
    }

    fn shadow(&self, at: IVec2) -> f32 {
        let overhang =
            |steps: i32| self.texel(at - ivec2(steps / 2, steps)).height - self.texel(at).height - 0.7 * steps as f32;
        0.16 * (1..=MAX_SHADOW_LENGTH).map(overhang).fold(0.0, f32::max).min(1.0)
    }

    fn cavity(&self, at: IVec2) -> f32 {
        (-0.07 * self.convexity(at, 2) - 0.035 * self.convexity(at, 4)).clamp(0.0, 0.2)
    }

    /// The colour that nearby glowing texels throw on this one, and its strength.
    fn spill(&self, at: IVec2) -> Option<([u8; 3], f32)> {
        let reach = -SPILL_RADIUS..=SPILL_RADIUS;
        let around = reach.clone().flat_map(|y| reach.clone().map(move |x| self.texel(at + ivec2(x, y))));
        let lamps: Vec<_> = around.filter(|texel| texel.glows).collect();
        let strength = lamps.iter().map(|lamp| lamp.tone).sum::<f32>() / 36.0;
        Some((lamps.first()?.ramp.shade(0.75 * self.texel(at).tone), strength.min(0.5)))
    }
}

fn opaque([red, green, blue]: [u8; 3]) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

#[cfg(test)]
mod tests {
    use super::super::{flat, rect};
    use super::*;

    fn block_at(x: i32, y: i32) -> RgbaImage {
        let mut canvas = Canvas::new(32, 32, flat(RUST, 0.5));
        canvas.select(rect(x, y, 12, 12)).raise(3.0, 1);
        canvas.render()
    }

    #[test]
    fn a_raised_block_is_bright_on_top_and_shades_the_wall_below() {
        let picture = block_at(8, 8);
        let [top, face, below] = [8, 13, 20].map(|y| picture.get_pixel(14, y)[0]);
        assert!(top > face, "{top} {face}");
        assert!(face > below, "{face} {below}");
    }

    #[test]
    fn a_part_over_the_edge_comes_back_on_the_other_side_with_its_light() {
        let middle = block_at(8, 8);
        let corner = block_at(24, 24);
        for (x, y, colour) in middle.enumerate_pixels() {
            assert_eq!(colour, corner.get_pixel((x + 16) % 32, (y + 16) % 32));
        }
    }
}
