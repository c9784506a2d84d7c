//! Lines through the World: what a shot hits first, and whether one place can be seen from another.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, RayHit, ray, ray_through};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Contents;

use super::space::Owner;
use super::{Scenario, World};

/// A straight shot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub(crate) from: DVec3,
    pub(crate) to: DVec3,
    /// How far it may pass from a body and still hit it. Walls it must hit squarely.
    pub(crate) girth: f64,
}

/// What a shot hit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Struck {
    pub(crate) point: DVec3,
    pub(crate) normal: DVec3,
    pub(crate) owner: Owner,
    pub(crate) is_sky: bool,
}

impl World {
    /// The first thing but `ignore` on the line from `from` to `to`.
    pub(crate) fn trace(&self, scenario: &Scenario, from: DVec3, to: DVec3, ignore: Owner) -> Option<Struck> {
        self.shoot(scenario, Ray { from, to, girth: 0.0 }, |owner| owner != ignore)
    }

    /// The first wall, mover or `wanted` target that `ray` hits. Every instant hit is decided here.
    pub(crate) fn shoot(&self, scenario: &Scenario, ray: Ray, wanted: impl Fn(Owner) -> bool) -> Option<Struck> {
        let Ray { from, to, girth } = ray;
        let wall = self.first_brush(scenario, from, to).map(|(hit, owner)| Struck {
            point: from.lerp(to, hit.fraction),
            normal: if hit.normal == DVec3::ZERO { (from - to).normalize_or(DVec3::Z) } else { hit.normal },
            owner,
            is_sky: hit.contents == Contents::Sky,
        });
        let end = wall.map_or(to, |wall| wall.point);
        let targets = self.seen_targets(scenario, Bounds::around([from, end]).grown(girth), wanted);
        let target = targets.sweep(Ellipsoid::new(girth, girth), from, end - from);
        // A thick ray must not reach through a thin wall.
        let target =
            target.filter(|(hit, _)| self.is_clear(scenario, from.lerp(end, hit.fraction), hit.point + hit.normal));
        target.map(|(hit, owner)| Struck { point: hit.point, normal: hit.normal, owner, is_sky: false }).or(wall)
    }

    /// Whether no wall or mover lies between two places.
    pub(crate) fn is_clear(&self, scenario: &Scenario, from: DVec3, to: DVec3) -> bool {
        self.first_brush(scenario, from, to).is_none()
    }

    /// What stops a shot in `region`, besides walls and movers.
    pub(crate) fn targets<'a>(
        &self,
        scenario: &'a Scenario,
        region: Bounds,
        wanted: impl Fn(Owner) -> bool,
    ) -> Obstacles<'a, Owner> {
        let mut targets = self.obstacles(scenario, region, |owner| !owner.is_brush() && wanted(owner));
        for (owner, model) in self.shootable_triggers(scenario, region).filter(|&(owner, _)| wanted(owner)) {
            targets.add_model(scenario.level().geometry(), model, DVec3::ZERO, owner);
        }
        targets
    }

    /// The first wall or mover on a line.
    pub(crate) fn first_brush(&self, scenario: &Scenario, from: DVec3, to: DVec3) -> Option<(RayHit, Owner)> {
        let wall = ray(scenario.level(), from, to);
        let region = Bounds::around([from, wall.map_or(to, |wall| wall.point)]);
        let movers = self.solid_movers(scenario, region).filter_map(|(index, model, offset)| {
            Some((ray_through(scenario.level().geometry(), model, from - offset, to - offset)?, Owner::Mover(index)))
        });
        // Of a mover and the wall that it is flush with, the mover is hit: it may be a secret door.
        movers.chain(wall.map(|wall| (wall, Owner::World))).min_by(|a, b| a.0.fraction.total_cmp(&b.0.fraction))
    }
}
