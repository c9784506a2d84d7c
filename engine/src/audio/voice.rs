//! Voice (a mixer channel): one playing sound, resampled, low-pass filtered, enveloped and panned. Every parameter
//! change is smoothed, so it never clicks.

use std::f32::consts::FRAC_PI_4;

use super::block::{Block, Frame};
use super::low_pass::{SMOOTHING_HERTZ, low_pass, low_pass_coefficient};
use super::playback::Playback;
use crate::asset::Sound;

/// The muffling filter's cutoff at either end of its range.
const CLEAR_HERTZ: f32 = 16_000.0;
const MUFFLED_HERTZ: f32 = 500.0;
/// The shortest fade that is not heard as a click.
const STOP_SECONDS: f32 = 0.01;

/// A voice's amplitude envelope, in output frames. The default starts at once and is held for as long as the sound
/// lasts.
#[derive(Clone, Copy)]
pub(super) struct Envelope {
    /// Frames before it starts; less than a block.
    pub(super) delay: usize,
    pub(super) attack: f32,
    /// Frames from its start to its release.
    pub(super) hold: u64,
    pub(super) release: f32,
}

impl Default for Envelope {
    fn default() -> Envelope {
        Envelope { delay: 0, attack: 0.0, hold: u64::MAX, release: 0.0 }
    }
}

/// A [`Playback`] as the factors that the inner loop needs.
#[derive(Clone, Copy)]
struct MixParameters {
    gains: Frame,
    filter_coefficient: f32,
    step: f64,
}

impl MixParameters {
    fn new(playback: Playback, sound: &Sound, rate: f32) -> MixParameters {
        let channel = |pan: f32| playback.gain * libm::sinf((1.0 + pan) * FRAC_PI_4);
        let cutoff = CLEAR_HERTZ * libm::powf(MUFFLED_HERTZ / CLEAR_HERTZ, playback.muffle);
        MixParameters {
            gains: [channel(-playback.pan), channel(playback.pan)],
            filter_coefficient: if playback.muffle == 0.0 { 1.0 } else { low_pass_coefficient(cutoff, rate) },
            step: f64::from(playback.speed) * f64::from(sound.rate()) / f64::from(rate),
        }
    }
}

pub(super) struct Voice {
    sound: Sound,
    looped: bool,
    rate: f32,
    /// The read position, in the sound's samples.
    position: f64,
    current: MixParameters,
    target: MixParameters,
    smoothing: f32,
    filter: [f32; 2],
    envelope: Envelope,
    level: f32,
    /// The send level: the fraction of it that goes to the echo.
    pub(super) send: f32,
}

impl Voice {
    pub(super) fn new(sound: &Sound, playback: Playback, looped: bool, envelope: Envelope, rate: f32) -> Voice {
        let current = MixParameters::new(playback, sound, rate);
        // A loop does not start at silence, so it needs a fade-in.
        let attack = envelope.attack.max(if looped { STOP_SECONDS * rate } else { 1.0 });
        Voice {
            sound: sound.clone(),
            looped,
            rate,
            position: 0.0,
            current,
            target: current,
            smoothing: low_pass_coefficient(SMOOTHING_HERTZ, rate),
            filter: [0.0; 2],
            envelope: Envelope { attack, release: envelope.release.max(STOP_SECONDS * rate), ..envelope },
            level: 0.0,
            send: 0.0,
        }
    }

    pub(super) fn adjust(&mut self, playback: Playback) {
        self.target = MixParameters::new(playback, &self.sound, self.rate);
    }

    pub(super) fn stop(&mut self) {
        self.envelope = Envelope { hold: 0, release: STOP_SECONDS * self.rate, ..self.envelope };
    }

    /// Its priority for voice stealing. Most sounds decay, so one that is nearly over counts for little.
    pub(super) fn loudness(&self) -> f32 {
        let remaining = if self.looped { 1.0 } else { 1.0 - self.position as f32 / self.sound.samples().len() as f32 };
        let level = if self.envelope.hold == 0 { self.level } else { 1.0 };
        self.sound.peak() * self.target.gains[0].max(self.target.gains[1]) * remaining * level
    }

    /// Adds the next block to `dry` and its send to `echo`. Returns whether there is more to come.
    pub(super) fn mix(&mut self, dry: &mut Block, echo: &mut Block) -> bool {
        let length = self.sound.samples().len() as f64;
        let rise = 1.0 / self.envelope.attack;
        let fall = 1.0 / self.envelope.release;
        for (dry, echo) in dry.iter_mut().zip(echo).skip(std::mem::take(&mut self.envelope.delay)) {
            self.level = (self.level + if self.envelope.hold > 0 { rise } else { -fall }).min(1.0);
            self.envelope.hold = self.envelope.hold.saturating_sub(1);
            if self.level <= 0.0 || self.position >= length {
                return false;
            }
            let filter_coefficient =
                low_pass(&mut self.current.filter_coefficient, self.target.filter_coefficient, self.smoothing);
            let unfiltered = self.interpolate();
            let sample =
                self.filter.iter_mut().fold(unfiltered, |sample, pole| low_pass(pole, sample, filter_coefficient));
            for channel in 0..2 {
                let gain = low_pass(&mut self.current.gains[channel], self.target.gains[channel], self.smoothing);
                let output = sample * self.level * gain;
                dry[channel] += output;
                echo[channel] += output * self.send;
            }
            self.position += self.target.step;
            if self.looped && self.position >= length {
                self.position %= length;
            }
        }
        true
    }

    /// Catmull-Rom interpolation of the four nearest samples. Linear interpolation would alias audibly.
    fn interpolate(&self) -> f32 {
        let samples = self.sound.samples();
        let index = self.position as usize;
        let [a, b, c, d] = match samples.get(index.wrapping_sub(1)..index + 3) {
            Some(&[a, b, c, d]) => [a, b, c, d],
            _ if self.looped => [samples.len() - 1, 0, 1, 2].map(|ahead| samples[(index + ahead) % samples.len()]),
            _ => [-1, 0, 1, 2].map(|ahead| samples.get(index.wrapping_add_signed(ahead)).copied().unwrap_or(0.0)),
        };
        let t = (self.position - index as f64) as f32;
        b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
    }
}
