//! Oscillators and noise. Randomness is seeded from the arguments, so equal calls give equal sounds, and changing
//! one recipe never changes another.

use std::f64::consts::TAU;

use halfspace_engine::math::Random;

use super::{Curve, SAMPLE_RATE, Wave, mix};

pub(super) fn seeded_random(a: f64, b: f64) -> Random {
    Random::new(Random::new(a.to_bits()).bits() ^ b.to_bits())
}

/// Calls `shape` with the time, the phase in cycles, and the phase step of one sample.
fn oscillator(seconds: f64, hertz: impl Curve, shape: impl Fn(f64, f64, f64) -> f64) -> Wave {
    let mut cycles = 0.0;
    Wave::from_fn(seconds, |time| {
        let step = hertz.at(time) / SAMPLE_RATE;
        let sample = shape(time, cycles, step);
        cycles += step;
        sample
    })
}

/// A sawtooth whose jump is rounded over two samples (polyBLEP), or its harmonics would alias.
fn poly_blep_saw(cycles: f64, step: f64) -> f64 {
    let phase = cycles.fract();
    let after = (1.0 - phase / step).max(0.0);
    let before = (1.0 - (1.0 - phase) / step).max(0.0);
    2.0 * phase - 1.0 + after * after - before * before
}

pub(crate) fn sine(seconds: f64, hertz: impl Curve) -> Wave {
    oscillator(seconds, hertz, |_, cycles, _| libm::sin(TAU * cycles))
}

pub(crate) fn saw(seconds: f64, hertz: impl Curve) -> Wave {
    oscillator(seconds, hertz, |_, cycles, step| poly_blep_saw(cycles + 0.5, step))
}

/// A square wave at a `width` of 0.5, and more nasal as it narrows.
pub(crate) fn pulse(seconds: f64, hertz: impl Curve, width: impl Curve) -> Wave {
    oscillator(seconds, hertz, |time, cycles, step| {
        poly_blep_saw(cycles, step) - poly_blep_saw(cycles + width.at(time), step)
    })
}

/// Frequency modulation. An integer `ratio` sounds like a reed and any other like metal; `depth` is the modulation
/// index, which sets the brightness.
pub(crate) fn fm(seconds: f64, hertz: impl Curve, ratio: f64, depth: impl Curve) -> Wave {
    oscillator(seconds, hertz, |time, cycles, _| {
        libm::sin(TAU * cycles + depth.at(time) * libm::sin(TAU * ratio * cycles))
    })
}

/// Five sawtooths with random phases, detuned by multiples of `detune` hertz so that they beat.
pub(crate) fn supersaw(seconds: f64, hertz: f64, detune: f64) -> Wave {
    let mut random = seeded_random(hertz, detune);
    mix([(0.0, 1.0), (-1.0, 0.6), (1.0, 0.5), (-3.0, 0.35), (2.0, 0.4)].map(|(place, level)| {
        let phase = random.unit();
        (0.0, level, oscillator(seconds, hertz + place * detune, |_, cycles, step| poly_blep_saw(cycles + phase, step)))
    }))
}

pub(crate) fn noise(seconds: f64) -> Wave {
    let mut random = seeded_random(seconds, 0.0);
    Wave::from_fn(seconds, |_| random.between(-1.0..1.0))
}

/// Random impulses, about `density` of them a second, most of them faint.
pub(crate) fn crackle(seconds: f64, density: impl Curve) -> Wave {
    let mut random = seeded_random(seconds, density.at(0.0));
    Wave::from_fn(seconds, |time| {
        let strength = random.between(-1.0..1.0);
        if random.unit() * SAMPLE_RATE < density.at(time) { strength * strength.abs() } else { 0.0 }
    })
}

/// Modal synthesis of a struck body. Each mode is a ratio to `hertz` and a level. Higher modes decay sooner.
pub(crate) fn modal(seconds: f64, hertz: f64, modes: impl IntoIterator<Item = (f64, f64)>) -> Wave {
    let audible = modes.into_iter().filter(|(ratio, _)| hertz * ratio < 0.45 * SAMPLE_RATE);
    mix(audible.map(|(ratio, level)| (0.0, level, sine(seconds / libm::cbrt(ratio), hertz * ratio).decayed())))
}

/// `count` sounds at random times. `make` gets each one's start as a fraction of `seconds`, and returns its level and
/// its wave.
pub(crate) fn scatter(seconds: f64, count: u32, mut make: impl FnMut(f64, &mut Random) -> (f64, Wave)) -> Wave {
    let mut random = seeded_random(seconds, count.into());
    mix((0..count).map(|index| {
        let progress = (f64::from(index) + random.unit()) / f64::from(count);
        let (level, wave) = make(progress, &mut random);
        (progress * seconds, level, wave)
    }))
}

/// One sound for each of `items`, `gap` seconds apart.
pub(crate) fn sequence<T>(gap: f64, items: impl IntoIterator<Item = T>, make: impl Fn(T) -> Wave) -> Wave {
    mix(items.into_iter().enumerate().map(|(index, item)| (index as f64 * gap, 1.0, make(item))))
}
