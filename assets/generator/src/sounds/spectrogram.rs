//! Spectrograms: a sound's waveform above its spectrum, on a logarithmic frequency axis.

use image::{Rgba, RgbaImage};

use super::synth::{SAMPLE_RATE, Wave};
use crate::palette::{CYAN, FIRE, Ramp, STEEL};

const WAVEFORM_HEIGHT: u32 = 32;
/// Eight octaves, from 40 Hz to 10 kHz.
const OCTAVES: u32 = 8;
const LOWEST_HERTZ: f64 = 40.0;
const ROWS_PER_OCTAVE: u32 = 12;
/// The band levels that are drawn darkest and brightest, in decibels.
const DARKEST: f64 = -66.0;
const BRIGHTEST: f64 = -12.0;

/// `scale` is in pixels a second.
pub(super) fn draw(wave: &Wave, scale: f64) -> RgbaImage {
    let column = (SAMPLE_RATE / scale) as usize;
    let rows = OCTAVES * ROWS_PER_OCTAVE;
    let mut picture = RgbaImage::new(wave.0.len().div_ceil(column) as u32, WAVEFORM_HEIGHT + rows);
    for (samples, x) in wave.0.chunks(column).zip(0..) {
        let peak = Wave(samples.to_vec()).peak();
        for y in 0..WAVEFORM_HEIGHT {
            let height = (f64::from(2 * y + 1) / f64::from(WAVEFORM_HEIGHT) - 1.0).abs();
            picture.put_pixel(x, y, if height < peak { shade(CYAN, 0.6) } else { shade(STEEL, 0.0) });
        }
    }
    for row in 0..rows {
        let hertz = LOWEST_HERTZ * libm::exp2(f64::from(row) / f64::from(ROWS_PER_OCTAVE));
        let band = wave.clone().band_pass(hertz, 7.0).band_pass(hertz, 7.0).0;
        // A bass cycle is longer than a column, so its power is averaged over a whole cycle.
        let span = column.max((SAMPLE_RATE / hertz) as usize);
        for (start, x) in (0..band.len()).step_by(column).zip(0..) {
            let power = band[start..].iter().take(span).map(|sample| sample * sample).sum::<f64>() / span as f64;
            let tone = (10.0 * libm::log10(power) - DARKEST) / (BRIGHTEST - DARKEST);
            picture.put_pixel(x, WAVEFORM_HEIGHT + rows - 1 - row, shade(FIRE, tone));
        }
    }
    picture
}

fn shade(ramp: Ramp, tone: f64) -> Rgba<u8> {
    let [red, green, blue] = ramp.shade(tone as f32);
    Rgba([red, green, blue, u8::MAX])
}
