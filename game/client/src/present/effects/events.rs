//! The visual effect of each Event: muzzle flashes, impacts, explosions, deaths and splashes.

use glam::{DVec3, Vec3};
use halfspace_engine::collision::ray;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Contents, Effect as LightEffect};
use halfspace_engine::math::Angles;
use halfspace_sim::protocol::TICK_SECONDS;
use halfspace_sim::protocol::{
    Actor, AttackKind, BrushView, Event, MachineCue, MachineId, MachineKind, MachineView, Noise,
};
use halfspace_sim::rules::Colour;
use halfspace_sim::rules::{AttackRow, Effect};

use super::context::EffectContext;
use super::pools::{Effects, Flash};
use super::presets;
use super::shards::shatter;
use crate::present::colour::opaque;
use crate::present::entity_models::{machine_actor, torn_parts};
use crate::present::level_resources::LevelResources;
use crate::present::muzzle::MUZZLE_FLASH_SECONDS;

/// More than the distance from a body's centre to its top or its feet.
const BODY_REACH: f64 = 48.0;
/// The splash radius that the presets are sized for.
const REFERENCE_RADIUS: f64 = 160.0;
/// An attack with no more range than this is melee, and has no tracer.
const MELEE_RANGE: f64 = 160.0;
const FIRELIGHT: Vec3 = Vec3::new(1.9, 1.0, 0.38);
const SLIME: u32 = 0xff90_e040;

impl Effects {
    pub(super) fn spawn_for_events(&mut self, context: &EffectContext) {
        let resources = context.resources;
        let attacks = &context.resources.rules.attacks;
        // A hitscan shot's Impact events directly follow its Fired event.
        let mut shot: Option<(AttackKind, DVec3)> = None;
        for event in context.events {
            match *event {
                Event::Fired { by, attack, at } => {
                    let Some(row) = attacks.get(attack) else { continue };
                    let muzzle = context.muzzle(by, at);
                    self.muzzle_flash(row, muzzle, context.flash_light(by, at), context.is_viewer(by));
                    shot = row.projectile.is_none().then_some((attack, muzzle));
                }
                Event::Impact { attack, at, normal, on } => {
                    let Some(row) = attacks.get(attack) else { continue };
                    if let Some((_, muzzle)) = shot.filter(|&(fired, _)| fired == attack) {
                        self.tracer(context, row, muzzle, at + normal);
                    }
                    if !context.is_viewer(on) {
                        self.impact(resources, row, at, normal, on);
                    }
                }
                Event::Beam { by, attack, from, to } => {
                    let colour = attacks.get(attack).and_then(|row| row.beam).map_or(u32::MAX, opaque);
                    self.beams.add_beam(by, [context.muzzle(by, from), to], colour, self.now);
                }
                Event::Light { at, colour, radius, ticks } => {
                    let seconds = f64::from(ticks.max(1)) * TICK_SECONDS;
                    self.spawn_flash(Flash::new(radius.into(), Colour(colour).channels() * 1.3, seconds), at);
                }
                Event::Explosion { attack, at } => {
                    if let Some(row) = attacks.get(attack) {
                        self.explosion(resources, row, at);
                    }
                }
                Event::Machine { id, kind, cue, .. } => _ = self.machine(context, id, kind, cue),
                Event::Broke { model, at, from } => self.broken_wall(context, model, (at - from).normalize_or_zero()),
                Event::PickedUp { at, .. } => self.spawn_burst(&presets::GLINT, at, DVec3::ZERO),
                Event::Noise { noise, at } => self.noise(context, noise, at),
                _ => {}
            }
        }
    }

    /// The viewer's own flash sprite is drawn with the view model, so only its light is added here.
    fn muzzle_flash(&mut self, attack: &AttackRow, muzzle: DVec3, shadows_from: Option<DVec3>, is_own: bool) {
        let sprite = attack.flash.clone().filter(|_| !is_own);
        if attack.light.is_some() || sprite.is_some() {
            let colour = attack.light.map_or(Vec3::ZERO, |light| light.channels() * 1.3);
            // A shadow shows only if the light reaches the wall behind what casts it.
            let radius = if shadows_from.is_some() { 480.0 } else { 240.0 };
            let seconds = MUZZLE_FLASH_SECONDS * 1.3;
            self.spawn_flash(Flash { radius, colour, seconds, sprite, shadows_from }, muzzle);
        }
    }

    fn tracer(&mut self, context: &EffectContext, attack: &AttackRow, from: DVec3, to: DVec3) {
        if attack.beam.is_none() && attack.range > MELEE_RANGE {
            let delay = self.random.between(0.0..0.02);
            self.beams.add_tracer([from, to], self.now + delay);
        }
        if let Some((surface, _)) = context.liquid_surface(from, to) {
            self.spawn_burst(&presets::SPRAY, surface, DVec3::ZERO);
        }
    }

    fn impact(&mut self, resources: &LevelResources, attack: &AttackRow, at: DVec3, normal: DVec3, on: Actor) {
        let near = at + normal * 1.5;
        let clear = at + normal * 5.0;
        // About four of a shot's pellets make sparks, however many it has.
        let has_sparks = self.random.below(usize::from(attack.count).div_ceil(4)) == 0;
        let (radius, darkness) = match attack.effect {
            Effect::Nothing => return,
            Effect::Sparks if has_sparks => {
                self.spawn_burst(if on == Actor::Level { &presets::CHIPS } else { &presets::SHAVINGS }, near, normal);
                self.spawn_sprite(presets::SPARK, clear);
                self.spawn_sprite(if on == Actor::Level { presets::SMOKE } else { presets::FLARE.scaled(1.6) }, clear);
                (2.6, 0.9)
            }
            Effect::Sparks => (2.6, 0.9),
            Effect::Scorch | Effect::Fireball => {
                let light = attack.beam.or(attack.light);
                self.spawn_burst(&presets::CHIPS, near, normal);
                self.spawn_sprite(
                    light.map_or(presets::FLARE, |it| presets::FLARE.tinted(opaque(it))).scaled(2.2),
                    clear,
                );
                (6.0, 0.55)
            }
            Effect::Slime => {
                self.spawn_burst(&presets::SLIME, near, normal);
                (14.0, 0.4)
            }
        };
        match on {
            Actor::Level => {
                self.spawn_burst(&presets::GRIT, near, normal);
                self.spawn_decal(resources, near, normal * -8.0, radius, darkness);
            }
            Actor::Machine(_) => self.spawn_burst(&presets::OIL, near, normal),
            Actor::Player(_) => self.spawn_burst(&presets::BLOOD, near, normal),
        }
    }

    fn explosion(&mut self, resources: &LevelResources, attack: &AttackRow, at: DVec3) {
        let scale = (attack.splash_radius / REFERENCE_RADIUS).clamp(0.3, 2.0);
        let middle = self.clear_of_walls(resources, at, 40.0 * scale);
        match attack.effect {
            Effect::Nothing => return,
            Effect::Fireball => {
                self.fireball(resources, middle, scale);
                self.debris.spawn_shrapnel(resources, middle, self.now, &mut self.random);
            }
            Effect::Slime => {
                for _ in 0..2 {
                    self.spawn_burst(&presets::SLIME, middle, DVec3::ZERO);
                }
                self.spawn_sprite(presets::FLARE.tinted(SLIME).scaled(9.0 * scale), middle);
                self.spawn_sprite(presets::SOOT.tinted(SLIME).scaled(3.2 * scale), middle);
                self.blast_flash(resources, Flash::new(220.0, Vec3::new(0.5, 1.2, 0.2), 0.4), middle);
            }
            Effect::Sparks | Effect::Scorch => self.dust_ring(at, scale),
        }
        for direction in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
            self.spawn_decal(resources, at, direction * 48.0 * scale, 44.0 * scale, 0.75);
        }
    }

    fn broken_wall(&mut self, context: &EffectContext, model: BrushModelId, away: DVec3) {
        let pose = context.interp.before.brush(model).map(BrushView::pose).unwrap_or_default();
        for (index, shard) in shatter(&context.resources.level, model, &mut self.random).into_iter().enumerate() {
            let shard = shard.posed(&pose);
            self.spawn_burst(&presets::GRIT, shard.centre, away);
            if index % 3 == 0 {
                self.spawn_sprite(presets::SMOKE.scaled(shard.half_size.x / 4.0), shard.centre);
            }
            self.debris.spawn_shard(shard, away, self.now, &mut self.random);
        }
    }

    /// Moves `at` away from nearby walls, which would clip a flat sprite along a straight line.
    fn clear_of_walls(&self, resources: &LevelResources, at: DVec3, clearance: f64) -> DVec3 {
        let directions = DVec3::AXES.into_iter().flat_map(|axis| [axis * clearance, axis * -clearance]);
        at - directions
            .filter_map(|direction| Some(direction * (1.0 - ray(&resources.level, at, at + direction)?.fraction)))
            .sum::<DVec3>()
            * 0.7
    }

    fn fireball(&mut self, resources: &LevelResources, at: DVec3, scale: f64) {
        self.spawn_burst(&presets::SPARKS, at, DVec3::ZERO);
        self.spawn_sprite(presets::FIREBALL.scaled(scale), at);
        self.spawn_sprite(presets::FLARE.scaled(15.0 * scale), at);
        self.spawn_sprite(presets::SHOCK.scaled(scale), at);
        for lobe in 1..=3 {
            let position = at + self.random_offset(30.0 * scale);
            let delay = 0.05 * f64::from(lobe);
            self.spawn_sprite_after(delay, presets::FIREBALL.scaled(0.55 * scale), position);
            self.spawn_sprite_after(delay + 0.25, presets::SOOT.scaled(2.0 * scale), position);
        }
        self.blast_flash(resources, Flash::new(330.0 * scale as f32, FIRELIGHT, 0.5), at);
    }

    fn blast_flash(&mut self, resources: &LevelResources, flash: Flash, at: DVec3) {
        let shadows_from = resources.asked.has(LightEffect::Shadows).then_some(at);
        self.spawn_flash(Flash { shadows_from, ..flash }, at);
    }

    /// A ring of dust that spreads over the floor.
    fn dust_ring(&mut self, floor: DVec3, scale: f64) {
        const SPRITES_PER_RING: u32 = 14;
        self.spawn_burst(&presets::SPARKS, floor + DVec3::Z * 6.0, DVec3::ZERO);
        for (ring, index) in
            (1..=3).flat_map(|ring| (0..SPRITES_PER_RING).map(move |index| (f64::from(ring), f64::from(index))))
        {
            let direction = Angles::new((index + ring / 2.0) * 360.0 / f64::from(SPRITES_PER_RING), 0.0).forward();
            self.spawn_sprite_after(
                0.05 * ring,
                presets::SMOKE.scaled(2.0),
                floor + direction * 42.0 * ring * scale + DVec3::Z * 10.0,
            );
        }
    }

    fn machine(&mut self, context: &EffectContext, id: MachineId, kind: MachineKind, cue: MachineCue) -> Option<()> {
        let EffectContext { resources, interp, walk_cycles, .. } = *context;
        let machine: &MachineView = interp.before.machine(id).or(interp.after.machine(id))?;
        let row = resources.rules.machines.get(kind)?;
        let actor = machine_actor(resources, interp, walk_cycles, machine)?;
        let centre = row.centre(machine.position);
        let scale = row.shape().radii().length() / 70.0;
        match cue {
            MachineCue::Slam => self.dust_ring(machine.position, 1.0),
            MachineCue::Deflect => self.spawn_sprite(presets::SHOCK.tinted(0xff90_c8ff).scaled(0.4 * scale), centre),
            MachineCue::Rage | MachineCue::Die | MachineCue::Shatter => {
                self.fireball(resources, centre, scale);
                let lost = if cue == MachineCue::Shatter { u128::MAX } else { torn_parts(&actor.model, id) };
                self.debris.spawn_parts(
                    &actor,
                    if cue == MachineCue::Rage { 0 } else { lost },
                    centre,
                    self.now,
                    &mut self.random,
                );
                self.debris.spawn_models(resources, &row.parts, centre, self.now, &mut self.random);
            }
            MachineCue::Wake | MachineCue::Warn | MachineCue::Strike | MachineCue::Flinch => {}
        }
        Some(())
    }

    fn noise(&mut self, context: &EffectContext, noise: Noise, at: DVec3) {
        let reach = DVec3::Z * BODY_REACH;
        match noise {
            Noise::Splash => {
                let surface =
                    [0.0, 0.5, 1.0].into_iter().find_map(|low| context.liquid_surface(at + reach, at - reach * low));
                if let Some((surface, liquid)) = surface {
                    self.splash(surface, liquid);
                }
            }
            Noise::Landing => {
                if let Some(floor) = ray(&context.resources.level, at, at - reach) {
                    self.spawn_burst(&presets::DUST, floor.point + floor.normal * 2.0, DVec3::ZERO);
                }
            }
            Noise::Bounce(_) => self.spawn_burst(&presets::CHIPS, at, DVec3::ZERO),
            Noise::Teleport => {
                self.spawn_burst(&presets::SHIMMER, at, DVec3::ZERO);
                self.spawn_sprite(presets::TELEPORT, at);
                self.spawn_flash(Flash::new(200.0, Vec3::new(0.3, 1.2, 1.1), 0.4), at);
            }
            Noise::Respawn | Noise::TeleportTrain => self.spawn_sprite(presets::TELEPORT.scaled(0.6), at),
            _ => {}
        }
    }

    fn splash(&mut self, surface: DVec3, liquid: Contents) {
        let drops = match liquid {
            Contents::Lava => &presets::SLAG,
            Contents::Slime => &presets::SLIME,
            _ => &presets::DROPS,
        };
        self.spawn_burst(drops, surface + DVec3::Z, DVec3::ZERO);
        if liquid == Contents::Water {
            self.spawn_sprite(presets::SPLASH, surface + DVec3::Z * presets::SPLASH.sizes[0] / 2.0);
        }
    }
}
