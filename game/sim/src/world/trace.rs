//! Line traces: what a hitscan shot hits first, and line of sight.

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, Obstacles, RayHit, ray, ray_posed};
use halfspace_engine::geometry::{Bounds, Pose};
use halfspace_engine::level::Contents;

use super::World;
use crate::entity_ref::EntityRef;
use crate::scenario::Scenario;

/// A hitscan ray.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub(crate) from: DVec3,
    pub(crate) to: DVec3,
    /// The ray's radius against bodies. Against walls it has none.
    pub(crate) girth: f64,
}

/// What a shot hit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TraceHit {
    pub(crate) point: DVec3,
    pub(crate) normal: DVec3,
    pub(crate) entity: EntityRef,
    pub(crate) is_sky: bool,
}

impl World {
    /// The first hit on the line from `from` to `to`, other than `ignore`.
    pub(crate) fn trace(&self, scenario: &Scenario, from: DVec3, to: DVec3, ignore: EntityRef) -> Option<TraceHit> {
        self.trace_ray(scenario, Ray { from, to, girth: 0.0 }, |entity| entity != ignore)
    }

    /// The first wall, mover, or target that passes `filter`, that `ray` hits. All hitscan goes through here, with lag
    /// compensation.
    pub(crate) fn trace_ray(
        &self,
        scenario: &Scenario,
        ray: Ray,
        filter: impl Fn(EntityRef) -> bool,
    ) -> Option<TraceHit> {
        let Ray { from, to, girth } = ray;
        let wall = self.trace_brushes(scenario, from, to).map(|(hit, entity)| TraceHit {
            point: from.lerp(to, hit.fraction),
            normal: if hit.normal == DVec3::ZERO { (from - to).normalize_or(DVec3::Z) } else { hit.normal },
            entity,
            is_sky: hit.contents == Contents::Sky,
        });
        let end = wall.map_or(to, |wall| wall.point);
        let targets = self.rewound_targets(scenario, Bounds::around([from, end]).grown(girth), filter);
        let target = targets.sweep(Ellipsoid::new(girth, girth), from, end - from);
        // A thick ray must not reach through a thin wall.
        let target = target
            .filter(|(hit, _)| self.is_line_clear(scenario, from.lerp(end, hit.fraction), hit.point + hit.normal));
        target.map(|(hit, entity)| TraceHit { point: hit.point, normal: hit.normal, entity, is_sky: false }).or(wall)
    }

    /// Whether no wall or mover lies between two places.
    pub(crate) fn is_line_clear(&self, scenario: &Scenario, from: DVec3, to: DVec3) -> bool {
        self.trace_brushes(scenario, from, to).is_none()
    }

    /// The obstacles for a shot in `region`, other than walls and movers.
    pub(crate) fn shot_targets<'a>(
        &self,
        scenario: &'a Scenario,
        region: Bounds,
        filter: impl Fn(EntityRef) -> bool,
    ) -> Obstacles<'a, EntityRef> {
        let mut targets = self.obstacles(scenario, region, |entity| !entity.is_brush() && filter(entity));
        for (entity, model) in self.shootable_triggers(scenario, region).filter(|&(entity, _)| filter(entity)) {
            targets.add_model(scenario.level().geometry(), model, Pose::IDENTITY, entity);
        }
        targets
    }

    /// The first wall or mover on a line.
    pub(crate) fn trace_brushes(&self, scenario: &Scenario, from: DVec3, to: DVec3) -> Option<(RayHit, EntityRef)> {
        let wall = ray(scenario.level(), from, to);
        let region = Bounds::around([from, wall.map_or(to, |wall| wall.point)]);
        let movers = self.solid_movers(scenario, region).filter_map(|(index, model, pose)| {
            Some((ray_posed(scenario.level().geometry(), model, &pose, from, to)?, EntityRef::Mover(index)))
        });
        // A mover wins a tie with the wall that it is flush with, since it may be a secret door.
        movers.chain(wall.map(|wall| (wall, EntityRef::World))).min_by(|a, b| a.0.fraction.total_cmp(&b.0.fraction))
    }
}
