//! A run of samples, and the ways to shape its level, lay it over others and close it into a loop.

use std::f64::consts::PI;

use super::Curve;

pub(crate) const RATE: f64 = 22_050.0;

/// How far [`Wave::dying`] falls, as a natural logarithm: 48 dB, which a game's other sounds mask.
const DEATH: f64 = 5.5;
/// [`Wave::looped`] skips this much while filters settle, and then fades across as much again.
const SPLICE_SECONDS: f64 = 0.25;

pub(crate) fn frames(seconds: f64) -> usize {
    (seconds * RATE).round() as usize
}

/// Sums layers, each given as its start, its peak level and itself.
pub(crate) fn mix(layers: impl IntoIterator<Item = (f64, f64, Wave)>) -> Wave {
    let mut sum = Vec::new();
    for (start, level, layer) in layers {
        let (start, gain) = (frames(start), level / layer.peak());
        sum.resize(sum.len().max(start + layer.0.len()), 0.0);
        sum[start..].iter_mut().zip(layer.0).for_each(|(sum, sample)| *sum += sample * gain);
    }
    Wave(sum)
}

#[derive(Clone)]
pub(crate) struct Wave(pub(crate) Vec<f64>);

impl Wave {
    pub(crate) fn from_fn(seconds: f64, mut sample_at: impl FnMut(f64) -> f64) -> Wave {
        Wave((0..frames(seconds)).map(|frame| sample_at(frame as f64 / RATE)).collect())
    }

    /// Passes each time and sample, in order, through `change`.
    pub(crate) fn map(self, mut change: impl FnMut(f64, f64) -> f64) -> Wave {
        Wave(self.0.into_iter().enumerate().map(|(frame, sample)| change(frame as f64 / RATE, sample)).collect())
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.0.len() as f64 / RATE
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

    /// Dies away as a struck thing does, reaching silence at its end.
    pub(crate) fn dying(self) -> Wave {
        let seconds = self.seconds();
        self.gain(|time: f64| libm::exp(-DEATH * time / seconds) - libm::exp(-DEATH))
    }

    /// Fades in over its first `attack` seconds and out over its last `release`.
    pub(crate) fn faded(self, attack: f64, release: f64) -> Wave {
        let last = self.seconds() - 1.0 / RATE;
        let ease = |time: f64, span: f64| if time < span { 0.5 - 0.5 * libm::cos(PI * time / span) } else { 1.0 };
        self.gain(|time: f64| ease(time, attack) * ease((last - time).max(0.0), release))
    }

    pub(crate) fn reversed(mut self) -> Wave {
        self.0.reverse();
        self
    }

    /// Cut short, or padded with silence.
    pub(crate) fn lasting(mut self, seconds: f64) -> Wave {
        self.0.resize(frames(seconds), 0.0);
        self
    }

    /// A loop of separate events: whatever rings on past `seconds` is heard at the start.
    pub(crate) fn wrapped(self, seconds: f64) -> Wave {
        let mut ring = vec![0.0; frames(seconds)];
        for lap in self.0.chunks(ring.len()) {
            ring.iter_mut().zip(lap).for_each(|(sum, sample)| *sum += sample);
        }
        Wave(ring)
    }

    /// A loop of a steady sound, which `make` gives at the length it is asked for. Tones should fit `seconds` a whole
    /// number of times, or they will cancel at the splice.
    pub(crate) fn looped(seconds: f64, make: impl Fn(f64) -> Wave) -> Wave {
        let (length, splice) = (frames(seconds), frames(SPLICE_SECONDS));
        let mut samples = make(seconds + 3.0 * SPLICE_SECONDS).0.split_off(splice);
        let overrun = samples.split_off(length);
        let dot = |a: &[f64], b: &[f64]| a[..splice].iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        // Tones add by amplitude and noise by power. Knowing how alike the two ends are keeps the level even for both.
        let likeness = dot(&samples, &overrun) / (dot(&samples, &samples) * dot(&overrun, &overrun)).sqrt();
        for (frame, (sample, old)) in samples.iter_mut().zip(overrun).take(splice).enumerate() {
            let (rising, falling) = libm::sincos(0.5 * PI * frame as f64 / splice as f64);
            *sample = (*sample * rising + old * falling) / (1.0 + 2.0 * likeness * rising * falling).sqrt();
        }
        Wave(samples)
    }
}
