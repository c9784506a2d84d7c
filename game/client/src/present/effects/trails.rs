//! Continuous emitters: projectile trails, and the smoke of damaged or dead machines.

use glam::DVec3;
use halfspace_sim::protocol::{Action, ThingKind};
use halfspace_sim::rules::Trail;

use super::context::EffectContext;
use super::pools::Effects;
use super::presets;
use crate::present::interpolation::previous_state;

/// Units between the sprites of a trail.
const SPACING: f64 = 11.0;
const MAX_STEPS: f64 = 16.0;
/// No trail is spawned this near to the viewer's eye, where it would hide the view.
const CLEARANCE: f64 = 72.0;
/// A wreck's smoke: sprites per second, duration, and the distance beyond which none is spawned.
const SMOULDER_RATE: f64 = 7.0;
const SMOULDER_SECONDS: f64 = 5.0;
const SMOULDER_RANGE: f64 = 1500.0;
/// A machine smokes below this fraction of its health.
const SMOKING_HEALTH: f64 = 0.4;

impl Effects {
    pub(super) fn spawn_trails(&mut self, context: &EffectContext) {
        let EffectContext { resources, interp, .. } = *context;
        let eye = context.viewer.and_then(|id| interp.after.player(id)).map(|viewer| viewer.eye);
        for thing in &interp.after.things {
            let ThingKind::Projectile(kind) = thing.kind else { continue };
            let Some(row) = resources.rules.projectiles.get(kind) else { continue };
            let from = previous_state(&interp.before.things, thing, |thing| thing.id).position;
            let to = thing.position;
            if let Some((surface, _)) = context.liquid_surface(from, to) {
                self.spawn_burst(&presets::SPRAY, surface, DVec3::ZERO);
            }
            let count = (from.distance(to) / SPACING + self.random.unit()).floor().min(MAX_STEPS);
            for fraction in (0..count as u32).map(|step| (f64::from(step) + 0.5) / count) {
                let at = from.lerp(to, fraction);
                if eye.is_none_or(|eye| eye.distance(at) > CLEARANCE) {
                    let is_wet = resources.contents(interp.after, at).is_liquid();
                    self.trail(row.trail, at, fraction * interp.interval(), is_wet);
                }
            }
        }
        for machine in &interp.after.machines {
            let Some(row) = resources.rules.machines.get(machine.kind) else { continue };
            let is_wreck = machine.action == Action::Die;
            let shape = row.shape();
            let is_damaged = f64::from(machine.health) < f64::from(row.health) * SMOKING_HEALTH;
            let smokes = if is_wreck { interp.since(machine.since) < SMOULDER_SECONDS } else { is_damaged };
            let is_near = eye.is_none_or(|eye| eye.distance(machine.position) < SMOULDER_RANGE);
            if smokes && is_near && self.random.unit() < SMOULDER_RATE * interp.interval() {
                let height = shape.tall() * if is_wreck { 0.7 } else { 1.5 };
                let at = machine.position + DVec3::Z * height + self.random_offset(shape.wide() * 0.3);
                self.spawn_sprite(presets::SOOT.scaled(shape.wide() / 20.0), at);
                self.spawn_burst(&presets::EMBERS, at, DVec3::Z);
            }
        }
    }

    fn trail(&mut self, trail: Trail, at: DVec3, delay: f64, is_wet: bool) {
        let drifted = at + self.random_offset(1.5);
        match trail {
            Trail::Nothing => {}
            _ if is_wet => self.spawn_burst(&presets::BUBBLES, at, DVec3::ZERO),
            Trail::Smoke => self.spawn_sprite_after(delay, presets::SMOKE.scaled(0.7), drifted),
            Trail::Fire => {
                self.spawn_sprite_after(delay, presets::EXHAUST, at);
                self.spawn_sprite_after(delay + 0.05, presets::SMOKE, drifted);
            }
            Trail::Sparks => self.spawn_burst(&presets::EMBERS, at, DVec3::ZERO),
            Trail::Slime => self.spawn_burst(&presets::DRIPS, at, DVec3::ZERO),
        }
    }
}
