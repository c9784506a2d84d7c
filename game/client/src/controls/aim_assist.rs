//! Gamepad aim assist: near a visible machine the turn slows (friction) and is pulled towards it (magnetism). It only
//! alters Commands, so demos and servers need not know of it.

use glam::DVec2;
use halfspace_engine::collision::ray;
use halfspace_engine::math::Angles;

use crate::game_view::LocalPlayer;

/// The assist acts within this many degrees of a machine's silhouette.
const MARGIN_DEGREES: f64 = 4.0;
/// Beyond this a machine is a few pixels, and being drawn to it would be a surprise.
const MAX_DISTANCE: f64 = 1600.0;
/// The fraction of the turn rate that full assist removes when exactly on target.
const FRICTION: f64 = 0.7;
/// The pull at full assist, in degrees a second for each degree of aim error.
const MAGNETISM: f64 = 8.0;

/// A machine near the crosshair.
pub(super) struct Target {
    /// From the crosshair, in degrees rightward and downward.
    offset: DVec2,
    /// 1 under the crosshair, and 0 at the edge of the assist's reach.
    nearness: f64,
}

/// The living machine nearest to the crosshair, if one is in range and in line of sight.
pub(super) fn target(LocalPlayer { level, rules, snapshot, me }: LocalPlayer, view_angles: Angles) -> Option<Target> {
    let near = snapshot.machines.iter().filter(|machine| machine.health > 0).filter_map(|machine| {
        let shape = rules[machine.kind].shape();
        let centre = machine.position + glam::DVec3::Z * shape.tall();
        let to_target = centre - me.eye;
        let ahead = Some(to_target.dot(view_angles.forward())).filter(|ahead| (1.0..MAX_DISTANCE).contains(ahead))?;
        let degrees = |across: f64| libm::atan(across / ahead).to_degrees();
        let offset = DVec2::new(degrees(to_target.dot(view_angles.right())), -degrees(to_target.dot(view_angles.up())));
        let reach = DVec2::new(degrees(shape.wide()), degrees(shape.tall())) + MARGIN_DEGREES;
        let nearness = 1.0 - (offset / reach).length();
        (nearness > 0.0 && ray(level, me.eye, centre).is_none()).then_some(Target { offset, nearness })
    });
    near.max_by(|one, other| one.nearness.total_cmp(&other.nearness))
}

impl Target {
    /// Adjusts a turn rate, in degrees a second, for an assist `strength` from 0 to 1.
    pub(super) fn adjust_turn(&self, turn: DVec2, strength: f64) -> DVec2 {
        let weight = strength * self.nearness.sqrt();
        turn * (1.0 - FRICTION * weight) + self.offset * MAGNETISM * weight
    }
}
