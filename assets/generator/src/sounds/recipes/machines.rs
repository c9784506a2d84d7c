//! The six machines and the boss. Each has a voice in its own register, with the same four calls: a mutter, a rising
//! cry on waking, a yelp, and a long fall. Each has its own movement, warning and attack sounds.

use super::loudness::{ACTION, ALERT, DETAIL, GUN};
use crate::sounds::mastering::Mastered;
use crate::sounds::synth::*;

#[derive(Clone, Copy)]
enum Throat {
    Engine,
    Radio,
    Boiler,
    Siren,
    Horn,
    Chitter,
}

struct Machine {
    name: &'static str,
    throat: Throat,
    hertz: f64,
    /// 1 is as big as a person. A bigger machine is slower and rings lower.
    size: f64,
    warn: fn() -> Wave,
    strike: fn() -> Wave,
}

const CAST: [Machine; 7] = [
    Machine { name: "rusher", throat: Throat::Engine, hertz: 105.0, size: 0.9, warn: rev, strike: bite },
    Machine { name: "gunner", throat: Throat::Radio, hertz: 190.0, size: 1.0, warn: take_aim, strike: shoot },
    Machine { name: "lobber", throat: Throat::Boiler, hertz: 260.0, size: 1.2, warn: build_pressure, strike: lob },
    Machine { name: "flyer", throat: Throat::Siren, hertz: 720.0, size: 0.7, warn: charge, strike: zap },
    Machine { name: "heavy", throat: Throat::Horn, hertz: 73.0, size: 1.5, warn: wind_up, strike: cannon },
    Machine { name: "crawler", throat: Throat::Chitter, hertz: 1_500.0, size: 0.5, warn: rattle, strike: snip },
    Machine { name: "boss", throat: Throat::Horn, hertz: 46.0, size: 2.4, warn: klaxon, strike: quake },
];

pub(super) fn all() -> Vec<Mastered> {
    CAST.iter().flat_map(Machine::sounds).collect()
}

/// The example mod's machine.
pub(super) fn example() -> Vec<Mastered> {
    let stoker =
        Machine { name: "stoker", throat: Throat::Boiler, hertz: 140.0, size: 0.9, warn: build_pressure, strike: lob };
    stoker.sounds().into()
}

impl Machine {
    fn sounds(&self) -> [Mastered; 7] {
        let name = |event: &str| format!("{}_{event}", self.name);
        let heft = 2.0 * libm::log2(self.size);
        let moving = match self.throat {
            Throat::Siren => Mastered::looped(name("loop"), DETAIL, Wave::crossfade_loop(1.0, rotors)),
            _ => Mastered::one_shot(name("step"), DETAIL + 2.0 * heft, self.step()),
        };
        [
            Mastered::one_shot(name("idle"), DETAIL + heft, self.idle()),
            Mastered::one_shot(name("wake"), ALERT + heft, self.wake()),
            moving,
            Mastered::one_shot(name("warn"), ALERT + heft, (self.warn)()),
            Mastered::one_shot(name("strike"), GUN - 1.0 + heft, (self.strike)()),
            Mastered::one_shot(name("flinch"), ACTION + 2.0 + heft, self.flinch()),
            Mastered::one_shot(name("die"), GUN - 1.0 + heft, self.die()),
        ]
    }

    /// A call that lasts `seconds` times the machine's size. `tune` is the pitch curve over the same scaled time, as a
    /// ratio to the machine's own pitch.
    fn say(&self, seconds: f64, tune: impl Curve) -> Wave {
        let seconds = seconds * self.size;
        let tune = |time: f64| tune.at(time / self.size);
        let pitch = |time: f64| self.hertz * tune(time);
        let voice = match self.throat {
            Throat::Engine => engine(seconds, pitch),
            Throat::Radio => {
                let syllables = random_lfo(1.0, 13.0, 0.45);
                let speech = pulse(seconds, |time: f64| pitch((time * 14.0).floor() / 14.0), 0.2);
                speech
                    .formant_filter([620.0, 1_400.0, 2_600.0], syllables)
                    .ring_mod(sine(seconds, 47.0))
                    .drive(4.0)
                    .high_pass(300.0)
            }
            Throat::Boiler => {
                let whistle = noise(seconds).low_pass(2_200.0).comb(pitch, 0.96).gain(lfo(1.0, 17.0, 0.6));
                mix([(0.0, 1.0, whistle), (0.0, 0.5, fm(seconds, |time| pitch(time) / 2.0, 2.0, 1.2))]).drive(2.0)
            }
            Throat::Siren => fm(seconds, lfo(pitch, 19.0, 0.07), 1.414, 1.3).comb(310.0, 0.5),
            Throat::Horn => horn(seconds, pitch).formant_filter([430.0, 900.0, 2_100.0], tune).drive(3.0),
            Throat::Chitter => {
                let chirps = saw(seconds, |time| 27.0 * tune(time)).map(|_, ramp| (-ramp).max(0.0)).low_pass(400.0);
                fm(seconds, random_lfo(pitch, 33.0, 0.2), 0.37, 2.5).ring_mod(chirps)
            }
        };
        voice.faded(0.015, seconds * 0.35)
    }

    fn idle(&self) -> Wave {
        let mutter = self.say(0.45, random_lfo(0.8, 7.0, 0.2)).low_pass(self.hertz + 1_800.0);
        mix([(0.0, 0.35, servo(0.2, 170.0 / self.size, 220.0 / self.size)), (0.1, 1.0, mutter)]).reverb(0.4, 0.25)
    }

    fn wake(&self) -> Wave {
        let cry = self.say(0.7, glide([(0.0, 0.6), (0.16, 1.35), (0.28, 1.05), (0.42, 1.6), (0.7, 1.35)]));
        let powering = servo(0.3 * self.size, 60.0 / self.size, 330.0 / self.size);
        mix([(0.0, 0.7, clack(700.0 / self.size)), (0.0, 0.3, powering), (0.05, 1.0, cry)]).reverb(0.7, 0.3)
    }

    fn step(&self) -> Wave {
        let size = self.size;
        let layers = mix([
            (0.0, 0.6 * size.sqrt(), thump(0.14 * size, 190.0 / size, 75.0 / size.sqrt())),
            (0.0, 0.7, clang(0.24 * size, 390.0 / size)),
            (0.06 * size, 0.3, clack(1_000.0 / size)),
            (0.04, 0.16, servo(0.17 * size, 300.0 / size, 210.0 / size)),
        ]);
        layers.drive(1.8)
    }

    fn flinch(&self) -> Wave {
        let yelp = self.say(0.24, random_lfo(decay(1.9, 1.0, 0.25), 45.0, 0.15)).gain(decay(1.0, 0.2, 0.3 * self.size));
        mix([(0.0, 1.0, clang(0.3, 520.0 / self.size)), (0.01, 0.8, yelp), (0.0, 0.35, sparks(0.2))]).drive(1.6)
    }

    fn die(&self) -> Wave {
        let size = self.size;
        let failing = self.say(0.95, random_lfo(glide([(0.0, 1.7), (0.15, 1.5), (0.95, 0.25)]), 22.0, 0.1));
        let collapse = mix([(0.0, 1.0, thump(0.3, 150.0, 50.0)), (0.0, 0.8, clang(0.5, 260.0 / size))]);
        let layers = mix([
            (0.0, 1.0, blast(0.5 * size, 0.65 * size)),
            (0.05, 0.6, failing.gain(lfo(1.0, 11.0 / size, 0.5))),
            (0.1, 0.25, sparks(0.6 * size)),
            (0.62 * size, 0.7, collapse),
            (0.66 * size, 0.35, clatter(0.4 * size, (7.0 * size) as u32, 650.0 / size)),
        ]);
        layers.reverb(0.6, 0.22)
    }
}

/// A two-stroke, misfiring through its exhaust.
fn engine(seconds: f64, hertz: impl Curve) -> Wave {
    let firing = pulse(seconds, random_lfo(hertz, 80.0, 0.08), 0.15).gain(random_lfo(1.0, 95.0, 0.6));
    let rasp = noise(seconds).band_pass(2_300.0, 1.0).ring_mod(saw(seconds, |time| hertz.at(time) / 2.0));
    mix([(0.0, 1.0, firing), (0.0, 0.5, rasp)]).comb(230.0, 0.5).drive(4.0).low_pass(4_500.0)
}

/// A ship's horn: three dissonant reeds.
fn horn(seconds: f64, hertz: impl Curve) -> Wave {
    let reed =
        |ratio: f64| (0.0, 1.0 / ratio, saw(seconds, random_lfo(|time| hertz.at(time) * ratio, 50.0 * ratio, 0.015)));
    mix([1.0, 1.02, 1.42].map(reed)).drive(3.0)
}

fn rotors(seconds: f64) -> Wave {
    let wash = noise(seconds).band_pass(1_300.0, 0.7).gain(lfo(1.0, 38.0, 0.8));
    mix([(0.0, 1.0, motor(seconds, lfo(186.0, 2.0, 0.01))), (0.0, 0.6, motor(seconds, 191.0)), (0.0, 0.7, wash)])
}

fn rev() -> Wave {
    let blade = fm(0.5, glide([(0.0, 700.0), (0.5, 2_600.0)]), 0.31, 1.5).faded(0.35, 0.06);
    let throttle = glide([(0.0, 70.0), (0.1, 170.0), (0.17, 120.0), (0.5, 290.0)]);
    mix([(0.0, 1.0, engine(0.5, throttle).faded(0.02, 0.08)), (0.0, 0.35, blade)]).reverb(0.4, 0.2)
}

fn bite() -> Wave {
    let grinding = noise(0.4).comb(decay(1_500.0, 850.0, 0.35), 0.9).ring_mod(engine(0.4, decay(280.0, 130.0, 0.35)));
    let layers = mix([
        (0.0, 0.9, thump(0.16, 230.0, 70.0)),
        (0.0, 0.7, clang(0.3, 470.0)),
        (0.0, 1.0, grinding.faded(0.0, 0.35)),
    ]);
    layers.drive(2.8).reverb(0.4, 0.2)
}

fn take_aim() -> Wave {
    let lock = sequence(0.09, [1_245.0, 1_245.0, 1_865.0], |hertz| beep(0.07, hertz));
    mix([(0.0, 0.9, clack(820.0)), (0.08, 1.0, clack(560.0)), (0.16, 0.6, lock)]).reverb(0.4, 0.2)
}

fn shoot() -> Wave {
    let layers = mix([
        (0.0, 1.0, snap(0.03, 2_500.0)),
        (0.0, 0.8, thump(0.14, 280.0, 100.0)),
        (0.0, 1.0, burst(0.2, 4_200.0, 800.0).peak_eq(950.0, 2.0, 3.0)),
        (0.0, 0.4, saw(0.12, decay(1_700.0, 300.0, 0.1)).decayed()),
    ]);
    layers.drive(3.2).reverb(0.7, 0.3)
}

fn build_pressure() -> Wave {
    let kettle = noise(0.6).band_pass(glide([(0.0, 600.0), (0.6, 2_100.0)]), 22.0).faded(0.4, 0.05);
    mix([(0.0, 0.8, clack(380.0)), (0.02, 0.7, bubbles(0.5, 26, 260.0)), (0.02, 1.0, kettle)]).reverb(0.4, 0.2)
}

fn lob() -> Wave {
    let barrel = burst(0.35, 1_500.0, 250.0).comb(decay(95.0, 170.0, 0.25), 0.85).faded(0.0, 0.15);
    let layers = mix([(0.0, 1.0, thump(0.3, 240.0, 58.0)), (0.0, 1.0, barrel), (0.0, 0.5, snap(0.03, 1_500.0))]);
    mix([(0.0, 1.0, layers.drive(2.5)), (0.08, 0.2, steam(0.45, 2_700.0))]).reverb(0.6, 0.22)
}

fn charge() -> Wave {
    let rising = fm(0.45, glide([(0.0, 400.0), (0.45, 2_700.0)]), 0.5, 1.3).gain(lfo(1.0, 32.0, 0.6));
    mix([(0.0, 1.0, rising.faded(0.15, 0.03)), (0.05, 0.4, sparks(0.4).reversed().faded(0.0, 0.02))]).reverb(0.4, 0.2)
}

fn zap() -> Wave {
    let bolt = fm(0.3, decay(3_400.0, 330.0, 0.17), 0.51, decay(2.5, 0.5, 0.2)).decayed();
    mix([(0.0, 1.0, bolt), (0.0, 0.6, snap(0.03, 4_500.0)), (0.0, 0.5, thump(0.1, 380.0, 120.0))])
        .drive(2.5)
        .reverb(0.6, 0.3)
}

fn wind_up() -> Wave {
    let ratchet = sequence(0.085, 0..7, |tooth| clack(360.0 + 35.0 * f64::from(tooth)));
    mix([(0.0, 0.45, servo(0.7, 48.0, 170.0)), (0.0, 0.8, ratchet), (0.66, 1.0, clang(0.35, 210.0))])
        .drive(1.6)
        .reverb(0.5, 0.2)
}

fn cannon() -> Wave {
    mix([(0.0, 1.0, blast(0.7, 0.9)), (0.0, 0.5, clang(0.7, 135.0)), (0.3, 0.16, steam(0.45, 2_200.0))])
        .reverb(0.8, 0.25)
}

fn rattle() -> Wave {
    let ticks = sequence(0.032, 0..10, |tick| clang(0.05, 1_700.0 + 130.0 * f64::from(tick)));
    mix([(0.0, 1.0, ticks.drive(2.0)), (0.0, 0.6, steam(0.34, 5_200.0).reversed())]).reverb(0.25, 0.2)
}

fn snip() -> Wave {
    let shears = mix([(0.0, 1.0, clang(0.28, 1_850.0)), (0.0, 0.7, thump(0.09, 500.0, 170.0))]);
    mix([(0.0, 0.5, whoosh(0.09, 3_600.0)), (0.05, 1.0, shears), (0.1, 0.7, clack(1_300.0))]).drive(3.0)
}

fn klaxon() -> Wave {
    let blare = |hertz: f64| horn(0.42, decay(hertz * 0.7, hertz, 0.12)).peak_eq(900.0, 1.5, 3.0).faded(0.02, 0.1);
    mix([(0.0, 1.0, sequence(0.46, [110.0, 147.0], blare)), (0.0, 0.5, servo(0.95, 30.0, 120.0))]).reverb(0.9, 0.3)
}

fn quake() -> Wave {
    mix([(0.0, 1.0, blast(1.3, 1.7)), (0.0, 0.6, clang(1.4, 82.0)), (0.2, 0.14, grit(1.0, 1_400.0))]).reverb(1.0, 0.25)
}
