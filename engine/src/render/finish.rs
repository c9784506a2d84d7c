//! The last steps, on finished pixels: washes, brightness and dithering, then the underwater sway and upscaling.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};

use super::fog::Fog;
use super::lanes::{TILE, channels, colours, mix};
use super::overlay::over;
use super::pass::Bench;
use super::{Framebuffer, Settings, Show, crew};

/// The alpha of a liquid's colour over all that is seen from inside it.
const MURK: u32 = 0x48;
/// Levels of red, green and blue, which make 252 colours.
const DITHER_LEVELS: [f32; 3] = [6.0, 7.0, 6.0];
const BAYER: [[f32; 4]; 4] = [[0., 8., 2., 10.], [12., 4., 14., 6.], [3., 11., 1., 9.], [15., 7., 13., 5.]];
/// The colours of pixels that were shaded no times, once, twice and so on.
const HEAT: [u32; 7] = [0, 0x18_3890, 0x20_a040, 0xe0_d020, 0xf0_8018, 0xe0_2020, 0xff_ffff];
/// The underwater view sways by this share of the frame's height, in waves of this share of it.
const SWAY: (f64, f64) = (1.0 / 150.0, 0.7);
const SWAYS_A_SECOND: f64 = 0.4;

/// What is done to the colour of every pixel.
pub(super) struct Grade {
    /// As `0xAARRGGBB`.
    wash: u32,
    brightness: f32,
    dither: bool,
    shows_heat: bool,
}

impl Grade {
    pub(super) fn new(settings: &Settings, liquid: Option<Fog>, flash: u32) -> Self {
        let wash = liquid.map_or(flash, |liquid| {
            let alpha = (flash >> 24) + MURK * (255 - (flash >> 24)) / 255;
            alpha << 24 | over(liquid.colour, ((flash >> 24) * 255 / alpha) << 24 | flash & 0x00ff_ffff)
        });
        let brightness = if settings.brightness.is_nan() { 1.0 } else { settings.brightness.clamp(0.25, 4.0) };
        Self { wash, brightness, dither: settings.dither, shows_heat: settings.show == Show::Overdraw }
    }

    /// Grades the rows of one band.
    #[inline(always)]
    pub(super) fn apply<S: Simd>(&self, simd: S, pixels: &mut [u32], width: usize) {
        if self.shows_heat {
            return pixels.iter_mut().for_each(|pixel| *pixel = HEAT[(*pixel as usize).min(HEAT.len() - 1)]);
        }
        if self.wash >> 24 == 0 && self.brightness == 1.0 && !self.dither {
            return;
        }
        for (y, row) in pixels.chunks_exact_mut(width).enumerate() {
            let thresholds = f32x16::from_fn(simd, |x| (BAYER[y % 4][x % 4] + 0.5) / 16.0);
            let ((vectors, rest), mut last) = (row.as_chunks_mut(), [0; TILE]);
            last[..rest.len()].copy_from_slice(rest);
            for vector in vectors.iter_mut().chain([&mut last]) {
                *vector = self.graded(u32x16::load_array(simd, *vector), thresholds).to_array();
            }
            rest.copy_from_slice(&last[..rest.len()]);
        }
    }

    #[inline(always)]
    fn graded<S: Simd>(&self, pixels: u32x16<S>, thresholds: f32x16<S>) -> u32x16<S> {
        let (simd, share) = (pixels.simd, (self.wash >> 24) + (self.wash >> 31));
        let washed = mix(pixels, u32x16::splat(simd, self.wash & 0x00ff_ffff), u32x16::splat(simd, share));
        if self.brightness == 1.0 && !self.dither {
            return washed;
        }
        let mut graded = channels(washed);
        for (channel, levels) in graded.iter_mut().zip(DITHER_LEVELS) {
            // Scales dark colours by the brightness, and leaves white white.
            *channel = *channel * self.brightness / (*channel * ((self.brightness - 1.0) / 255.0) + 1.0);
            if self.dither {
                // Levels are squares, so that most are dark, as most of a level is.
                let unit = 255.0 / ((levels - 1.0) * (levels - 1.0));
                let value = *channel * (1.0 / unit);
                let below = value.sqrt().floor();
                let level =
                    (value - below * below).simd_gt(thresholds * (below * 2.0 + 1.0)).select(below + 1.0, below);
                *channel = level * level * unit;
            }
            *channel += 0.5;
        }
        colours(graded)
    }
}

/// Copies a drawn picture to the frame, swaying it and making each pixel larger.
#[derive(Default)]
pub(super) struct Enlarger {
    /// The first column of each run that sways down by the same number of rows, with that number.
    runs: Vec<(usize, isize)>,
}

impl Enlarger {
    /// With a time, the picture sways as under water.
    pub(super) fn copy(
        &mut self,
        from: &Framebuffer,
        to: &mut Framebuffer,
        scale: usize,
        time: Option<f64>,
        benches: &mut [Bench],
    ) {
        let (width, height) = (from.width() as usize, from.height() as usize);
        let sway = |place: usize| {
            let turns = |time| place as f64 / (height as f64 * SWAY.1) + time * SWAYS_A_SECOND;
            time.map_or(0.0, |time| libm::sin(turns(time) * std::f64::consts::TAU) * height as f64 * SWAY.0).round()
                as isize
        };
        self.runs.clear();
        self.runs.extend((0..width).map(|x| (x, sway(x))));
        self.runs.dedup_by_key(|run| run.1);
        self.runs.push((width, 0));
        let pitch = to.width() as usize;
        crew::share(benches, to.pixels_mut().chunks_mut(pitch * scale * TILE).enumerate(), |bench, (band, pixels)| {
            let line = &mut bench.line;
            for (y, rows) in (band * TILE..).zip(pixels.chunks_mut(pitch * scale)) {
                line.clear();
                for run in self.runs.windows(2) {
                    let start = y.saturating_add_signed(run[0].1).min(height - 1) * width;
                    line.extend_from_slice(&from.pixels()[start + run[0].0..start + run[1].0]);
                }
                shift(line, sway(y));
                let (first, others) = rows.split_at_mut(pitch);
                match scale {
                    1 => first.copy_from_slice(line),
                    2 => widen(line, first, 2),
                    3 => widen(line, first, 3),
                    _ => widen(line, first, scale),
                }
                others.chunks_exact_mut(pitch).for_each(|row| row.copy_from_slice(first));
            }
        });
    }
}

/// Moves a row to the right, repeating the pixel at the end that it leaves.
fn shift(line: &mut [u32], by: isize) {
    let (width, steps) = (line.len(), by.unsigned_abs().min(line.len() - 1));
    let (kept, to, gap, edge) = if by > 0 {
        (0..width - steps, steps, 0..steps, line[0])
    } else {
        (steps..width, 0, width - steps..width, line[width - 1])
    };
    line.copy_within(kept, to);
    line[gap].fill(edge);
}

/// Inlined so that the common scales are constants, and vectorise.
#[inline(always)]
fn widen(line: &[u32], out: &mut [u32], scale: usize) {
    let mut blocks = out.chunks_exact_mut(scale);
    blocks.by_ref().zip(line).for_each(|(block, &pixel)| block.fill(pixel));
    blocks.into_remainder().fill(line[line.len() - 1]);
}
