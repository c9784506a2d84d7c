//! The sounds that go on: movers, rockets, fans, a beam, a level's own sources, and the air of the place. Which of
//! them play follows from the Snapshot alone, so none is left running after a seek or a lost packet.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::audio::{Mixer, Playback, VoiceId};
use halfspace_engine::collision::{contents, ray};
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::math::Angles;

use super::ear::{Ear, FAR, NEAR, Origin, ROOM};
use crate::present::cast::stagger;
use crate::present::moment::catch_up;
use halfspace_sim::protocol::{Gear, MachineId, PlayerId, ThingKind, Tick};

/// Only the loudest play, which leaves most of the mixer's voices to the fight.
const MAX_LOOPS: usize = 12;
const FAINTEST: f64 = 0.02;
/// A weapon counts as firing for this long past its next shot's time.
const TRIGGER_GRACE: f64 = 0.06;
/// The air is probed by this many rays a tick, this long, and what they find is averaged over these seconds.
const PROBES: u32 = 3;
const PROBE_REACH: f64 = 1024.0;
const AIR_LAG: f64 = 1.5;
/// What a probe may end in, its sound, and the volume at which that plays if every probe does.
const AIRS: [(Contents, &str, f64); 5] = [
    (Contents::Solid, "ambience/drone_loop", 0.35),
    (Contents::Sky, "ambience/wind_loop", 3.0),
    (Contents::Water, "ambience/water_loop", 2.5),
    (Contents::Slime, "ambience/slime_loop", 2.5),
    (Contents::Lava, "ambience/furnace_loop", 3.5),
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Scenery(usize),
    Brush(BrushModelId),
    Thing(u32),
    Machine(MachineId),
    Weapon(PlayerId),
    Air(Contents),
    Depths,
}

struct Wanted {
    source: Source,
    name: String,
    origin: Origin,
}

#[derive(Default)]
pub(super) struct Loops {
    playing: BTreeMap<(Source, String), VoiceId>,
    /// The share of probes that end in each of `AIRS`.
    airs: [f64; AIRS.len()],
    probed: Tick,
    /// What is heard when each player lets go of the trigger.
    firing: BTreeMap<PlayerId, Option<String>>,
}

impl Loops {
    pub(super) fn stop(&mut self, mixer: &mut Mixer) {
        std::mem::take(&mut self.playing).into_values().for_each(|voice| mixer.stop(voice));
        self.firing.clear();
    }

    /// Starts, moves and stops voices to match what `ear` can hear. `once` plays the ends of a weapon's loop.
    pub(super) fn update(&mut self, ear: &Ear, mixer: &mut Mixer, once: &mut Vec<(String, Origin)>) {
        let mut wanted = Vec::new();
        let mut want = |source, name: &str, origin| {
            if ear.loudness(&origin) > FAINTEST {
                wanted.push(Wanted { source, name: name.into(), origin });
            }
        };
        in_the_world(ear, &mut want);
        self.of_weapons(ear, &mut want, once);
        self.of_the_air(ear, &mut want);
        wanted.sort_by(|a, b| ear.loudness(&b.origin).total_cmp(&ear.loudness(&a.origin)));
        let mut stale = std::mem::take(&mut self.playing);
        for Wanted { source, name, origin } in wanted.into_iter().take(MAX_LOOPS) {
            let Some(sound) = ear.theatre.art.sound(&name) else { continue };
            let playback = match source {
                Source::Depths => Playback::default(),
                // Copies of a loop that ran in step would sound as one, and hollow.
                Source::Scenery(index) => heard(ear, &origin).speed(0.96 + 0.08 * stagger(index as u32) as f32),
                _ => heard(ear, &origin),
            };
            let key = (source, name);
            let voice = stale.remove(&key).filter(|&voice| mixer.adjust(voice, playback)).unwrap_or_else(|| {
                let voice = mixer.play_looped(&sound, playback.gain(FAINTEST as f32));
                mixer.adjust(voice, playback);
                voice
            });
            self.playing.insert(key, voice);
        }
        stale.into_values().for_each(|voice| mixer.stop(voice));
    }

    fn of_weapons(&mut self, ear: &Ear, want: &mut impl FnMut(Source, &str, Origin), once: &mut Vec<(String, Origin)>) {
        self.firing.retain(|&id, _| ear.world.player(id).is_some());
        for player in &ear.world.players {
            let Some(weapon) = ear.theatre.rules.weapons.get(player.weapon) else { continue };
            let origin = Origin::at(player.eye, FAR);
            let is_held = player.fired.after(weapon.interval + TRIGGER_GRACE) > ear.world.tick;
            let edge = if is_held && player.fired > player.switched {
                weapon.loop_sound.iter().for_each(|name| want(Source::Weapon(player.id), name, origin));
                let was_firing = self.firing.insert(player.id, weapon.stop_sound.clone()).is_some();
                weapon.start_sound.clone().filter(|_| !was_firing)
            } else {
                self.firing.remove(&player.id).flatten()
            };
            once.extend(edge.map(|name| (name, origin)));
        }
    }

    /// Wind under an open sky and lapping by a pool come of themselves, in any map.
    fn of_the_air(&mut self, ear: &Ear, want: &mut impl FnMut(Source, &str, Origin)) {
        let (level, eye, now) = (&ear.theatre.level, ear.camera.eye, ear.world.tick);
        if ear.is_submerged {
            return want(Source::Depths, "ambience/underwater_loop", Origin::HEAD);
        }
        let seconds = (now.seconds() - std::mem::replace(&mut self.probed, now).seconds()).abs();
        for probe in (0..PROBES).filter(|_| seconds > 0.0).map(|probe| now.0 % 1024 * PROBES + probe) {
            let way = Angles::new(360.0 * stagger(probe), f64::from(probe % 7) * 22.0 - 66.0).forward();
            let found =
                ray(level, eye, eye + way * PROBE_REACH).map(|hit| match contents(level, hit.point + hit.normal) {
                    liquid if liquid.is_liquid() => liquid,
                    _ => hit.contents,
                });
            for (share, (air, ..)) in self.airs.iter_mut().zip(AIRS) {
                *share += (f64::from(found == Some(air)) - *share) * catch_up(seconds / f64::from(PROBES), AIR_LAG);
            }
        }
        for (share, (air, name, volume)) in self.airs.into_iter().zip(AIRS) {
            want(Source::Air(air), name, Origin { volume: (share * volume).min(0.8), ..Origin::HEAD });
        }
    }
}

fn heard(ear: &Ear, origin: &Origin) -> Playback {
    ear.playback(origin, ear.is_screened(origin))
}

fn in_the_world(ear: &Ear, want: &mut impl FnMut(Source, &str, Origin)) {
    let Ear { theatre, world, camera, .. } = *ear;
    for (index, prop) in theatre.scenery.iter().enumerate() {
        let origin = Origin { volume: prop.volume, ..Origin::at(prop.position, prop.range) };
        prop.sound.iter().for_each(|name| want(Source::Scenery(index), name, origin));
    }
    for brush in &world.brushes {
        let name = match brush.moving {
            Some(Gear::Door) => "world/door_loop",
            Some(Gear::Lift) => "world/lift_loop",
            Some(Gear::Stone) => "world/stone_loop",
            Some(Gear::Silent) | None => continue,
        };
        let bounds = theatre.bounds(brush);
        want(Source::Brush(brush.model), name, Origin::at(camera.eye.max(bounds.min).min(bounds.max), ROOM));
    }
    for thing in &world.things {
        let ThingKind::Projectile(kind) = thing.kind else { continue };
        let name = theatre.rules.projectiles.get(kind).and_then(|row| row.loop_sound.as_ref());
        name.into_iter().for_each(|name| want(Source::Thing(thing.id), name, Origin::at(thing.position, NEAR)));
    }
    for machine in world.machines.iter().filter(|it| it.health > 0 && it.position.distance(camera.eye) < ROOM) {
        if let Some(row) = theatre.rules.machines.get(machine.kind).filter(|row| row.flies) {
            let origin = Origin::at(machine.position + DVec3::Z * row.shape().tall(), ROOM);
            want(Source::Machine(machine.id), &format!("{}_loop", row.sounds), origin);
        }
    }
}
