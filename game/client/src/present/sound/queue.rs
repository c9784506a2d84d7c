//! The sound of each Event. The Presenter queues one-shot sounds here until the `SoundSystem` plays them.

use glam::DVec3;
use halfspace_engine::collision::ray;
use halfspace_engine::level::Contents;
use halfspace_engine::math::Random;
use halfspace_sim::LevelEffect;
use halfspace_sim::protocol::{
    Actor, AttackKind, DamageCause, Event, MachineCue, MachineKind, MoverSounds, Noise, PlayerId, PlayerView, Tick,
};

use super::listener::{LONG_RANGE, NORMAL_RANGE, SHORT_RANGE, SoundOrigin};
use crate::present::interpolation::{Interpolation, feet};
use crate::present::level_resources::{LevelResources, POWER_WARNING_SECONDS};

/// The queue's limit, reached when nothing plays it. The oldest are dropped.
const MAX_QUEUED: usize = 96;
/// Two copies of a sound this close together, such as a shot's pellets or a pair of doors, are merged: they would only
/// be one louder sound.
const MERGING_DISTANCE: f64 = 128.0;
/// Words in a texture's name that select metal footsteps.
const METALS: [&str; 11] =
    ["metal", "plate", "steel", "iron", "grate", "tread", "lift", "hex", "girder", "pipe", "tech"];
/// The mean seconds between one machine's idle sounds.
const IDLE_SECONDS: f64 = 7.0;
/// The falling speed above which a landing is a hard one.
const HARD_LANDING: f64 = 650.0;
/// The height that is climbed between two steps on a ladder.
const CLIMB_STRIDE: f64 = 56.0;

/// A one-shot sound that is waiting to be played.
pub(super) struct QueuedSound {
    pub(super) name: String,
    /// Identifies the set of variants that it was picked from, for merging.
    group: String,
    pub(super) origin: SoundOrigin,
}

/// The one-shot sounds that have not been played yet.
pub(in crate::present) struct SoundQueue {
    pub(super) pending: Vec<QueuedSound>,
    random: Random,
}

impl Default for SoundQueue {
    fn default() -> Self {
        Self { pending: Vec::new(), random: Random::new(0) }
    }
}

impl SoundQueue {
    /// Queues the sounds between the two Snapshots. `me` is the listening player, if any.
    pub(in crate::present) fn update(
        &mut self,
        resources: &LevelResources,
        interp: &Interpolation,
        me: Option<PlayerId>,
        events: &[Event],
    ) {
        for event in events {
            self.event(resources, interp, me, event);
        }
        for climber in interp.after.players.iter().filter(|player| passes_rung(resources, interp, player)) {
            let is_own = me == Some(climber.id);
            let origin = if is_own { SoundOrigin::LOCAL } else { SoundOrigin::at(climber.position, NORMAL_RANGE) };
            self.add_variant("player/step_metal", 4, origin);
        }
        let machines = &interp.after.machines;
        if self.random.unit() < machines.len() as f64 * interp.interval() / IDLE_SECONDS {
            let machine = &machines[self.random.below(machines.len())];
            if machine.health > 0 {
                self.machine(
                    resources,
                    machine.kind,
                    "idle",
                    SoundOrigin::at(machine.position + DVec3::Z * 16.0, SHORT_RANGE),
                );
            }
        }
        let Some((before, after)) = me.and_then(|me| interp.before.player(me).zip(interp.after.player(me))) else {
            return;
        };
        let warning = |tick: Tick| tick.after(POWER_WARNING_SECONDS);
        let from = warning(interp.before.tick);
        let to = warning(interp.after.tick);
        if resources.powers(after, from).any(|(_, end)| end <= to) {
            self.add("items/power_ending", SoundOrigin::LOCAL);
        }
        if before.eye_contents.is_liquid() && !after.eye_contents.is_liquid() {
            self.add("liquids/leave", SoundOrigin::LOCAL);
        } else if after.eye_contents.is_liquid()
            && after.velocity.length() > 100.0
            && self.random.unit() < interp.interval()
        {
            self.add("liquids/swim", SoundOrigin::LOCAL);
        }
    }

    pub(in crate::present) fn footstep(
        &mut self,
        resources: &LevelResources,
        interp: &Interpolation,
        actor: Actor,
        floor: DVec3,
        is_own: bool,
    ) {
        let level = &resources.level;
        let ankle = floor + DVec3::Z * 6.0;
        if let Actor::Machine(id) = actor {
            let Some(machine) = interp.after.machine(id) else { return };
            self.machine(resources, machine.kind, "step", SoundOrigin::at(ankle, NORMAL_RANGE));
            return;
        }
        let origin = if is_own { SoundOrigin::LOCAL } else { SoundOrigin::at(ankle, NORMAL_RANGE) };
        // If the ray misses the world, the player stands on a lift or a door, which sounds of metal.
        let ground = ray(level, ankle, ankle - DVec3::Z * 24.0).and_then(|hit| hit.face(level));
        let texture = ground.map(|face| level.texture(level.geometry().material(face).frames[0]).name.to_lowercase());
        match texture {
            _ if resources.contents(interp.after, ankle).is_liquid() => self.add_variant("liquids/wade", 2, origin),
            Some(name) if !METALS.iter().any(|metal| name.contains(metal)) => {
                self.add_variant("player/step", 4, origin)
            }
            _ => self.add_variant("player/step_metal", 4, origin),
        }
    }

    pub(in crate::present) fn debris_bounce(&mut self, at: DVec3) {
        self.add_variant("impacts/debris", 2, SoundOrigin::at(at, SHORT_RANGE));
    }

    fn event(
        &mut self,
        resources: &LevelResources,
        interp: &Interpolation,
        me: Option<PlayerId>,
        event: &Event,
    ) -> Option<()> {
        let rules = &resources.rules;
        let from = |actor, at, range| {
            if me.map(Actor::Player) == Some(actor) { SoundOrigin::LOCAL } else { SoundOrigin::at(at, range) }
        };
        let attack = |kind: AttackKind| rules.attacks.get(kind);
        match *event {
            Event::Fired { by, attack: kind, at } => {
                self.add_one_of(&attack(kind)?.sounds, from(by, at, LONG_RANGE));
                let Actor::Player(id) = by else { return None };
                let powers = resources.powers(interp.after.player(id)?, interp.after.tick);
                for name in powers.filter_map(|(power, _)| power.shot_sound.as_ref()) {
                    self.add(name, from(by, at, NORMAL_RANGE));
                }
            }
            Event::Impact { attack: kind, at, normal, on } => {
                let sounds = if on == Actor::Level { &attack(kind)?.wall_sounds } else { &attack(kind)?.hit_sounds };
                self.add_one_of(sounds, from(on, at + normal * 4.0, NORMAL_RANGE));
            }
            Event::Explosion { attack: kind, at } => {
                self.add_one_of(&attack(kind)?.wall_sounds, SoundOrigin::at(at, LONG_RANGE))
            }
            Event::Hurt { victim: victim @ Actor::Player(id), cause, at, .. }
                if interp.after.player(id)?.health > 0 =>
            {
                let origin = from(victim, at, NORMAL_RANGE);
                match cause {
                    DamageCause::Drowning => self.add("player/drown", origin),
                    DamageCause::Lava | DamageCause::Slime => self.add("player/burn", origin),
                    DamageCause::Crush => self.add("impacts/crush", origin),
                    _ => self.add_variant("player/hurt", 3, origin),
                }
            }
            Event::Died { victim: victim @ Actor::Player(_), at, .. } => {
                self.add("player/die", from(victim, at, LONG_RANGE))
            }
            Event::PickedUp { player, item, at } => {
                self.add(rules.items.get(item)?.sound.as_ref()?, from(Actor::Player(player), at, NORMAL_RANGE));
            }
            Event::Machine { kind, cue, at, .. } => {
                self.cue(resources, kind, cue, SoundOrigin::at(at + DVec3::Z * 8.0, LONG_RANGE))?
            }
            Event::Broke { at, .. } => self.add("impacts/break_apart", SoundOrigin::at(at, LONG_RANGE)),
            Event::Noise { noise, at } => self.noise(resources, interp, noise, at)?,
            Event::Sound { ref name, at } => {
                self.add(name, at.map_or(SoundOrigin::LOCAL, |at| SoundOrigin::at(at, LONG_RANGE)))
            }
            Event::Played { entity } => {
                let LevelEffect::Sound(sound) = resources.effect(entity)? else { return None };
                self.add(&sound.name, SoundOrigin::of_effect(sound));
            }
            Event::Message { player, .. } if Some(player) == me => self.add("world/message", SoundOrigin::LOCAL),
            Event::Finished { .. } => self.add("world/exit", SoundOrigin::LOCAL),
            _ => {}
        }
        Some(())
    }

    fn cue(
        &mut self,
        resources: &LevelResources,
        kind: MachineKind,
        cue: MachineCue,
        origin: SoundOrigin,
    ) -> Option<()> {
        match cue {
            MachineCue::Wake | MachineCue::Rage => self.machine(resources, kind, "wake", origin)?,
            MachineCue::Warn => self.machine(resources, kind, "warn", origin)?,
            MachineCue::Strike => self.machine(resources, kind, "strike", origin)?,
            MachineCue::Flinch => self.machine(resources, kind, "flinch", origin)?,
            MachineCue::Die | MachineCue::Shatter => self.machine(resources, kind, "die", origin)?,
            MachineCue::Slam => self.add("impacts/crush", origin),
            MachineCue::Deflect => self.add("impacts/ricochet", origin),
        }
        if matches!(cue, MachineCue::Rage | MachineCue::Shatter) {
            self.add("impacts/break_apart", origin);
        }
        Some(())
    }

    fn noise(&mut self, resources: &LevelResources, interp: &Interpolation, noise: Noise, at: DVec3) -> Option<()> {
        let is_falling_fast =
            |player: &PlayerView| player.velocity.z < -HARD_LANDING && feet(player).distance(at) < MERGING_DISTANCE;
        let (name, range) = match noise {
            Noise::Jump => ("player/jump", SHORT_RANGE),
            Noise::Landing if interp.before.players.iter().any(is_falling_fast) => ("player/land_hard", NORMAL_RANGE),
            Noise::Landing => ("player/land", SHORT_RANGE),
            Noise::Splash if resources.contents(interp.after, at - DVec3::Z * 24.0) == Contents::Lava => {
                ("liquids/sizzle", NORMAL_RANGE)
            }
            Noise::Splash => ("liquids/enter", NORMAL_RANGE),
            Noise::Gasp => ("player/gasp", SHORT_RANGE),
            Noise::MoverStart(MoverSounds::Door) => ("world/door_start", NORMAL_RANGE),
            Noise::MoverStart(MoverSounds::Lift) => ("world/lift_start", NORMAL_RANGE),
            Noise::MoverStop(MoverSounds::Door) => ("world/door_stop", NORMAL_RANGE),
            Noise::MoverStop(MoverSounds::Lift) => ("world/lift_stop", NORMAL_RANGE),
            Noise::MoverStop(MoverSounds::Stone) => ("world/stone_stop", NORMAL_RANGE),
            Noise::MoverStart(MoverSounds::Stone | MoverSounds::Silent) | Noise::MoverStop(MoverSounds::Silent) => {
                return None;
            }
            Noise::Button => ("world/button", NORMAL_RANGE),
            Noise::SteamButton => ("world/button_steam", NORMAL_RANGE),
            Noise::ClunkButton => ("world/button_clunk", NORMAL_RANGE),
            Noise::ClickButton => ("world/button_click", NORMAL_RANGE),
            Noise::Beep => ("world/message", NORMAL_RANGE),
            Noise::LargeSwitch => ("world/large_switch", NORMAL_RANGE),
            Noise::TeleportTrain => return None,
            Noise::Locked => ("world/locked", NORMAL_RANGE),
            Noise::Unlocked => ("world/unlock", NORMAL_RANGE),
            Noise::Teleport => ("world/teleport", LONG_RANGE),
            Noise::Push => ("world/push", NORMAL_RANGE),
            Noise::Secret => ("world/secret", LONG_RANGE),
            Noise::Respawn => ("items/respawn", NORMAL_RANGE),
            Noise::Switch => ("weapons/switch", SHORT_RANGE),
            Noise::Empty => ("weapons/empty", SHORT_RANGE),
            Noise::Bounce(kind) => (resources.rules.projectiles.get(kind)?.bounce_sound.as_deref()?, NORMAL_RANGE),
        };
        self.add(name, SoundOrigin::at(at, range));
        Some(())
    }

    fn machine(
        &mut self,
        resources: &LevelResources,
        kind: MachineKind,
        what: &str,
        origin: SoundOrigin,
    ) -> Option<()> {
        self.add(&format!("{}_{what}", resources.rules.machines.get(kind)?.sounds), origin);
        Some(())
    }

    fn add(&mut self, name: &str, origin: SoundOrigin) {
        self.push(name, name.into(), origin);
    }

    /// Queues one of the numbered variants of `group` at random.
    fn add_variant(&mut self, group: &str, variants: usize, origin: SoundOrigin) {
        let name = format!("{group}_{}", 1 + self.random.below(variants));
        self.push(group, name, origin);
    }

    fn add_one_of(&mut self, names: &[String], origin: SoundOrigin) {
        if let Some(name) = names.get(self.random.below(names.len())) {
            self.push(&names[0], name.clone(), origin);
        }
    }

    fn push(&mut self, group: &str, name: String, origin: SoundOrigin) {
        let is_same = |other: &QueuedSound| other.group == group && other.origin.is_within(MERGING_DISTANCE, &origin);
        if !self.pending.iter().any(is_same) {
            self.pending.drain(..(self.pending.len() + 1).saturating_sub(MAX_QUEUED));
            self.pending.push(QueuedSound { name, group: group.into(), origin });
        }
    }
}

/// Whether `player` took a step on a ladder between the two Snapshots.
fn passes_rung(resources: &LevelResources, interp: &Interpolation, player: &PlayerView) -> bool {
    let Some(before) = interp.before.player(player.id).filter(|it| it.teleports == player.teleports) else {
        return false;
    };
    let rung = |player: &PlayerView| (feet(player).z / CLIMB_STRIDE).floor();
    // A climber keeps a steady speed, unlike a player who jumps or falls past the ladder.
    let is_steady = (player.velocity.z - before.velocity.z).abs() < 1.0;
    let body = player.shape.bounds(player.position);
    !player.on_ground
        && is_steady
        && rung(before) != rung(player)
        && resources.ladders.iter().any(|ladder| ladder.bounds.touches(&body))
}
