//! Envelopes and LFOs. A pitch, cutoff or gain may be a constant or any function of time.

use std::f64::consts::TAU;

use halfspace_engine::math::Random;

pub(crate) trait Curve: Copy {
    fn at(self, time: f64) -> f64;
}

impl Curve for f64 {
    fn at(self, _: f64) -> f64 {
        self
    }
}

impl<F: Fn(f64) -> f64 + Copy> Curve for F {
    fn at(self, time: f64) -> f64 {
        self(time)
    }
}

/// An exponential envelope that is 95% of the way to `to` after `seconds`.
pub(crate) fn decay(from: f64, to: f64, seconds: f64) -> impl Curve {
    move |time: f64| to + (from - to) * libm::exp(-3.0 * time / seconds)
}

/// A breakpoint envelope through `(time, value)` points. Segments are exponential, as the ear hears pitch and level, so
/// values must be positive.
pub(crate) fn glide<const N: usize>(points: [(f64, f64); N]) -> impl Curve {
    move |time: f64| match points.windows(2).find(|pair| time < pair[1].0) {
        Some(&[(start, from), (end, to)]) => from * libm::pow(to / from, (time - start) / (end - start)),
        _ => points[N - 1].1,
    }
}

/// A sine LFO about `centre`, at `rate` hertz. `depth` is a fraction of `centre`.
pub(crate) fn lfo(centre: impl Curve, rate: f64, depth: f64) -> impl Curve {
    move |time: f64| centre.at(time) * (1.0 + depth * libm::sin(TAU * rate * time))
}

/// Like [`lfo`], but with smoothed random values in place of a sine.
pub(crate) fn random_lfo(centre: impl Curve, rate: f64, depth: f64) -> impl Curve {
    move |time: f64| {
        let step = (time * rate) as u64;
        let past = (time * rate).fract();
        let [from, to] = [step, step + 1].map(|step| Random::new(rate.to_bits() ^ step).between(-depth..depth));
        centre.at(time) * (1.0 + from + (to - from) * past * past * (3.0 - 2.0 * past))
    }
}

/// The pitch that is `semitones` above `root`.
pub(crate) fn transpose(root: f64, semitones: f64) -> f64 {
    root * libm::exp2(semitones / 12.0)
}
