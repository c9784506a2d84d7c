//! Mastering: normalises a wave's loudness, limits its peaks, and removes clicks at its ends.

use std::io::Cursor;

use super::synth::{SAMPLE_RATE, Wave, frames};

/// One decibel below full scale, since a resampler overshoots between samples.
pub(super) const CEILING: f64 = 0.89;
/// Samples are rounded to 14 bits. The noise is still 89 dB down, and the files pack a tenth smaller.
pub(super) const QUANTISATION_STEP: f64 = 1.0 / 8_192.0;
/// The ear integrates a short sound's energy over about this long.
const LOUDNESS_WINDOW_SECONDS: f64 = 0.2;
/// Below this frequency are only DC offset and rumble, which are inaudible and use up headroom.
const LOWEST_HERTZ: f64 = 28.0;
/// A tail is cut where it stays below this fraction of the peak: 44 dB down.
const TAIL_FLOOR: f64 = 0.006;
/// The limiter's look-ahead attack time and its release time.
const LIMITER_SECONDS: [f64; 2] = [0.002, 0.03];
/// Limiting lowers the loudness, so gain and limiting are iterated until they converge.
const NORMALISATION_PASSES: usize = 6;

/// A sound that is ready to be written.
pub(super) struct Mastered {
    pub(super) name: String,
    pub(super) wave: Wave,
    pub(super) looped: bool,
    /// The target for [`loudness`].
    pub(super) decibels: f64,
}

impl Mastered {
    /// A sound that starts from silence and ends in it.
    pub(super) fn one_shot(name: impl Into<String>, decibels: f64, wave: Wave) -> Mastered {
        let mut wave = wave.high_pass(LOWEST_HERTZ);
        let floor = wave.peak() * TAIL_FLOOR;
        wave.0.truncate(wave.0.iter().rposition(|sample| sample.abs() > floor).map_or(0, |last| last + 1));
        wave.0.drain(..wave.0.iter().take_while(|&&sample| sample == 0.0).count());
        let release = (wave.seconds() * 0.2).min(0.12);
        let wave = normalised(wave.faded(0.0006, release), decibels, limited);
        Mastered { name: name.into(), wave, looped: false, decibels }
    }

    /// A sound whose end runs into its start.
    pub(super) fn looped(name: impl Into<String>, decibels: f64, wave: Wave) -> Mastered {
        let wave = apply_to_loop(wave, |wave| wave.high_pass(LOWEST_HERTZ));
        let wave = normalised(wave, decibels, |wave| apply_to_loop(wave, limited));
        Mastered { name: name.into(), wave, looped: true, decibels }
    }
}

/// The loudness of the loudest fifth of a second, in decibels relative to full scale. Like LUFS it is weighted towards
/// treble; it also discounts the bass that a laptop cannot play.
pub(super) fn loudness(wave: &Wave) -> f64 {
    let weighted = wave.clone().high_pass(90.0).peak_eq(3_500.0, 0.5, 1.6).0;
    let window = frames(LOUDNESS_WINDOW_SECONDS);
    let mut energy = 0.0;
    let mut max_energy = f64::MIN_POSITIVE;
    for (frame, sample) in weighted.iter().enumerate() {
        let leaving = frame.checked_sub(window).map_or(0.0, |frame| weighted[frame]);
        energy += sample * sample - leaving * leaving;
        max_energy = max_energy.max(energy);
    }
    10.0 * libm::log10(max_energy / window as f64)
}

/// A 16-bit WAV file of interleaved samples.
pub(super) fn wav(channels: u16, samples: &[f64]) -> Vec<u8> {
    let sample_rate = SAMPLE_RATE as u32;
    let sample_format = hound::SampleFormat::Int;
    let spec = hound::WavSpec { channels, sample_rate, bits_per_sample: 16, sample_format };
    let mut file = Cursor::new(Vec::new());
    let written = hound::WavWriter::new(&mut file, spec).and_then(|mut writer| {
        samples.iter().try_for_each(|sample| {
            writer.write_sample(((sample / QUANTISATION_STEP).round() * QUANTISATION_STEP * 32_768.0) as i16)
        })?;
        writer.finalize()
    });
    written.expect("writing to memory cannot fail");
    file.into_inner()
}

fn normalised(wave: Wave, decibels: f64, limit: impl Fn(Wave) -> Wave) -> Wave {
    let mut gain = 1.0;
    let mut result = wave.clone();
    for _ in 0..NORMALISATION_PASSES {
        gain *= libm::exp10((decibels - loudness(&result)) / 20.0);
        result = limit(wave.clone().gain(gain));
    }
    result
}

fn limited(wave: Wave) -> Wave {
    let [attack, release] = LIMITER_SECONDS.map(|seconds| 1.0 / (seconds * SAMPLE_RATE));
    let mut gains: Vec<_> = wave.0.iter().map(|sample| CEILING / sample.abs().max(CEILING)).collect();
    let recover = |rate: f64| {
        move |before: f64, gain: &mut f64| {
            *gain = gain.min(before + (1.0 - before) * rate);
            *gain
        }
    };
    gains.iter_mut().fold(1.0, recover(release));
    gains.iter_mut().rev().fold(1.0, recover(attack));
    wave.ring_mod(Wave(gains))
}

/// Applies a stateful effect to three repeats of a loop and keeps the middle one, so that the loop stays seamless.
fn apply_to_loop(wave: Wave, effect: impl Fn(Wave) -> Wave) -> Wave {
    let length = wave.0.len();
    Wave(effect(Wave(wave.0.repeat(3))).0[length..2 * length].to_vec())
}
