//! Torches, flames and rising bubbles. They are in no Snapshot: each follows from its place and the time.

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Actor, Blend, Particle, Scene};

use super::{Progress, play, stagger};
use crate::present::canvas::faded;
use crate::present::moment::wave;
use crate::present::theatre::Theatre;

const FLAME_LOOPS_PER_SECOND: f64 = 1.4;
const FLAME_GLOW: u32 = 0xffff_7820;
const EMBER: u32 = 0xffff_a040;
const BUBBLE: u32 = 0xa0c0_e8f0;
/// Specks are too small to see from further than this.
const SPECK_RANGE: f64 = 768.0;

pub(super) fn compose(theatre: &Theatre, seconds: f64, scene: &mut Scene) {
    for (index, prop) in (0..).zip(&theatre.scenery) {
        let (row, seconds) = (&theatre.rules[prop.kind], seconds + 10.0 * stagger(index));
        if let Some(model) = row.model.as_ref().and_then(|name| theatre.art.model(name)) {
            let mut actor = Actor::new(model, prop.position, Angles::new(prop.yaw.0, 0.0));
            play(&mut actor, "idle", Progress::Looping(seconds));
            scene.actors.push(actor);
        }
        let is_near = prop.position.distance(scene.camera.eye) < SPECK_RANGE;
        if row.flame > 0.0 {
            let (middle, phase) = (prop.position + DVec3::Z * row.flame * 0.4, seconds * FLAME_LOOPS_PER_SECOND);
            scene.sprites.extend(theatre.sprite("flame", phase.fract(), middle, row.flame));
            theatre.glow(middle, row.flame * 2.6, faded(FLAME_GLOW, 0.42 + 0.06 * wave(phase * 3.0)), scene);
            scene.particles.extend(rising(middle, row.flame * 1.6, seconds * 0.7).filter(|_| is_near).map(
                |(at, age)| {
                    let mut ember = Particle::new(at, 0.8, faded(EMBER, 1.0 - age));
                    ember.blend = Blend::Add;
                    ember
                },
            ));
        }
        if row.bubbles && is_near {
            let wet =
                rising(prop.position, 128.0, seconds * 0.3).filter(|it| contents(&theatre.level, it.0).is_liquid());
            scene.particles.extend(wet.map(|(at, _)| Particle::new(at, 1.5, BUBBLE)));
        }
    }
}

/// A few specks that wander up from `root`, each with the share of `height` that it has climbed.
fn rising(root: DVec3, height: f64, phase: f64) -> impl Iterator<Item = (DVec3, f64)> {
    (1..=5).map(move |speck| {
        let (lap, age) = (phase + stagger(speck), (phase + stagger(speck)).fract());
        let drift = Angles::new(137.5 * lap.floor() + 72.0 * f64::from(speck) + 200.0 * age, 0.0).forward();
        (root + (drift * 0.15 + DVec3::Z) * age * height, age)
    })
}
