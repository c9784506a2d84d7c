//! Finishes a recipe's wave: sets its loudness, keeps its peaks from clipping, and leaves no click at its ends.

use std::io::Cursor;

use super::kit::{RATE, Wave, frames};

/// One decibel below full scale, since a resampler overshoots between samples.
pub(super) const CEILING: f64 = 0.89;
/// Samples are rounded to 14 bits. The noise is still 89 dB down, and the files pack a tenth smaller.
pub(super) const STEP: f64 = 1.0 / 8_192.0;
/// The ear sums a short sound's energy over about this long.
const HEARING_SECONDS: f64 = 0.2;
/// Below this is only offset and rumble, which use up headroom unheard.
const LOWEST_HERTZ: f64 = 28.0;
/// A tail is cut where it stays below this share of the peak: 44 dB down.
const TAIL_FLOOR: f64 = 0.006;
/// How long the limiter's gain takes to fall ahead of a peak, and to come back after it.
const LIMITER_SECONDS: [f64; 2] = [0.002, 0.03];
/// Limiting takes loudness away, so the two are repeated until they agree.
const LEVELLING_ROUNDS: usize = 6;

/// A finished sound.
pub(super) struct Take {
    pub(super) name: String,
    pub(super) wave: Wave,
    pub(super) looped: bool,
    /// What [`loudness`] was aimed at.
    pub(super) decibels: f64,
}

impl Take {
    /// A sound that starts from silence and ends in it.
    pub(super) fn once(name: impl Into<String>, decibels: f64, wave: Wave) -> Take {
        let mut wave = wave.high_pass(LOWEST_HERTZ);
        let floor = wave.peak() * TAIL_FLOOR;
        wave.0.truncate(wave.0.iter().rposition(|sample| sample.abs() > floor).map_or(0, |last| last + 1));
        wave.0.drain(..wave.0.iter().take_while(|&&sample| sample == 0.0).count());
        let release = (wave.seconds() * 0.2).min(0.12);
        let wave = levelled(wave.faded(0.0006, release), decibels, limited);
        Take { name: name.into(), wave, looped: false, decibels }
    }

    /// A sound whose end runs into its start.
    pub(super) fn looped(name: impl Into<String>, decibels: f64, wave: Wave) -> Take {
        let wave = round_the_loop(wave, |wave| wave.high_pass(LOWEST_HERTZ));
        let wave = levelled(wave, decibels, |wave| round_the_loop(wave, limited));
        Take { name: name.into(), wave, looped: true, decibels }
    }
}

/// Of the loudest fifth of a second, in decibels below full scale. Like LUFS it favours treble; it also discounts the
/// bass that a laptop cannot play.
pub(super) fn loudness(wave: &Wave) -> f64 {
    let heard = wave.clone().high_pass(90.0).boost(3_500.0, 0.5, 1.6).0;
    let window = frames(HEARING_SECONDS);
    let (mut energy, mut most) = (0.0, f64::MIN_POSITIVE);
    for (frame, sample) in heard.iter().enumerate() {
        let leaving = frame.checked_sub(window).map_or(0.0, |frame| heard[frame]);
        energy += sample * sample - leaving * leaving;
        most = most.max(energy);
    }
    10.0 * libm::log10(most / window as f64)
}

/// A 16-bit WAV file of interleaved samples.
pub(super) fn wav(channels: u16, samples: &[f64]) -> Vec<u8> {
    let (sample_rate, sample_format) = (RATE as u32, hound::SampleFormat::Int);
    let spec = hound::WavSpec { channels, sample_rate, bits_per_sample: 16, sample_format };
    let mut file = Cursor::new(Vec::new());
    let written = hound::WavWriter::new(&mut file, spec).and_then(|mut writer| {
        samples
            .iter()
            .try_for_each(|sample| writer.write_sample(((sample / STEP).round() * STEP * 32_768.0) as i16))?;
        writer.finalize()
    });
    written.expect("writing to memory cannot fail");
    file.into_inner()
}

fn levelled(wave: Wave, decibels: f64, limit: impl Fn(Wave) -> Wave) -> Wave {
    let (mut gain, mut result) = (1.0, wave.clone());
    for _ in 0..LEVELLING_ROUNDS {
        gain *= libm::exp10((decibels - loudness(&result)) / 20.0);
        result = limit(wave.clone().gain(gain));
    }
    result
}

fn limited(wave: Wave) -> Wave {
    let [attack, release] = LIMITER_SECONDS.map(|seconds| 1.0 / (seconds * RATE));
    let mut gains: Vec<_> = wave.0.iter().map(|sample| CEILING / sample.abs().max(CEILING)).collect();
    let recover = |share: f64| {
        move |before: f64, gain: &mut f64| {
            *gain = gain.min(before + (1.0 - before) * share);
            *gain
        }
    };
    gains.iter_mut().fold(1.0, recover(release));
    gains.iter_mut().rev().fold(1.0, recover(attack));
    wave.ring(Wave(gains))
}

/// Applies an effect that has memory to the middle lap of three, so that the loop still closes.
fn round_the_loop(wave: Wave, effect: impl Fn(Wave) -> Wave) -> Wave {
    let length = wave.0.len();
    Wave(effect(Wave(wave.0.repeat(3))).0[length..2 * length].to_vec())
}
