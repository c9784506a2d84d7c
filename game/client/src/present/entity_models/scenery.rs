//! Static scenery: torches, flames, bubbles and placed models. Each depends only on its position and the time.

use glam::DVec3;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Blend, Particle, Scene};
use halfspace_sim::protocol::ThingKind;

use crate::present::animation::{ClipChoice, ClipTime, posed_actor};
use crate::present::colour::faded;
use crate::present::curves::{phase_offset, wave};
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;

const FLAME_LOOPS_PER_SECOND: f64 = 1.4;
const FLAME_GLOW: u32 = 0xffff_7820;
const EMBER: u32 = 0xffff_a040;
const BUBBLE: u32 = 0xa0c0_e8f0;
/// Particles are too small to see beyond this distance.
const PARTICLE_RANGE: f64 = 768.0;

pub(super) fn add_to_scene(resources: &LevelResources, interp: &Interpolation, scene: &mut Scene) {
    for (index, prop) in (0..).zip(&resources.scenery) {
        let row = &resources.rules[prop.kind];
        let seconds = interp.seconds() + 10.0 * phase_offset(index);
        if let Some(fitted) = resources.models.thing(ThingKind::Prop(prop.kind)) {
            let facing = Angles::new(prop.yaw.0, 0.0);
            scene.actors.push(posed_actor(fitted, ClipChoice::idle(seconds), prop.position, facing));
        }
        let is_near = prop.position.distance(scene.camera.eye) < PARTICLE_RANGE;
        if row.flame > 0.0 {
            let middle = prop.position + DVec3::Z * row.flame * 0.4;
            let phase = seconds * FLAME_LOOPS_PER_SECOND;
            scene.sprites.extend(resources.sprite("flame", phase.fract(), middle, row.flame));
            resources.add_glow(middle, row.flame * 2.6, faded(FLAME_GLOW, 0.42 + 0.06 * wave(phase * 3.0)), scene);
            scene.particles.extend(rising_particles(middle, row.flame * 1.6, seconds * 0.7).filter(|_| is_near).map(
                |(at, age)| {
                    let mut ember = Particle::new(at, 0.8, faded(EMBER, 1.0 - age));
                    ember.blend = Blend::Add;
                    ember
                },
            ));
        }
        if row.bubbles && is_near {
            let wet = rising_particles(prop.position, 128.0, seconds * 0.3)
                .filter(|it| resources.contents(interp.after, it.0).is_liquid());
            scene.particles.extend(wet.map(|(at, _)| Particle::new(at, 1.5, BUBBLE)));
        }
    }
}

/// Adds each `misc_model` that is in the game.
pub(super) fn add_placed_models(resources: &LevelResources, interp: &Interpolation, scene: &mut Scene) {
    for (index, (placed, hull)) in (0..).zip(&resources.models.placed) {
        if hull.is_none_or(|hull| interp.after.brush(hull).is_some()) {
            let time = ClipTime::Looping(interp.seconds() + 10.0 * phase_offset(index));
            let mut actor = placed.clone();
            actor.seconds = actor.animation.map_or(0.0, |animation| time.seconds_into(&actor.model, animation));
            scene.actors.push(actor);
        }
    }
}

/// A few particles that drift up from `root`, each with the fraction of `height` that it has climbed.
fn rising_particles(root: DVec3, height: f64, phase: f64) -> impl Iterator<Item = (DVec3, f64)> {
    (1..=5).map(move |particle| {
        let lap = phase + phase_offset(particle);
        let age = (phase + phase_offset(particle)).fract();
        let drift = Angles::new(137.5 * lap.floor() + 72.0 * f64::from(particle) + 200.0 * age, 0.0).forward();
        (root + (drift * 0.15 + DVec3::Z) * age * height, age)
    })
}
