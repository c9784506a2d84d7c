//! How loose things move: one shifted sweep a tick against the world and the movers, however fast they go.

use glam::DVec3;
use halfspace_engine::collision::{Cylinder, Ellipsoid, Impact, Sphere, shift_through};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::physics::GRAVITY;

use super::{Nature, Thing};
use crate::protocol::{Noise, TICK_SECONDS};
use crate::sim::space::Owner;
use crate::sim::{Scenario, World};

/// Surfaces that face up by more than this can be rested on.
const FLOOR: f64 = 0.7;
/// A thing that leaves a floor slower than this stays on it.
const REST_SPEED: f64 = 60.0;
/// The share of its speed along a floor that a thing keeps at each bounce.
const GRIP: f64 = 0.7;

impl World {
    pub(in crate::sim) fn move_things(&mut self, scenario: &Scenario) {
        let mut blasts = Vec::new();
        let mut things = std::mem::take(&mut self.things);
        things.retain_mut(|thing| {
            if matches!(thing.support, Some(Owner::Mover(index)) if self.movers[index].removed) {
                thing.support = None;
            }
            let has_struck = thing.support.is_none() && self.fly(scenario, thing);
            match thing.nature {
                Nature::Missile { kind, by, fuse } if has_struck || self.now >= fuse => {
                    blasts.push((kind, thing.position, by));
                    false
                }
                _ => true,
            }
        });
        self.things = things;
        for (kind, at, by) in blasts {
            self.explode(scenario, kind, at, by);
        }
    }

    /// Takes what lies on a mover along by `path`, as far as the world allows, and lets it settle again.
    pub(in crate::sim) fn carry_things(&mut self, scenario: &Scenario, mover: Owner, path: DVec3) {
        for thing in self.things.iter_mut().filter(|thing| thing.support == Some(mover)) {
            match thing.shift(scenario, BrushModelId::WORLD, DVec3::ZERO, path).filter(|it| !it.starts_inside()) {
                Some(impact) => (thing.position, thing.support) = (thing.position + path * impact.fraction, None),
                None => thing.position += path,
            }
        }
    }

    /// Moves a thing on by a tick. Returns whether it struck something that sets a missile off.
    fn fly(&mut self, scenario: &Scenario, thing: &mut Thing) -> bool {
        let (bounce, shooter) = match thing.nature {
            Nature::Item { .. } => (Some(0.0), None),
            Nature::Missile { kind, by, .. } => (kind.row().bounce, Some(Owner::Player(by))),
        };
        if bounce.is_some() {
            thing.velocity.z -= GRAVITY * TICK_SECONDS;
        }
        let (from, path) = (thing.position, thing.velocity * TICK_SECONDS);
        let region = Bounds::around([from, from + path]).grown(thing.radius());
        let movers = self.solid_movers(scenario, region).map(|(index, model, at)| (Owner::Mover(index), model, at));
        let first = std::iter::once((Owner::World, BrushModelId::WORLD, DVec3::ZERO))
            .chain(movers)
            .filter_map(|(owner, model, offset)| Some((thing.shift(scenario, model, offset, path)?, owner)))
            .min_by(|a, b| a.0.fraction.total_cmp(&b.0.fraction));
        let path = path * first.map_or(1.0, |(impact, _)| impact.fraction);

        if let Some(shooter) = shooter {
            let bodies = self.obstacles(scenario, region, |it| it != shooter && matches!(it, Owner::Player(_)));
            if let Some((hit, _)) = bodies.sweep(Ellipsoid::new(thing.radius(), thing.radius()), from, path) {
                thing.position += path * hit.fraction;
                return true;
            }
        }
        thing.position += path;
        let Some((impact, owner)) = first else { return false };
        let Some(bounce) = bounce else { return true };
        let into = impact.normal * thing.velocity.dot(impact.normal);
        let is_floor = impact.normal.z > FLOOR;
        thing.velocity = (thing.velocity - into) * if is_floor { GRIP } else { 1.0 } - into * bounce;
        if impact.starts_inside() || (is_floor && thing.velocity.length() < REST_SPEED) {
            (thing.velocity, thing.support) = (DVec3::ZERO, Some(owner));
        } else if (into * bounce).length() > REST_SPEED {
            self.noise(Noise::Bounce, thing.position);
        }
        false
    }
}

impl Thing {
    /// Where a move by `path` meets `model`, which lies at `offset`.
    fn shift(&self, scenario: &Scenario, model: BrushModelId, offset: DVec3, path: DVec3) -> Option<Impact> {
        let (level, radius, from) = (scenario.level(), self.radius(), self.position - offset);
        match self.nature {
            Nature::Item { .. } => {
                shift_through(level, model, &Cylinder { radius, half_height: radius }, from, from + path)
            }
            Nature::Missile { .. } => shift_through(level, model, &Sphere { radius }, from, from + path),
        }
    }
}
