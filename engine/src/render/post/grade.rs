//! Colour grading: the screen tint, brightness and dithering, and the colours of the overdraw view.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use crate::render::overlay::blend_over;
use crate::render::settings::{Settings, Show};
use crate::render::simd::{TILE, mix, pack_rgb, unpack_rgb, vectorized};
use crate::render::world::DepthFog;

/// The alpha of the liquid's tint over an underwater view.
const LIQUID_TINT_ALPHA: u32 = 0x48;
/// Levels of red, green and blue, which make 252 colours.
const DITHER_LEVELS: [f32; 3] = [6.0, 7.0, 6.0];
const BAYER: [[f32; 4]; 4] = [[0., 8., 2., 10.], [12., 4., 14., 6.], [3., 11., 1., 9.], [15., 7., 13., 5.]];
/// The colours of pixels that were shaded no times, once, twice and so on.
const OVERDRAW_COLOURS: [u32; 7] = [0, 0x18_3890, 0x20_a040, 0xe0_d020, 0xf0_8018, 0xe0_2020, 0xff_ffff];

/// The colour operations that apply to every pixel of a frame.
pub(crate) struct ColourGrade {
    /// The screen tint (Quake's view blend), as `0xAARRGGBB`.
    tint: u32,
    brightness: f32,
    dither: bool,
    shows_overdraw: bool,
}

impl ColourGrade {
    pub(crate) fn new(settings: &Settings, liquid: Option<DepthFog>, flash: u32) -> Self {
        let tint = liquid.map_or(flash, |liquid| {
            let alpha = (flash >> 24) + LIQUID_TINT_ALPHA * (255 - (flash >> 24)) / 255;
            alpha << 24 | blend_over(liquid.colour, ((flash >> 24) * 255 / alpha) << 24 | flash & 0x00ff_ffff)
        });
        let brightness = if settings.brightness.is_nan() { 1.0 } else { settings.brightness.clamp(0.25, 4.0) };
        Self { tint, brightness, dither: settings.dither, shows_overdraw: settings.show == Show::Overdraw }
    }

    /// Grades the rows of one band.
    #[inline(never)]
    pub(crate) fn apply<S: Simd>(&self, simd: S, pixels: &mut [u32], width: usize) {
        if self.shows_overdraw {
            for pixel in pixels {
                *pixel = OVERDRAW_COLOURS[(*pixel as usize).min(OVERDRAW_COLOURS.len() - 1)];
            }
            return;
        }
        if self.tint >> 24 == 0 && self.brightness == 1.0 && !self.dither {
            return;
        }
        vectorized!(simd, {
            for (y, row) in pixels.chunks_exact_mut(width).enumerate() {
                let thresholds = f32x16::from_fn(simd, |x| (BAYER[y % 4][x % 4] + 0.5) / 16.0);
                let (vectors, rest) = row.as_chunks_mut();
                let mut last = [0; TILE];
                last[..rest.len()].copy_from_slice(rest);
                for vector in vectors.iter_mut().chain([&mut last]) {
                    *vector = self.graded(u32x16::load_array(simd, *vector), thresholds).to_array();
                }
                rest.copy_from_slice(&last[..rest.len()]);
            }
        })
    }

    #[inline(always)]
    fn graded<S: Simd>(&self, pixels: u32x16<S>, thresholds: f32x16<S>) -> u32x16<S> {
        let simd = pixels.simd;
        let share = (self.tint >> 24) + (self.tint >> 31);
        let tinted = mix(pixels, u32x16::splat(simd, self.tint & 0x00ff_ffff), u32x16::splat(simd, share));
        if self.brightness == 1.0 && !self.dither {
            return tinted;
        }
        let mut graded = unpack_rgb(tinted);
        for (channel, &levels) in graded.iter_mut().zip(&DITHER_LEVELS) {
            // Scales dark colours by the brightness, and leaves white white.
            *channel = *channel * self.brightness / (*channel * ((self.brightness - 1.0) / 255.0) + 1.0);
            if self.dither {
                // Levels are spaced quadratically, so that most are dark, like most pixels.
                let unit = 255.0 / ((levels - 1.0) * (levels - 1.0));
                let value = *channel * (1.0 / unit);
                let below = value.sqrt().floor();
                let level =
                    (value - below * below).simd_gt(thresholds * (below * 2.0 + 1.0)).select(below + 1.0, below);
                *channel = level * level * unit;
            }
            *channel += 0.5;
        }
        pack_rgb(graded)
    }
}
