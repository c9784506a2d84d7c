//! Items and missiles as models. What flies points along its path; what lies still hovers and turns to catch the eye.

use glam::DVec3;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::render::{Actor, Scene};

use super::moment::Moment;
use crate::library::Art;
use crate::sim::Rules;

const SPIN_DEGREES_PER_SECOND: f64 = 100.0;
const HOVER_HEIGHT: f64 = 3.0;
/// The golden angle: things that were made one after another never turn in step.
const DEGREES_APART: f64 = 137.5;

pub(super) fn compose(moment: &Moment, art: &Art, scene: &mut Scene) {
    let rules = Rules::built_in();
    for (thing, centre) in moment.things() {
        let Some(model) = rules.model(thing.kind).and_then(|name| art.model(name)) else { continue };
        let idle = model.animation("idle");
        let seconds = idle.map_or(0.0, |idle| (moment.seconds() % f64::from(model.duration(idle))) as f32);
        let mut actor = if thing.velocity.truncate() == glam::DVec2::ZERO {
            let yaw = moment.seconds() * SPIN_DEGREES_PER_SECOND + f64::from(thing.id) * DEGREES_APART;
            let hover = HOVER_HEIGHT * (1.0 + Degrees(yaw * 1.5).sin_cos().0);
            let lift = hover - rules.half_height(thing.kind);
            let mut actor = Actor::new(model, centre + DVec3::Z * lift, Angles::new(yaw, 0.0));
            actor.shadow = rules.half_height(thing.kind) as f32;
            actor
        } else {
            Actor::new(model, centre, heading(thing.velocity))
        };
        (actor.animation, actor.seconds) = (idle, seconds);
        scene.actors.push(actor);
    }
}

fn heading(direction: DVec3) -> Angles {
    let pitch = libm::atan2(-direction.z, direction.truncate().length());
    Angles::new(libm::atan2(direction.y, direction.x).to_degrees(), pitch.to_degrees())
}
