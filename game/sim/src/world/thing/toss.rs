//! Toss and bounce physics for things: one plane-shifted sweep a tick against the world and the movers, at any speed.

use glam::DVec3;
use halfspace_engine::collision::{Cylinder, Impact, Sphere, shift_posed};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::parts::BrushModelId;

use super::Thing;
use crate::entity_ref::EntityRef;
use crate::protocol::{TICK_SECONDS, ThingKind};
use crate::scenario::Scenario;
use crate::world::World;

/// The least upward component of a normal on which a thing can rest.
const MIN_FLOOR_NORMAL_Z: f64 = 0.7;
/// A thing that leaves a floor slower than this stays on it.
pub(super) const REST_SPEED: f64 = 60.0;
/// The share of its speed along a floor that a thing keeps at each bounce.
const FLOOR_FRICTION: f64 = 0.7;
/// The largest radius of any thing.
const MAX_THING_RADIUS: f64 = 128.0;
/// A thing on a mover that has tilted looks for its floor from this far above, and as far below.
const SETTLE_DISTANCE: f64 = 4.0;

impl World {
    /// Moves each thing that rests on a mover by the path for its position. One that the world blocks loses its support,
    /// and settles again.
    pub(crate) fn carry_things(&mut self, scenario: &Scenario, mover: EntityRef, path_at: impl Fn(DVec3) -> DVec3) {
        for thing in self.things.iter_mut().chain(&mut self.props).filter(|thing| thing.ground == Some(mover)) {
            let path = path_at(thing.position);
            match thing.sweep(scenario, BrushModelId::WORLD, &Pose::IDENTITY, path).filter(|it| !it.starts_inside()) {
                Some(impact) => {
                    thing.position += path * impact.fraction;
                    thing.ground = None;
                }
                None => thing.position += path,
            }
        }
    }

    /// Sets the things that rest on a mover down on it again. One that finds no floor there falls.
    pub(crate) fn settle_things(&mut self, scenario: &Scenario, index: usize) {
        let pose = self.movers[index].pose();
        let ground = Some(EntityRef::Mover(index));
        for thing in self.things.iter_mut().chain(&mut self.props).filter(|thing| thing.ground == ground) {
            let raised = Thing { position: thing.position + DVec3::Z * SETTLE_DISTANCE, ..**thing };
            let down = DVec3::NEG_Z * 2.0 * SETTLE_DISTANCE;
            let floor =
                raised.sweep(scenario, scenario.movers[index].model, &pose, down).filter(|it| !it.starts_inside());
            thing.position = floor.map_or(thing.position, |floor| raised.position + down * floor.fraction);
            thing.ground = ground.filter(|_| floor.is_some_and(|floor| floor.normal.z > MIN_FLOOR_NORMAL_Z));
        }
    }

    /// Lets the things that rest on a mover fall.
    pub(crate) fn drop_things(&mut self, mover: EntityRef) {
        let resting = self.things.iter_mut().chain(&mut self.props).filter(|thing| thing.ground == Some(mover));
        for thing in resting {
            thing.ground = None;
        }
    }

    /// One tick of falling, for a thing that does not bounce.
    pub(super) fn fall(&self, scenario: &Scenario, thing: &mut Thing) {
        if let Some((impact, entity)) = self.toss_move(scenario, thing, 1.0) {
            thing.bounce(impact, entity, 0.0);
        }
    }

    /// Moves a thing for one tick under `gravity_scale` times gravity, or up to the wall or mover that it hits.
    pub(super) fn toss_move(
        &self,
        scenario: &Scenario,
        thing: &mut Thing,
        gravity_scale: f64,
    ) -> Option<(Impact, EntityRef)> {
        // Half of gravity before the move and half after follows the parabola that a lobber aims by.
        let gravity = scenario.zone_gravity(self, thing.position).unwrap_or_else(|| scenario.level().gravity());
        let seconds = TICK_SECONDS * thing.speed.unwrap_or(1.0);
        let fall = DVec3::Z * gravity * gravity_scale * seconds * 0.5;
        let path = (thing.velocity - fall) * seconds;
        let region = Bounds::around([thing.position, thing.position + path]).grown(MAX_THING_RADIUS);
        let movers = self.solid_movers(scenario, region).map(|(index, model, at)| (EntityRef::Mover(index), model, at));
        let first = movers
            .chain([(EntityRef::World, BrushModelId::WORLD, Pose::IDENTITY)])
            .filter_map(|(entity, model, pose)| Some((thing.sweep(scenario, model, &pose, path)?, entity)))
            .min_by(|a, b| a.0.fraction.total_cmp(&b.0.fraction));
        thing.position += path * first.map_or(1.0, |(impact, _)| impact.fraction);
        thing.velocity -= fall * 2.0;
        first
    }
}

impl Thing {
    /// Bounces off a surface, keeping `restitution` of the speed into it, or comes to rest. Returns the rebound speed.
    pub(super) fn bounce(&mut self, impact: Impact, entity: EntityRef, restitution: f64) -> f64 {
        let into = impact.normal * self.velocity.dot(impact.normal);
        let is_floor = impact.normal.z > MIN_FLOOR_NORMAL_Z;
        self.velocity = (self.velocity - into) * if is_floor { FLOOR_FRICTION } else { 1.0 } - into * restitution;
        if impact.starts_inside() || (is_floor && self.velocity.length() < REST_SPEED) {
            self.velocity = DVec3::ZERO;
            self.ground = Some(entity);
        }
        into.length() * restitution
    }

    /// Sweeps the thing along `path` against `model`, which lies at `pose`.
    fn sweep(&self, scenario: &Scenario, model: BrushModelId, pose: &Pose, path: DVec3) -> Option<Impact> {
        let level = scenario.level();
        let rules = scenario.rules();

        let kind = self.kind(rules)?;
        let half_height = rules.half_height(kind);
        let radius = match kind {
            ThingKind::Projectile(_) => {
                return shift_posed(level, model, pose, &Sphere { radius: half_height }, self.position, path);
            }
            ThingKind::Prop(kind) => rules[kind].radius,
            ThingKind::Item(_) => half_height,
        };
        shift_posed(level, model, pose, &Cylinder { radius, half_height }, self.position, path)
    }
}
