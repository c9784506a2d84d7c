//! Looping sounds: movers, rockets, flying machines, beams, a level's emitters, and ambience. The set that plays
//! depends only on the Snapshot, so none is left running after a seek or a lost packet.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::audio::{Mixer, Playback, VoiceId};
use halfspace_engine::collision::ray;
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::math::Angles;
use halfspace_sim::LevelEffect;
use halfspace_sim::protocol::{MachineId, MoverSounds, PlayerId, ThingKind, Tick};

use super::listener::{LONG_RANGE, Listener, NORMAL_RANGE, SHORT_RANGE, SoundOrigin};
use crate::present::curves::{phase_offset, smoothing};

/// Only the loudest loops play, which leaves most of the mixer's voices for combat.
const MAX_LOOPS: usize = 12;
const MIN_GAIN: f64 = 0.02;
/// A weapon counts as firing for this long after its next shot is due.
const TRIGGER_GRACE: f64 = 0.06;
/// Ambience is probed by this many rays per tick, of this length, and smoothed with this time constant.
const PROBES: u32 = 3;
const PROBE_REACH: f64 = 1024.0;
const AMBIENT_LAG: f64 = 1.5;
/// The contents that a probe may hit, their ambient sound, and its volume if every probe hits them.
const AMBIENTS: [(Contents, &str, f64); 5] = [
    (Contents::Solid, "ambience/drone_loop", 0.35),
    (Contents::Sky, "ambience/wind_loop", 3.0),
    (Contents::Water, "ambience/water_loop", 2.5),
    (Contents::Slime, "ambience/slime_loop", 2.5),
    (Contents::Lava, "ambience/furnace_loop", 3.5),
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Emitter {
    Scenery(usize),
    /// A `play_sound_triggered`, by entity index.
    Effect(u32),
    Brush(BrushModelId),
    Thing(u32),
    Machine(MachineId),
    Weapon(PlayerId),
    Ambient(Contents),
    Underwater,
}

struct LoopRequest {
    emitter: Emitter,
    name: String,
    origin: SoundOrigin,
}

#[derive(Default)]
pub(super) struct Loops {
    playing: BTreeMap<(Emitter, String), VoiceId>,
    /// The fraction of probes that hit each of `AMBIENTS`.
    ambients: [f64; AMBIENTS.len()],
    probed: Tick,
    /// The players who are firing, each with the sound to play when it stops.
    firing: BTreeMap<PlayerId, Option<String>>,
}

impl Loops {
    pub(super) fn stop(&mut self, mixer: &mut Mixer) {
        for voice in std::mem::take(&mut self.playing).into_values() {
            mixer.stop(voice);
        }
        self.firing.clear();
    }

    /// Starts, adjusts and stops voices to match what `listener` can hear. The start and stop sounds of weapon loops
    /// are added to `one_shots`.
    pub(super) fn update(
        &mut self,
        listener: &Listener,
        mixer: &mut Mixer,
        one_shots: &mut Vec<(String, SoundOrigin)>,
    ) {
        let mut wanted = Vec::new();
        let mut want = |emitter, name: &str, origin| {
            if listener.gain_of(&origin) > MIN_GAIN {
                wanted.push(LoopRequest { emitter, name: name.into(), origin });
            }
        };
        entity_loops(listener, &mut want);
        self.weapon_loops(listener, &mut want, one_shots);
        self.ambient_loops(listener, &mut want);
        wanted.sort_by(|a, b| listener.gain_of(&b.origin).total_cmp(&listener.gain_of(&a.origin)));
        let mut stale = std::mem::take(&mut self.playing);
        for LoopRequest { emitter, name, origin } in wanted.into_iter().take(MAX_LOOPS) {
            let Some(sound) = listener.resources.art.sound(&name) else { continue };
            let playback = match emitter {
                Emitter::Underwater => Playback::default(),
                // Detune copies of a loop: in step they would sound as one, and hollow.
                Emitter::Scenery(index) => {
                    spatialised(listener, &origin).speed(0.96 + 0.08 * phase_offset(index as u32) as f32)
                }
                _ => spatialised(listener, &origin),
            };
            let key = (emitter, name);
            let voice = stale.remove(&key).filter(|&voice| mixer.adjust(voice, playback)).unwrap_or_else(|| {
                let voice = mixer.play_looped(&sound, playback.gain(MIN_GAIN as f32));
                mixer.adjust(voice, playback);
                voice
            });
            self.playing.insert(key, voice);
        }
        for voice in stale.into_values() {
            mixer.stop(voice);
        }
    }

    fn weapon_loops(
        &mut self,
        listener: &Listener,
        want: &mut impl FnMut(Emitter, &str, SoundOrigin),
        one_shots: &mut Vec<(String, SoundOrigin)>,
    ) {
        self.firing.retain(|&id, _| listener.snapshot.player(id).is_some());
        for player in &listener.snapshot.players {
            let Some(weapon) = listener.resources.rules.weapons.get(player.weapon) else { continue };
            let origin = SoundOrigin::at(player.eye, LONG_RANGE);
            let is_held = player.fired.after(weapon.interval + TRIGGER_GRACE) > listener.snapshot.tick;
            let edge = if is_held && player.fired > player.switched {
                if let Some(name) = &weapon.loop_sound {
                    want(Emitter::Weapon(player.id), name, origin);
                }
                let was_firing = self.firing.insert(player.id, weapon.stop_sound.clone()).is_some();
                weapon.start_sound.clone().filter(|_| !was_firing)
            } else {
                self.firing.remove(&player.id).flatten()
            };
            one_shots.extend(edge.map(|name| (name, origin)));
        }
    }

    /// Automatic ambience, such as wind under the sky and lapping by a pool. It needs no entities, so any map has it.
    fn ambient_loops(&mut self, listener: &Listener, want: &mut impl FnMut(Emitter, &str, SoundOrigin)) {
        let level = &listener.resources.level;
        let eye = listener.camera.eye;
        let now = listener.snapshot.tick;
        if listener.is_submerged {
            return want(Emitter::Underwater, "ambience/underwater_loop", SoundOrigin::LOCAL);
        }
        let seconds = (now.seconds() - std::mem::replace(&mut self.probed, now).seconds()).abs();
        for probe in (0..PROBES).filter(|_| seconds > 0.0).map(|probe| now.0 % 1024 * PROBES + probe) {
            let direction = Angles::new(360.0 * phase_offset(probe), f64::from(probe % 7) * 22.0 - 66.0).forward();
            let found = ray(level, eye, eye + direction * PROBE_REACH).map(|hit| {
                match listener.resources.contents(listener.snapshot, hit.point + hit.normal) {
                    liquid if liquid.is_liquid() => liquid,
                    _ => hit.contents,
                }
            });
            for (fraction, (ambient, ..)) in self.ambients.iter_mut().zip(AMBIENTS) {
                *fraction += (f64::from(found == Some(ambient)) - *fraction)
                    * smoothing(seconds / f64::from(PROBES), AMBIENT_LAG);
            }
        }
        for (fraction, (ambient, name, volume)) in self.ambients.into_iter().zip(AMBIENTS) {
            want(
                Emitter::Ambient(ambient),
                name,
                SoundOrigin { volume: (fraction * volume).min(0.8), ..SoundOrigin::LOCAL },
            );
        }
    }
}

fn spatialised(listener: &Listener, origin: &SoundOrigin) -> Playback {
    listener.playback(origin, listener.is_occluded(origin))
}

fn entity_loops(listener: &Listener, want: &mut impl FnMut(Emitter, &str, SoundOrigin)) {
    let Listener { resources, snapshot, camera, .. } = *listener;
    for (index, prop) in resources.scenery.iter().enumerate() {
        let origin = SoundOrigin { volume: prop.volume, ..SoundOrigin::at(prop.position, prop.range) };
        if let Some(name) = &prop.sound {
            want(Emitter::Scenery(index), name, origin);
        }
    }
    for (switch, effect) in resources.active_effects(snapshot) {
        if let LevelEffect::Sound(sound) = effect {
            want(Emitter::Effect(switch.entity), &sound.name, SoundOrigin::of_effect(sound));
        }
    }
    for brush in &snapshot.brushes {
        let name = match brush.moving {
            Some(MoverSounds::Door) => "world/door_loop",
            Some(MoverSounds::Lift) => "world/lift_loop",
            Some(MoverSounds::Stone) => "world/stone_loop",
            Some(MoverSounds::Silent) | None => continue,
        };
        let bounds = resources.bounds(brush);
        want(
            Emitter::Brush(brush.model),
            name,
            SoundOrigin::at(camera.eye.max(bounds.min).min(bounds.max), NORMAL_RANGE),
        );
    }
    for thing in &snapshot.things {
        let ThingKind::Projectile(kind) = thing.kind else { continue };
        let name = resources.rules.projectiles.get(kind).and_then(|row| row.loop_sound.as_ref());
        if let Some(name) = name {
            want(Emitter::Thing(thing.id), name, SoundOrigin::at(thing.position, SHORT_RANGE));
        }
    }
    for machine in
        snapshot.machines.iter().filter(|it| it.health > 0 && it.position.distance(camera.eye) < NORMAL_RANGE)
    {
        if let Some(row) = resources.rules.machines.get(machine.kind).filter(|row| row.flies) {
            let origin = SoundOrigin::at(machine.position + DVec3::Z * row.shape().tall(), NORMAL_RANGE);
            want(Emitter::Machine(machine.id), &format!("{}_loop", row.sounds), origin);
        }
    }
}
