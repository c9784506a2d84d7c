//! A mono sample buffer, with amplitude envelopes, mixing and looping.

use std::f64::consts::PI;

use super::Curve;

pub(crate) const SAMPLE_RATE: f64 = 22_050.0;

/// How far [`Wave::decayed`] falls, as a natural logarithm: 48 dB, where a game's other sounds mask it.
const DECAY_NEPERS: f64 = 5.5;
/// [`Wave::crossfade_loop`] skips this long while filters settle, and then crossfades for as long again.
const CROSSFADE_SECONDS: f64 = 0.25;

pub(crate) fn frames(seconds: f64) -> usize {
    (seconds * SAMPLE_RATE).round() as usize
}

/// Sums layers, each given as its start in seconds, its peak level and its wave.
pub(crate) fn mix(layers: impl IntoIterator<Item = (f64, f64, Wave)>) -> Wave {
    let mut sum = Vec::new();
    for (start, level, layer) in layers {
        let start = frames(start);
        let gain = level / layer.peak();
        sum.resize(sum.len().max(start + layer.0.len()), 0.0);
        sum[start..].iter_mut().zip(layer.0).for_each(|(sum, sample)| *sum += sample * gain);
    }
    Wave(sum)
}

#[derive(Clone)]
pub(crate) struct Wave(pub(crate) Vec<f64>);

impl Wave {
    pub(crate) fn from_fn(seconds: f64, mut sample_at: impl FnMut(f64) -> f64) -> Wave {
        Wave((0..frames(seconds)).map(|frame| sample_at(frame as f64 / SAMPLE_RATE)).collect())
    }

    /// Passes each time and sample, in order, through `change`.
    pub(crate) fn map(self, mut change: impl FnMut(f64, f64) -> f64) -> Wave {
        Wave(self.0.into_iter().enumerate().map(|(frame, sample)| change(frame as f64 / SAMPLE_RATE, sample)).collect())
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.0.len() as f64 / SAMPLE_RATE
    }

    pub(crate) fn peak(&self) -> f64 {
        self.0.iter().fold(f64::MIN_POSITIVE, |peak, sample| sample.abs().max(peak))
    }

    pub(crate) fn energy(&self) -> f64 {
        self.0.iter().map(|sample| sample * sample).sum()
    }

    pub(crate) fn gain(self, gain: impl Curve) -> Wave {
        self.map(|time, sample| sample * gain.at(time))
    }

    /// Applies an exponential decay that reaches silence at the wave's end.
    pub(crate) fn decayed(self) -> Wave {
        let seconds = self.seconds();
        self.gain(|time: f64| libm::exp(-DECAY_NEPERS * time / seconds) - libm::exp(-DECAY_NEPERS))
    }

    /// Fades in over its first `attack` seconds and out over its last `release`.
    pub(crate) fn faded(self, attack: f64, release: f64) -> Wave {
        let last = self.seconds() - 1.0 / SAMPLE_RATE;
        let ease = |time: f64, span: f64| if time < span { 0.5 - 0.5 * libm::cos(PI * time / span) } else { 1.0 };
        self.gain(|time: f64| ease(time, attack) * ease((last - time).max(0.0), release))
    }

    pub(crate) fn reversed(mut self) -> Wave {
        self.0.reverse();
        self
    }

    /// Cut short, or padded with silence.
    pub(crate) fn resized(mut self, seconds: f64) -> Wave {
        self.0.resize(frames(seconds), 0.0);
        self
    }

    /// A loop of separate events: the tail past `seconds` is mixed into the start.
    pub(crate) fn wrapped(self, seconds: f64) -> Wave {
        let mut ring = vec![0.0; frames(seconds)];
        for lap in self.0.chunks(ring.len()) {
            ring.iter_mut().zip(lap).for_each(|(sum, sample)| *sum += sample);
        }
        Wave(ring)
    }

    /// A crossfaded loop of a steady sound, which `make` renders at the length that it is given. Tones should fit
    /// `seconds` a whole number of times, or they will cancel in the crossfade.
    pub(crate) fn crossfade_loop(seconds: f64, make: impl Fn(f64) -> Wave) -> Wave {
        let length = frames(seconds);
        let crossfade = frames(CROSSFADE_SECONDS);
        let mut samples = make(seconds + 3.0 * CROSSFADE_SECONDS).0.split_off(crossfade);
        let overrun = samples.split_off(length);
        let dot = |a: &[f64], b: &[f64]| a[..crossfade].iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        // Tones add by amplitude and noise by power. Compensating for the ends' correlation keeps both level.
        let correlation = dot(&samples, &overrun) / (dot(&samples, &samples) * dot(&overrun, &overrun)).sqrt();
        for (frame, (sample, old)) in samples.iter_mut().zip(overrun).take(crossfade).enumerate() {
            let (rising, falling) = libm::sincos(0.5 * PI * frame as f64 / crossfade as f64);
            *sample = (*sample * rising + old * falling) / (1.0 + 2.0 * correlation * rising * falling).sqrt();
        }
        Wave(samples)
    }
}
