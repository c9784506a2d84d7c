//! 2D drawing: boxes, pictures and text over a finished frame.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u16x32, u32x16};

use super::framebuffer::Framebuffer;
use super::simd::{TILE, floor_clamped, gather, lane_mask, mix, pairs, ramp, vectorized, with_simd};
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
        let scale = scale.min(Self::MAX_SIDE);
        let [across, down] = self.clipped(place, size.map(|side| i64::from(side) * i64::from(scale)));
        if across.is_empty() || down.is_empty() {
            return;
        }
        let texels = &image.texels()[(corner[1] * image.width() + corner[0]) as usize..];
        let skipped = [across.start as i64 - place[0], down.start as i64 - place[1]].map(|pixels| pixels as u64);
        let source = Source { texels, pitch: image.width() as usize, scale, skipped, tint: colour };
        with_simd!(Level::new(), simd => self.blend_image(simd, &source, across, down));
    }

    fn fill_rect(&mut self, place: [i64; 2], size: [i64; 2], colour: u32) {
        let [across, down] = self.clipped(place, size);
        with_simd!(Level::new(), simd => self.blend_box(simd, colour, across, down));
    }

    /// The columns and the rows of a box that are in the frame.
    fn clipped(&self, place: [i64; 2], size: [i64; 2]) -> [Range<usize>; 2] {
        let sides = [self.width(), self.height()].map(i64::from);
        [0, 1].map(|axis| {
            place[axis].clamp(0, sides[axis]) as usize..(place[axis] + size[axis]).clamp(0, sides[axis]) as usize
        })
    }

    #[inline(never)]
    fn blend_box<S: Simd>(&mut self, simd: S, colour: u32, across: Range<usize>, down: Range<usize>) {
        vectorized!(simd, {
            let width = self.width() as usize;
            let pixels = self.pixels_mut();
            let whole = across.len() / TILE;
            let colours = u32x16::splat(simd, colour);
            let last = colours & lane_mask(simd, (1 << (across.len() % TILE)) - 1);
            for start in down.map(|y| y * width + across.start) {
                for vector in 0..whole {
                    blend_vector(colours, &mut pixels[start + vector * TILE..]);
                }
                blend_vector(last, &mut pixels[start + whole * TILE..]);
            }
        })
    }

    /// Each row of texels is enlarged and tinted once, a vector at a time, for all the rows of pixels that it covers.
    #[inline(never)]
    fn blend_image<S: Simd>(&mut self, simd: S, source: &Source, across: Range<usize>, down: Range<usize>) {
        vectorized!(simd, {
            let width = self.width() as usize;
            let pixels = self.pixels_mut();
            let scale = u64::from(source.scale);
            for left in across.clone().step_by(TILE) {
                let first = source.skipped[0] + (left - across.start) as u64;
                // Exact, as the numbers are small and their quotients are half a pixel from any whole number.
                let columns = ramp(simd, (first % scale) as f32 + 0.5) / source.scale as f32;
                let columns = floor_clamped(columns, TILE as f32) + (first / scale) as u32;
                let inside = lane_mask(simd, u16::MAX >> TILE.saturating_sub(across.end - left));
                let mut row = (source.skipped[1] / scale) as usize;
                let mut top = down.start;
                let mut bottom = top + (scale - source.skipped[1] % scale) as usize;
                while top < down.end {
                    let texels = gather(&source.texels[row * source.pitch..], columns) & inside;
                    if !(texels >> 24).simd_eq(0).all_true() {
                        let colours = tinted(texels, source.tint);
                        for y in top..bottom.min(down.end) {
                            blend_vector(colours, &mut pixels[y * width + left..]);
                        }
                    }
                    row += 1;
                    top = bottom;
                    bottom += scale as usize;
                }
            }
        })
    }
}

/// An image that is being drawn.
struct Source<'a> {
    texels: &'a [u32],
    pitch: usize,
    scale: u32,
    /// How many of its pixels are off the left and the top of the frame.
    skipped: [u64; 2],
    tint: u32,
}

/// Multiplies each byte by that of `tint`, and divides by 255.
#[inline(always)]
fn tinted<S: Simd>(texels: u32x16<S>, tint: u32) -> u32x16<S> {
    let halves: u16x32<S> = texels.bitcast();
    let even = (halves & 255) * pairs(texels.simd, tint & 0x00ff_00ff);
    let odd = (halves >> 8) * pairs(texels.simd, tint >> 8 & 0x00ff_00ff);
    (((even + (even >> 8) + 1) >> 8) | ((odd + (odd >> 8) + 1) & 0xff00)).bitcast()
}

/// [`blend_over`] on the first sixteen `pixels`, or on all if they are fewer.
#[inline(always)]
fn blend_vector<S: Simd>(colours: u32x16<S>, pixels: &mut [u32]) {
    match pixels.first_chunk_mut() {
        Some(pixels) => {
            let share = (colours >> 24) + (colours >> 31);
            *pixels = mix(u32x16::load_array(colours.simd, *pixels), colours & 0x00ff_ffff, share).to_array();
        }
        None => {
            pixels.iter_mut().zip(colours.to_array()).for_each(|(pixel, colour)| *pixel = blend_over(*pixel, colour))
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
    fn an_image_is_its_tinted_texels_blended_one_by_one_wherever_it_is_placed() {
        let mut random = crate::math::Random::new(1);
        let image = Image::new(23, 5, (0..23 * 5).map(|_| random.bits() as u32).collect()).unwrap();
        for _ in 0..300 {
            let mut frame = Framebuffer::new(45, 19);
            frame.pixels_mut().fill_with(|| random.bits() as u32 & 0x00ff_ffff);
            let mut expected = frame.clone();
            let place = [random.below(100) as i32 - 55, random.below(40) as i32 - 21];
            let scale = 1 + random.below(7) as u32;
            let tint = random.bits() as u32;
            frame.draw_image(place, scale, tint, &image);
            for (index, pixel) in (0..).zip(expected.pixels_mut()) {
                let [x, y] = [index % 45 - place[0], index / 45 - place[1]].map(|at: i32| at.div_euclid(scale as i32));
                if (0..23).contains(&x) && (0..5).contains(&y) {
                    let texel = image.texel_wrapped(x, y).to_le_bytes();
                    let bytes = std::array::from_fn(|at| (u32::from(texel[at]) * (tint >> (8 * at) & 255) / 255) as u8);
                    *pixel = blend_over(*pixel, u32::from_le_bytes(bytes));
                }
            }
            assert_eq!(frame, expected, "at {place:?}, {scale} times");
        }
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
