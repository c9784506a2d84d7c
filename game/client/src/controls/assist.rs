//! Aim assist for a stick: near a machine in plain sight the view slows, and is drawn a little towards it.
//! It only shapes Commands, so a demo or a server cannot tell it from a steady hand.

use glam::DVec2;
use halfspace_engine::collision::ray;
use halfspace_engine::math::Angles;

use crate::Sight;

/// The assist acts within this many degrees of a machine's outline.
const MARGIN_DEGREES: f64 = 4.0;
/// Beyond this a machine is a few pixels, and being drawn to it would be a surprise.
const MAX_DISTANCE: f64 = 1600.0;
/// The share of the stick's speed that full assist takes away, dead on target.
const FRICTION: f64 = 0.7;
/// The share of the aim's error that full assist would make up in a second.
const PULL: f64 = 8.0;

/// A machine near the crosshair.
pub(super) struct Target {
    /// From the crosshair, in degrees rightward and downward.
    offset: DVec2,
    /// 1 under the crosshair, and 0 at the edge of the assist's reach.
    nearness: f64,
}

/// The living machine that `view` is nearest to, if any is near and no wall hides it.
pub(super) fn target(Sight { level, rules, snapshot, me }: Sight, view: Angles) -> Option<Target> {
    let near = snapshot.machines.iter().filter(|machine| machine.health > 0).filter_map(|machine| {
        let shape = rules[machine.kind].shape();
        let centre = machine.position + glam::DVec3::Z * shape.tall();
        let way = centre - me.eye;
        let ahead = Some(way.dot(view.forward())).filter(|ahead| (1.0..MAX_DISTANCE).contains(ahead))?;
        let degrees = |across: f64| libm::atan(across / ahead).to_degrees();
        let offset = DVec2::new(degrees(way.dot(view.right())), -degrees(way.dot(view.up())));
        let reach = DVec2::new(degrees(shape.wide()), degrees(shape.tall())) + MARGIN_DEGREES;
        let nearness = 1.0 - (offset / reach).length();
        (nearness > 0.0 && ray(level, me.eye, centre).is_none()).then_some(Target { offset, nearness })
    });
    near.max_by(|one, other| one.nearness.total_cmp(&other.nearness))
}

impl Target {
    /// What becomes of a turn, in degrees a second, under an assist of `strength` from 0 to 1.
    pub(super) fn bend(&self, turn: DVec2, strength: f64) -> DVec2 {
        let hold = strength * self.nearness.sqrt();
        turn * (1.0 - FRICTION * hold) + self.offset * PULL * hold
    }
}
