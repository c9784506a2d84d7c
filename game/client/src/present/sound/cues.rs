//! What each Event sounds like. The Presenter gathers these until `Sounds` plays them.

use glam::DVec3;
use halfspace_engine::collision::{contents, ray};
use halfspace_engine::level::Contents;
use halfspace_engine::math::Random;

use super::ear::{FAR, NEAR, Origin, ROOM};
use crate::present::moment::{Moment, feet};
use crate::present::theatre::Theatre;
use crate::present::viewer::ENDING_SECONDS;
use halfspace_sim::protocol::{
    AttackKind, Cue, Event, Gear, Harm, MachineKind, Noise, PlayerId, PlayerView, Tick, Who,
};

/// With nobody listening, no more than this are kept.
const MAX_WAITING: usize = 96;
/// Two of a sound this close together would only be one louder sound: a shot's pellets, or a pair of doors.
const MERGING_DISTANCE: f64 = 128.0;
/// Words in the names of textures that ring under a boot.
const METALS: [&str; 11] =
    ["metal", "plate", "steel", "iron", "grate", "tread", "lift", "hex", "girder", "pipe", "tech"];
/// The mean seconds between the mutterings of a machine that is doing nothing.
const IDLE_SECONDS: f64 = 7.0;
/// A landing that is faster than this is a hard one.
const HARD_LANDING: f64 = 650.0;

/// A sound that is waiting to be played.
pub(super) struct Waiting {
    pub(super) name: String,
    /// The first of the takes that it was picked from.
    family: String,
    pub(super) origin: Origin,
}

pub(in crate::present) struct Cues {
    pub(super) waiting: Vec<Waiting>,
    random: Random,
}

impl Default for Cues {
    fn default() -> Self {
        Self { waiting: Vec::new(), random: Random::new(0) }
    }
}

impl Cues {
    /// Adds what is heard between the Snapshots of `moment`, by somebody who is `me` or is nobody.
    pub(in crate::present) fn observe(
        &mut self,
        theatre: &Theatre,
        moment: &Moment,
        me: Option<PlayerId>,
        events: &[Event],
    ) {
        events.iter().for_each(|event| _ = self.event(theatre, moment, me, event));
        let machines = &moment.after.machines;
        if self.random.unit() < machines.len() as f64 * moment.interval() / IDLE_SECONDS {
            let machine = &machines[self.random.below(machines.len())];
            if machine.health > 0 {
                self.machine(theatre, machine.kind, "idle", Origin::at(machine.position + DVec3::Z * 16.0, NEAR));
            }
        }
        let Some((before, after)) = me.and_then(|me| moment.before.player(me).zip(moment.after.player(me))) else {
            return;
        };
        let warning = |tick: Tick| tick.after(ENDING_SECONDS);
        let (from, to) = (warning(moment.before.tick), warning(moment.after.tick));
        if theatre.powers(after, from).any(|(_, end)| end <= to) {
            self.add("items/power_ending", Origin::HEAD);
        }
        if before.eye_contents.is_liquid() && !after.eye_contents.is_liquid() {
            self.add("liquids/leave", Origin::HEAD);
        } else if after.eye_contents.is_liquid()
            && after.velocity.length() > 100.0
            && self.random.unit() < moment.interval()
        {
            self.add("liquids/swim", Origin::HEAD);
        }
    }

    pub(in crate::present) fn footstep(
        &mut self,
        theatre: &Theatre,
        moment: &Moment,
        who: Who,
        floor: DVec3,
        is_own: bool,
    ) {
        let (level, ankle) = (&theatre.level, floor + DVec3::Z * 6.0);
        if let Who::Machine(id) = who {
            let Some(machine) = moment.after.machine(id) else { return };
            self.machine(theatre, machine.kind, "step", Origin::at(ankle, ROOM));
            return;
        }
        let origin = if is_own { Origin::HEAD } else { Origin::at(ankle, ROOM) };
        // What is not the world under a foot is a lift or a door.
        let ground = ray(level, ankle, ankle - DVec3::Z * 24.0).and_then(|hit| hit.face(level));
        let texture = ground.map(|face| level.texture(level.geometry().material(face).frames[0]).name.to_lowercase());
        match texture {
            _ if contents(level, ankle).is_liquid() => self.add_take("liquids/wade", 2, origin),
            Some(name) if !METALS.iter().any(|metal| name.contains(metal)) => self.add_take("player/step", 4, origin),
            _ => self.add_take("player/step_metal", 4, origin),
        }
    }

    pub(in crate::present) fn clatter(&mut self, at: DVec3) {
        self.add_take("impacts/debris", 2, Origin::at(at, NEAR));
    }

    fn event(&mut self, theatre: &Theatre, moment: &Moment, me: Option<PlayerId>, event: &Event) -> Option<()> {
        let rules = &theatre.rules;
        let from = |who, at, range| if me.map(Who::Player) == Some(who) { Origin::HEAD } else { Origin::at(at, range) };
        let attack = |kind: AttackKind| rules.attacks.get(kind);
        match *event {
            Event::Fired { by, attack: kind, at } => {
                self.add_one_of(&attack(kind)?.sounds, from(by, at, FAR));
                let Who::Player(id) = by else { return None };
                let powers = theatre.powers(moment.after.player(id)?, moment.after.tick);
                powers
                    .filter_map(|(power, _)| power.shot_sound.as_ref())
                    .for_each(|it| self.add(it, from(by, at, ROOM)));
            }
            Event::Impact { attack: kind, at, normal, on } => {
                let sounds = if on == Who::Level { &attack(kind)?.wall_sounds } else { &attack(kind)?.hit_sounds };
                self.add_one_of(sounds, from(on, at + normal * 4.0, ROOM));
            }
            Event::Explosion { attack: kind, at } => self.add_one_of(&attack(kind)?.wall_sounds, Origin::at(at, FAR)),
            Event::Hurt { who: who @ Who::Player(id), harm, at, .. } if moment.after.player(id)?.health > 0 => {
                let origin = from(who, at, ROOM);
                match harm {
                    Harm::Drowning => self.add("player/drown", origin),
                    Harm::Lava | Harm::Slime => self.add("player/burn", origin),
                    Harm::Crush => self.add("impacts/crush", origin),
                    _ => self.add_take("player/hurt", 3, origin),
                }
            }
            Event::Died { who: who @ Who::Player(_), at, .. } => self.add("player/die", from(who, at, FAR)),
            Event::PickedUp { player, item, at } => {
                self.add(rules.items.get(item)?.sound.as_ref()?, from(Who::Player(player), at, ROOM));
            }
            Event::Machine { kind, cue, at, .. } => {
                self.cue(theatre, kind, cue, Origin::at(at + DVec3::Z * 8.0, FAR))?
            }
            Event::Noise { noise, at } => self.noise(theatre, moment, noise, at)?,
            Event::Message { player, .. } if Some(player) == me => self.add("world/message", Origin::HEAD),
            Event::Finished { .. } => self.add("world/exit", Origin::HEAD),
            _ => {}
        }
        Some(())
    }

    fn cue(&mut self, theatre: &Theatre, kind: MachineKind, cue: Cue, origin: Origin) -> Option<()> {
        match cue {
            Cue::Wake | Cue::Rage => self.machine(theatre, kind, "wake", origin)?,
            Cue::Warn => self.machine(theatre, kind, "warn", origin)?,
            Cue::Strike => self.machine(theatre, kind, "strike", origin)?,
            Cue::Flinch => self.machine(theatre, kind, "flinch", origin)?,
            Cue::Die | Cue::Shatter => self.machine(theatre, kind, "die", origin)?,
            Cue::Slam => self.add("impacts/crush", origin),
            Cue::Deflect => self.add("impacts/ricochet", origin),
        }
        if matches!(cue, Cue::Rage | Cue::Shatter) {
            self.add("impacts/break_apart", origin);
        }
        Some(())
    }

    fn noise(&mut self, theatre: &Theatre, moment: &Moment, noise: Noise, at: DVec3) -> Option<()> {
        let is_falling_fast =
            |player: &PlayerView| player.velocity.z < -HARD_LANDING && feet(player).distance(at) < MERGING_DISTANCE;
        let (name, range) = match noise {
            Noise::Jump => ("player/jump", NEAR),
            Noise::Landing if moment.before.players.iter().any(is_falling_fast) => ("player/land_hard", ROOM),
            Noise::Landing => ("player/land", NEAR),
            Noise::Splash if contents(&theatre.level, at - DVec3::Z * 24.0) == Contents::Lava => {
                ("liquids/sizzle", ROOM)
            }
            Noise::Splash => ("liquids/enter", ROOM),
            Noise::Gasp => ("player/gasp", NEAR),
            Noise::MoverStart(Gear::Door) => ("world/door_start", ROOM),
            Noise::MoverStart(Gear::Lift) => ("world/lift_start", ROOM),
            Noise::MoverStop(Gear::Door) => ("world/door_stop", ROOM),
            Noise::MoverStop(Gear::Lift) => ("world/lift_stop", ROOM),
            Noise::MoverStop(Gear::Stone) => ("world/stone_stop", ROOM),
            Noise::MoverStart(Gear::Stone | Gear::Silent) | Noise::MoverStop(Gear::Silent) => return None,
            Noise::Button => ("world/button", ROOM),
            Noise::Locked => ("world/locked", ROOM),
            Noise::Unlocked => ("world/unlock", ROOM),
            Noise::Teleport => ("world/teleport", FAR),
            Noise::Push => ("world/push", ROOM),
            Noise::Secret => ("world/secret", FAR),
            Noise::Respawn => ("items/respawn", ROOM),
            Noise::Switch => ("weapons/switch", NEAR),
            Noise::Empty => ("weapons/empty", NEAR),
            Noise::Bounce(kind) => (theatre.rules.projectiles.get(kind)?.bounce_sound.as_deref()?, ROOM),
        };
        self.add(name, Origin::at(at, range));
        Some(())
    }

    fn machine(&mut self, theatre: &Theatre, kind: MachineKind, what: &str, origin: Origin) -> Option<()> {
        self.add(&format!("{}_{what}", theatre.rules.machines.get(kind)?.sounds), origin);
        Some(())
    }

    fn add(&mut self, name: &str, origin: Origin) {
        self.push(name, name.into(), origin);
    }

    /// One of the numbered takes of `family`.
    fn add_take(&mut self, family: &str, takes: usize, origin: Origin) {
        let name = format!("{family}_{}", 1 + self.random.below(takes));
        self.push(family, name, origin);
    }

    fn add_one_of(&mut self, names: &[String], origin: Origin) {
        if let Some(name) = names.get(self.random.below(names.len())) {
            self.push(&names[0], name.clone(), origin);
        }
    }

    fn push(&mut self, family: &str, name: String, origin: Origin) {
        let is_same = |other: &Waiting| other.family == family && other.origin.is_within(MERGING_DISTANCE, &origin);
        if !self.waiting.iter().any(is_same) {
            self.waiting.drain(..(self.waiting.len() + 1).saturating_sub(MAX_WAITING));
            self.waiting.push(Waiting { name, family: family.into(), origin });
        }
    }
}
