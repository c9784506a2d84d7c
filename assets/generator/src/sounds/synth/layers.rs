//! The stock layers. Most sounds are a transient (`snap`, `clack`), a body (`thump`, `burst`, `clang`) and a tail
//! (`steam`, `clatter`, `sparks`, reverb). Every layer but `motor` ends in silence.

use super::oscillators::seeded_random;
use super::{Curve, Wave, crackle, decay, fm, glide, mix, modal, noise, pulse, random_lfo, saw, scatter, sine};

/// A transient: a short burst of band-passed noise.
pub(crate) fn snap(seconds: f64, hertz: f64) -> Wave {
    noise(seconds).band_pass(hertz, 0.7).decayed()
}

/// A low-frequency body: a falling sine under a knock of noise, which small speakers can play and which keeps it from
/// sounding pitched.
pub(crate) fn thump(seconds: f64, from: f64, to: f64) -> Wave {
    let knock = noise(seconds * 0.7).band_pass(decay(from * 4.0, from * 1.5, seconds * 0.4), 1.2).decayed().drive(1.5);
    mix([(0.0, 1.0, sine(seconds, decay(from, to, seconds * 0.25)).decayed().drive(1.5)), (0.0, 0.9, knock)])
}

/// Expanding gas: noise that darkens as it dies.
pub(crate) fn burst(seconds: f64, from: f64, to: f64) -> Wave {
    noise(seconds).resonant_low_pass(decay(from, to, seconds * 0.45), 1.1).decayed().drive(2.5)
}

/// Struck plate or pipe. Each pitch is a different piece of metal.
pub(crate) fn clang(seconds: f64, hertz: f64) -> Wave {
    let mut random = seeded_random(hertz, 1.0);
    let mut ratio = 1.0f64;
    let partials = (0..20).map(|_| {
        let partial = (ratio, random.between(0.3..1.0) / ratio.sqrt().sqrt());
        ratio += random.between(0.08..0.75) * ratio.sqrt();
        partial
    });
    let ringing = modal(seconds, hertz, partials).drive(2.5);
    mix([(0.0, 1.0, ringing), (0.0, 0.35, snap(seconds * 0.12, (hertz * 5.0).min(5_000.0)))])
}

/// A latch, bolt or pawl going home.
pub(crate) fn clack(hertz: f64) -> Wave {
    mix([
        (0.0, 1.0, snap(0.03, hertz * 2.5)),
        (0.0, 0.8, clang(0.1, hertz)),
        (0.0, 0.5, thump(0.05, hertz / 2.0, 130.0)),
    ])
}

/// A tuned bar, with a second one just off its pitch to make it shimmer.
pub(crate) fn chime(seconds: f64, hertz: f64) -> Wave {
    let partials = [(1.0, 1.0), (1.004, 0.4), (2.0, 0.35), (3.01, 0.2), (4.17, 0.22), (5.43, 0.12), (6.8, 0.06)];
    modal(seconds, hertz, partials).faded(0.001, 0.0)
}

/// A note from a small loudspeaker.
pub(crate) fn beep(seconds: f64, hertz: f64) -> Wave {
    pulse(seconds, hertz, 0.4).low_pass(decay(hertz * 6.0, hertz * 2.0, seconds)).faded(0.003, seconds * 0.6)
}

/// Something passing through the air, at `hertz` when it is nearest.
pub(crate) fn whoosh(seconds: f64, hertz: f64) -> Wave {
    let sweep = glide([(0.0, hertz * 0.3), (seconds * 0.4, hertz), (seconds, hertz * 0.25)]);
    noise(seconds).band_pass(sweep, 2.2).low_pass(hertz * 3.0).faded(seconds * 0.4, seconds * 0.6)
}

/// A valve letting go.
pub(crate) fn steam(seconds: f64, hertz: f64) -> Wave {
    let jet = noise(seconds).band_pass(decay(hertz, hertz * 0.7, seconds), 1.2).peak_eq(hertz * 1.6, 7.0, 3.0);
    jet.gain(decay(1.0, 0.2, seconds)).faded(0.012, seconds * 0.7)
}

/// An electric motor and its gears, with no envelope.
pub(crate) fn motor(seconds: f64, hertz: impl Curve) -> Wave {
    let windings = saw(seconds, hertz).resonant_low_pass(|time| hertz.at(time) * 5.0, 2.0);
    let gears = fm(seconds, |time| hertz.at(time) * 7.0, 1.0 / 7.0, 1.4);
    let brushes = noise(seconds).band_pass(2_400.0, 0.8).ring_mod(saw(seconds, hertz));
    mix([(0.0, 1.0, windings), (0.0, 0.22, gears), (0.0, 0.3, brushes)])
}

/// A joint moving.
pub(crate) fn servo(seconds: f64, from: f64, to: f64) -> Wave {
    motor(seconds, random_lfo(glide([(0.0, from), (seconds, to)]), 40.0, 0.02)).faded(seconds * 0.15, seconds * 0.3)
}

/// A short circuit.
pub(crate) fn sparks(seconds: f64) -> Wave {
    let arc = pulse(seconds, random_lfo(110.0, 70.0, 0.5), 0.08).high_pass(900.0).gain(random_lfo(1.0, 31.0, 1.0));
    let spits = crackle(seconds, decay(900.0, 40.0, seconds)).band_pass(4_000.0, 0.9).drive(3.0);
    mix([(0.0, 0.6, arc), (0.0, 1.0, spits)]).faded(0.0, seconds)
}

/// Chips of concrete coming down.
pub(crate) fn grit(seconds: f64, hertz: f64) -> Wave {
    crackle(seconds, decay(1_500.0, 60.0, seconds))
        .band_pass(random_lfo(hertz, 90.0, 0.6), 2.0)
        .drive(2.0)
        .faded(0.0, seconds)
}

/// Loose parts landing, the big ones first.
pub(crate) fn clatter(seconds: f64, count: u32, hertz: f64) -> Wave {
    scatter(seconds, count, |progress, random| {
        let piece = clang(random.between(0.1..0.3), hertz * random.between(0.6..1.6) * (1.0 + progress));
        (random.between(0.5..1.0) * (1.0 - 0.85 * progress), piece)
    })
}

/// One bubble. Its pitch climbs as it nears the surface, and small ones are brief.
pub(crate) fn bubble(hertz: f64) -> Wave {
    let seconds = 0.03 + 45.0 / hertz;
    sine(seconds, |time| hertz * (1.0 + 1.1 * time / seconds)).decayed().faded(0.001, 0.0)
}

/// Bubbles from an octave below `hertz` to an octave above.
pub(crate) fn bubbles(seconds: f64, count: u32, hertz: f64) -> Wave {
    scatter(seconds, count, |_, random| {
        let strength = random.between(0.3..1.0);
        (strength * strength, bubble(hertz * libm::exp2(random.between(-1.0..1.0))))
    })
}

/// Water thrown about.
pub(crate) fn splash(seconds: f64, hertz: f64) -> Wave {
    let spray = noise(seconds).band_pass(random_lfo(hertz * 2.5, 45.0, 0.5), 0.9).gain(random_lfo(1.0, 60.0, 0.8));
    let drops = bubbles(seconds * 0.8, (seconds * 70.0) as u32, hertz).gain(decay(1.0, 0.1, seconds));
    mix([(0.0, 1.0, spray.decayed().faded(0.008, 0.0)), (0.01, 0.55, drops)])
}

/// An explosion. A `depth` of 1 is a rocket's, and more is bigger.
pub(crate) fn blast(seconds: f64, depth: f64) -> Wave {
    let roll = noise(seconds).low_pass(decay(900.0, 140.0, seconds)).gain(random_lfo(1.0, 17.0 / depth, 0.7));
    let tearing = crackle(seconds * 0.6, decay(2_500.0, 80.0, seconds * 0.5)).low_pass(2_500.0).decayed();
    let layers = mix([
        (0.0, 0.9, snap(0.05 * depth, 2_200.0)),
        (0.0, 0.9, thump(0.55 * depth, 170.0 / depth, 40.0)),
        (0.004, 0.9, burst(seconds * 0.55, 5_500.0 / depth, 300.0)),
        (0.02, 0.8, tearing),
        (0.02, 0.75, roll.gain(decay(1.0, 0.1, seconds)).faded(0.04, seconds * 0.7)),
    ]);
    layers.drive(2.6)
}
