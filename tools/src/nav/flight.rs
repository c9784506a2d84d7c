//! The flight of a body that pushers throw, and the floors where it can end.

use glam::DVec3;
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::NavPolygon;
use halfspace_engine::navigation::{NavPoint, locate};

use super::brush_entities::EntityKind;
use super::ledges::Ledge;
use super::link_context::{FOOT_LIFT, LinkContext, platform, trace};

/// The time step, in seconds, and the most steps with which a flight is simulated.
const STEP: f64 = 1.0 / 30.0;
const MAX_STEPS: usize = 300;
/// No body goes faster along any axis.
const MAX_SPEED: f64 = 2000.0;
/// How far from the top of its flight a thrown body can steer to a ledge: sideways, and down.
const AIR_CONTROL_REACH: DVec3 = DVec3::new(128.0, 128.0, 512.0);

pub(super) struct Flight {
    /// Where the feet are at each step.
    trajectory: Vec<DVec3>,
    apex: DVec3,
    /// Where the body lands, if it does.
    rest: Option<DVec3>,
}

impl Flight {
    /// The flight of a body that starts at rest at `feet`, and does not steer. Movers are taken to be out of
    /// its way, since it may well pass their triggers first.
    pub(super) fn simulate(context: &LinkContext, mut feet: DVec3) -> Self {
        let pose = context.poses[1];
        let mut velocity = DVec3::ZERO;
        let mut flight = Self { trajectory: vec![feet], apex: feet, rest: None };
        for _ in 0..MAX_STEPS {
            let push = context.entities.near(Bounds::around([feet]), pose).find_map(|placement| {
                match placement.brush_entity.kind {
                    EntityKind::Push { velocity } if !placement.onion.fits(pose, feet) => Some(velocity),
                    _ => None,
                }
            });
            velocity = push.unwrap_or(velocity).clamp(DVec3::splat(-MAX_SPEED), DVec3::splat(MAX_SPEED));
            velocity.z -= context.environment.ballistics(feet, feet).gravity * STEP;
            // Once to meet a surface, and once more to slide along it.
            for _ in 0..2 {
                let (next, hit) = context.move_until_blocked(pose, feet, feet + velocity * STEP);
                feet = next;
                flight.trajectory.push(feet);
                match hit {
                    Some(normal) if normal.z >= NavPolygon::MIN_NORMAL_Z && push.is_none() => {
                        return Self { rest: Some(feet), ..flight };
                    }
                    Some(normal) => velocity -= normal * normal.dot(velocity),
                    None => break,
                }
            }
            flight.apex = if feet.z >= flight.apex.z { feet } else { flight.apex };
        }
        flight
    }

    /// Where the first teleporter that the body flies into sets it down.
    pub(super) fn teleported_to(&self, context: &LinkContext) -> Option<NavPoint> {
        let pose = context.poses[1];
        let teleporter = self.trajectory.windows(2).find_map(|step| {
            let near = context.entities.near(Bounds::around([step[0], step[1]]), pose);
            near.map(|placement| placement.brush_entity)
                .find(|it| it.always_teleports() && trace(it.onion(), pose, step[0], step[1]).is_some())
        });
        context.teleport_destination(teleporter?)
    }

    /// Where a body that came from `from` lands, and the ledges that it can steer to from the top of its flight.
    pub(super) fn ends(&self, context: &LinkContext, from: NavPoint, ledges: &[Ledge]) -> Vec<NavPoint> {
        let pose = context.poses[1];
        let apex = self.apex;
        let region = Bounds { min: apex - AIR_CONTROL_REACH, max: apex + AIR_CONTROL_REACH.with_z(0.0) };
        let is_in_reach = |stand: &NavPoint| {
            let over = stand.feet.with_z(apex.z);
            stand.feet.z > from.feet.z
                && context
                    .trace(pose, apex, over)
                    .or_else(|| context.trace(pose, over, stand.feet + FOOT_LIFT))
                    .is_none()
        };
        let steered =
            ledges.iter().map(|ledge| ledge.stand).filter(|stand| region.contains(stand.feet)).filter(is_in_reach);
        let landing = self.rest.and_then(|rest| locate(&context.mesh, rest, |polygon| platform(polygon).is_none()));
        let mut ends: Vec<NavPoint> =
            landing.into_iter().chain(steered).filter(|end| end.polygon != from.polygon).collect();
        ends.sort_by_key(|end| end.polygon);
        ends.dedup_by_key(|end| end.polygon);
        ends
    }
}
