//! How loose things move: one shifted sweep a tick against the world and the movers, however fast they go.

use glam::DVec3;
use halfspace_engine::collision::{Cylinder, Impact, Sphere, shift_through};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::physics::GRAVITY;

use super::Thing;
use crate::protocol::{TICK_SECONDS, ThingKind};
use crate::space::Owner;
use crate::{Scenario, World};

/// Surfaces that face up by more than this can be rested on.
const FLOOR: f64 = 0.7;
/// A thing that leaves a floor slower than this stays on it.
pub(super) const REST_SPEED: f64 = 60.0;
/// The share of its speed along a floor that a thing keeps at each bounce.
const GRIP: f64 = 0.7;
/// No thing reaches further from its centre.
const LARGEST: f64 = 128.0;

impl World {
    /// Takes what lies on a mover along by `path`, as far as the world allows, and lets it settle again.
    pub(crate) fn carry_things(&mut self, scenario: &Scenario, mover: Owner, path: DVec3) {
        for thing in self.things.iter_mut().chain(&mut self.props).filter(|thing| thing.support == Some(mover)) {
            match thing.shift(scenario, BrushModelId::WORLD, DVec3::ZERO, path).filter(|it| !it.starts_inside()) {
                Some(impact) => (thing.position, thing.support) = (thing.position + path * impact.fraction, None),
                None => thing.position += path,
            }
        }
    }

    /// Lets go of what lies on a mover.
    pub(crate) fn drop_things(&mut self, mover: Owner) {
        let resting = self.things.iter_mut().chain(&mut self.props).filter(|thing| thing.support == Some(mover));
        resting.for_each(|thing| thing.support = None);
    }

    /// A tick of falling, for what does not bounce.
    pub(super) fn fall(&self, scenario: &Scenario, thing: &mut Thing) {
        if let Some((impact, owner)) = self.advance(scenario, thing, 1.0) {
            thing.bounce(impact, owner, 0.0);
        }
    }

    /// Moves a thing that feels `weight` times gravity on by a tick, or up to the wall or mover that it hits.
    pub(super) fn advance(&self, scenario: &Scenario, thing: &mut Thing, weight: f64) -> Option<(Impact, Owner)> {
        // Half of gravity before the move and half after follows the parabola that a lobber aims by.
        let fall = DVec3::Z * GRAVITY * weight * TICK_SECONDS * 0.5;
        let path = (thing.velocity - fall) * TICK_SECONDS;
        let region = Bounds::around([thing.position, thing.position + path]).grown(LARGEST);
        let movers = self.solid_movers(scenario, region).map(|(index, model, at)| (Owner::Mover(index), model, at));
        let first = movers
            .chain([(Owner::World, BrushModelId::WORLD, DVec3::ZERO)])
            .filter_map(|(owner, model, offset)| Some((thing.shift(scenario, model, offset, path)?, owner)))
            .min_by(|a, b| a.0.fraction.total_cmp(&b.0.fraction));
        thing.position += path * first.map_or(1.0, |(impact, _)| impact.fraction);
        thing.velocity -= fall * 2.0;
        first
    }
}

impl Thing {
    /// Comes off what it has hit with `share` of its speed into it, or comes to rest there. Returns that speed.
    pub(super) fn bounce(&mut self, impact: Impact, owner: Owner, share: f64) -> f64 {
        let (into, is_floor) = (impact.normal * self.velocity.dot(impact.normal), impact.normal.z > FLOOR);
        self.velocity = (self.velocity - into) * if is_floor { GRIP } else { 1.0 } - into * share;
        if impact.starts_inside() || (is_floor && self.velocity.length() < REST_SPEED) {
            (self.velocity, self.support) = (DVec3::ZERO, Some(owner));
        }
        into.length() * share
    }

    /// Where a move by `path` meets `model`, which lies at `offset`.
    fn shift(&self, scenario: &Scenario, model: BrushModelId, offset: DVec3, path: DVec3) -> Option<Impact> {
        let (level, rules, from) = (scenario.level(), scenario.rules(), self.position - offset);
        let kind = self.kind(rules)?;
        let half_height = rules.half_height(kind);
        let radius = match kind {
            ThingKind::Projectile(_) => {
                return shift_through(level, model, &Sphere { radius: half_height }, from, from + path);
            }
            ThingKind::Prop(kind) => rules[kind].radius,
            ThingKind::Item(_) => half_height,
        };
        shift_through(level, model, &Cylinder { radius, half_height }, from, from + path)
    }
}
