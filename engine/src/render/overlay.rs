//! 2D drawing: boxes, pictures and text over a finished frame.

use super::framebuffer::Framebuffer;
use crate::asset::{Font, Image};

/// The overlay, for a HUD or a menu. Colours are `0xAARRGGBB`, `place` is a top left corner in pixels, and all drawing
/// is clipped to the frame.
///
/// ```
/// # use halfspace_engine::{asset::Font, render::Framebuffer};
/// # fn demo(frame: &mut Framebuffer, font: &Font) {
/// let text = "Paused";
/// let scale = 2;
/// let size = font.measure(text).map(|texels| texels * scale + 8);
/// frame.draw_box([16, 16], size, 0x8000_0000);
/// frame.draw_text([20, 20], scale, 0xffff_ffff, font, text);
/// # }
/// ```
impl Framebuffer {
    /// Blends `colour` over a box.
    pub fn draw_box(&mut self, place: [i32; 2], size: [u32; 2], colour: u32) {
        self.fill_rect(place.map(i64::from), size.map(i64::from), colour);
    }

    /// Blends `image` over the frame, each texel `scale` pixels wide and multiplied by `colour`.
    pub fn draw_image(&mut self, place: [i32; 2], scale: u32, colour: u32, image: &Image) {
        self.blit(place.map(i64::from), scale, colour, image, [0, 0], [image.width(), image.height()]);
    }

    /// Writes `text`, each texel of the font `scale` pixels wide. A line feed starts a new line.
    pub fn draw_text(&mut self, place: [i32; 2], scale: u32, colour: u32, font: &Font, text: &str) {
        let pixels = |texels: u32| i64::from(texels) * i64::from(scale.min(Self::MAX_SIDE));
        for (row, line) in (0..).zip(text.lines()) {
            let mut place = [i64::from(place[0]), i64::from(place[1]) + row * pixels(font.cell()[1])];
            for character in line.chars() {
                self.blit(place, scale, colour, font.image(), font.glyph_origin(character), font.cell());
                place[0] += pixels(font.advance(character));
            }
        }
    }

    /// Draws the part of `image` that starts at `corner`.
    fn blit(&mut self, place: [i64; 2], scale: u32, colour: u32, image: &Image, corner: [u32; 2], size: [u32; 2]) {
        let scale = i64::from(scale.min(Self::MAX_SIDE));
        let colour = colour.to_le_bytes();
        for (row, y) in (0..).zip(corner[1]..corner[1] + size[1]) {
            let texels = &image.texels()[(y * image.width() + corner[0]) as usize..][..size[0] as usize];
            for (column, texel) in (0..).zip(texels).filter(|&(_, texel)| texel >> 24 != 0) {
                let texel = texel.to_le_bytes();
                let tinted = std::array::from_fn(|at| (u32::from(texel[at]) * u32::from(colour[at]) / 255) as u8);
                let top_left = [place[0] + column * scale, place[1] + row * scale];
                self.fill_rect(top_left, [scale; 2], u32::from_le_bytes(tinted));
            }
        }
    }

    #[inline]
    fn fill_rect(&mut self, place: [i64; 2], size: [i64; 2], colour: u32) {
        let sides = [self.width(), self.height()].map(i64::from);
        let [across, down] =
            [0, 1].map(|axis| place[axis].clamp(0, sides[axis])..(place[axis] + size[axis]).clamp(0, sides[axis]));
        for y in down {
            let row = &mut self.pixels_mut()[(y * sides[0]) as usize..][across.start as usize..across.end as usize];
            row.iter_mut().for_each(|pixel| *pixel = blend_over(*pixel, colour));
        }
    }
}

/// Alpha-blends `colour` over `pixel`.
#[inline(always)]
pub(super) fn blend_over(pixel: u32, colour: u32) -> u32 {
    let share = (colour >> 24) + (colour >> 31);
    let mix = |mask: u32| (((colour & mask) * share + (pixel & mask) * (256 - share)) >> 8) & mask;
    mix(0x00ff_00ff) | mix(0x0000_ff00)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_is_clipped_to_the_frame_and_blended_by_its_alpha() {
        let mut frame = Framebuffer::new(3, 2);
        frame.draw_box([-5, 1], [7, u32::MAX], 0xff10_20ff);
        frame.draw_box([1, i32::MIN], [u32::MAX, u32::MAX], 0x80fe_0000);
        assert_eq!(frame.pixels(), [0, 0x7f_0000, 0x7f_0000, 0x10_20ff, 0x87_0f7e, 0x7f_0000]);
    }

    #[test]
    fn text_is_scaled_tinted_and_broken_into_lines() {
        let texels = (32..128).map(|code| if code == b'#' || code == b'?' { u32::MAX } else { 0 }).collect();
        let font = Font::new(Image::new(16, 6, texels).unwrap()).unwrap();
        let mut frame = Framebuffer::new(4, 4);
        frame.draw_text([0, 0], 2, 0xff00_0007, &font, "# \n é");
        assert_eq!(frame.pixels(), [7, 7, 0, 0, 7, 7, 0, 0, 0, 0, 7, 7, 0, 0, 7, 7]);
        assert_eq!(font.measure("abc\né"), [3, 2]);
    }
}
