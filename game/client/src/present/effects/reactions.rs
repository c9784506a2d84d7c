//! What each Event looks like.

use glam::{DVec3, Vec3};
use halfspace_engine::collision::ray;
use halfspace_engine::level::Contents;
use halfspace_engine::math::Angles;

use super::{Effects, FLASH_SECONDS, Flash, recipes};
use crate::present::canvas::opaque;
use crate::present::cast::{Gaits, machine_actor, part_place, player_actor, torn_parts};
use crate::present::moment::Moment;
use crate::present::theatre::Theatre;
use crate::present::viewer::muzzle_offset;
use halfspace_sim::protocol::{AttackKind, Cue, Event, MachineId, MachineKind, MachineView, Noise, PlayerId, Who};
use halfspace_sim::rules::{AttackRow, Effect};

/// Further from a body's centre than its top or its feet.
const BODY_REACH: f64 = 48.0;
/// The reach of the blast that the recipes are drawn for.
const USUAL_BLAST: f64 = 160.0;
/// An attack that reaches no further is a blow, and has no tracer.
const ARMS_LENGTH: f64 = 160.0;
const FIRELIGHT: Vec3 = Vec3::new(1.9, 1.0, 0.38);
const SLIME: u32 = 0xff90_e040;

/// The Events between two Snapshots, with all that is needed to make sense of them.
pub(in crate::present) struct Cause<'a> {
    pub(in crate::present) theatre: &'a Theatre,
    pub(in crate::present) moment: &'a Moment<'a>,
    pub(in crate::present) gaits: &'a Gaits,
    pub(in crate::present) events: &'a [Event],
    /// The player whose eyes it is all seen through.
    pub(in crate::present) viewer: Option<PlayerId>,
}

impl Cause<'_> {
    /// Where a shot that the sim began at `at` is seen to leave from.
    fn muzzle(&self, by: Who, at: DVec3) -> DVec3 {
        let Who::Player(id) = by else { return at };
        let Some(player) = self.moment.after.player(id) else { return at };
        let body = player_actor(self.theatre, self.moment, self.gaits, player).filter(|_| self.viewer != Some(id));
        let in_hand = at + player.angles.forward() * 14.0 + muzzle_offset(player.angles) * 0.5;
        body.and_then(|body| part_place(&body, "muzzle")).unwrap_or(in_hand)
    }

    fn is_viewer(&self, who: Who) -> bool {
        self.viewer.is_some_and(|viewer| who == Who::Player(viewer))
    }
}

impl Effects {
    pub(super) fn react(&mut self, cause: &Cause) {
        let (theatre, attacks) = (cause.theatre, &cause.theatre.rules.attacks);
        // The rays of a shot land straight after it.
        let mut shot: Option<(AttackKind, DVec3)> = None;
        for event in cause.events {
            match *event {
                Event::Fired { by, attack, at } => {
                    let (Some(row), muzzle) = (attacks.get(attack), cause.muzzle(by, at)) else { continue };
                    self.fire(row, muzzle, cause.is_viewer(by));
                    shot = row.projectile.is_none().then_some((attack, muzzle));
                }
                Event::Impact { attack, at, normal, on } => {
                    let Some(row) = attacks.get(attack) else { continue };
                    if let Some((_, muzzle)) = shot.filter(|&(fired, _)| fired == attack) {
                        self.trace(theatre, row, muzzle, at + normal);
                    }
                    if !cause.is_viewer(on) {
                        self.impact(theatre, row, at, normal, on);
                    }
                }
                Event::Beam { by, attack, from, to } => {
                    let colour = attacks.get(attack).and_then(|row| row.beam).map_or(u32::MAX, opaque);
                    self.streaks.add_beam(by, [cause.muzzle(by, from), to], colour, self.now);
                }
                Event::Explosion { attack, at } => {
                    attacks.get(attack).into_iter().for_each(|it| self.blast(theatre, it, at))
                }
                Event::Machine { id, kind, cue, .. } => _ = self.machine(cause, id, kind, cue),
                Event::PickedUp { at, .. } => self.throw(&recipes::GLINT, at, DVec3::ZERO),
                Event::Noise { noise, at } => self.noise(theatre, noise, at),
                _ => {}
            }
        }
    }

    /// The viewer's own flash is drawn with the weapon in hand.
    fn fire(&mut self, attack: &AttackRow, muzzle: DVec3, is_own: bool) {
        let sprite = attack.flash.clone().filter(|_| !is_own);
        if attack.light.is_some() || sprite.is_some() {
            let colour = attack.light.map_or(Vec3::ZERO, |light| light.channels() * 1.3);
            self.flash(Flash { radius: 240.0, colour, seconds: FLASH_SECONDS * 1.3, sprite }, muzzle);
        }
    }

    fn trace(&mut self, theatre: &Theatre, attack: &AttackRow, from: DVec3, to: DVec3) {
        if attack.beam.is_none() && attack.range > ARMS_LENGTH {
            let delay = self.random.between(0.0..0.02);
            self.streaks.add_tracer([from, to], self.now + delay);
        }
        if let Some((surface, _)) = theatre.waterline(from, to) {
            self.throw(&recipes::SPRAY, surface, DVec3::ZERO);
        }
    }

    fn impact(&mut self, theatre: &Theatre, attack: &AttackRow, at: DVec3, normal: DVec3, on: Who) {
        let (near, clear) = (at + normal * 1.5, at + normal * 5.0);
        // A shot's pellets share its sparks between them.
        let is_showy = self.random.below(usize::from(attack.count).div_ceil(4)) == 0;
        let (radius, darkness) = match attack.effect {
            Effect::Nothing => return,
            Effect::Sparks if is_showy => {
                self.throw(if on == Who::Level { &recipes::CHIPS } else { &recipes::SHAVINGS }, near, normal);
                self.puff(recipes::SPARK, clear);
                self.puff(if on == Who::Level { recipes::SMOKE } else { recipes::FLARE.scaled(1.6) }, clear);
                (2.6, 0.9)
            }
            Effect::Sparks => (2.6, 0.9),
            Effect::Scorch | Effect::Fireball => {
                let light = attack.beam.or(attack.light);
                self.throw(&recipes::CHIPS, near, normal);
                self.puff(light.map_or(recipes::FLARE, |it| recipes::FLARE.tinted(opaque(it))).scaled(2.2), clear);
                (6.0, 0.55)
            }
            Effect::Slime => {
                self.throw(&recipes::SLIME, near, normal);
                (14.0, 0.4)
            }
        };
        match on {
            Who::Level => {
                self.throw(&recipes::GRIT, near, normal);
                self.stain(theatre, near, normal * -8.0, radius, darkness);
            }
            Who::Machine(_) => self.throw(&recipes::OIL, near, normal),
            Who::Player(_) => self.throw(&recipes::BLOOD, near, normal),
        }
    }

    fn blast(&mut self, theatre: &Theatre, attack: &AttackRow, at: DVec3) {
        let scale = (attack.splash_radius / USUAL_BLAST).clamp(0.3, 2.0);
        let middle = self.clear_of_walls(theatre, at, 40.0 * scale);
        match attack.effect {
            Effect::Nothing => return,
            Effect::Fireball => {
                self.explode(middle, scale);
                self.wreckage.scatter_shrapnel(theatre, middle, self.now, &mut self.random);
            }
            Effect::Slime => {
                (0..2).for_each(|_| self.throw(&recipes::SLIME, middle, DVec3::ZERO));
                self.puff(recipes::FLARE.tinted(SLIME).scaled(9.0 * scale), middle);
                self.puff(recipes::SOOT.tinted(SLIME).scaled(3.2 * scale), middle);
                self.flash(
                    Flash { radius: 220.0, colour: Vec3::new(0.5, 1.2, 0.2), seconds: 0.4, sprite: None },
                    middle,
                );
            }
            Effect::Sparks | Effect::Scorch => self.pound(at, scale),
        }
        for way in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
            self.stain(theatre, at, way * 48.0 * scale, 44.0 * scale, 0.75);
        }
    }

    /// A sprite is flat, and a wall cuts it off in a straight line unless it is moved out.
    fn clear_of_walls(&self, theatre: &Theatre, at: DVec3, room: f64) -> DVec3 {
        let ways = DVec3::AXES.into_iter().flat_map(|axis| [axis * room, axis * -room]);
        at - ways.filter_map(|way| Some(way * (1.0 - ray(&theatre.level, at, at + way)?.fraction))).sum::<DVec3>() * 0.7
    }

    fn explode(&mut self, at: DVec3, scale: f64) {
        self.throw(&recipes::SPARKS, at, DVec3::ZERO);
        self.puff(recipes::FIREBALL.scaled(scale), at);
        self.puff(recipes::FLARE.scaled(15.0 * scale), at);
        self.puff(recipes::SHOCK.scaled(scale), at);
        for lobe in 1..=3 {
            let (place, delay) = (at + self.scatter(30.0 * scale), 0.05 * f64::from(lobe));
            self.puff_after(delay, recipes::FIREBALL.scaled(0.55 * scale), place);
            self.puff_after(delay + 0.25, recipes::SOOT.scaled(2.0 * scale), place);
        }
        self.flash(Flash { radius: 330.0 * scale as f32, colour: FIRELIGHT, seconds: 0.5, sprite: None }, at);
    }

    /// A ring of dust that runs out over the floor.
    fn pound(&mut self, floor: DVec3, scale: f64) {
        const PUFFS: u32 = 14;
        self.throw(&recipes::SPARKS, floor + DVec3::Z * 6.0, DVec3::ZERO);
        for (ring, puff) in (1..=3).flat_map(|ring| (0..PUFFS).map(move |puff| (f64::from(ring), f64::from(puff)))) {
            let way = Angles::new((puff + ring / 2.0) * 360.0 / f64::from(PUFFS), 0.0).forward();
            self.puff_after(
                0.05 * ring,
                recipes::SMOKE.scaled(2.0),
                floor + way * 42.0 * ring * scale + DVec3::Z * 10.0,
            );
        }
    }

    fn machine(&mut self, cause: &Cause, id: MachineId, kind: MachineKind, cue: Cue) -> Option<()> {
        let Cause { theatre, moment, gaits, .. } = *cause;
        let machine: &MachineView = moment.before.machine(id).or(moment.after.machine(id))?;
        let (row, actor) = (theatre.rules.machines.get(kind)?, machine_actor(theatre, moment, gaits, machine)?);
        let (centre, scale) = (row.centre(machine.position), row.shape().radii().length() / 70.0);
        match cue {
            Cue::Slam => self.pound(machine.position, 1.0),
            Cue::Deflect => self.puff(recipes::SHOCK.tinted(0xff90_c8ff).scaled(0.4 * scale), centre),
            Cue::Rage | Cue::Die | Cue::Shatter => {
                self.explode(centre, scale);
                let lost = if cue == Cue::Shatter { u128::MAX } else { torn_parts(&actor.model, id) };
                self.wreckage.tear(&actor, if cue == Cue::Rage { 0 } else { lost }, centre, self.now, &mut self.random);
                self.wreckage.scatter_named(theatre, &row.parts, centre, self.now, &mut self.random);
            }
            Cue::Wake | Cue::Warn | Cue::Strike | Cue::Flinch => {}
        }
        Some(())
    }

    fn noise(&mut self, theatre: &Theatre, noise: Noise, at: DVec3) {
        let reach = DVec3::Z * BODY_REACH;
        match noise {
            Noise::Splash => {
                let surface =
                    [0.0, 0.5, 1.0].into_iter().find_map(|low| theatre.waterline(at + reach, at - reach * low));
                surface.into_iter().for_each(|(surface, liquid)| self.splash(surface, liquid));
            }
            Noise::Landing => {
                if let Some(floor) = ray(&theatre.level, at, at - reach) {
                    self.throw(&recipes::DUST, floor.point + floor.normal * 2.0, DVec3::ZERO);
                }
            }
            Noise::Bounce(_) => self.throw(&recipes::CHIPS, at, DVec3::ZERO),
            Noise::Teleport => {
                self.throw(&recipes::SHIMMER, at, DVec3::ZERO);
                self.puff(recipes::ARRIVAL, at);
                self.flash(Flash { radius: 200.0, colour: Vec3::new(0.3, 1.2, 1.1), seconds: 0.4, sprite: None }, at);
            }
            Noise::Respawn => self.puff(recipes::ARRIVAL.scaled(0.6), at),
            _ => {}
        }
    }

    pub(super) fn splash(&mut self, surface: DVec3, liquid: Contents) {
        let drops = match liquid {
            Contents::Lava => &recipes::SLAG,
            Contents::Slime => &recipes::SLIME,
            _ => &recipes::DROPS,
        };
        self.throw(drops, surface + DVec3::Z, DVec3::ZERO);
        if liquid == Contents::Water {
            self.puff(recipes::SPLASH, surface + DVec3::Z * recipes::SPLASH.sizes[0] / 2.0);
        }
    }
}
